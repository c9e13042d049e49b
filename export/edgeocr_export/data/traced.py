"""The lines that our own detector traces in labelled scenes, with the labels' words."""

import numpy as np
from numpy.typing import NDArray

from edgeocr_export.data.labels import Region
from edgeocr_export.data.outlines import Points, spine
from edgeocr_runtime.native.binding import coverage
from edgeocr_runtime.rectify import Band

_ON_BAND = 0.9  # share of a word's centre line, for the band to hold all of it
_SPARE_LENGTH = 1.6  # heights of a band, beyond its words, at which it may show unlabelled text


class LabelledPlaces:
    def __init__(self, regions: list[Region]) -> None:
        self._regions = regions
        self._boxes = np.array([[*r.points.min(0), *r.points.max(0)] for r in regions]).reshape(
            -1, 4
        )

    def near(self, band: Band) -> list[Region]:
        outline = outline_of(band)
        low, high = outline.min(axis=0), outline.max(axis=0)
        touching = (self._boxes[:, :2] < high).all(axis=1) & (self._boxes[:, 2:] > low).all(axis=1)
        return [self._regions[index] for index in np.flatnonzero(touching)]

    def text_of(self, band: Band) -> str | None:
        """What the band says. None unless it holds whole labels, the right way up, and no more."""
        words = []
        for region in self.near(band):
            found = spine(region)
            centres = found[0] if found else np.repeat(region.points.mean(0, keepdims=True), 2, 0)
            share = coverage(Band(_as_ribs(centres)), band)
            if share > 1 - _ON_BAND:
                if found is None or share < _ON_BAND or not _fits(band, *found):
                    return None
                distances = np.linalg.norm(band.ribs[:, :2] - centres.mean(axis=0), axis=1)
                words.append(
                    (
                        distances.argmin(),
                        np.linalg.norm(np.diff(centres, axis=0), axis=1).sum(),
                        region.text,
                    )
                )
        spare = band.length - sum(length for _, length, _ in words)
        if not words or spare > (_SPARE_LENGTH + len(words) - 1) * band.height:
            return None
        return " ".join(text for *_, text in sorted(words))


def outline_of(band: Band, trim: float = 0) -> Points:
    """Clockwise from the top left, without `trim` heights at each end."""
    centres, halves = band.ribs[:, :2].copy(), band.ribs[:, 2:] / 2
    for end, inner in ((0, 1), (-1, -2)):
        inward = band.ribs[inner, :2] - band.ribs[end, :2]
        centres[end] += inward * min(trim * band.height / (np.linalg.norm(inward) + 1e-6), 0.45)
    return np.concatenate([centres - halves, (centres + halves)[::-1]])


def _fits(band: Band, centres: Points, downs: Points) -> bool:
    nearest = np.linalg.norm(band.ribs[:, :2] - centres[0], axis=1).argmin()
    return bool(0.55 < downs[0] @ band.ribs[nearest, 2:] / band.height**2 < 1.6)


def _as_ribs(centres: Points) -> NDArray[np.float32]:
    """Evenly along the line, so that a share of them is a share of its length."""
    steps = np.linspace(0, len(centres) - 1, 21)
    places = [np.interp(steps, np.arange(len(centres)), axis) for axis in centres.T]
    return np.stack([*places, *np.zeros((2, len(steps)))], axis=1).astype(np.float32)
