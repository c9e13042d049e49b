"""Widen a band to the ink that hangs out of it: descenders, accents and underscores."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.native import strips
from edgeocr_runtime.rectify import Band

_ROWS_A_HEIGHT, _COLUMNS_A_HEIGHT = 20, 5
_REACH = 20  # rows that are searched on each side of the centre line
_CLEARANCE = 4  # blank rows that part a line's own ink from its neighbour's
_INK = 0.2  # of the line's own contrast
_PLAIN = 0.06  # of that contrast, in the flattest row. On other ground, frames pass for ink.
_RULE = 0.7  # the share of a row that a rule or an underline covers
_SLACK = 1  # rows of overhang that a strip's margin holds anyway


def around_ink(pixels: Pixels, band: Band) -> Band:
    """A side stays as it is unless the ground is plain, and blank beyond its ink."""
    columns = int(np.clip(_COLUMNS_A_HEIGHT * band.length / band.height, 8, 1024))
    loosen = 2 * _REACH / _ROWS_A_HEIGHT
    strip = strips.cut(pixels.upright(), band.ribs, 2 * _REACH, columns, loosen=loosen)
    ordered = np.sort(strip, axis=1).astype(np.int16)
    ground = np.sort(ordered[:, columns // 2])[_REACH]
    contrasts = np.maximum(ordered[:, -1] - ground, ground - ordered[:, 0])
    contrast = contrasts[_REACH - 5 : _REACH + 5].max()
    if contrasts.min() > _PLAIN * contrast:
        return band
    least = _INK * contrast
    ruled = np.abs(ordered[:, [int((1 - _RULE) * columns), int(_RULE * columns)]] - ground) > least
    inked = (contrasts > least) & ~ruled.all(axis=1)
    above, below = _overhang(inked[_REACH - 1 :: -1]), _overhang(inked[_REACH:])
    if not above and not below:
        return band
    ribs = band.ribs.copy()
    ribs[:, :2] += ribs[:, 2:] * (below - above) / 2
    ribs[:, 2:] *= 1 + above + below
    return replace(band, ribs=ribs)


def _overhang(inked: NDArray[np.bool_]) -> float:
    """In text heights. `inked` runs outward from the centre line."""
    ends = inked.tobytes().find(b"\1" + bytes(_CLEARANCE)) + 1
    return max(ends - _ROWS_A_HEIGHT / 2 - _SLACK, 0) / _ROWS_A_HEIGHT
