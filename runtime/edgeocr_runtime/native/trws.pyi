from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

def minimize(
    unaries: Sequence[NDArray[np.floating]],
    pairs: Sequence[tuple[int, int, NDArray[np.floating]]],
    rounds: int,
) -> tuple[NDArray[np.int32], float]: ...
