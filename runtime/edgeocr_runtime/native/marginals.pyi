import numpy as np
from numpy.typing import NDArray

def context_scores(
    spans: NDArray[np.int32],
    span_scores: NDArray[np.float32],
    log_probs: NDArray[np.float32],
    summed: bool,
) -> NDArray[np.float32]: ...
