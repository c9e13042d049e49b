"""From an image that Pillow has opened to pixels."""

from dataclasses import replace
from typing import Any

import numpy as np
from PIL import ExifTags, Image

from edgeocr_runtime.frame.arrays import from_array
from edgeocr_runtime.frame.original import Original
from edgeocr_runtime.frame.pixels import Pixels, check_size
from edgeocr_runtime.interruptions import reraise_interruption

# EXIF orientation: whether to mirror left to right, then the clockwise quarter turns.
_ORIENTATIONS = {2: (1, 0), 3: (0, 2), 4: (1, 2), 5: (1, 3), 6: (0, 1), 7: (1, 1), 8: (0, 3)}
_PLAIN_MODES = ("L", "LA", "RGB", "RGBA", "I", "F", "I;16", "I;16L", "I;16B", "I;16N")
_LEAST_DPI, _MOST_DPI = 20, 10_000  # beyond these, the numbers are placeholders


def loaded(image: Image.Image) -> tuple[Pixels, Original]:
    check_size(*image.size)
    image.load()
    pixels = from_array(np.asarray(_in_plain_mode(image)), red_first=True)
    return oriented(pixels, *orientation(image)), Original(dpi(image))


def orientation(image: Image.Image) -> tuple[int, int]:
    try:
        return _ORIENTATIONS.get(image.getexif().get(ExifTags.Base.Orientation, 1), (0, 0))
    except Exception as error:  # a malformed block raises any class, and harms no pixel
        reraise_interruption(error)
        return 0, 0


def oriented(pixels: Pixels, mirrored: int, turns: int) -> Pixels:
    if mirrored:
        pixels = replace(pixels, stored=np.ascontiguousarray(pixels.stored[:, ::-1]))
    return pixels.turned(turns)


def dpi(image: Image.Image) -> tuple[float, float] | None:
    return plausible_dpi(image.info.get("dpi"))


def plausible_dpi(stated: Any, scale: float = 1) -> tuple[float, float] | None:
    try:
        across, down = (scale * float(value) for value in stated)
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    return (across, down) if all(_LEAST_DPI <= d <= _MOST_DPI for d in (across, down)) else None


def _in_plain_mode(image: Image.Image) -> Image.Image:
    if image.mode == "LAB":
        return image.getchannel("L")
    if "transparency" in image.info and image.mode in ("1", "L", "P", "RGB"):
        return image.convert("RGBA")
    if image.mode in _PLAIN_MODES:
        return image
    if image.mode in ("1", "La"):
        return image.convert("L" if image.mode == "1" else "LA")
    return image.convert("RGBA" if image.has_transparency_data else "RGB")
