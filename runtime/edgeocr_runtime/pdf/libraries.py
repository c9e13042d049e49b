"""The extra `pdf`. PDFium draws pages, and pikepdf looks into them and edits them."""

import io
from pathlib import Path

from edgeocr_runtime.errors import InputError

try:
    import pikepdf
    from pypdfium2 import raw as pdfium
except ImportError:
    raise InputError("a PDF needs the extra `pdf`: install edgeocr[pdf]") from None

__all__ = ["UNOPENED", "open_pdf", "pdfium", "pikepdf"]

UNOPENED = "the PDF is damaged or truncated, or has no page"


def open_pdf(source: Path | bytes) -> pikepdf.Pdf:
    file = io.BytesIO(source) if isinstance(source, bytes) else source
    try:
        return pikepdf.open(file, conversion_mode="implicit")
    except pikepdf.PasswordError:
        raise InputError("the PDF is encrypted: save a copy without its password") from None
    except pikepdf.PdfError as error:
        if "encryption" in str(error).rpartition(": ")[2]:  # for a certificate, or by a plug-in
            raise InputError("the PDF is encrypted: save a copy without its protection") from error
        raise InputError(UNOPENED) from error
