import numpy as np
from numpy.typing import NDArray

def hog_features(strip: NDArray[np.uint8], sides: NDArray[np.int32]) -> NDArray[np.float32]: ...
