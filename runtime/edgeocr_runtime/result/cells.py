"""Find a page's tables, and fill their cells."""

import re
from collections.abc import Iterable

from edgeocr_runtime.native import binding
from edgeocr_runtime.result.model import Cell, Page, Quad, Table, Word
from edgeocr_runtime.result.printed import PrintedWords

_BROKEN_AT_A_HYPHEN = re.compile(r"\w-\Z")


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
