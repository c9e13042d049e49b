"""Searchable PDFs: each page is its picture, with invisible text over the words."""

import io
from typing import BinaryIO

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Source
from edgeocr_runtime.pdf.font import BlankFont
from edgeocr_runtime.pdf.objects import ObjectWriter, numbers
from edgeocr_runtime.pdf.sheet import Sheet, sheet_of
from edgeocr_runtime.pdf.textlayer import text_layer
from edgeocr_runtime.result.model import Page


def searchable_pdf(page: Page, frame: Source, rotation: int = 0) -> bytes:
    """A PDF of one page, from the frame and the rotation that were read."""
    file = io.BytesIO()
    writer = PdfWriter(file)
    writer.add(page, sheet_of(frame, rotation))
    writer.finish()
    return file.getvalue()


class PdfWriter:
    def __init__(self, file: BinaryIO) -> None:
        self._objects = ObjectWriter(file)
        self._tree, self._font = self._objects.reserve(), BlankFont(self._objects)
        self._pages: list[str] = []

    def add(self, page: Page, sheet: Sheet) -> None:
        if sheet.size != page.size:
            raise InputError(
                "the frame is {}x{}, but the result is of one of {}x{}: pass the frame and the "
                "rotation that were read".format(*sheet.size, *page.size)
            )
        width, height = sheet.points
        from_pixels = width / sheet.size[0], 0, 0, -height / sheet.size[1], 0, height
        content, names = [f"q {numbers(from_pixels)} cm"], []
        for number, image in enumerate(sheet.images):
            a, b, c, d, e, f = image.placement
            names.append(f"/I{number} {self._objects.add(image.entries, image.data)}")
            # An image's own y runs up.
            content.append(f"q {numbers((a, b, -c, -d, e + c, f + d))} cm /I{number} Do Q")
        content += [text_layer(page, self._font), "Q"]
        stream = self._objects.add_deflated("\n".join(content).encode())
        resources = f"/Font << /F {self._font.reference} >> /XObject << {' '.join(names)} >>"
        self._pages.append(
            self._objects.add(
                f"/Type /Page /Parent {self._tree} /MediaBox [0 0 {numbers(sheet.points)}] "
                f"/Resources << {resources} >> /Contents {stream}"
            )
        )

    def finish(self) -> None:
        self._font.finish()
        kids = f"/Kids [{' '.join(self._pages)}] /Count {len(self._pages)}"
        self._objects.add(f"/Type /Pages {kids}", reference=self._tree)
        catalog = self._objects.add(f"/Type /Catalog /Pages {self._tree}")
        self._objects.finish(catalog, self._objects.add("/Producer (edgeocr)"))
