"""Lines of any shape, and the straight strips that are cut along them."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.native import bands, strips

STRIP_HEIGHT = 32
COLUMN_WIDTH = 4  # strip pixels to one column of features
STRIP_MARGIN = 4  # neutral pixels at each end
NEUTRAL = 128
LONGEST_STRIP = 2**15


@dataclass(frozen=True, slots=True)
class Band:
    """Where a line of text lies in the upright frame."""

    ribs: NDArray[np.float32]  # (ribs, 4) evenly spaced: x, y, and the vector from top to bottom
    score: float | None = None  # the detector's belief; None for a crop that the caller made
    sense: float = 1.0  # how sure the detector is that the line runs this way, 0 to 1
    height: float = field(init=False)
    length: float = field(init=False)

    def __post_init__(self) -> None:
        height, length = bands.measure(self.ribs)
        object.__setattr__(self, "height", height)
        object.__setattr__(self, "length", length)

    @classmethod
    def of_box(cls, left: float, top: float, right: float, bottom: float) -> "Band":
        middle, height = (top + bottom) / 2, bottom - top
        return cls(np.array([[left, middle, 0, height], [right, middle, 0, height]], np.float32))

    def turned(self) -> "Band":
        """The same place, read the other way up."""
        return replace(self, ribs=self.ribs[::-1] * np.array([1, 1, -1, -1], np.float32))

    def moved(self, affine: NDArray[np.floating]) -> "Band":
        """Under a (2, 3) map of points."""
        ribs = self.ribs.reshape(-1, 2, 2) @ affine[:, :2].T
        ribs[:, 0] += affine[:, 2]
        return replace(self, ribs=ribs.reshape(-1, 4).astype(np.float32))


def rectify(
    pixels: Pixels, band: Band, loosen: float = 1.0, stretch: float = 1.0
) -> NDArray[np.uint8]:
    """Cut a grey strip that is `loosen` text heights tall, and widened by `stretch`."""
    width = round(STRIP_HEIGHT * stretch * band.length / (band.height * loosen))
    width = min(max(width, 8), LONGEST_STRIP)
    return strips.cut(pixels.upright(), band.ribs, STRIP_HEIGHT, width, loosen=loosen)


def network_input(strip: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """(1, STRIP_HEIGHT, width, 1): normalized, with margins, in whole columns."""
    return strips.normalize(strip, STRIP_MARGIN, COLUMN_WIDTH)[None, :, :, None]
