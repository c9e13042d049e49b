"""The user's own text: prose, a list of words, or words with their counts."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from edgeocr_export.data.labelfile import csv_cells
from edgeocr_runtime.alphabet import lower, plain
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.textfile import read_lines

_CELL = r'"(?:[^"]|"")*"'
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
    """Each line, without a spreadsheet's quotes and empty cells."""
    lines = [(n, line.strip().rstrip(",;\t ")) for n, line in enumerate(read_lines(path), 1)]
    lines = [(n, line) for n, line in lines if line and not re.fullmatch("sep=.?", line)]
    tables = (_counted(path, lines, delimiter) for delimiter in "\t;,")
    entries = next(filter(None, tables), None) or [Entry(n, _unquoted(line)) for n, line in lines]
    if not (entries := [entry for entry in entries if entry.text and entry.count]):
        raise InputError(f"{path} has no text")
    return entries


def count_tokens(entries: list[Entry]) -> dict[str, float]:
    """What stands between spaces, in lower case."""
    counts: defaultdict[str, float] = defaultdict(float)
    for entry in entries:
        for token in lower(entry.text).split():
            counts[token] += entry.count
    return counts


def _counted(path: Path, lines: list[tuple[int, str]], delimiter: str) -> list[Entry] | None:
    """None unless most rows have a text in one column and a number in another."""
    sample = [_layout(line, delimiter) for _, line in lines[:_SAMPLED_ROWS]]
    if not (layouts := Counter(filter(None, sample))):
        return None
    ((layout, rows),) = layouts.most_common(1)
    if rows < 2 or (start := sample.index(layout)) > _MOST_HEADINGS:
        return None
    if rows < _TABLE_SHARE * (len(sample) - start):
        return None
    entries, headed = [], False
    for index, (number, line) in enumerate(lines):
        cells = [*csv_cells(line, delimiter), *[""] * max(layout)]
        text, written = (cells[column] for column in layout)
        if index < start and not headed:
            headed = bool(_COUNT_HEADING.search(written))
            continue
        if (count := _count(written)) is None:
            raise InputError(f"{path}, line {number}: expected a count, not {written[:30]!r}")
        entries.append(Entry(number, plain(text), count))
    return entries


def _layout(line: str, delimiter: str) -> tuple[int, int] | None:
    """The columns of the first text and of the last number."""
    if delimiter == "," and re.fullmatch(r'[^,"]*\d,\d+[^,]*', line):  # a decimal comma
        return None
    cells = list(enumerate(csv_cells(line, delimiter)))
    texts = [column for column, cell in cells if cell and _count(cell) is None]
    counts = [column for column, cell in cells if _count(cell) is not None]
    return (texts[0], counts[-1]) if texts and counts else None


def _count(cell: str) -> float | None:
    if _IN_THOUSANDS.fullmatch(cell):
        return float(re.sub(r"\D", "", cell))
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def _unquoted(cell: str) -> str:
    return plain(cell[1:-1].replace('""', '"') if re.fullmatch(_CELL, cell) else cell)
