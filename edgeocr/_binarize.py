"""`binarize`."""

import math

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Source, load

METHODS = ("mrf", "otsu", "niblack")
_MOST_MRF_PIXELS = 40_000  # a larger crop is cut at this size, and its mask enlarged


def binarize(crop: Source, method: str = "mrf") -> NDArray[np.bool_]:
    """A mask of the crop's size that is True on text, be that dark or light.

    Args:
        crop: A word or a line, in any form that `read` takes.
        method: "mrf" (needs the extra `mrf`), "otsu" or "niblack".
    """
    from edgeocr_runtime.binarize.mrf import mrf  # here, so that reading starts sooner
    from edgeocr_runtime.binarize.thresholds import niblack, otsu

    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    pixels = load(crop)
    width, height = pixels.size
    if method != "mrf":
        return (otsu if method == "otsu" else niblack)(pixels.resized(width, height, grey=True))
    zoom = min(math.sqrt(_MOST_MRF_PIXELS / (width * height)), 1.0)
    mask = mrf(pixels.resized(max(round(width * zoom), 1), max(round(height * zoom), 1)))
    return np.asarray(
        cv2.resize(mask.astype(np.uint8) * 255, pixels.size, interpolation=cv2.INTER_LINEAR_EXACT)
        > 127
    )
