import numpy as np
from numpy.typing import NDArray

class Refused(Exception):
    """The runner does not know the network, or the input does not fit it."""

class Runner:
    """Safe to call from many threads."""

    def __init__(self, onnx: bytes, threads: int) -> None: ...
    def capsule(self) -> object:
        """For the engine to call. It is valid as long as the runner lives."""
    def __call__(self, batch: NDArray[np.generic]) -> dict[str, NDArray[np.float32]]: ...
