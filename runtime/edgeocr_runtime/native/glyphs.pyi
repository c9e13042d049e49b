import numpy as np
from numpy.typing import NDArray

def glyph_boxes(
    strip: NDArray[np.uint8], lefts: NDArray[np.float32], rights: NDArray[np.float32]
) -> NDArray[np.int32]: ...
def hog_features(strip: NDArray[np.uint8], sides: NDArray[np.int32]) -> NDArray[np.float32]: ...
