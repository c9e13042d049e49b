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
    columns: int | None = None,
    placing: tuple[float, float, float, float] = (1, 1, 0, 0),
) -> list[tuple[NDArray[np.float32], float, float]]: ...
