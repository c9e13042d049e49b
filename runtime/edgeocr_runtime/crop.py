"""Where the line lies in a crop that the caller made."""

import numpy as np

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.native import strips
from edgeocr_runtime.rectify import LONGEST_STRIP, STRIP_HEIGHT, Band, by_hue

_BLANK = 0.2  # of the strongest row's contrast
_CROP_ROWS = 32  # at which the margins are measured
_LONE_MARK_SIDE = 160
_LEAST_CONTRAST = 30
_LOWEST_MARK = 8  # pixels
_WIDEST_MARK = 8  # times its height
_KEPT_MARGIN = 0.15  # text heights


def band_of_crop(pixels: Pixels) -> Band:
    """The whole crop, less any wide blank margins."""
    width, height = pixels.size
    if width > height * LONGEST_STRIP // STRIP_HEIGHT:
        raise InputError(
            f"the line is {width}x{height} pixels, and may be at most "
            f"{LONGEST_STRIP // STRIP_HEIGHT:,} times as wide as it is high"
        )
    view, rows = pixels.upright(), min(height, _CROP_ROWS)
    columns = min(width, max(width * rows // height, _CROP_ROWS))
    top, bottom = strips.inked(view, rows, columns, _BLANK)
    margin = _KEPT_MARGIN * (bottom - top)
    if bottom - top + 2 * margin > 0.85 * height:
        return Band.of_box(0, 0, width, height)
    # Only the line's own rows, which are then sampled closely enough to meet a thin minus sign.
    line = view[max(int(top - margin), 0) : int(bottom + margin) + 1]
    columns = min(width, max(width * rows // len(line), _CROP_ROWS))
    left, right = strips.inked(line.swapaxes(0, 1), columns, min(len(line), rows), _BLANK)
    # A dash or a dot is not as tall as its line.
    margin = max(margin, 0.04 * height, (right - left) * STRIP_HEIGHT / LONGEST_STRIP)
    trimmed = Band.of_box(
        max(left - 2 * margin, 0),
        max(top - margin, 0),
        min(right + 2 * margin, width),
        min(bottom + margin, height),
    )
    # Brightness does not show where coloured text ends.
    return Band.of_box(0, 0, width, height) if by_hue(pixels, trimmed) else trimmed


def main_line(bands: list[Band], size: tuple[int, int]) -> Band:
    """The line that a crop was made for is large, and lies around its middle."""

    def claim(band: Band) -> float:
        offset = np.abs(band.ribs[:, :2].mean(axis=0) / size - 0.5).max()
        return float(band.height * band.length * (band.score or 0) * max(0.5 - offset, 0.01))

    return max(bands, key=claim)


def band_of_lone_mark(pixels: Pixels) -> Band | None:
    """The one character or short word on a plain frame, if that is all that the frame shows."""
    width, height = pixels.size
    if (ink := _ink_box(pixels)) is None:
        return None
    left, top, right, bottom = ink
    room = max(bottom - top, right - left)
    if 6 * room < max(width, height):  # too small to be measured well from so far away
        x, y = max(int(left - room), 0), max(int(top - room), 0)
        near = x, y, min(int(right + room) + 1, width), min(int(bottom + room) + 1, height)
        if (ink := _ink_box(pixels.cropped(near))) is None:
            return None
        left, top, right, bottom = ink[0] + x, ink[1] + y, ink[2] + x, ink[3] + y
    tall = bottom - top
    whole_frame = tall >= height and right - left >= width
    if whole_frame or tall < _LOWEST_MARK or not 0.05 * tall < right - left < _WIDEST_MARK * tall:
        return None
    margin = _KEPT_MARGIN * tall
    return Band.of_box(left - 2 * margin, top - margin, right + 2 * margin, bottom + margin)


def _ink_box(pixels: Pixels) -> tuple[float, float, float, float] | None:
    """Around everything that stands out from the usual shade."""
    width, height = pixels.size
    zoom = min(_LONE_MARK_SIDE / max(width, height), 1.0)
    grey = pixels.resized(max(round(width * zoom), 1), max(round(height * zoom), 1), grey=True)
    contrast = np.abs(grey.astype(np.int16) - int(np.median(grey[::4, ::4])))
    if contrast.max() < _LEAST_CONTRAST:
        return None
    top, bottom = _inked(contrast.max(axis=1), height)
    left, right = _inked(contrast.max(axis=0), width)
    return left, top, right, bottom


def _inked(contrasts: np.ndarray, length: int) -> tuple[float, float]:
    inked = np.flatnonzero(contrasts >= 0.35 * float(contrasts.max()))
    return float(inked[0] * length / len(contrasts)), float(
        (inked[-1] + 1) * length / len(contrasts)
    )
