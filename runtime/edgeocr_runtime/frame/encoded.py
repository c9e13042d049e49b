"""Image files. Pillow reads the header, so that nothing is decoded before its size is known."""

import importlib
import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import cv2
import numpy as np
from PIL import ExifTags, Image

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.arrays import from_array
from edgeocr_runtime.frame.pixels import Pixels, check_size

PilImage = Image.Image

# Pillow's name for each format, and its plug-in. Others, such as EPS, may run outside programs.
_PLUGINS = {
    "JPEG": "Jpeg",
    "PNG": "Png",
    "WEBP": "WebP",
    "TIFF": "Tiff",
    "BMP": "Bmp",
    "GIF": "Gif",
    "PPM": "Ppm",
    "JPEG2000": "Jpeg2K",
    "AVIF": "Avif",
}
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")
# EXIF orientation: whether to mirror left to right, then the clockwise quarter turns.
_ORIENTATIONS = {2: (1, 0), 3: (0, 2), 4: (1, 2), 5: (1, 3), 6: (0, 1), 7: (1, 1), 8: (0, 3)}
_PLAIN_MODES = ("L", "LA", "RGB", "RGBA", "I", "F", "I;16", "I;16L", "I;16B", "I;16N")


def decode(source: bytes | Path) -> Pixels:
    with _opened(source) as (image, file):
        _refuse_pages(image)
        return _page(image, file)


def decode_pages(source: bytes | Path) -> Iterator[Pixels]:
    with _opened(source) as (image, file):
        for index in range(_page_count(image)):
            image.seek(index)
            yield _page(image, file)


def from_pil(image: Image.Image) -> Pixels:
    """The page that the caller has chosen with `seek`."""
    with _as_input_error():
        return _page(image, None)


@contextmanager
def _as_input_error(name: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}{error}") from error.__cause__
    except Exception as error:  # decoders raise errors of every class on damaged data
        cause = getattr(error, "strerror", None) or f"the image is damaged or truncated: {error}"
        raise InputError(name + " ".join(cause.split())) from error


@contextmanager
def _opened(source: bytes | Path) -> Iterator[tuple[Image.Image, BinaryIO]]:
    with (
        _as_input_error(f"{source}: " if isinstance(source, Path) else ""),
        source.open("rb") if isinstance(source, Path) else io.BytesIO(source) as opened,
    ):
        file = opened if opened.seekable() else io.BytesIO(opened.read())
        yield _header(file), file


def _header(file: BinaryIO) -> Image.Image:
    """As `Image.open`, whose own pixel limit is lower than ours and shared with the app."""
    start = file.read(32)
    file.seek(0)
    if not start:
        raise InputError("the file is empty")
    if start[4:8] == b"ftyp" and start[8:12] in _HEIC_BRANDS and b"avif" not in start:
        try:
            from pillow_heif import HeifImageFile
        except ImportError:
            raise InputError("HEIC needs the extra `heic`: install edgeocr[heic]") from None
        return HeifImageFile(file)  # type: ignore[no-untyped-call]
    for name, plugin in _PLUGINS.items():
        importlib.import_module(f"PIL.{plugin}ImagePlugin")
        factory, accepts = Image.OPEN[name]
        if accepts is not None and accepts(start) is True:
            return factory(file, "")
    if start.startswith(b"%PDF"):
        raise InputError("a PDF is not an image: render its pages first")
    raise InputError(f"the data is in no known image format ({', '.join(_PLUGINS)} or HEIC)")


def _page_count(image: Image.Image) -> int:
    # A phone's JPEG may carry a depth or gain map as a further picture, which is no page.
    return 1 if image.format == "MPO" else getattr(image, "n_frames", 1)


def _refuse_pages(image: Image.Image) -> None:
    if (pages := _page_count(image)) > 1:
        raise InputError(f"the file has {pages} pages: read each of edgeocr.Frame.pages(file)")


def _page(image: Image.Image, file: BinaryIO | None) -> Pixels:
    check_size(*image.size)
    too_large = image.width * image.height > (Image.MAX_IMAGE_PIXELS or np.inf)
    if file and image.format == "TIFF" and too_large:  # Pillow's TIFF decoder checks its limit
        file.seek(0)
        data, page = np.frombuffer(file.read(), np.uint8), image.tell()
        _, pages = cv2.imdecodemulti(data, cv2.IMREAD_COLOR, range=(page, page + 1))
        return from_array(pages[0])
    if file and image.format in ("JPEG", "MPO") and image.mode in ("L", "RGB"):
        file.seek(0)  # OpenCV decodes straight into an array, in two thirds of the time
        flags = cv2.IMREAD_ANYCOLOR | cv2.IMREAD_IGNORE_ORIENTATION
        if (array := cv2.imdecode(np.frombuffer(file.read(), np.uint8), flags)) is not None:
            return _oriented(from_array(array), image)
    image.load()
    return _oriented(from_array(np.asarray(_in_plain_mode(image)), red_first=True), image)


def _in_plain_mode(image: Image.Image) -> Image.Image:
    if image.mode == "LAB":
        return image.getchannel("L")
    if "transparency" in image.info and image.mode in ("1", "L", "P", "RGB"):
        return image.convert("RGBA")
    if image.mode in _PLAIN_MODES:
        return image
    if image.mode in ("1", "La"):
        return image.convert("L" if image.mode == "1" else "LA")
    return image.convert("RGBA" if image.has_transparency_data else "RGB")


def _oriented(pixels: Pixels, image: Image.Image) -> Pixels:
    mirrored, turns = _ORIENTATIONS.get(image.getexif().get(ExifTags.Base.Orientation, 1), (0, 0))
    if mirrored:
        pixels = replace(pixels, stored=np.ascontiguousarray(pixels.stored[:, ::-1]))
    return pixels.turned(turns)
