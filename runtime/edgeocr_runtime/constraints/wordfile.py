"""The file of a word list: an entry a line, a table's first column, or one line of entries."""

import re
import warnings
from pathlib import Path

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.tablefile import Row, Table, rows_of, table_of
from edgeocr_runtime.textfile import read_lines

_SEPARATOR = re.compile(r"\t|;|(?<!\d),|,(?!\d)")  # but not a decimal comma
_SEVERAL_COLUMNS = re.compile(r"\t|[^\W\d],[^\s,]|[^\s;];[^\s;]")
_CODE_AND_COUNT = re.compile(r"\S*(\d{5}|[^\W\d]-?\d+),\d+")  # or one number with a decimal comma
_HEADING_OF_CODES = re.compile(r"id|sku|.*code", re.I)
_LONGEST_PHRASE = 64  # characters
_SAMPLED_ROWS = 200


def read_entries(path: Path) -> list[str]:
    """Lines with no entry give empty ones: the name of an archive's job counts them."""
    lines = read_lines(path)
    rows = rows_of(lines)
    if len(rows) == 1 and (listed := _listed(rows[0])):
        return listed
    entries = [""] * len(lines)
    table = table_of(rows)
    for line, entry in _column(path, table) if table and table.body else _whole_lines(path, rows):
        entries[line - 1] = entry.replace("\n", " ")
    return entries


def _listed(row: Row) -> list[str]:
    """`Harbour, Bakery, New York`. A short line may be one entry too, as `Smith, John` is."""
    marks = _SEPARATOR.findall(re.sub(r'"[^"]*"', "", row.trimmed))
    marks += [","] * row.has_comma_between_numbers()
    if not (delimiter := next((mark for mark in "\t;," if mark in marks), None)):
        return []
    is_phrase = len(row.trimmed) <= _LONGEST_PHRASE and not _SEVERAL_COLUMNS.search(row.trimmed)
    return row.cells(delimiter) + [row.whole()] * is_phrase


def _column(path: Path, table: Table) -> list[tuple[int, str]]:
    """With a warning if it holds codes and another holds names, which may be what was meant."""
    sample, taken = table._replace(body=table.body[:_SAMPLED_ROWS]), table.first

    def mostly(pattern: str, index: int) -> bool:
        cells = [cell for _, cell in sample.column(index)]
        return sum(bool(re.search(pattern, cell)) for cell in cells) > len(cells) / 2

    heading = table.header[taken] if table.header else ""
    others = set(range(len(table.header or table.body[-1][1]))) - {taken}
    of_codes = _HEADING_OF_CODES.fullmatch(heading) or mostly(r"\d", taken)
    if of_codes and any(mostly(r"[^\W\d]{2}", index) for index in others):
        warnings.warn(
            f"{path}: the entries are column {repr(heading) if heading else taken + 1}, such as "
            f"{sample.column(taken)[-1][1][:40]!r}. To use another column, put it first.",
            stacklevel=1,
        )
    return table.column(taken)


def _whole_lines(path: Path, rows: list[Row]) -> list[tuple[int, str]]:
    unquoted = [row for row in rows if row.whole() == row.trimmed]
    for row in unquoted:
        if _SEVERAL_COLUMNS.search(row.trimmed):
            raise InputError(
                f"{path}, line {row.line}: {row.trimmed[:40]!r} looks like several columns, "
                "and other lines do not. Put an entry with a comma or a semicolon in double quotes."
            )
    listing = [
        row
        for row in unquoted
        if ", " in row.trimmed or "; " in row.trimmed or _CODE_AND_COUNT.fullmatch(row.trimmed)
    ]
    if len(listing) > len(rows) / 2:
        warnings.warn(
            f"{path}: each line is one entry, such as {listing[0].trimmed[:40]!r}. "
            "Give several a line each, give a table a header such as Name,Count, "
            "or put a single entry in double quotes.",
            stacklevel=1,
        )
    return [(row.line, row.whole()) for row in rows]
