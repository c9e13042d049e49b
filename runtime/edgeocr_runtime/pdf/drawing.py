"""PDFium's pictures of pages.

This is its C interface alone. pypdfium2's classes and file objects run Python in callbacks and
finalizers, where a signal handler's exception would be lost.
"""

import atexit
import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.original import Matrix
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.pdf.libraries import UNOPENED, pdfium

lock = threading.RLock()  # PDFium allows one call at a time, even on different documents
_is_unloaded = threading.Event()  # pypdfium2 unloads it at exit, perhaps before we close a file
atexit.register(_is_unloaded.set)


class Page(NamedTuple):
    handle: Any
    forms: Any

    @property
    def size(self) -> tuple[float, float]:
        """As it is shown, in its own units."""
        return pdfium.FPDF_GetPageWidthF(self.handle), pdfium.FPDF_GetPageHeightF(self.handle)

    @property
    def annotations(self) -> int:
        return int(pdfium.FPDFPage_GetAnnotCount(self.handle))

    @property
    def placement(self) -> Matrix:
        """From the unit square over the page as it is shown, with y down, to its own space."""
        corners = []
        for corner in ((0, 0), (1, 0), (0, 1)):
            x, y = ctypes.c_double(), ctypes.c_double()
            pdfium.FPDF_DeviceToPage(self.handle, 0, 0, 1, 1, 0, *corner, x, y)
            corners.append((x.value, y.value))
        (e, f), right, below = corners
        return right[0] - e, right[1] - f, below[0] - e, below[1] - f, e, f

    def draw(self, width: int, height: int) -> Bytes:
        """BGRx, with its annotations."""
        array = np.full((height, width, 4), 255, np.uint8)
        bitmap = pdfium.FPDFBitmap_CreateEx(
            width, height, pdfium.FPDFBitmap_BGRx, array.ctypes.data, array.strides[0]
        )
        if not bitmap:
            raise InputError(f"PDFium cannot draw {width}x{height} pixels")
        area = 0, 0, width, height, 0, pdfium.FPDF_ANNOT
        try:
            pdfium.FPDF_RenderPageBitmap(bitmap, self.handle, *area)
            if self.forms:
                pdfium.FPDF_FFLDraw(self.forms, bitmap, self.handle, *area)
        finally:
            pdfium.FPDFBitmap_Destroy(bitmap)
        return array

    def hide_text(self) -> None:
        """All that a viewer can already search: text, fields and typed notes."""
        count = pdfium.FPDFPage_CountObjects(self.handle)
        for text in _texts([pdfium.FPDFPage_GetObject(self.handle, n) for n in range(count)]):
            pdfium.FPDFTextObj_SetTextRenderMode(text, pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)
        typed = pdfium.FPDF_ANNOT_WIDGET, pdfium.FPDF_ANNOT_FREETEXT
        for number in range(self.annotations):
            note = pdfium.FPDFPage_GetAnnot(self.handle, number)
            if pdfium.FPDFAnnot_GetSubtype(note) in typed:
                pdfium.FPDFAnnot_SetFlags(note, pdfium.FPDF_ANNOT_FLAG_HIDDEN)
            pdfium.FPDFPage_CloseAnnot(note)


class Document:
    def __init__(self, source: Path | bytes, with_fields: bool = True) -> None:
        self._source, self._settings = source, pdfium.FPDF_FORMFILLINFO(version=2)  # it keeps both
        if isinstance(source, bytes):
            self._handle = pdfium.FPDF_LoadMemDocument64(source, len(source), None)
        else:
            self._handle = pdfium.FPDF_LoadDocument(os.fsencode(source), None)
        if not self._handle:
            raise InputError(UNOPENED)
        self._forms = None
        # An XFA form has ordinary fields too, which are what viewers draw.
        if with_fields and pdfium.FPDF_GetFormType(self._handle):
            self._forms = pdfium.FPDFDOC_InitFormFillEnvironment(self._handle, self._settings)
        self.count = int(pdfium.FPDF_GetPageCount(self._handle))
        self.was_rebuilt = not pdfium.FPDF_DocumentHasValidCrossReferenceTable(self._handle)

    @contextmanager
    def page(self, index: int) -> Iterator[Page]:
        if not (handle := pdfium.FPDF_LoadPage(self._handle, index)):
            raise InputError("it is damaged or missing")
        try:
            pdfium.FORM_OnAfterLoadPage(handle, self._forms)
            yield Page(handle, self._forms)
        finally:
            if self._handle:  # else this generator was abandoned, and outlived the document
                pdfium.FORM_OnBeforeClosePage(handle, self._forms)
                pdfium.FPDF_ClosePage(handle)

    def close(self) -> None:
        handle, self._handle = self._handle, None
        if handle and not _is_unloaded.is_set():
            pdfium.FPDFDOC_ExitFormFillEnvironment(self._forms)
            pdfium.FPDF_CloseDocument(handle)


def draw_without_text(source: Path | bytes, index: int, width: int, height: int) -> Bytes:
    with (
        lock,
        closing(Document(source, with_fields=False)) as document,
        document.page(index) as page,
    ):
        page.hide_text()
        return page.draw(width, height)


def _texts(handles: list[Any]) -> Iterator[Any]:
    """With those inside forms, whose depth PDFium limits."""
    for handle in handles:
        if (kind := pdfium.FPDFPageObj_GetType(handle)) == pdfium.FPDF_PAGEOBJ_FORM:
            count = pdfium.FPDFFormObj_CountObjects(handle)
            yield from _texts([pdfium.FPDFFormObj_GetObject(handle, n) for n in range(count)])
        elif kind == pdfium.FPDF_PAGEOBJ_TEXT:
            yield handle
