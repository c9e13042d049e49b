"""Where the detector should look closer."""

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.pixels import Box
from edgeocr_runtime.rectify import Band

_PATCH_RIBS = 9  # so that the share of a patch which other lines cover can be told


def flagged_patches(
    flags: NDArray[np.bool_], cell: tuple[float, float], origin: tuple[int, int]
) -> list[Band]:
    """The box of each patch of flagged cells, in the frame."""
    if not flags.any():
        return []
    boxes = cv2.connectedComponentsWithStats(flags.view(np.uint8))[2][1:, :4] * np.tile(cell, 2)
    (left, top), along = origin, np.linspace(0, 1, _PATCH_RIBS)[:, None]
    return [
        Band((along * (width, 0, 0, 0) + (left + x, top + y + height / 2, 0, height)).astype("f4"))
        for x, y, width, height in boxes.tolist()
    ]


def boxes_around(bands: list[Band], size: tuple[int, int], scale: float) -> list[Box]:
    """Separate boxes that hold these bands, with room for words that the last look missed."""
    cell = 8 / scale
    groups: list[list[int]] = []  # boxes in cells, none touching another
    for band in bands:
        centres, down = band.ribs[:, :2].astype(float) / cell, band.ribs[0, 2:].astype(float)
        reach = 2.5 + 2 * np.abs(down[::-1]) / max(band.height, 1e-3)
        reach = np.maximum(reach, 1.5 + np.abs(down) / (2 * cell))
        low, high = centres.min(axis=0) - reach, centres.max(axis=0) + reach
        box = [int(low[0]), int(low[1]), int(high[0]) + 1, int(high[1]) + 1]
        while other := next((group for group in groups if _touch(group, box)), None):
            groups.remove(other)
            box = [*map(min, box[:2], other[:2]), *map(max, box[2:], other[2:])]
        groups.append(box)
    corners = [
        (
            max(int(left * cell), 0),
            max(int(top * cell), 0),
            min(int(right * cell), size[0]),
            min(int(bottom * cell), size[1]),
        )
        for left, top, right, bottom in groups
    ]
    return [box for box in corners if box[0] < box[2] and box[1] < box[3]]


def _touch(a: list[int], b: list[int]) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]
