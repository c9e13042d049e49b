import numpy as np
from numpy.typing import NDArray

def glyph_boxes(
    strip: NDArray[np.uint8], lefts: NDArray[np.float32], rights: NDArray[np.float32]
) -> NDArray[np.int32]: ...
def shape_misfit(
    boxes: NDArray[np.int32], labels: NDArray[np.intp], faces: NDArray[np.float32], worst: float
) -> float: ...
def hog_features(strip: NDArray[np.uint8], sides: NDArray[np.int32]) -> NDArray[np.float32]: ...
