"""ONNX Runtime, set up to be a good guest."""

from pathlib import Path

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.interruptions import reraise_interruption

onnxruntime.disable_telemetry_events()  # in case the app loaded the library before us


class Network:
    """One input, and float outputs. Safe to call from many threads."""

    def __init__(
        self, path: Path, content: bytes, threads: int = 1, outputs: list[str] | None = None
    ) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = threads
        options.inter_op_num_threads = 1
        options.log_severity_level = 4
        # Both keep memory for each size of input ever seen.
        options.enable_cpu_mem_arena = False
        options.enable_mem_pattern = False
        # Workers may spin between the layers of a run, but sleep as soon as it ends.
        options.add_session_config_entry("session.force_spinning_stop", "1")
        self._path = path
        try:
            self._session = onnxruntime.InferenceSession(content, options, ["CPUExecutionProvider"])
            self._input = self._session.get_inputs()[0].name
            self.outputs = outputs or [output.name for output in self._session.get_outputs()]
        except Exception as error:  # its errors share no narrower base
            reraise_interruption(error)
            raise self._failure(error) from error

    @classmethod
    def classifier(cls, bundle: Bundle, name: str) -> "Network":
        """One of the papers' own, whose only output of use is its probabilities."""
        return cls(bundle.folder / name, bundle.read(name), outputs=["probabilities"])

    def __call__(self, batch: NDArray[np.generic]) -> list[NDArray[np.float32]]:
        try:
            return list(self._session.run(self.outputs, {self._input: batch}))
        except Exception as error:
            reraise_interruption(error)
            raise self._failure(error) from error

    def _failure(self, error: Exception) -> ModelError:
        return ModelError(f"ONNX Runtime cannot run {self._path}: {' '.join(str(error).split())}")
