import numpy as np
from numpy.typing import NDArray

def stroke_widths(
    edges: NDArray[np.uint8],
    dx: NDArray[np.float32],
    dy: NDArray[np.float32],
    least_opposition: float,
) -> tuple[NDArray[np.int32], int]: ...
