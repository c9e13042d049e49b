"""A page's picture, encoded as a PDF holds it. Nothing loses quality."""

import zlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame import jpeg
from edgeocr_runtime.frame.original import Matrix, Original, PlacedJpeg
from edgeocr_runtime.frame.pixels import Bytes, Pixels

_USUAL_DPI = 150.0  # for a picture that states none
_SHORTEST, _LONGEST = 3, 14_400  # points: the sides of a page that every viewer shows
_COLOUR_SPACES = {1: "/DeviceGray", 3: "/DeviceRGB", 4: "/DeviceCMYK"}


@dataclass(frozen=True, slots=True)
class Image:
    entries: str  # of its stream's dictionary
    data: bytes
    placement: Matrix  # from the unit square, with y down, to the upright page's pixels


@dataclass(frozen=True, slots=True)
class Sheet:
    points: tuple[float, float]  # its upright size on paper
    image: Image


def sheet_of(pixels: Pixels, original: Original) -> Sheet:
    dpi = (original.dpi or (_USUAL_DPI, _USUAL_DPI))[:: -1 if pixels.turns % 2 else 1]
    points = 72 * np.divide(pixels.size, dpi)
    points *= min(max(_SHORTEST / points.min(), 1), _LONGEST / points.max())
    image = (original.jpeg and _kept(original.jpeg, pixels)) or _deflated(pixels)
    return Sheet((float(points[0]), float(points[1])), image)


def _kept(placed: PlacedJpeg, pixels: Pixels) -> Image | None:
    if (header := jpeg.common_header(placed.data)) is None:
        return None
    entries = f"{_entries(*header[:3], 8)} /Filter /DCTDecode"
    entries += " /Decode [1 0 1 0 1 0 1 0]" * header.inverted
    return Image(entries, placed.data, _upright(placed.placement, pixels))


def _upright(placement: Matrix, pixels: Pixels) -> Matrix:
    (a, b, c, d, e, f), (height, width) = placement, pixels.stored.shape[:2]
    for _ in range(pixels.turns):
        a, b, c, d, e, f = -b, a, -d, c, height - f, e
        width, height = height, width
    return a, b, c, d, e, f


def _deflated(pixels: Pixels) -> Image:
    width, height = pixels.size
    image = pixels.resized(width, height) if pixels.chroma else pixels.upright()
    if (image[..., 1:] == image[..., :1]).all():
        image = image[..., :1]
    channels, placement = image.shape[2], (width, 0, 0, height, 0, 0)
    if channels == 1 and ((image == 0) | (image == 255)).all():
        entries = f"{_entries(width, height, 1, 1)} /Filter /FlateDecode"
        return Image(entries, zlib.compress(np.packbits(image[..., 0], 1).tobytes()), placement)
    entries = f"{_entries(width, height, channels, 8)} /Filter /FlateDecode "
    entries += f"/DecodeParms << /Predictor 12 /Colors {channels} /Columns {width} >>"
    return Image(entries, zlib.compress(_differences(image[..., ::-1]).data, 4), placement)


def _differences(image: Bytes) -> NDArray[np.uint8]:
    """PNG's filter 2: each row less the one above, after that number."""
    samples = image.reshape(len(image), -1)
    rows = np.full((len(image), 1 + samples.shape[1]), 2, np.uint8)
    rows[:, 1:] = samples
    rows[1:, 1:] -= samples[:-1]
    return rows


def _entries(width: int, height: int, channels: int, bits: int) -> str:
    return (
        f"/Type /XObject /Subtype /Image /Width {width} /Height {height} "
        f"/ColorSpace {_COLOUR_SPACES[channels]} /BitsPerComponent {bits}"
    )
