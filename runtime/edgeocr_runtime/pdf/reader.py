"""The pages of a PDF as pixels, drawn by PDFium."""

import threading
from contextlib import closing
from functools import cached_property
from typing import Any, BinaryIO, Self

import numpy as np

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.original import Original, PlacedJpeg
from edgeocr_runtime.frame.pixels import Pixels, check_size
from edgeocr_runtime.pdf import damage

try:
    import pypdfium2 as pdfium
except ImportError:
    raise InputError("a PDF needs the extra `pdf`: install edgeocr[pdf]") from None

from edgeocr_runtime.pdf.contents import Contents, contents_of

_LEAST_DPI, _MOST_DPI = 200, 600  # for a page that is not a scan
_LEAST_SCAN = 0.25  # of the page's area; a smaller image does not set its resolution
_PAGES_AN_OPENING = 8  # PDFium keeps all that it has parsed until the document is closed
_lock = threading.RLock()  # PDFium allows one call at a time, even on different documents


class PdfPages:
    def __init__(self, file: BinaryIO) -> None:
        self._file, self._drawn = file, 0
        self._has_end = damage.has_end(file)
        with _lock:
            self._document = self._open()
            self._count = len(self._document)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with _lock:
            self._document.close()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> tuple[Pixels, Original]:
        with _lock:
            self._drawn += 1
            if self._drawn % _PAGES_AN_OPENING == 0:
                spent, self._document = self._document, self._open()
                spent.close()
            try:
                with closing(self._document[index]) as page:
                    if not pdfium.raw.FPDFPage_CountObjects(page) and self._may_have_lost_pages:
                        raise InputError("it is empty, and the file is damaged")
                    return _drawn(page)
            except pdfium.PdfiumError as error:
                raise InputError(f"page {index + 1} of the PDF is damaged: {error}") from error
            except InputError as error:
                raise InputError(f"page {index + 1} of the PDF: {error}") from error

    def _open(self) -> Any:
        self._file.seek(0)
        try:
            document = pdfium.PdfDocument(self._file)
        except pdfium.PdfiumError as error:
            # Its code for the last error outlives that error, so the file has to agree.
            locked = pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY
            if pdfium.raw.FPDF_GetLastError() in locked and damage.names_encryption(self._file):
                raise InputError("the PDF is encrypted: save a copy without its password") from None
            raise InputError("the PDF is damaged or truncated, or has no page") from error
        # PDFium rebuilds a lost index, and then draws what is missing as blank.
        if not self._has_end and not pdfium.raw.FPDF_DocumentHasValidCrossReferenceTable(document):
            document.close()
            raise InputError("the PDF is damaged or truncated: its end is missing")
        if document.get_formtype() == pdfium.raw.FORMTYPE_ACRO_FORM:
            document.init_forms()  # so that what was filled in is drawn
        return document

    @cached_property
    def _may_have_lost_pages(self) -> bool:
        """PDFium draws a page as empty if it cannot find or unpack what is on it."""
        if not pdfium.raw.FPDF_DocumentHasValidCrossReferenceTable(self._document):
            return True
        is_plain = pdfium.raw.FPDF_GetSecurityHandlerRevision(self._document) < 0
        return bool(is_plain and damage.has_broken_stream(self._file))


def _drawn(page: Any) -> tuple[Pixels, Original]:
    contents, points = contents_of(page), np.array(page.get_size())
    scale = _pixels_a_point(contents, points.prod())
    width, height = (max(round(side * scale), 1) for side in points)
    check_size(width, height)
    array = np.full((height, width, 4), 255, np.uint8)
    raw, area = pdfium.raw, (0, 0, width, height, 0, pdfium.raw.FPDF_ANNOT)
    bitmap = raw.FPDFBitmap_CreateEx(
        width, height, raw.FPDFBitmap_BGRx, array.ctypes.data, array.strides[0]
    )
    if not bitmap:
        raise InputError(f"PDFium cannot draw {width}x{height} pixels")
    try:
        raw.FPDF_RenderPageBitmap(bitmap, page, *area)
        if page.pdf.formenv:
            raw.FPDF_FFLDraw(page.pdf.formenv, bitmap, page, *area)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)
    across, down = (width, height) / points
    jpegs = [
        PlacedJpeg(image.jpeg, tuple((image.placement * (across, down)).ravel().tolist()))
        for image in contents.images
        if image.jpeg
    ]
    only_jpegs = contents.only_images and len(jpegs) == len(contents.images)
    return Pixels(array), Original((72 * across, 72 * down), tuple(jpegs) * only_jpegs, exact=False)


def _pixels_a_point(contents: Contents, area: float) -> float:
    """A scan is drawn at its own resolution, and any other page at that of its large images."""
    large = [image for image in contents.images if image.area >= _LEAST_SCAN * area]
    if contents.only_images and len(large) == len(contents.images) == 1:
        return large[0].density
    return min(max([_LEAST_DPI / 72, *(image.density for image in large)]), _MOST_DPI / 72)
