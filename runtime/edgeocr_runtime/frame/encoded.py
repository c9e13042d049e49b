"""Files of every kind. The header is read first, so nothing is decoded before its size is known."""

import importlib
import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, Protocol

import cv2
import numpy as np
from PIL import Image

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame import jpeg, pillow
from edgeocr_runtime.frame.arrays import from_array
from edgeocr_runtime.frame.kinds import is_url, kind_of, refusal
from edgeocr_runtime.frame.original import Original, PlacedJpeg
from edgeocr_runtime.frame.pixels import Pixels, check_size
from edgeocr_runtime.interruptions import reraise_interruption

PilImage = Image.Image
Decoded = tuple[Pixels, Original]

# Pillow's name for each other format, and its plug-in. Some, such as EPS, may run outside programs.
_PLUGINS = {
    "PNG": "Png",
    "WEBP": "WebP",
    "BMP": "Bmp",
    "GIF": "Gif",
    "PPM": "Ppm",
    "JPEG2000": "Jpeg2K",
    "AVIF": "Avif",
}
_HEAD = 1024  # bytes; a PDF may begin anywhere in them


class _Pages(Protocol):
    def __len__(self) -> int: ...
    def __getitem__(self, page: int, /) -> Decoded: ...


def decode(source: bytes | Path) -> Decoded:
    with _opened(source) as pages:
        if len(pages) > 1:
            raise InputError(
                f"the file has {len(pages)} pages: read each of edgeocr.Frame.pages(file)"
            )
        return pages[0]


def decode_pages(source: bytes | Path) -> Iterator[Decoded]:
    with _opened(source) as pages:
        for page in range(len(pages)):
            yield pages[page]


def from_pil(image: Image.Image) -> Decoded:
    """The page that the caller has chosen with `seek`."""
    with _as_input_error():
        return pillow.loaded(image)


@contextmanager
def _as_input_error(name: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}{error}") from error.__cause__
    except Exception as error:  # decoders raise errors of every class on damaged data
        reraise_interruption(error)
        cause = getattr(error, "strerror", None) or f"the image is damaged or truncated: {error}"
        raise InputError(name + " ".join(cause.split())) from error


@contextmanager
def _opened(source: bytes | Path) -> Iterator[_Pages]:
    if isinstance(source, Path) and is_url(source):
        raise InputError("a URL is not fetched: download it, and pass the file or its bytes")
    with (
        _as_input_error(f"{source}: " if isinstance(source, Path) else ""),
        source.open("rb") if isinstance(source, Path) else io.BytesIO(source) as opened,
    ):
        file = opened if opened.seekable() else io.BytesIO(opened.read())
        head = file.read(_HEAD)
        file.seek(0)
        if (pages := _image_pages(file, head)) is not None:
            yield pages
        elif b"%PDF-" in head:
            from edgeocr_runtime.pdf.reader import PdfPages

            with PdfPages(file) as document:
                yield document
        else:
            raise InputError(refusal(head))


def _image_pages(file: BinaryIO, head: bytes) -> _Pages | None:
    """As `Image.open`, whose own pixel limit is lower than ours and shared with the app."""
    kind = kind_of(head)
    if kind == "JPEG":  # a phone's may carry a depth or gain map too, which is no page
        return [_jpeg(file.read())]
    if kind == "TIFF":
        from edgeocr_runtime.frame.tiff import TiffPages

        return TiffPages(file)
    if kind == "HEIC":
        try:
            from pillow_heif import HeifImageFile
        except ImportError:
            raise InputError("HEIC needs the extra `heic`: install edgeocr[heic]") from None
        # It opens at the primary image. The others are its companions, as in a stereo pair.
        return [pillow.loaded(HeifImageFile(file))]  # type: ignore[no-untyped-call]
    for name, plugin in _PLUGINS.items():
        with suppress(ImportError):
            importlib.import_module(f"PIL.{plugin}ImagePlugin")
            factory, accepts = Image.OPEN.get(name, (None, None))
            if factory and accepts and kind != "video" and accepts(head[:32]) is True:
                try:
                    return _Frames(factory(file, ""))
                except SyntaxError:
                    if name != "PNG":
                        raise
                    file.seek(0)  # the checksum that failed may be that of its EXIF block
                    return _Frames(factory(io.BytesIO(_png_without_exif(file.read())), ""))
    return None


def _png_without_exif(data: bytes) -> bytes:
    start = data.find(b"eXIf", 8) - 4  # a chunk is its length, name, data and checksum
    end = start + 12 + int.from_bytes(data[start : start + 4])
    return data[:start] + data[end:] if start > 0 else data


class _Frames:
    def __init__(self, image: Image.Image) -> None:
        self._image = image

    def __len__(self) -> int:
        return getattr(self._image, "n_frames", 1)

    def __getitem__(self, page: int) -> Decoded:
        self._image.seek(page)
        return pillow.loaded(self._image)


def _open_jpeg(data: bytes) -> Image.Image:
    from PIL.JpegImagePlugin import JpegImageFile

    try:
        return JpegImageFile(io.BytesIO(data))
    except Exception as error:  # it parses some of the metadata as it opens
        reraise_interruption(error)
        return JpegImageFile(io.BytesIO(jpeg.without_metadata(data)))


def _jpeg(data: bytes) -> Decoded:
    whole = jpeg.is_whole(data)
    data = data if whole else data.rstrip(b"\0")  # a download that stopped may leave zeros
    small, (width, height) = jpeg.as_one_pixel(data)  # Pillow applies its own limit to the header
    image = _open_jpeg(small)
    check_size(width, height)
    mirrored, turns = pillow.orientation(image)
    array = None
    if whole and image.mode in ("L", "RGB"):
        # OpenCV decodes straight into an array, in two thirds of the time.
        flags = cv2.IMREAD_ANYCOLOR | cv2.IMREAD_IGNORE_ORIENTATION
        array = cv2.imdecode(np.frombuffer(data, np.uint8), flags)
    if array is None:
        pixels = pillow.loaded(_open_jpeg(data))[0]
    else:
        pixels = pillow.oriented(from_array(array), mirrored, turns)
    placement = (-width, 0, 0, height, width, 0) if mirrored else (width, 0, 0, height, 0, 0)
    return pixels, Original(pillow.dpi(image), PlacedJpeg(data, placement) if whole else None)
