"""A page's picture, encoded as a PDF holds it. Nothing loses quality."""

import zlib
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame import jpeg
from edgeocr_runtime.frame.frame import Source, load_with_original
from edgeocr_runtime.frame.original import Matrix, Original, PlacedJpeg
from edgeocr_runtime.frame.pixels import Bytes, Pixels

_USUAL_DPI = 150.0  # for a picture that states none
_SHORTEST, _LONGEST = 3, 14_400  # points: the sides of a page that every viewer shows
_COLOUR_SPACES = {1: "/DeviceGray", 3: "/DeviceRGB", 4: "/DeviceCMYK"}
_CELL, _MOST_DIFFERENCE = 8, 48  # pixels and levels, for comparing a page with its JPEGs


@dataclass(frozen=True, slots=True)
class Image:
    entries: str  # of its stream's dictionary
    data: bytes
    placement: Matrix  # from the unit square, with y down, to the upright page's pixels


@dataclass(frozen=True, slots=True)
class Sheet:
    size: tuple[int, int]  # upright pixels
    points: tuple[float, float]  # the same on paper
    images: tuple[Image, ...]


def sheet_of(frame: Source, rotation: int = 0) -> Sheet:
    pixels, original = load_with_original(frame, rotation)
    dpi = (original.dpi or (_USUAL_DPI, _USUAL_DPI))[:: -1 if pixels.turns % 2 else 1]
    points = 72 * np.divide(pixels.size, dpi)
    points *= min(max(_SHORTEST / points.min(), 1), _LONGEST / points.max())
    images = _kept_jpegs(pixels, original) or (_deflated(pixels),)
    return Sheet(pixels.size, (float(points[0]), float(points[1])), images)


def _kept_jpegs(pixels: Pixels, original: Original) -> tuple[Image, ...]:
    images = []
    for data, placement in original.jpegs:
        if (header := jpeg.common_header(data)) is None:
            return ()
        entries = f"{_entries(*header[:3], 8)} /Filter /DCTDecode"
        entries += " /Decode [1 0 1 0 1 0 1 0]" * header.inverted
        images.append(Image(entries, data, _upright(placement, pixels)))
    if images and not original.exact and not _show_the_same(original.jpegs, pixels.stored):
        return ()
    return tuple(images)


def _upright(placement: Matrix, pixels: Pixels) -> Matrix:
    (a, b, c, d, e, f), (height, width) = placement, pixels.stored.shape[:2]
    for _ in range(pixels.turns):
        a, b, c, d, e, f = -b, a, -d, c, height - f, e
        width, height = height, width
    return a, b, c, d, e, f


def _show_the_same(jpegs: tuple[PlacedJpeg, ...], page: Bytes) -> bool:
    """A PDF may mask, clip or recolour an image."""
    height, width = page.shape[:2]
    drawn = np.full((height, width, 3), 255, np.uint8)
    for data, (a, b, c, d, e, f) in jpegs:
        flags = cv2.IMREAD_COLOR | cv2.IMREAD_IGNORE_ORIENTATION
        if (image := cv2.imdecode(np.frombuffer(data, np.uint8), flags)) is None:
            return False
        linear = np.array([[a, c], [b, d]]) / image.shape[1::-1]
        shift = (e, f) + linear.sum(axis=1) / 2 - 0.5  # OpenCV counts from a pixel's centre
        matrix, border = np.column_stack([linear, shift]), cv2.BORDER_TRANSPARENT
        cv2.warpAffine(image, matrix, (width, height), drawn, cv2.INTER_NEAREST, border)
    cells = max(width // _CELL, 1), max(height // _CELL, 1)
    ours, theirs = (cv2.resize(p, cells, interpolation=cv2.INTER_AREA) for p in (drawn, page))
    return bool(abs(ours.astype(np.int16) - theirs[..., :3]).max() <= _MOST_DIFFERENCE)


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
