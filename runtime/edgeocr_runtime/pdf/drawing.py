"""PDFium's pictures of pages."""

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.original import Matrix
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.pdf.libraries import pdfium

raw = pdfium.raw
lock = threading.RLock()  # PDFium allows one call at a time, even on different documents


class Document(pdfium.PdfDocument):  # type: ignore[misc]
    def __init__(self, source: Path | bytes) -> None:
        """Not from a file object: an exception in PDFium's callback to read it would be lost."""
        loaded = (
            source
            if isinstance(source, bytes)
            else raw.FPDF_LoadDocument(os.fsencode(source), None)
        )
        if not loaded:
            raise InputError("the PDF is damaged or truncated, or has no page")
        try:
            super().__init__(loaded)
        except pdfium.PdfiumError as error:
            raise InputError("the PDF is damaged or truncated, or has no page") from error

    def get_formtype(self) -> Any:
        """An XFA form also has ordinary fields, which are what viewers draw."""
        return raw.FORMTYPE_ACRO_FORM if super().get_formtype() else raw.FORMTYPE_NONE


def draw(page: Any, size: tuple[int, int]) -> Bytes:
    """BGRx, with annotations, and with what was filled in if the document has its forms."""
    width, height = size
    array, area = np.full((height, width, 4), 255, np.uint8), (0, 0, *size, 0, raw.FPDF_ANNOT)
    bitmap = raw.FPDFBitmap_CreateEx(
        *size, raw.FPDFBitmap_BGRx, array.ctypes.data, array.strides[0]
    )
    if not bitmap:
        raise InputError(f"PDFium cannot draw {width}x{height} pixels")
    try:
        raw.FPDF_RenderPageBitmap(bitmap, page, *area)
        if page.pdf.formenv:
            raw.FPDF_FFLDraw(page.pdf.formenv, bitmap, page, *area)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)
    return array


def draw_without_text(source: Path | bytes, index: int, size: tuple[int, int]) -> Bytes:
    """Without what a viewer can already search: text, fields and typed notes."""
    with lock, closing(Document(source)) as document, closing(document[index]) as page:
        handles = [raw.FPDFPage_GetObject(page, n) for n in range(raw.FPDFPage_CountObjects(page))]
        for handle in _texts(handles):
            raw.FPDFTextObj_SetTextRenderMode(handle, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        for number in range(raw.FPDFPage_GetAnnotCount(page)):
            note = raw.FPDFPage_GetAnnot(page, number)
            if raw.FPDFAnnot_GetSubtype(note) in (raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_FREETEXT):
                raw.FPDFAnnot_SetFlags(note, raw.FPDF_ANNOT_FLAG_HIDDEN)
            raw.FPDFPage_CloseAnnot(note)
        return draw(page, size)


def placement_of(page: Any) -> Matrix:
    """From the unit square over the page as it is shown, with y down, to its own coordinates."""
    corners = []
    for corner in ((0, 0), (1, 0), (0, 1)):
        x, y = ctypes.c_double(), ctypes.c_double()
        raw.FPDF_DeviceToPage(page, 0, 0, 1, 1, 0, *corner, x, y)
        corners.append((x.value, y.value))
    (e, f), right, below = corners
    return right[0] - e, right[1] - f, below[0] - e, below[1] - f, e, f


def _texts(handles: list[Any]) -> Iterator[Any]:
    """With those inside forms, whose depth PDFium limits."""
    for handle in handles:
        if (kind := raw.FPDFPageObj_GetType(handle)) == raw.FPDF_PAGEOBJ_FORM:
            count = raw.FPDFFormObj_CountObjects(handle)
            yield from _texts([raw.FPDFFormObj_GetObject(handle, n) for n in range(count)])
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            yield handle
