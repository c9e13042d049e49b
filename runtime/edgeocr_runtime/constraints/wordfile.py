"""The file of a word list: an entry a line, a table's first column, or one line of entries."""

import re
import warnings
from pathlib import Path

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.tablefile import Row, first_column, rows_of
from edgeocr_runtime.textfile import read_lines

_SEPARATOR = re.compile(r"\t|;|(?<!\d),|,(?!\d)")  # but not a decimal comma
_SEVERAL_COLUMNS = re.compile(r"\t|[^\W\d],[^\s,]|[^\s;];[^\s;]")
_LONGEST_PHRASE = 64  # characters


def read_entries(path: Path) -> list[str]:
    """Lines with no entry give empty ones: the name of an archive's job counts them."""
    lines = read_lines(path)
    rows = rows_of(lines)
    if len(rows) == 1 and (listed := _listed(rows[0])):
        return listed
    entries = [""] * len(lines)
    for line, entry in first_column(rows) or _whole_lines(path, rows):
        entries[line - 1] = entry.replace("\n", " ")
    return entries


def _listed(row: Row) -> list[str]:
    """`Harbour, Bakery, New York`. A short line may be one entry too, as `Smith, John` is."""
    marks = _SEPARATOR.findall(re.sub(r'"[^"]*"', "", row.trimmed))
    if not (delimiter := next((mark for mark in "\t;," if mark in marks), None)):
        return []
    is_phrase = len(row.trimmed) <= _LONGEST_PHRASE and not _SEVERAL_COLUMNS.search(row.trimmed)
    return row.cells(delimiter) + [row.whole()] * is_phrase


def _whole_lines(path: Path, rows: list[Row]) -> list[tuple[int, str]]:
    unquoted = [row for row in rows if row.whole() == row.trimmed]
    for row in unquoted:
        if _SEVERAL_COLUMNS.search(row.trimmed):
            raise InputError(
                f"{path}, line {row.line}: {row.trimmed[:40]!r} looks like several columns, "
                "and other lines do not. Put an entry with a comma or a semicolon in double quotes."
            )
    listing = [row for row in unquoted if ", " in row.trimmed or "; " in row.trimmed]
    if len(listing) > len(rows) / 2:
        warnings.warn(
            f"{path}: each line is one entry, such as {listing[0].trimmed[:40]!r}. "
            "Give several a line each, or put a single one in double quotes.",
            stacklevel=1,
        )
    return [(row.line, row.whole()) for row in rows]
