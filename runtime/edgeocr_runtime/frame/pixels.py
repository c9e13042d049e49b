"""A view of a frame's own memory. Only reduced copies and strips are ever made of it."""

from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.native.strips import yuv_to_bgr

MOST_PIXELS = 2**28  # 268 million; a 200-megapixel phone gives 16,320 x 12,240
LONGEST_SIDE = 2**16

Bytes = NDArray[np.uint8]
Box = tuple[int, int, int, int]  # left, top, right, bottom

_TURNS = {1: cv2.ROTATE_90_CLOCKWISE, 2: cv2.ROTATE_180, 3: cv2.ROTATE_90_COUNTERCLOCKWISE}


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

    def thumbnail(self, width: int, height: int) -> Bytes:
        """As a grey `resized`, from four pixels for each: rougher, and several times quicker."""
        size = (2 * height, 2 * width) if self.turns % 2 else (2 * width, 2 * height)
        picked = cv2.resize(self.stored, size, interpolation=cv2.INTER_NEAREST)
        grey = self._finished(picked, grey=True)
        return np.asarray(cv2.resize(grey, (width, height), interpolation=cv2.INTER_AREA), np.uint8)

    def resized(self, width: int, height: int, grey: bool = False) -> Bytes:
        """An upright copy, BGR or grey."""
        if self.chroma and not grey:
            y, u, v = (np.rot90(p, -self.turns) for p in (self.stored[..., 0], *self.chroma))
            return yuv_to_bgr(y, u, v, width, height)
        size = (height, width) if self.turns % 2 else (width, height)
        return self._finished(_resize(self.stored, size), grey)

    def _finished(self, image: cv2.typing.MatLike, grey: bool) -> Bytes:
        if self.stored.shape[2] > 1:
            if grey:
                code = cv2.COLOR_RGB2GRAY if self.red_first else cv2.COLOR_BGR2GRAY
                image = cv2.cvtColor(image, code)
            elif self.red_first or self.stored.shape[2] == 4:
                code = cv2.COLOR_RGB2BGR if self.red_first else cv2.COLOR_BGRA2BGR
                image = cv2.cvtColor(image, code)
        elif not grey:
            image = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR)
        return np.asarray(cv2.rotate(image, _TURNS[self.turns]) if self.turns else image, np.uint8)


def check_size(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise InputError(f"the image is empty: it is {width}x{height} pixels")
    if width * height > MOST_PIXELS or max(width, height) > LONGEST_SIDE:
        raise InputError(
            f"the image is {width}x{height} pixels, and the limit is {MOST_PIXELS:,} in all "
            f"and {LONGEST_SIDE:,} a side"
        )


def _resize(image: Bytes, size: tuple[int, int]) -> cv2.typing.MatLike:
    """The cost follows the result's size, not the source's. Both methods agree on x86 and ARM."""
    if image.shape[1] <= 2.2 * size[0]:
        return cv2.resize(image, size, interpolation=cv2.INTER_LINEAR_EXACT)
    double = cv2.resize(image, (2 * size[0], 2 * size[1]), interpolation=cv2.INTER_LINEAR_EXACT)
    return cv2.resize(double, size, interpolation=cv2.INTER_AREA)
