"""A network, on whichever of our runner and ONNX Runtime is quicker on this CPU."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.interruptions import reraise_interruption
from edgeocr_runtime.native import binding

Outputs = dict[str, NDArray[np.float32]]
Run = Callable[[NDArray[np.generic]], Outputs]


class Network:
    """One input, and float outputs by their names. Safe to call from many threads."""

    prefers_runner: ClassVar[bool] = binding.CAN_USE_RUNNER and binding.RUNNER_IS_QUICKER

    def __init__(
        self, path: Path, content: bytes, threads: int = 1, outputs: list[str] | None = None
    ) -> None:
        self.path = path
        self.capsule: object = None  # by which the engine runs it without Python
        try:
            self._run = self._open(content, threads, outputs)
        except Exception as error:  # ONNX Runtime's errors share no narrower base
            reraise_interruption(error)
            raise self._failure(error) from error

    @classmethod
    def classifier(cls, bundle: Bundle, name: str) -> "Network":
        """One of the papers' own, whose only output of use is its probabilities."""
        return cls(bundle.folder / name, bundle.read(name), outputs=["probabilities"])

    def __call__(self, batch: NDArray[np.generic]) -> Outputs:
        try:
            return self._run(batch)
        except Exception as error:
            reraise_interruption(error)
            raise self._failure(error) from error

    def _open(self, content: bytes, threads: int, outputs: list[str] | None) -> Run:
        """Only the one that is used is imported."""
        if self.prefers_runner and not outputs and b"DequantizeLinear" in content:  # not floats
            from edgeocr_runtime.native import runner

            with suppress(runner.Refused):  # ONNX Runtime knows more operators
                opened = runner.Runner(content, threads)
                self.capsule = opened.capsule()
                return opened
        from edgeocr_runtime.session import Session

        return Session(content, threads, outputs)

    def _failure(self, error: Exception) -> ModelError:
        return ModelError(f"cannot run {self.path}: {' '.join(str(error).split())}")
