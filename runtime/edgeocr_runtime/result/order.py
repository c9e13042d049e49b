"""Reading order: row by row, except that columns of prose are read one after the other."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from edgeocr_runtime.bidi import runs_right_to_left
from edgeocr_runtime.result.model import Line

_GUTTER = 0.8  # text heights
_PROSE_LETTERS = 10  # in a typical line of a column
_PROSE_FILL = 0.6  # of the column's width, that a typical line takes

Span = tuple[float, float]


@dataclass(frozen=True, slots=True)
class _Placed:
    """A line in the page's own axes, in which most text runs left to right."""

    line: Line
    left: float
    right: float
    middle: float
    height: float


def in_reading_order(lines: list[Line]) -> tuple[Line, ...]:
    if len(lines) < 2:
        return tuple(lines)
    cos, sin = main_direction([_direction(line) for line in lines])
    items = [_place(line, cos, sin) for line in lines]
    if runs_right_to_left("".join([line.text for line in lines])):
        items = [replace(item, left=-item.right, right=-item.left) for item in items]
    return tuple(item.line for item in _ordered(items))


def _direction(line: Line) -> tuple[float, float]:
    """From the line's start to its end, in pixels."""
    start, end = line.words[0].chars[0].quad[0], line.words[-1].chars[-1].quad[1]
    return end[0] - start[0], end[1] - start[1]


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


def _place(line: Line, cos: float, sin: float) -> _Placed:
    first, last = line.words[0].chars[0].quad, line.words[-1].chars[-1].quad
    corners = first[0], last[1], last[2], first[3]
    along = [x * cos + y * sin for x, y in corners]
    middle = sum(y * cos - x * sin for x, y in corners) / 4
    height = (math.dist(first[0], first[3]) + math.dist(last[1], last[2])) / 2
    return _Placed(line, min(along), max(along), middle, height)


def _ordered(items: list[_Placed]) -> list[_Placed]:
    rows, ordered = _rows(items), []
    gutter = _GUTTER * _median(item.height for item in items)
    start = 0
    while start < len(rows):
        end, spans = _run_with_gutter(rows, start, gutter)
        run = [item for row in rows[start:end] for item in row]
        columns = [[item for item in run if low <= item.left <= high] for low, high in spans]
        if len(columns) > 1 and all(map(_is_prose, columns, spans)):
            ordered += [item for column in columns for item in _ordered(column)]
        elif len(rows[start]) == 1:  # perhaps a heading that is no part of what follows
            ordered, end = ordered + rows[start], start + 1
        else:
            ordered += run
        start = end
    return ordered


def _rows(items: list[_Placed]) -> list[list[_Placed]]:
    rows: list[list[_Placed]] = []
    for item in sorted(items, key=lambda item: item.middle):
        first = rows[-1][0] if rows else None
        if first and item.middle - first.middle < 0.55 * min(item.height, first.height):
            rows[-1].append(item)
        else:
            rows.append([item])
    return [sorted(row, key=lambda item: item.left) for row in rows]


def _run_with_gutter(
    rows: list[list[_Placed]], start: int, gutter: float
) -> tuple[int, list[Span]]:
    """Where the rows from `start` stop sharing their gutters, and the columns between those."""
    spans = _merged([], rows[start], gutter)
    for end in range(start + 1, len(rows)):
        wider = _merged(spans, rows[end], gutter)
        # Columns whose lines are not level begin with rows of one line.
        if len(wider) < len(spans) or (len(wider) == 1 and end > start + 2):
            return end, spans
        spans = wider
    return len(rows), spans


def _merged(spans: list[Span], row: list[_Placed], gutter: float) -> list[Span]:
    merged: list[Span] = []
    for low, high in sorted(spans + [(item.left, item.right) for item in row]):
        if merged and low < merged[-1][1] + gutter:
            merged[-1] = merged[-1][0], max(merged[-1][1], high)
        else:
            merged.append((low, high))
    return merged


def _median(values: Iterable[float]) -> float:
    """The standard library's takes longer to import than a frame's lines take to order."""
    ranked = sorted(values)
    return (ranked[len(ranked) // 2] + ranked[(len(ranked) - 1) // 2]) / 2


def _is_prose(column: list[_Placed], span: Span) -> bool:
    """As against prices, labels and the cells of a table, which belong to their rows."""
    texts = [item.line.text for item in column]
    return (
        len(column) >= 2
        and _median(sum(map(str.isalpha, text)) for text in texts) >= _PROSE_LETTERS
        and _median(item.right - item.left for item in column) >= _PROSE_FILL * (span[1] - span[0])
        and sum(text.endswith(":") or text.startswith(":") for text in texts) < len(texts) / 2
    )
