"""Render pages of PDF files with PDFium."""

import ctypes
import gzip
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pypdfium2
from pypdfium2 import raw

from edgeocr_export.data.labels import Region, rectangle
from edgeocr_export.documents.lines import Placed, lines_of
from edgeocr_export.synth.chance import Rng, log_uniform
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes

_SOFT_HYPHENS = {"\x02": "-", "\ufffe": "-", "\xad": "-"}  # as PDFium gives one at a line's end
_ASCENT, _DESCENT = 0.85, 0.27  # of the font's size


def pdf_pages(rng: Rng, files: Sequence[Path], count: int) -> Iterator[tuple[Bytes, list[Region]]]:
    """Up to `count` pages. A longer file gives more of them, but far from in proportion."""
    documents = [_opened(path) for path in files]
    shares = np.sqrt([len(document) for document in documents])
    for document, share in zip(documents, shares / shares.sum(), strict=True):
        for index in rng.permutation(len(document))[: round(count * share)].tolist():
            page = document[index]
            if not page.get_rotation() and page.get_cropbox()[:2] == (0, 0):
                yield _rendered(page, min(log_uniform(rng, 1.3, 2.8), 2200 / max(page.get_size())))


def _opened(path: Path) -> pypdfium2.PdfDocument:
    content = path.read_bytes()
    try:
        return pypdfium2.PdfDocument(gzip.decompress(content) if path.suffix == ".gz" else content)
    except (pypdfium2.PdfiumError, gzip.BadGzipFile, EOFError) as error:
        raise InputError(f"{path} cannot be opened as a PDF: {error}") from error


def _rendered(page: pypdfium2.PdfPage, scale: float) -> tuple[Bytes, list[Region]]:
    bitmap = page.render(scale=scale, grayscale=True)
    grey = np.array(bitmap.to_numpy()).reshape(bitmap.height, bitmap.width)
    across, down = bitmap.width / page.get_width(), bitmap.height / page.get_height()

    def on_image(left: float, bottom: float, right: float, top: float) -> list[float]:
        return [left * across, len(grey) - top * down, right * across, len(grey) - bottom * down]

    text, chars, unsure = page.get_textpage(), [], []
    matrix = raw.FS_MATRIX()
    for index in range(text.count_chars()):
        char = chr(raw.FPDFText_GetUnicode(text, index))
        if char.isspace() or not raw.FPDFText_GetMatrix(text, index, matrix):
            chars.append(Placed(" "))
            continue
        left, bottom, right, top = text.get_charbox(index, loose=True)
        if abs(matrix.b) > 0.01 * matrix.a:  # turned
            unsure.append(on_image(left, bottom, right, top))
            continue
        size = raw.FPDFText_GetFontSize(text, index) * matrix.d
        baseline = _baseline(text, index)
        box = on_image(left, baseline - _DESCENT * size, right, baseline + _ASCENT * size)
        chars.append(Placed(_SOFT_HYPHENS.get(char, char), *box))
    # Pictures may show text that the file does not know of.
    pictures = page.get_objects((raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM), max_depth=1)
    unsure += [on_image(*picture.get_bounds()) for picture in pictures]
    ignored = [Region(rectangle(*box), "", ignore=True) for box in unsure]
    return grey, lines_of(chars, grey, bare_gaps=True) + ignored


def _baseline(text: pypdfium2.PdfTextPage, index: int) -> float:
    x, y = ctypes.c_double(), ctypes.c_double()
    raw.FPDFText_GetCharOrigin(text, index, x, y)
    return y.value
