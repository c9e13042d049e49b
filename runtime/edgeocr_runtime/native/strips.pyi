import numpy as np
from numpy.typing import NDArray

def cut(
    pixels: NDArray[np.uint8],
    ribs: NDArray[np.float32],
    height: int,
    width: int,
    finest: int = 4,
    loosen: float = 1,
) -> NDArray[np.uint8]: ...
def normalize(
    strip: NDArray[np.uint8], margin: int = 0, multiple: int = 1
) -> NDArray[np.uint8]: ...
def yuv_to_bgr(
    y: NDArray[np.uint8], u: NDArray[np.uint8], v: NDArray[np.uint8], width: int, height: int
) -> NDArray[np.uint8]: ...
def inked(
    pixels: NDArray[np.uint8], rows: int, columns: int, blank: float
) -> tuple[float, float]: ...
