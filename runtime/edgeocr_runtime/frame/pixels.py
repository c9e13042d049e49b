"""A view of a frame's own memory. Only reduced copies and strips are ever made of it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.native.binding import resize

MOST_PIXELS = 2**28  # 268 million; a 200-megapixel phone gives 16,320 x 12,240
LONGEST_SIDE = 2**16

Bytes = NDArray[np.uint8]
Box = tuple[int, int, int, int]  # left, top, right, bottom


@dataclass(frozen=True, slots=True)
class Pixels:
    stored: Bytes  # (rows, columns, 1, 3 or 4) as they lie in memory; a fourth channel is unused
    red_first: bool = False
    chroma: tuple[Bytes, Bytes] | None = None  # U and V at half size, when `stored` is luma
    turns: int = 0  # clockwise quarter turns that make it upright

    @property
    def size(self) -> tuple[int, int]:
        """Upright width and height."""
        rows, columns = self.stored.shape[:2]
        return (rows, columns) if self.turns % 2 else (columns, rows)

    def turned(self, turns: int) -> "Pixels":
        return replace(self, turns=(self.turns + turns) % 4) if turns else self

    def upright(self) -> Bytes:
        """A view, grey or BGR."""
        view = self.stored
        if self.red_first or view.shape[2] == 4:
            view = view[..., 2::-1] if self.red_first else view[..., :3]
        return np.rot90(view, -self.turns) if self.turns else view

    def cropped(self, box: Box) -> "Pixels":
        """A view of a box in upright coordinates."""
        (left, top, right, bottom), (width, height) = box, self.size
        for _ in range(self.turns):
            left, top, right, bottom = top, width - right, bottom, width - left
            width, height = height, width
        half = np.s_[top // 2 : (bottom + 1) // 2, left // 2 : (right + 1) // 2]
        chroma = (self.chroma[0][half], self.chroma[1][half]) if self.chroma else None
        return replace(self, stored=self.stored[top:bottom, left:right], chroma=chroma)

    def resized(self, width: int, height: int, grey: bool = False) -> Bytes:
        """An upright copy, BGR or grey."""
        return resize(self, width, height, grey)


def check_size(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise InputError(f"the image is empty: it is {width}x{height} pixels")
    if width * height > MOST_PIXELS or max(width, height) > LONGEST_SIDE:
        raise InputError(
            f"the image is {width}x{height} pixels, and the limit is {MOST_PIXELS:,} in all "
            f"and {LONGEST_SIDE:,} a side"
        )
