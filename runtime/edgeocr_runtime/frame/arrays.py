"""Arrays of any depth, with or without alpha, as 8-bit pixels."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, Pixels, check_size


def from_array(array: NDArray[Any], red_first: bool = False) -> Pixels:
    """Grey, grey with alpha, colour, or colour with alpha."""
    if array.size == 0:
        raise InputError(f"the array is empty: its shape is {array.shape}")
    if array.ndim not in (2, 3):
        raise InputError(
            f"an image array is (height, width) or (height, width, channels), not {array.shape}. "
            "For a camera's raw buffer, use edgeocr.Frame."
        )
    array = np.asarray(array[..., None] if array.ndim == 2 else array)
    if (channels := array.shape[2]) > 4:
        raise InputError(f"the array has {channels} channels, and an image has from 1 to 4")
    check_size(array.shape[1], array.shape[0])
    image = _eight_bit(array)
    if channels == 3 and image.strides[2] == -1:  # as from `rgb[..., ::-1]`: no need to copy it
        image, red_first = image[..., ::-1], not red_first
    if channels in (2, 4):
        image = _flatten(image)
    return Pixels(image, red_first and channels > 2)


def _eight_bit(array: NDArray[Any]) -> Bytes:
    if array.dtype == np.uint8:
        return array
    if array.dtype.kind not in "buif":
        raise InputError(f"an image array holds numbers, not {array.dtype}")
    if array.shape[2] in (2, 4):  # alpha may fill its range where the colours do not
        return np.dstack([_eight_bit(array[..., :-1]), _eight_bit(array[..., -1:])])
    low, high = float(array.min()), float(array.max())
    if not np.isfinite(high - low):
        raise InputError("the array holds NaN or infinite values")
    low = min(low, 0.0)
    # The smallest usual range that holds the values: 0 to 1, or 8, 10, 12, 14 or 16 bits.
    ranges = (1.01, 255, 1023, 4095, 16383, 65535)
    full = next((top for top in ranges if high - low <= top), high - low)
    scale = 255 / (max(high - low, 1) if full < 2 else full)
    image = np.empty(array.shape, np.uint8)
    for row in range(0, len(array), 256):  # in slices, to bound the memory for floats
        image[row : row + 256] = (array[row : row + 256].astype(np.float64) - low) * scale + 0.5
    return image


def _flatten(image: Bytes) -> Bytes:
    """Lay the image over the shade that hides least of it."""
    colour, alpha = image[..., :-1], image[..., -1]
    # An alpha of one value draws nothing; screen grabs leave it at 0.
    if alpha.min() == alpha.max():
        return image if image.shape[2] == 4 else colour
    step = max(1, round((alpha.size / 1e6) ** 0.5))
    shades, cover = colour[::step, ::step].mean(axis=2), alpha[::step, ::step]
    backdrop = min((255, 0, 128), key=lambda shade: cover[abs(shades - shade) < 64].sum())
    opacity = cv2.merge([alpha] * colour.shape[2])
    front = cv2.multiply(np.ascontiguousarray(colour), opacity, scale=1 / 255)
    behind = cv2.convertScaleAbs(opacity, alpha=-backdrop / 255, beta=backdrop)
    return (
        np.asarray(front.astype(np.uint16) + behind).clip(0, 255).astype("u1").reshape(colour.shape)
    )
