"""Invisible text over each word of a page.

Viewers highlight a word where its glyphs lie. Poppler, which `pdftotext` and many indexers use,
also wants a line's words on one level baseline, or it breaks the line up. So on a skewed page each
word's `ActualText` opens with a speck of a space on that baseline: Poppler takes the word's level
from it, and the glyphs stay on the ink.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bidi import has_right_to_left
from edgeocr_runtime.pdf.font import ADVANCE, DESCENT, BlankFont, utf16
from edgeocr_runtime.pdf.objects import numbers
from edgeocr_runtime.result.model import Line, Page, Word

_Vector = NDArray[np.float64]
_MOST_LEVELLED = math.radians(12)  # from the nearest of the page's axes
_SAME_SKEW = math.radians(3)
_MOST_MOVED = 0.25  # of the text's height: words this near the level baseline are simply set on it
_LEAST_GAP = 0.2  # likewise, between words
_SAME_HEIGHT = 1.3  # Poppler starts a new paragraph wherever the size differs by 5%
_SPECK = 0.001  # pixels; PDFium passes over what is this narrow


class _Row(NamedTuple):
    """A line's geometry."""

    words: list[Word]  # as they are printed
    quads: _Vector  # (words, 4, 2)
    angle: float
    height: float


class _Skew(NamedTuple):
    angle: float  # of most of the page's text
    pivot: _Vector  # levelling turns lines about it, so that they keep their order and spacing


def text_layer(page: Page, font: BlankFont) -> str:
    """A text object's operators, in the page's pixels with y down, for a font of size 1."""
    if not (rows := [_row(line) for line in page.lines if line.text.strip()]):
        return ""
    skew, height = _skew(rows), math.inf
    operators: list[str] = []
    for row in rows:
        height = height if 1 / _SAME_HEIGHT < row.height / height < _SAME_HEIGHT else row.height
        operators += _operators(row._replace(height=height), skew, np.array(page.size), font)
    return "\n".join(operators)


def _row(line: Line) -> _Row:
    words, quad = [word for word in line.words if word.text], np.array(line.quad)
    angle = math.atan2(*(quad[1] - quad[0])[::-1])
    if has_right_to_left(line.text):  # viewers expect the printed order, and reverse it
        ahead = _axes(angle)[0]
        words = [_as_printed(word, ahead) for word in words]
        words.sort(key=lambda word: float(np.mean(word.quad, axis=0) @ ahead))
    quads = np.array([word.quad for word in words])
    height = float(np.median([math.dist(quad[0], quad[3]) for quad in quads]))
    return _Row(words, quads, angle, max(height, 1.0))


def _skew(rows: list[_Row]) -> _Skew:
    angles = sorted(row.angle for row in rows for word in row.words for _ in word.text)
    corners = np.concatenate([row.quads.reshape(-1, 2) for row in rows])
    return _Skew(angles[len(angles) // 2], (corners.min(axis=0) + corners.max(axis=0)) / 2)


def _operators(row: _Row, skew: _Skew, size: _Vector, font: BlankFont) -> Iterator[str]:
    axis = round(row.angle / (math.pi / 2)) * math.pi / 2
    if abs(row.angle - axis) > _MOST_LEVELLED:
        return _sloping(row, font)
    (along, down), centres = _axes(axis), row.quads.mean(axis=1)
    middle = np.average(centres, axis=0, weights=[len(word.text) for word in row.words])
    level = float(middle @ down)
    if abs(math.remainder(row.angle - skew.angle, math.tau)) < _SAME_SKEW:
        level -= math.tan(skew.angle - axis) * float((middle - skew.pivot) @ along)
    baseline = level + (0.5 - DESCENT) * row.height
    baseline = float(np.clip(baseline, *np.sort([0, size @ down]) + np.array([1, -1])))
    if abs(centres @ down - level).max() <= _MOST_MOVED * row.height:
        return _level(row._replace(angle=axis), baseline, font)
    return _sloping(row, font, (along, down, baseline))


def _level(row: _Row, baseline: float, font: BlankFont) -> Iterator[str]:
    for word, space, _ in _set(row, [baseline] * len(row.words), font):
        yield f"{word}\n{space}"


def _sloping(
    row: _Row, font: BlankFont, level: tuple[_Vector, _Vector, float] | None = None
) -> Iterator[str]:
    baselines = row.quads.mean(axis=1) @ _axes(row.angle)[1] + (0.5 - DESCENT) * row.height
    for word, (shown, space, start) in zip(
        row.words, _set(row, baselines.tolist(), font), strict=True
    ):
        if level:
            along, down, baseline = level
            origin = (start @ along) * along + baseline * down
            speck = numbers([*_SPECK * along, *-_SPECK * down, *origin], 3)
            shown = f"{speck} Tm {font.encoded(' ')} Tj {shown}"
        yield f"/Span << /ActualText <FEFF{utf16(word.text)}> >> BDC {shown} EMC\n{space}"
    # PDFium mixes two lines if one ends as low as the next begins, so that one ends at its start.
    if level and (row.quads[-1, 1] - row.quads[0, 0]) @ level[1] > row.height / 2:
        along, down = _axes(row.angle)
        origin = (row.quads[0, 0] @ along) * along + baselines[0] * down
        yield f"{numbers([*along, *-row.height * down, *origin], 2)} Tm {font.encoded(' ')} Tj"


def _set(row: _Row, baselines: list[float], font: BlankFont) -> Iterator[tuple[str, str, _Vector]]:
    """Each word's operators, those of the space after it, and where it starts."""
    (along, down), quads, height = _axes(row.angle), row.quads, row.height

    def shown(text: str, start: float, width: float, baseline: float) -> str:
        stretch, origin = width / (ADVANCE * len(text)), start * along + baseline * down
        return (
            f"{numbers([*stretch * along, *-height * down, *origin], 2)} Tm {font.encoded(text)} Tj"
        )

    starts = [*((quads[:, 0] + quads[:, 3]) / 2 @ along), math.inf]
    for index, (word, quad, baseline) in enumerate(zip(row.words, quads, baselines, strict=True)):
        (start, following), end = starts[index : index + 2], (quad[1] + quad[2]) / 2 @ along
        end = max(min(end, following - _LEAST_GAP * height), (start + end) / 2, start + 1)
        gap = min(max(following - end, 1), height)
        space = shown(" ", end, gap, baseline) if following < math.inf else ""
        yield shown(word.text, start, end - start, baseline), space, start * along + baseline * down


def _axes(angle: float) -> tuple[_Vector, _Vector]:
    """Along text that runs at this angle, and down it."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([cos, sin]), np.array([-sin, cos])


def _as_printed(word: Word, ahead: _Vector) -> Word:
    return Word(tuple(sorted(word.chars, key=lambda char: np.mean(char.quad, axis=0) @ ahead)))
