"""A fax's pixels are taller than they are wide. It is read stretched, as it looks on paper."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from edgeocr_runtime.frame.original import Original
from edgeocr_runtime.frame.pixels import LONGEST_SIDE, MOST_PIXELS, Box, Pixels
from edgeocr_runtime.result.model import Char, Line, Word
from edgeocr_runtime.result.result import Result

# Of a pixel's longer side to its shorter. Less does no harm, and no scanner gives more.
_LEAST_ASPECT, _MOST_ASPECT = 1.2, 5.0


@dataclass(frozen=True, slots=True)
class Squared:
    pixels: Pixels  # to read
    size: tuple[int, int]  # of the upright frame that they were made from

    @classmethod
    def of(cls, pixels: Pixels, original: Original) -> "Squared":
        dpi = original.dpi
        if not dpi or not _LEAST_ASPECT <= max(dpi) / min(dpi) <= _MOST_ASPECT:
            return cls(pixels, pixels.size)
        sides = np.multiply(pixels.stored.shape[1::-1], np.divide(max(dpi), dpi))
        sides *= min(1, LONGEST_SIDE / sides.max(), np.sqrt(MOST_PIXELS / sides.prod()))
        size = max(int(sides[0]), 1), max(int(sides[1]), 1)
        stored = cv2.resize(pixels.stored, size, interpolation=cv2.INTER_LINEAR_EXACT)
        return cls(replace(pixels, stored=np.atleast_3d(stored)), pixels.size)

    def box(self, in_frame: Box) -> Box:
        (left, top, right, bottom), (width, height) = in_frame, self.size
        wide, high = self.pixels.size
        start = left * wide // width, top * high // height
        return *start, -(-right * wide // width), -(-bottom * high // height)

    def result_in_frame(self, result: Result) -> Result:
        if self.size == self.pixels.size:
            return result
        return replace(result, lines=tuple(map(self.line_in_frame, result.lines)), size=self.size)

    def line_in_frame(self, line: Line) -> Line:
        if self.size == self.pixels.size:
            return line
        across, down = np.divide(self.size, self.pixels.size).tolist()

        def moved(char: Char) -> Char:
            a, b, c, d = ((x * across, y * down) for x, y in char.quad)
            return replace(char, quad=(a, b, c, d))

        words = [Word(tuple(map(moved, word.chars)), word.clipped) for word in line.words]
        return replace(line, words=tuple(words))
