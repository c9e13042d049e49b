"""Results as TSV, as Tesseract writes it: its columns, and no quoting."""

import re
from collections.abc import Iterable, Iterator

from edgeocr_runtime.frame.pixels import Box
from edgeocr_runtime.result.boxes import box_around, box_of_block
from edgeocr_runtime.result.formulas import without_formula
from edgeocr_runtime.result.model import Page

_COLUMNS = "level page_num block_num par_num line_num word_num left top width height conf text"
_SEPARATORS = re.compile(r"[\t\r\n]")
_GUARDED_FOR_READING_BACK = re.compile(r"[=+@']|-(?!\d+([.,]\d+)*\Z)")


def tsv(pages: Iterable[Page]) -> str:
    rows = [row for number, page in enumerate(pages, 1) for row in _rows(page, number)]
    return "\n".join([_COLUMNS.replace(" ", "\t"), *rows, ""])


def as_text(cell: str) -> str:
    """The guard for a table that we read back: dropping one leading apostrophe undoes it."""
    return f"'{cell}" if _GUARDED_FOR_READING_BACK.match(cell) else cell


def _rows(page: Page, p: int) -> Iterator[str]:
    yield _row([p], (0, 0, *page.size))
    for b, block in enumerate(page.blocks, 1):
        box = box_of_block(block, page.size)
        yield _row([p, b], box)
        yield _row([p, b, 1], box)
        for n, line in enumerate(block.lines, 1):
            yield _row([p, b, 1, n], box_around(line.words, page.size))
            for w, word in enumerate(line.words, 1):
                box, confidence = box_around([word], page.size), round(100 * word.confidence, 2)
                yield _row([p, b, 1, n, w], box, confidence, word.text)


def _row(place: list[int], box: Box, confidence: float = -1, text: str = "") -> str:
    left, top, right, bottom = box
    numbers = [len(place), *place, *[0] * (5 - len(place)), left, top, right - left, bottom - top]
    cell = without_formula(_SEPARATORS.sub(" ", text))
    return "\t".join([*map(str, numbers), str(confidence), cell])
