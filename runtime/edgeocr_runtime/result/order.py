"""Reading order and blocks, by the native layout."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from edgeocr_runtime.bidi import runs_right_to_left
from edgeocr_runtime.result.model import Line, Quad, Word


class Layout(NamedTuple):
    lines: tuple[Line, ...]  # in reading order
    block_sizes: tuple[int, ...]  # in lines


def lay_out(lines: Sequence[Line], whole: bool = False) -> Layout:
    """Unless lines must stay `whole`, one that crosses a gutter is split, and repeats are dropped.

    The lines are as printed, not yet in logical order.
    """
    from edgeocr_runtime.native.layout import arrange  # here, as reading a crop needs no layout

    words = [word for line in lines for word in line.words]
    owners = [line for line in lines for _ in line.words]
    texts = [word.text for word in words]
    order, line_ends, block_ends = arrange(
        [(text, _corners(word), word.confidence) for text, word in zip(texts, words, strict=True)],
        [(len(line.words), whole) for line in lines],
        runs_right_to_left("".join(texts)),
    )
    pieces = [
        _piece(owners[order[start]], [words[index] for index in order[start:end]])
        for start, end in pairwise([0, *line_ends])
    ]
    return Layout(tuple(pieces), tuple([end - start for start, end in pairwise([0, *block_ends])]))


def main_direction(vectors: list[tuple[float, float]]) -> tuple[float, float]:
    """The median, by length, of the directions near their mean: a slanted stamp has no say."""
    mean = math.atan2(sum(y for _, y in vectors), sum(x for x, _ in vectors))
    turns = sorted(
        (math.remainder(math.atan2(y, x) - mean, math.tau), math.hypot(x, y)) for x, y in vectors
    )
    left = sum(length for _, length in turns) / 2
    for turn, length in turns:
        if (left := left - length) <= 0:
            return math.cos(mean + turn), math.sin(mean + turn)
    return 1.0, 0.0


def _corners(word: Word) -> Quad:
    """Quicker than its quad, and they follow a curve."""
    first, last = word.chars[0].quad, word.chars[-1].quad
    return first[0], last[1], last[2], first[3]


def _piece(line: Line, words: list[Word]) -> Line:
    """A line's alternatives do not hold for a part of it."""
    return line if len(words) == len(line.words) else Line(tuple(words), (), line.track_id)
