"""Otsu's global threshold and Niblack's local one."""

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.pixels import Bytes

Mask = NDArray[np.bool_]

_NIBLACK_K = 0.2
_FLAT = 0.35  # of the crop's own standard deviation; Niblack finds noise where there is less


def otsu(grey: Bytes) -> Mask:
    """The text is the side that the border has less of."""
    dark = grey <= _otsu_level(grey)
    return ~dark if border_share(dark) > 0.5 else dark


def niblack(grey: Bytes) -> Mask:
    levels = dark_on_light(grey).astype(np.float32)
    window = (min(grey.shape) | 1,) * 2
    mean = cv2.blur(levels, window, borderType=cv2.BORDER_REFLECT)
    squares = cv2.blur(levels * levels, window, borderType=cv2.BORDER_REFLECT)
    spread = np.sqrt(np.maximum(squares - mean * mean, 0))
    return np.asarray((levels < mean - _NIBLACK_K * spread) & (spread > _FLAT * levels.std()))


def dark_on_light(grey: Bytes) -> Bytes:
    dark = grey <= _otsu_level(grey)
    return 255 - grey if border_share(dark) > 0.5 else grey


def border_share(mask: Mask) -> float:
    return float(np.concatenate([mask[0], mask[-1], mask[:, 0], mask[:, -1]]).mean())


def _otsu_level(grey: Bytes) -> float:
    return cv2.threshold(grey, 0, 1, cv2.THRESH_OTSU)[0]
