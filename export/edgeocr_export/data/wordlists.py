"""The user's own text: prose, a list of words, or words with their counts."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from edgeocr_runtime.alphabet import lower, plain
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.textfile import read_lines

_CELL = r'"(?:[^"]|"")*"'
# A comma between two digits is a decimal point.
_COUNTED = re.compile(rf'({_CELL}|[^\t,;]+)(?:[\t;]|(?<!\d),) *"?(\d{{1,15}})"?')
_MOST_HEADINGS = 3


@dataclass(frozen=True, slots=True)
class Entry:
    line: int
    text: str
    count: int = 1


def read_entries(path: Path) -> list[Entry]:
    """Each line, without a spreadsheet's quotes and empty cells."""
    lines = [(n, line.strip().rstrip(",;\t ")) for n, line in enumerate(read_lines(path), 1)]
    lines = [(n, line) for n, line in lines if line and not re.fullmatch("sep=.?", line)]
    counted = [(n, found) for n, line in lines if (found := _COUNTED.fullmatch(line))]
    headings = len(lines) - len(counted)
    if headings <= min(_MOST_HEADINGS, len(counted) - 1) and counted[0][0] == lines[headings][0]:
        entries = [Entry(n, _unquoted(found[1]), int(found[2])) for n, found in counted]
    else:
        entries = [Entry(n, _unquoted(line)) for n, line in lines]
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


def _unquoted(cell: str) -> str:
    return plain(cell[1:-1].replace('""', '"') if re.fullmatch(_CELL, cell) else cell)
