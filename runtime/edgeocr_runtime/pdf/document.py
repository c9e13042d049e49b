"""New PDFs, a page at a time: each is a picture, with invisible text over the words."""

from typing import IO

from edgeocr_runtime.frame.original import Matrix
from edgeocr_runtime.pdf.font import BlankFont
from edgeocr_runtime.pdf.objects import ObjectWriter, numbers
from edgeocr_runtime.pdf.sheet import Sheet
from edgeocr_runtime.pdf.textlayer import text_layer
from edgeocr_runtime.result.model import Page


class PdfWriter:
    def __init__(self, file: IO[bytes], font_name: str = "/F") -> None:
        self._objects, self._font_name = ObjectWriter(file), font_name
        self._tree, self._font = self._objects.reserve(), BlankFont(self._objects)
        self._pages: list[str] = []

    def add(self, text: Page, sheet: Sheet, turns: int = 0) -> None:
        """A viewer gives the page `turns` clockwise quarter turns."""
        (width, height), (a, b, c, d, e, f) = sheet.points, sheet.image.placement
        from_pixels = width / text.size[0], 0, 0, -height / text.size[1], 0, height
        # An image's own y runs up.
        picture = f"q {numbers((a, b, -c, -d, e + c, f + d))} cm /I Do Q"
        image = f"/XObject << /I {self._objects.add(sheet.image.entries, sheet.image.data)} >>"
        entries = f"/MediaBox [0 0 {numbers(sheet.points)}] /Rotate {90 * (turns % 4)}"
        self._add(text, from_pixels, entries, picture, image)

    def add_text(self, text: Page, placement: Matrix) -> None:
        """A page with no picture, whose contents are meant for a page of another file."""
        self._add(text, placement, "/MediaBox [0 0 3 3]")

    def finish(self) -> None:
        self._font.finish()
        kids = f"/Kids [{' '.join(self._pages)}] /Count {len(self._pages)}"
        self._objects.add(f"/Type /Pages {kids}", reference=self._tree)
        catalog = self._objects.add(f"/Type /Catalog /Pages {self._tree}")
        self._objects.finish(catalog, self._objects.add("/Producer (edgeocr)"))

    def _add(
        self, text: Page, from_pixels: Matrix, entries: str, picture: str = "", image: str = ""
    ) -> None:
        layer = f"BT 3 Tr {self._font_name} 1 Tf\n{text_layer(text, self._font)}\nET"
        content = f"q {numbers(from_pixels)} cm\n{picture}\n{layer}\nQ\n"
        stream = self._objects.add_deflated(content.encode())
        resources = f"/Font << {self._font_name} {self._font.reference} >> {image}"
        self._pages.append(
            self._objects.add(
                f"/Type /Page /Parent {self._tree} {entries} "
                f"/Resources << {resources} >> /Contents {stream}"
            )
        )
