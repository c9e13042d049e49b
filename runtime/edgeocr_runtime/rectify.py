"""Bands and strips, as the training side and the papers' methods see them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.native import binding

# As in cython_ext/engine/rectify/sample.pxd. Every bundle's networks are built for them.
STRIP_HEIGHT = 32
COLUMN_WIDTH = 4  # strip pixels to one column of features
STRIP_MARGIN = 4  # neutral pixels at each end
NEUTRAL = 128


@dataclass(frozen=True, slots=True)
class Band:
    """Where a line of text lies in the upright frame."""

    ribs: NDArray[np.float32]  # (ribs, 4) evenly spaced: x, y, and the vector from top to bottom
    score: float | None = None  # the detector's belief; None for a crop that the caller made
    sense: float = 1.0  # how sure the detector is that the line runs this way, 0 to 1
    plane: int = 0  # that it is read in: 0 for grey, or from 1 to 3 for B, G and R, or Y, U and V

    @classmethod
    def of_box(cls, left: float, top: float, right: float, bottom: float) -> "Band":
        middle, height = (top + bottom) / 2, bottom - top
        return cls(np.array([[left, middle, 0, height], [right, middle, 0, height]], np.float32))

    @property
    def height(self) -> float:
        return float(np.hypot(*self.ribs[:, 2:].T).mean())

    @property
    def length(self) -> float:
        return float(np.hypot(*np.diff(self.ribs[:, :2], axis=0).T).sum())


def network_input(strip: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """(1, STRIP_HEIGHT, width, 1): normalized, with margins, in whole columns."""
    return binding.normalize(strip, STRIP_MARGIN, COLUMN_WIDTH)[None, :, :, None]
