"""One result as a searchable PDF."""

import io

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Source, load_with_original
from edgeocr_runtime.pdf.document import PdfWriter
from edgeocr_runtime.pdf.layer import Layer, layer_of, needs_layer
from edgeocr_runtime.pdf.sheet import sheet_of
from edgeocr_runtime.result.model import Page


def searchable_pdf(text: Page, frame: Source, rotation: int = 0) -> bytes:
    """From the frame and the rotation that were read."""
    pixels, original = load_with_original(frame, rotation)
    if pixels.size != text.size:
        raise InputError(
            "the frame is {}x{}, but the result is of one of {}x{}: pass the frame and the "
            "rotation that were read".format(*pixels.size, *text.size)
        )
    # A frame outlives its file, and is then only a picture.
    if (page := original.page) and page.file.is_unchanged():
        from edgeocr_runtime.pdf.editing import one_page  # pictures need no extra

        wanted = needs_layer(page, redo=True)
        return one_page(page, layer_of(text, pixels, page) if wanted else Layer(pixels.turns))
    file = io.BytesIO()
    writer = PdfWriter(file)
    writer.add(text, sheet_of(pixels, original))
    writer.finish()
    return file.getvalue()
