import numpy as np
from numpy.typing import NDArray

def trace(
    band: NDArray[np.float32],
    geometry: NDArray[np.float32],
    height_unit: float,
    threshold: float,
    seed_threshold: float,
    widest_gap: float,
    overhang: float,
) -> list[tuple[NDArray[np.float32], float, float]]: ...
