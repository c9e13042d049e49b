"""The CRF's nodes: candidate character windows, pruned by aspect ratio and by suppression."""

from dataclasses import dataclass

import numpy as np

from edgeocr_runtime.alphabet import NOISE, SPACE
from edgeocr_runtime.decode.shapes import Shapes
from edgeocr_runtime.lattice import Lattice

_LEAST_POSTERIOR = 3e-3
_LEAST_GOODNESS = 3e-4
_SAME_WINDOW = 0.5  # intersection over union
_SPACE_REACH = 6  # pixels
_MOST_LABELS = 4


@dataclass(slots=True)
class Window:
    left: float
    right: float
    chances: dict[int, float]  # of each class
    segments: dict[int, int]  # where each class is seen best

    def overlap(self, other: "Window") -> float:
        """As a share of the narrower."""
        shared = min(self.right, other.right) - max(self.left, other.left)
        return max(shared, 0.0) / max(min(self.right - self.left, other.right - other.left), 1e-3)


def find_windows(lattice: Lattice, aspects: Shapes | None) -> list[Window]:
    """From left to right. A suppressed window hands its odds to the one that suppresses it."""
    posteriors = np.exp(lattice.standings(summed=True))
    posteriors[:, NOISE] = 0
    segments, labels = np.nonzero(posteriors > _LEAST_POSTERIOR)
    chances = posteriors[segments, labels]
    if aspects and len(segments):
        good = chances * aspects.fit(lattice.boxes(segments), labels) > _LEAST_GOODNESS
        segments, labels, chances = segments[good], labels[good], chances[good]
    order = np.argsort(-chances, kind="stable")
    sides = lattice.cuts[lattice.spans[segments[order]]].tolist()
    windows: list[Window] = []
    entries = segments[order].tolist(), labels[order].tolist(), chances[order].tolist()
    for (left, right), segment, label, chance in zip(sides, *entries, strict=True):
        window = max(windows, key=lambda w: _likeness(w, left, right, label), default=None)
        if window is None or _likeness(window, left, right, label) < _SAME_WINDOW:
            windows.append(window := Window(left, right, {}, {}))
        if label in window.chances or len(window.chances) < _MOST_LABELS:
            window.chances[label] = window.chances.get(label, 0.0) + chance
            window.segments.setdefault(label, segment)
    return sorted(windows, key=lambda window: window.left + window.right)


def _likeness(window: Window, left: float, right: float, label: int) -> float:
    shared = min(window.right, right) - max(window.left, left)
    if label == SPACE and next(iter(window.chances)) == SPACE and shared > -_SPACE_REACH:
        return 1.0  # a wide space may be cut anywhere, and is still one space
    if shared <= 0:
        return 0.0
    union = max(window.right, right) - min(window.left, left)
    return shared / union + 0.2 * (window.chances.get(label, 0.0) > 0.05)
