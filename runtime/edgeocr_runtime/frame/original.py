"""What a file knows of a page besides its pixels. A searchable PDF keeps it."""

from typing import NamedTuple

# a, b, c, d, e, f take (x, y) to (ax + cy + e, bx + dy + f), as in PDF.
Matrix = tuple[float, float, float, float, float, float]


class PlacedJpeg(NamedTuple):
    data: bytes
    placement: Matrix  # from the unit square, with y down, to `Pixels.stored`


class Original(NamedTuple):
    dpi: tuple[float, float] | None = None  # across and down `Pixels.stored`
    jpegs: tuple[PlacedJpeg, ...] = ()  # that make up the page
    exact: bool = True  # False if the page may show more than its JPEGs, or show them otherwise
