"""The images on a PDF's page. PDFium draws a damaged one as blank, so they are checked here."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame import jpeg
from edgeocr_runtime.frame.pixels import check_size
from edgeocr_runtime.pdf.damage import inflates

_Affine = NDArray[np.float64]  # (3, 3), for rows of (x, y, 1)
_FLIP = np.array([[1, 0, 0], [0, -1, 0], [0, 1, 1]])  # an image's own y runs up


@dataclass(frozen=True, slots=True)
class PageImage:
    size: tuple[int, int]  # pixels
    placement: NDArray[np.float64]  # (3, 2) from the unit square to points as shown; y runs down
    jpeg: bytes | None

    @property
    def area(self) -> float:
        return abs(float(np.linalg.det(self.placement[:2])))

    @property
    def density(self) -> float:
        """Pixels a point, along its finer side."""
        return float((self.size / np.hypot(*self.placement[:2].T)).max())


@dataclass(frozen=True, slots=True)
class Contents:
    images: list[PageImage]
    only_images: bool  # but for invisible text, and shapes behind them


def contents_of(page: Any) -> Contents:
    raw = pdfium.raw
    images: list[PageImage] = []
    only_images = not raw.FPDFPage_GetAnnotCount(page)
    handles = [raw.FPDFPage_GetObject(page, n) for n in range(raw.FPDFPage_CountObjects(page))]
    for handle, kind, to_shown in _objects(handles, _as_shown(page)):
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            images.append(_image(page, handle, _FLIP @ _matrix(handle) @ to_shown))
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            mode = raw.FPDFTextObj_GetTextRenderMode(handle)
            only_images &= mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE
        elif images:
            only_images = False
    return Contents(images, only_images)


def _objects(handles: list[Any], to_shown: _Affine) -> Iterator[tuple[Any, int, _Affine]]:
    """With those inside forms, whose depth PDFium limits."""
    raw = pdfium.raw
    for handle in handles:
        if (kind := raw.FPDFPageObj_GetType(handle)) == raw.FPDF_PAGEOBJ_FORM:
            count = raw.FPDFFormObj_CountObjects(handle)
            inner = [raw.FPDFFormObj_GetObject(handle, n) for n in range(count)]
            yield from _objects(inner, _matrix(handle) @ to_shown)
        else:
            yield handle, kind, to_shown


def _matrix(handle: Any) -> _Affine:
    m = pdfium.raw.FS_MATRIX()
    pdfium.raw.FPDFPageObj_GetMatrix(handle, m)
    return np.array([[m.a, m.b, 0], [m.c, m.d, 0], [m.e, m.f, 1]])


def _as_shown(page: Any) -> _Affine:
    """From the page's own coordinates to points from its top left, as cropped and turned."""
    left, bottom, right, top = page.get_bbox()
    matrix = np.array([[1.0, 0, 0], [0, -1, 0], [-left, top, 1]])
    width, height = right - left, top - bottom
    for _ in range(page.get_rotation() // 90):
        matrix = matrix @ [[0, 1, 0], [-1, 0, 0], [height, 0, 1]]
        width, height = height, width
    return matrix


def _image(page: Any, handle: Any, placement: _Affine) -> PageImage:
    width, height = ctypes.c_uint(), ctypes.c_uint()
    pdfium.raw.FPDFImageObj_GetImagePixelSize(handle, width, height)
    check_size(width.value, height.value)
    image = pdfium.PdfObject(handle, page=page, pdf=page.pdf)
    filters, data = image.get_filters(), None
    if filters[-1:] == ["DCTDecode"]:
        data = bytes(image.get_data(decode_simple=True))
        sound = jpeg.is_whole(data)
    else:
        sound = filters[:1] != ["FlateDecode"] or inflates(bytes(image.get_data()))
    if not sound:
        raise InputError("an image on it is damaged or truncated")
    return PageImage((width.value, height.value), placement[:, :2], data)
