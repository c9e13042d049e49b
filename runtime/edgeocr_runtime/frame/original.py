"""What a file knows of a page besides its pixels. A searchable PDF keeps it."""

from pathlib import Path
from typing import NamedTuple

from edgeocr_runtime.interruptions import reraise_interruption

# a, b, c, d, e, f take (x, y) to (ax + cy + e, bx + dy + f), as in PDF.
Matrix = tuple[float, float, float, float, float, float]


class PlacedJpeg(NamedTuple):
    data: bytes
    placement: Matrix  # from the unit square, with y down, to `Pixels.stored`


class PdfFile(NamedTuple):
    source: Path | bytes
    version: tuple[int, ...]  # of a path's file, when it was opened

    @classmethod
    def of(cls, source: Path | bytes) -> "PdfFile":
        if isinstance(source, bytes):
            return cls(source, ())
        status = source.stat()
        return cls(source, (status.st_ino, status.st_size, status.st_mtime_ns))

    def is_unchanged(self) -> bool:
        try:
            return self.of(self.source).version == self.version
        except OSError as error:
            reraise_interruption(error)
            return False


class PdfPage(NamedTuple):
    file: PdfFile
    number: int  # from 0
    placement: Matrix  # from the unit square over `Pixels.stored`, with y down, to the page's space
    lacks_text: bool  # that a viewer can search, an earlier invisible layer aside
    has_layer: bool  # of invisible text
    may_show_text: bool  # of its own, such as a stamp or a filled field


class Original(NamedTuple):
    dpi: tuple[float, float] | None = None  # across and down `Pixels.stored`
    jpeg: PlacedJpeg | None = None  # that is the whole page
    page: PdfPage | None = None
