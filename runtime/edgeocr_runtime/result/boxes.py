"""Upright boxes, for formats that have no turned ones."""

import math
from collections.abc import Iterable

from edgeocr_runtime.frame.pixels import Box
from edgeocr_runtime.result.model import Block, Word


def box_around(words: Iterable[Word], size: tuple[int, int]) -> Box:
    """In whole pixels, inside the frame."""
    points = [point for word in words for char in word.chars for point in char.quad] or [(0, 0)]
    xs, ys = ([min(max(p[axis], 0), size[axis]) for p in points] for axis in (0, 1))
    return math.floor(min(xs)), math.floor(min(ys)), math.ceil(max(xs)), math.ceil(max(ys))


def box_of_block(block: Block, size: tuple[int, int]) -> Box:
    return box_around((word for line in block.lines for word in line.words), size)
