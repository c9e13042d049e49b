"""PhotoOCR's over-segmentation: connected components, and a sliding window's features."""

from collections.abc import Callable

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.binarize.thresholds import Mask
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.rectify import STRIP_HEIGHT

Binarizer = Callable[[Bytes], Mask]

WINDOW_STRIDE = 2  # pixels; the window is as wide as the strip is high
_BANDS, _BINS = 4, 6
# Sides of the window's cells, from its middle: fine where the cut is, coarse far from it.
_CELLS = np.array([-16, -10, -6, -3, -1, 1, 3, 6, 10, 16])
_CUT_THRESHOLD = 0.12
_SAME_CUT = 2  # pixels
_SPECK = 6  # pixels of area


def window_features(strip: Bytes, ink: Mask) -> NDArray[np.float32]:
    """HOG of the grey strip and WDCH of its binary form, for each position of the window."""
    width, half = strip.shape[1], STRIP_HEIGHT // 2
    sides = np.arange(0, width + 1, WINDOW_STRIDE)[:, None] + _CELLS + half
    parts = []
    for image, bins in ((strip, _BINS), (ink.astype(np.uint8) * 100, 4)):
        dx, dy = (
            cv2.Sobel(image, cv2.CV_32F, 1, 0, ksize=1),
            cv2.Sobel(image, cv2.CV_32F, 0, 1, ksize=1),
        )
        codes = np.rint(np.arctan2(dy, dx) * (bins / np.pi)).astype(np.intp) % bins
        band = np.arange(STRIP_HEIGHT)[:, None] * _BANDS // STRIP_HEIGHT
        slots = ((np.arange(width) + half + 1) * _BANDS + band) * bins + codes
        columns = np.bincount(
            slots.ravel(), np.hypot(dx, dy).ravel(), (width + 2 * half + 1) * _BANDS * bins
        )
        sums = columns.reshape(-1, _BANDS * bins).cumsum(axis=0)
        cells = (np.diff(sums[sides], axis=1) / np.diff(_CELLS)[:, None]).reshape(len(sides), -1)
        parts.append(np.sqrt(np.maximum(cells, 0) / (cells.mean(axis=1, keepdims=True) + 8)))
    # The ink of each cell: directions alone cannot tell a stroke's inside from a gap.
    inked = np.pad(
        ink.reshape(_BANDS, -1, width).mean(axis=1).T, ((half + 1, half), (0, 0))
    ).cumsum(axis=0)
    parts.append((np.diff(inked[sides], axis=1) / np.diff(_CELLS)[:, None]).reshape(len(sides), -1))
    return np.hstack(parts).astype(np.float32)


def cut_positions(ink: Mask, chances: NDArray[np.float32]) -> NDArray[np.int32]:
    """The strip's ends, the window's peaks, and the gaps between components; ascending."""
    width = ink.shape[1]
    around = np.pad(chances, 1)
    peaks = (chances >= around[:-2]) & (chances > around[2:]) & (chances > _CUT_THRESHOLD)
    found = sorted(np.flatnonzero(peaks).tolist(), key=lambda index: -chances[index])
    taken, cuts = np.zeros(width + 1 + 2 * _SAME_CUT, bool), []
    for x in [0, width, *(WINDOW_STRIDE * index for index in found), *_component_cuts(ink)]:
        if not taken[x + _SAME_CUT]:
            taken[x : x + 2 * _SAME_CUT + 1] = True
            cuts.append(x)
    return np.array(sorted(cuts), np.int32)


def _component_cuts(ink: Mask) -> list[int]:
    opened = cv2.morphologyEx(ink.astype(np.uint8), cv2.MORPH_OPEN, np.ones((2, 1), np.uint8))
    boxes = sorted(cv2.connectedComponentsWithStats(opened, connectivity=4)[2][1:].tolist())
    cuts, reach = [], -9
    for left, _, width, _, area in boxes:
        if area < _SPECK or width > 2 * STRIP_HEIGHT:
            continue
        if left - reach > 5:  # a wide gap is a segment of its own
            cuts += [reach + 1, left - 1]
        elif left >= reach - 2:
            cuts.append((reach + left) // 2)
        reach = max(reach, left + width)
    return [x for x in [*cuts, reach + 1] if 0 < x < ink.shape[1]]
