"""Tables and their cells."""

import io
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from edgeocr_runtime.native import binding
from edgeocr_runtime.result.formulas import without_formula
from edgeocr_runtime.result.model import Page, Quad, Rectangle, Word, upright
from edgeocr_runtime.result.printed import PrintedWords

_BROKEN_AT_A_HYPHEN = re.compile(r"\w-\Z")


@dataclass(frozen=True, slots=True)
class Cell:
    text: str  # on one line; empty for an empty cell
    quad: Quad  # as wide as its column's text, and as high as its row's
    words: tuple[Word, ...]

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    @property
    def confidence(self) -> float:
        """The probability that all its words are right; 1 with none."""
        return math.prod([word.confidence for word in self.words], start=1.0)

    def __repr__(self) -> str:
        return f"Cell({self.text!r}, confidence={self.confidence:.2f})"


@dataclass(frozen=True, slots=True)
class Table:
    rows: tuple[tuple[Cell, ...], ...]  # all of one length

    @property
    def quad(self) -> Quad:
        top, bottom = self.rows[0], self.rows[-1]
        (a, b, *_), first, last = top[0].quad, top[0].quad[0], top[-1].quad[0]
        leftward = sum([(b[axis] - a[axis]) * (last[axis] - first[axis]) for axis in (0, 1)]) < 0
        left, right = (-1, 0) if leftward else (0, -1)
        return top[left].quad[0], top[right].quad[1], bottom[right].quad[2], bottom[left].quad[3]

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    def to_csv(self) -> str:
        """Text that a spreadsheet would run as a formula gains a leading apostrophe."""
        import csv  # here, so that reading starts sooner

        file = io.StringIO()
        rows = [[_guarded(cell.text) for cell in row] for row in self.rows]
        csv.writer(file, lineterminator="\n").writerows(rows)
        return file.getvalue()

    def __repr__(self) -> str:
        return f"Table({[[cell.text for cell in row] for row in self.rows]!r})"


def tables_of(page: Page) -> tuple[Table, ...]:
    if (known := page._tables) is not None:
        return known
    printed = PrintedWords(page)
    tables = [
        Table(tuple([tuple([_cell(printed.pieces(n), quad) for n, quad in row]) for row in rows]))
        for rows in binding.tables_in(printed.lines, printed.right_to_left)
    ]
    return keep_tables(page, tables)


def keep_tables(page: Page, tables: Iterable[Table]) -> tuple[Table, ...]:
    object.__setattr__(page, "_tables", kept := tuple(tables))
    return kept


def _cell(pieces: list[list[Word]], corners: Quad) -> Cell:
    texts = [" ".join([word.text for word in piece]) for piece in pieces]
    text = "".join([own if _BROKEN_AT_A_HYPHEN.search(own) else f"{own} " for own in texts])
    a, b, c, d = [(round(x, 2), round(y, 2)) for x, y in corners]
    return Cell(text.strip(), (a, b, c, d), tuple([word for piece in pieces for word in piece]))


def _guarded(text: str) -> str:
    """Where the decimal sign is a comma, spreadsheets cut a CSV at its semicolons."""
    return ";".join(map(without_formula, text.split(";")))
