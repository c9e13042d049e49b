"""Which parts of a frame some lines already cover."""

from collections.abc import Iterable

import cv2
import numpy as np

from edgeocr_runtime.rectify import Band


class Coverage:
    def __init__(self, size: tuple[int, int], scale: float, bands: Iterable[Band] = ()) -> None:
        self._scale = scale
        self._covered = np.zeros((int(size[1] * scale) + 1, int(size[0] * scale) + 1), np.uint8)
        for band in bands:
            self.add(band)

    def add(self, band: Band) -> None:
        ribs = band.ribs * self._scale
        centres, halves = ribs[:, :2], 0.4 * ribs[:, 2:]
        outline = np.concatenate([centres - halves, (centres + halves)[::-1]])
        cv2.fillPoly(self._covered, [outline.astype(np.int32)], 1)

    def share(self, band: Band) -> float:
        """How much of a band's centre line is covered."""
        points = (band.ribs[1:, :2] + band.ribs[:-1, :2]) * (self._scale / 2)
        cells = np.minimum(
            np.maximum(points, 0).astype(np.intp), np.array(self._covered.shape[::-1]) - 1
        )
        return float(self._covered[cells[:, 1], cells[:, 0]].sum()) / len(cells)
