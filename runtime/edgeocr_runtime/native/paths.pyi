import numpy as np
from numpy.typing import NDArray

def heaviest(
    arcs: NDArray[np.int32], weights: NDArray[np.float32], labels: NDArray[np.int32], most: int
) -> list[tuple[float, list[int]]]: ...
