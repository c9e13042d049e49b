"""Results as TSV, in Tesseract's columns."""

import csv
import io
import re
from collections.abc import Iterable

from edgeocr_runtime.frame.pixels import Box
from edgeocr_runtime.result.boxes import box_around
from edgeocr_runtime.result.model import Page

_COLUMNS = "level page_num block_num par_num line_num word_num left top width height conf text"
_FORMULA = re.compile(r"[=+\-@']")
_NEGATIVE_NUMBER = re.compile(r"-\d+([.,]\d+)*")


def tsv(pages: Iterable[Page]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(_COLUMNS.split())

    def row(place: list[int], box: Box, confidence: float = -1, cell: str = "") -> None:
        left, top, right, bottom = box
        numbers = [len(place), *place, *[0] * (5 - len(place))]
        writer.writerow([*numbers, left, top, right - left, bottom - top, confidence, cell])

    for number, page in enumerate(pages, 1):
        row([number], (0, 0, *page.size))
        if page.lines:
            everything = box_around((word for line in page.lines for word in line.words), page.size)
            row([number, 1], everything)
            row([number, 1, 1], everything)
        for line_number, line in enumerate(page.lines, 1):
            row([number, 1, 1, line_number], box_around(line.words, page.size))
            for word_number, word in enumerate(line.words, 1):
                place, box = [number, 1, 1, line_number, word_number], box_around([word], page.size)
                row(place, box, round(100 * word.confidence, 2), as_text(word.text))
    return text.getvalue()


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell. Dropping one undoes it."""
    return f"'{cell}" if _FORMULA.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell) else cell
