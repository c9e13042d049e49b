"""Invisible text over each word of a page."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bidi import has_right_to_left
from edgeocr_runtime.pdf.font import ADVANCE, DESCENT, BlankFont, utf16
from edgeocr_runtime.pdf.objects import numbers
from edgeocr_runtime.result.model import Line, Page, Word

_Vector = NDArray[np.float64]
# Programs that extract text break a word whose baseline slopes, so one that is nearly level
# or upright is set exactly so.
_MOST_LEVELLED = math.radians(12)
_SAME_BASELINE = 0.15  # of the text's height
_LEAST_GAP = 0.2  # likewise, between words


def text_layer(page: Page, font: BlankFont) -> str:
    """A content stream's operators, in the page's pixels with y down, for the font /F."""
    words = [operators for line in page.lines for operators in _line(line, font)]
    return "\n".join(["BT 3 Tr /F 1 Tf", *words, "ET"])


def _line(line: Line, font: BlankFont) -> Iterator[str]:
    if not (words := [word for word in line.words if word.text]):
        return
    ahead = _direction(np.array(line.quad))
    if has_right_to_left(line.text):  # viewers expect the printed order, and reverse it
        words = [_as_printed(word, ahead) for word in words]
        words.sort(key=lambda word: float(np.mean(word.quad, axis=0) @ ahead))
    quads = np.array([word.quad for word in words])
    height = max(float(np.median([math.dist(quad[0], quad[3]) for quad in quads])), 1.0)
    level, baseline = _levelled(ahead), math.inf
    along = ahead if level is None else level
    down = np.array([-along[1], along[0]])
    starts = [*((quads[:, 0] + quads[:, 3]) / 2 @ along), math.inf]
    for index, (word, quad) in enumerate(zip(words, quads, strict=True)):
        start, end = starts[index], (quad[1] + quad[2]) / 2 @ along
        middle = (start + end) / 2
        end = max(min(end, starts[index + 1] - _LEAST_GAP * height), middle, start + 1)
        own = quad.mean(axis=0) @ down + (0.5 - DESCENT) * height
        baseline = baseline if abs(own - baseline) < _SAME_BASELINE * height else own
        stretch = (end - start) / (ADVANCE * len(word.text))
        matrix = numbers([*stretch * along, *-height * down, *start * along + baseline * down])
        shown = f"{font.encoded(word.text)} Tj"
        if level is None:  # this keeps a sloping word whole
            shown = f"/Span << /ActualText <FEFF{utf16(word.text)}> >> BDC {shown} EMC"
        yield f"{matrix} Tm {shown}"
        if index + 1 < len(words):
            gap = min(max(starts[index + 1] - end, 1), height) / ADVANCE
            matrix = numbers([*gap * along, *-height * down, *end * along + baseline * down])
            yield f"{matrix} Tm {font.encoded(' ')} Tj"


def _direction(quad: _Vector) -> _Vector:
    dx, dy = quad[1] - quad[0]
    angle = math.atan2(dy, dx)
    return np.array([math.cos(angle), math.sin(angle)])


def _levelled(direction: _Vector) -> _Vector | None:
    return np.round(direction) if abs(direction).max() >= math.cos(_MOST_LEVELLED) else None


def _as_printed(word: Word, ahead: _Vector) -> Word:
    return Word(tuple(sorted(word.chars, key=lambda char: np.mean(char.quad, axis=0) @ ahead)))
