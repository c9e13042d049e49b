"""The user's own text: prose, a list of words, or words with their counts."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from edgeocr_runtime.alphabet import lower, plain
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.tablefile import Row, first_column, read_rows

_MOST_HEADINGS = 6
_SAMPLED_ROWS, _TABLE_SHARE = 200, 0.6
_COUNT_HEADING = re.compile("count|freq|^n$", re.I)
_NUMBER = re.compile(r"\d{1,15}([.,]\d+)?(e[-+]?\d\d?)?", re.I)
_IN_THOUSANDS = re.compile(r"[1-9]\d{0,2}([.,'\s]\d{3}){1,4}")


@dataclass(frozen=True, slots=True)
class Entry:
    line: int
    text: str
    count: float = 1


def read_entries(path: Path) -> list[Entry]:
    """Each line, or each row's first cell, with its count if there is a column of them."""
    rows = read_rows(path)
    tables = (_counted(path, rows, delimiter) for delimiter in "\t;,")
    entries = next(filter(None, tables), None) or [
        Entry(line, plain(text)) for line, text in first_column(rows, ";,") or _lines(rows)
    ]
    if not (entries := [entry for entry in entries if entry.text and entry.count]):
        raise InputError(f"{path} has no text")
    return entries


def _lines(rows: list[Row]) -> list[tuple[int, str]]:
    return [(row.line, row.whole()) for row in rows]


def count_tokens(entries: list[Entry]) -> dict[str, float]:
    """What stands between spaces, in lower case."""
    counts: defaultdict[str, float] = defaultdict(float)
    for entry in entries:
        for token in lower(entry.text).split():
            counts[token] += entry.count
    return counts


def _counted(path: Path, rows: list[Row], delimiter: str) -> list[Entry] | None:
    """None unless most rows have a text in one column and a number in another."""
    sample = [_layout(row, delimiter) for row in rows[:_SAMPLED_ROWS]]
    if not (layouts := Counter(filter(None, sample))):
        return None
    ((layout, alike),) = layouts.most_common(1)
    if alike < 2 or (start := sample.index(layout)) > _MOST_HEADINGS:
        return None
    if alike < _TABLE_SHARE * (len(sample) - start):
        return None
    entries, headed = [], False
    for index, row in enumerate(rows):
        cells = [*row.cells(delimiter), *[""] * max(layout)]
        text, written = (cells[column] for column in layout)
        if index < start and not headed:
            headed = bool(_COUNT_HEADING.search(written))
            continue
        if (count := _count(written)) is None:
            raise InputError(f"{path}, line {row.line}: expected a count, not {written[:30]!r}")
        entries.append(Entry(row.line, plain(text), count))
    return entries


def _layout(row: Row, delimiter: str) -> tuple[int, int] | None:
    """The columns of the first text and of the last number."""
    if delimiter == "," and re.fullmatch(r'[^,"]*\d,\d+[^,]*', row.trimmed):  # a decimal comma
        return None
    cells = list(enumerate(row.cells(delimiter)))
    texts = [column for column, cell in cells if cell and _count(cell) is None]
    counts = [column for column, cell in cells if _count(cell) is not None]
    return (texts[0], counts[-1]) if texts and counts else None


def _count(cell: str) -> float | None:
    if _IN_THOUSANDS.fullmatch(cell):
        return float(re.sub(r"\D", "", cell))
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
