import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native.language import WordTrie

def misfits(
    lattice: Lattice, readings: list[Reading], faces: NDArray[np.float32]
) -> list[float]: ...

class Judge:
    def __init__(
        self,
        kinds: NDArray[np.uint8],
        folds: NDArray[np.int32],
        lookalikes: NDArray[np.int32],
        dictionary: WordTrie | None,
        weights: tuple[float, ...],
    ) -> None: ...
    def weigh(
        self,
        lattice: Lattice,
        readings: list[Reading],
        ribs: NDArray[np.float32],
        size: tuple[int, int],
        band_score: float,
        prescribed: bool,
        shared: bool,
        quick: bool = False,
    ) -> tuple[list[float], NDArray[np.float64], list[float], NDArray[np.float64]]: ...
