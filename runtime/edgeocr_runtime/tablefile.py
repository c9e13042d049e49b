"""Read a table as people and spreadsheets save it: word lists, counts and labels."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from edgeocr_runtime.textfile import read_lines

_DELIMITERS = "\t;,|"
_QUOTED = r'"((?:[^"]|"")*+)"'
_NO_ROW = r'"?sep=.?"?[,;\t]*|```\w*'  # Excel's hint, and the fence around a pasted table
_FIGURES = re.compile(r"\d(?:[.,]?\d)*")
_SPACED_FIGURES = re.compile(r"[\d.]+(, -?[\d.]+)+")
# With a decimal comma, or with commas between its thousands or, in India, its lakhs.
_ONE_NUMBER = re.compile(r"(\d+|\d{1,3}(\.\d{3})+),\d+|\d{1,3}(,\d\d)*(,\d{3})+(\.\d+)?")
_MOST_LINES_IN_CELL = 10
_MOST_TITLES, _SAMPLED_ROWS, _TABLE_SHARE = 5, 200, 0.6
# What people call a column, in the languages that ship.
_OF_ENTRIES = (
    r"\w*[ _]?(name|code)|word|text|term|entry|item|product|title|label|sku|id|description|note"
    r"|wort|artikel|produkt|nom|mot|article|produit|nombre|palabra|producto|nome|parola|prodotto"
    r"|palavra|produto"
)
_OF_FIGURES = (
    r"\w*[ _]?price|count|quantity|amount|date|rank|#|preis|datum|prix|precio|prezzo|preço"
)
_HEADING = re.compile(f"({_OF_ENTRIES}|{_OF_FIGURES})s?", re.I)
_NO_ENTRIES = re.compile(f"({_OF_FIGURES}|)s?", re.I)  # pandas leaves its index unnamed


class Row(NamedTuple):
    line: int  # in the file, from 1
    text: str

    @property
    def trimmed(self) -> str:
        """Without the empty cells to its right."""
        return self.text.strip().rstrip(",;\t ").strip()

    def whole(self) -> str:
        """As the cell of a table with one column."""
        quoted = re.fullmatch(_QUOTED, self.trimmed)
        return quoted[1].replace('""', '"') if quoted else self.trimmed

    def cells(self, delimiter: str) -> list[str]:
        if '"' not in self.text:
            return [cell.strip() for cell in self.text.split(delimiter)]
        if delimiter != "\t" or self.text.startswith('"'):
            # Under a delimiter that is not the file's own, a line break may fall outside quotes.
            text = self.text[: csv.field_size_limit()].replace("\n", "\0")
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
            return [cell.replace("\0", "\n").strip() for cell in cells]
        # Plain tab-separated files quote nothing, so quotes count only where a cell needs them.
        found = re.findall(r'(?:^|\t)("[^"\t]+\t[^"]+"(?=\t|$)|[^\t]*)', self.text)
        return [
            cell[1:-1].replace('""', '"')
            if re.fullmatch(_QUOTED, cell) and re.search('[",;\t\n]', cell[1:-1])
            else cell
            for cell in map(str.strip, found)
        ]

    def has_comma_between_numbers(self) -> bool:
        if _SPACED_FIGURES.fullmatch(self.trimmed):
            return True
        runs = _FIGURES.findall(re.sub(_QUOTED, "x", self.text))
        return any("," in run and not _ONE_NUMBER.fullmatch(run) for run in runs)

    def has_columns(self, delimiter: str) -> bool:
        """Prose has a space after its commas, and a number may hold some of its own."""
        bare = re.sub(_QUOTED, "x", self.trimmed)
        if delimiter == ",":
            beside_text = re.search(r"[^\W\d],[^\s,]|\d,(?:[^\W\d]|[-+$€£¥₹.]+\d)", bare)
            return bool(beside_text) or self.has_comma_between_numbers()
        return "\t" in bare if delimiter == "\t" else bool(re.search(rf"\S[{delimiter}]\S", bare))


def read_rows(path: Path) -> list[Row]:
    """Those that hold something."""
    return rows_of(read_lines(path))


def rows_of(lines: list[str]) -> list[Row]:
    rows, start = [], 0
    while start < len(lines):
        text = lines[start]
        if text.count('"') % 2:
            text = _with_broken_cell(lines[start : start + _MOST_LINES_IN_CELL])
        if text.strip(' \t,;"\xa0') and not re.fullmatch(_NO_ROW, text):
            rows.append(Row(start + 1, text))
        start += 1 + text.count("\n")
    return rows


class Table(NamedTuple):
    header: list[str]  # empty if it has none
    body: list[tuple[int, list[str]]]  # each row's line and cells

    @property
    def first(self) -> int:
        """Columns that are headed as prices, dates or counts are passed over."""
        return next((n for n, name in enumerate(self.header) if not _NO_ENTRIES.fullmatch(name)), 0)

    def column(self, index: int) -> list[tuple[int, str]]:
        return [(line, "".join(cells[index : index + 1])) for line, cells in self.body]


def table_of(rows: list[Row], delimiters: str = _DELIMITERS) -> Table | None:
    """Without the titles above it. None unless the rows make a table.

    A row that may be no header is kept: an entry too many does less harm than one too few.
    """
    layouts = (_layout(rows[:_SAMPLED_ROWS], delimiter) for delimiter in delimiters)
    if not (found := [layout for layout in layouts if layout]):
        return None
    # A comma between numbers is weak evidence, so the other delimiters come first.
    delimiter, start, header = max(
        found, key=lambda layout: (bool(layout.header), layout.delimiter != ",")
    )
    body = [(row.line, row.cells(delimiter)) for row in rows[start:]]
    return Table(header, [(line, cells) for line, cells in body if cells != header])


def first_column(rows: list[Row], delimiters: str = _DELIMITERS) -> list[tuple[int, str]] | None:
    """Its lines and cells. None unless the rows make a table."""
    table = table_of(rows, delimiters)
    return table.column(table.first) if table else None


class _Layout(NamedTuple):
    delimiter: str
    start: int  # the first row below the header
    header: list[str]


def _layout(rows: list[Row], delimiter: str) -> _Layout | None:
    table = [row.cells(delimiter) for row in rows]
    wide = [sum(map(bool, cells)) > 1 for cells in table]
    if True not in wide[: _MOST_TITLES + 1] or (top := wide.index(True)) == len(rows) - 1:
        return None
    split = [row.has_columns(delimiter) for row in rows[top:]]
    enough = _TABLE_SHARE * len(split)
    for index in range(top, min(_MOST_TITLES + 1, len(rows) - 1)):
        named = sum(bool(_HEADING.fullmatch(cell)) for cell in table[index])
        plain = named > 1 and (split[index - top] or sum(wide) >= enough)
        if (plain or (named and index == top and split[0])) and not re.search(
            r"\d", rows[index].text
        ):
            return _Layout(delimiter, index + 1, table[index])
    return _Layout(delimiter, 0, []) if sum(split) >= enough else None


def _with_broken_cell(lines: list[str]) -> str:
    """A spreadsheet quotes a cell that holds a line break. Other lone quotes are text."""
    if re.search(r'(?:^|[\t,;|])"(?:[^"]|"")*$', lines[0]):
        for end, line in enumerate(lines[1:], 2):
            if line.count('"') % 2 and re.match(r'(?:[^"\t]|"")*"(?:[\t,;|]|$)', line):
                return "\n".join(lines[:end])
            if '"' in line.replace('""', "") or "\t" in line:
                break
    return lines[0]
