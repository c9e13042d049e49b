import numpy as np
from numpy.typing import NDArray

def propose(
    tags: NDArray[np.float32], least_logit: float, margin: float, shared_start: float = 0
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float32], NDArray[np.int32]]: ...
def pool(
    features: NDArray[np.float32], cuts: NDArray[np.int32], spans: NDArray[np.int32]
) -> NDArray[np.float32]: ...
def silence(spans: NDArray[np.int32], log_probs: NDArray[np.float32]) -> None: ...
