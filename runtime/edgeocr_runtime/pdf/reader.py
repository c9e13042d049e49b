"""The pages of a PDF as pixels."""

import io
import os
from contextlib import ExitStack
from decimal import Decimal
from pathlib import Path
from typing import BinaryIO, Self

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.original import Original, PdfFile, PdfPage
from edgeocr_runtime.frame.pixels import Pixels, check_size
from edgeocr_runtime.pdf.contents import contents_of
from edgeocr_runtime.pdf.drawing import Document, Page, lock
from edgeocr_runtime.pdf.libraries import UNOPENED, open_pdf, pikepdf

_PAGES_AN_OPENING = 8  # PDFium keeps all that it has parsed until the document is closed
_TAIL = 4096  # bytes


class PdfPages:
    def __init__(self, file: BinaryIO) -> None:
        source = file.getvalue() if isinstance(file, io.BytesIO) else Path(file.name).absolute()
        self._file, self._drawn = PdfFile.of(source), 0
        file.seek(max(file.seek(0, os.SEEK_END) - _TAIL, 0))
        with lock, ExitStack() as stack:
            self._structure = stack.enter_context(open_pdf(source))
            self._document = Document(source)
            stack.callback(lambda: self._document.close())
            # Both libraries rebuild a lost index, and PDFium then draws what is missing as blank.
            if self._document.was_rebuilt and b"%%EOF" not in file.read():
                raise InputError("the PDF is damaged or truncated: its end is missing")
            self._count = max(self._document.count, len(self._structure.pages))
            if not self._count:
                raise InputError(UNOPENED)
            self._held = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with lock:
            self._held.close()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> tuple[Pixels, Original]:
        with lock:
            self._drawn += 1
            if self._drawn % _PAGES_AN_OPENING == 0 and self._file.is_unchanged():
                spent, self._document = self._document, Document(self._file.source)
                spent.close()
            try:
                with self._document.page(index) as page:
                    return self._page(index, page, self._structure.pages[index])
            except (pikepdf.PdfError, IndexError) as error:
                cause = str(error).rpartition("): ")[2]  # qpdf names the file and the object
                raise InputError(f"page {index + 1} of the PDF is damaged: {cause}") from error
            except InputError as error:
                raise InputError(f"page {index + 1} of the PDF: {error}") from error

    def _page(self, index: int, page: Page, structure: pikepdf.Page) -> tuple[Pixels, Original]:
        contents, (wide, high) = contents_of(structure), page.size
        if contents.is_empty and self._document.was_rebuilt:
            raise InputError("it is empty, and the file is damaged")
        unit, annotated = _points_a_unit(structure), page.annotations > 0
        scale = contents.pixels_a_unit(wide * high, unit, annotated)
        size = max(round(wide * scale), 1), max(round(high * scale), 1)
        check_size(*size)
        origin = PdfPage(
            self._file,
            index,
            page.placement,
            contents.lacks_text(wide * high),
            contents.has_hidden_text,
            annotated or contents.characters > 0,
        )
        dpi = 72 * size[0] / (wide * unit), 72 * size[1] / (high * unit)
        return Pixels(page.draw(*size)), Original(dpi, page=origin)


def _points_a_unit(page: pikepdf.Page) -> float:
    """PDFium takes it for 1."""
    unit: object = page.obj.get("/UserUnit")
    return float(unit) if isinstance(unit, int | Decimal) and unit > 0 else 1.0
