"""Which parts of a frame some lines already cover."""

from collections.abc import Iterable, Sequence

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


def unrepeated(ranked: Sequence[tuple[Band, bool]], size: tuple[int, int]) -> list[int]:
    """Indices of the bands that no earlier one covers. A band's flag lets it cover."""
    covered, kept = Coverage(size, min(8 / min(band.height for band, _ in ranked), 1.0)), []
    for index, (band, covers) in enumerate(ranked):
        if covered.share(band) < 0.5:
            kept.append(index)
            if covers:
                covered.add(band)
    return kept
