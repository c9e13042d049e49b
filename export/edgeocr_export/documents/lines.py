"""From the boxes of a page's characters to labelled lines."""

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.data.labels import LEADER_SHOWN, Region, rectangle
from edgeocr_runtime.alphabet import plain

_SPACE, _NEW_LINE = 0.13, 0.85  # gaps, in heights of the font's box
_LEADER = re.compile(r" ?(?:\. ?){4,}")
_SPELLED = {"…": "...", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "ﬄ": "ffl", "´": "\ufffd"}
_KNOWN = set(ALPHABET[1:])
_LEAST_CONTRAST = 40


class Placed(NamedTuple):
    """A character, with its font's full height. A space has no place, nor has a forced new line."""

    char: str
    left: float = 0
    top: float = 0
    right: float = 0
    bottom: float = 0


def lines_of(chars: Iterable[Placed], grey: NDArray[np.uint8], bare_gaps: bool) -> list[Region]:
    """With `bare_gaps`, ink between two words shows that the text has missed a glyph."""
    regions = []
    for row in _rows(chars):
        text = "".join(placed.char for placed in row)
        edges = [0, *(at for leader in _LEADER.finditer(text) for at in leader.span()), len(row)]
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            leaders = start > 0, end < len(row)
            if start < end and (region := _region(row[start:end], grey, leaders, bare_gaps)):
                regions.append(region)
    return regions


def _rows(chars: Iterable[Placed]) -> Iterator[list[Placed]]:
    row: list[Placed] = []
    spaced = False
    for placed in chars:
        if placed.char == "\n" and row:
            yield row
            row = []
        if placed.char.isspace():
            spaced = True
            continue
        if row:
            last = row[-1]
            tall = max(last.bottom - last.top, placed.bottom - placed.top)
            gap, shared = placed.left - last.right, min(last.bottom, placed.bottom)
            shared -= max(last.top, placed.top)
            if shared < 0.4 * tall or not -1.2 * tall < gap < _NEW_LINE * tall:
                yield row
                row = []
            elif gap > _SPACE * tall * (0.5 if spaced else 3):
                row.append(Placed(" ", last.right, last.top, placed.left, last.bottom))
        row += [placed._replace(char=c) for c in plain(_SPELLED.get(placed.char, placed.char))]
        spaced = False
    if row:
        yield row


def _region(
    row: list[Placed], grey: NDArray[np.uint8], leaders: tuple[bool, bool], bare_gaps: bool
) -> Region | None:
    """Drawn tightly around the ink. None if nothing is to be seen there."""
    text, boxes = "".join(placed.char for placed in row), np.array([p[1:] for p in row])
    (left, top), (right, bottom) = np.rint([boxes[:, :2].min(0), boxes[:, 2:].max(0)]).astype(int)
    patch = grey[max(top, 0) : max(bottom, 0), max(left, 0) : max(right, 0)].astype(np.int16)
    if not patch.size:
        return None
    contrast = np.abs(patch - np.median(patch))
    if patch.shape != (bottom - top, right - left) or contrast.max() < _LEAST_CONTRAST:
        return Region(rectangle(left, top, right, bottom), text, ignore=True)
    ink, tall = contrast > 0.35 * contrast.max(), bottom - top
    rows, columns = np.flatnonzero(ink.any(axis=1)), np.flatnonzero(ink.any(axis=0))
    breaks = [round((p.left + p.right) / 2) for p in row if p.char == " "]
    sizes = boxes[:, 3] - boxes[:, 1]
    doubtful = (
        not _KNOWN.issuperset(text)
        or sizes.min() < 0.7 * sizes.max()  # indices and exponents
        or any(b.left < a.left - 0.1 * tall for a, b in itertools.pairwise(row) if a.char != " ")
        or (
            bare_gaps and any(ink[:, min(max(x - left, 0), ink.shape[1] - 1)].any() for x in breaks)
        )
    )
    # A line of dots or dashes is still as tall as its lower case.
    top, bottom = top + min(rows[0], 0.38 * tall), top + max(rows[-1] + 1, 0.75 * tall)
    before, after = (LEADER_SHOWN * (bottom - top) * leader for leader in leaders)
    outline = rectangle(left + columns[0] - before, top, left + columns[-1] + 1 + after, bottom)
    return Region(outline, text, bool(doubtful), tuple(breaks))
