"""The pages of a TIFF file. Pillow decodes most kinds, and OpenCV some of the rest."""

import os
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, BinaryIO

import cv2
import numpy as np
from PIL import Image, TiffImagePlugin
from PIL.ExifTags import Base as Tag

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame import opencv, pillow
from edgeocr_runtime.frame.arrays import from_array
from edgeocr_runtime.frame.original import Original
from edgeocr_runtime.frame.pixels import Pixels, check_size
from edgeocr_runtime.interruptions import reraise_interruption

_Tags = TiffImagePlugin.ImageFileDirectory_v2
_THUMBNAIL_OR_MASK, _OLD_THUMBNAIL = 0b101, 2
# None, CCITT, LZW, JPEG, Deflate and PackBits: every Pillow has them, so a failure means damage.
_COMMON_COMPRESSIONS = 1, 2, 3, 4, 5, 7, 8, 32773, 32946
_UNITS_AN_INCH, _SIDEWAYS = {2: 1.0, 3: 2.54}, (5, 6, 7, 8)  # by the tags' values
_PIECES = (Tag.StripOffsets, Tag.StripByteCounts), (Tag.TileOffsets, Tag.TileByteCounts)


class TiffPages:
    def __init__(self, file: BinaryIO) -> None:
        self._file, self._bytes = file, file.seek(0, os.SEEK_END)
        self._image: Image.Image | None = None
        every = list(enumerate(self._directories()))
        if not every:
            raise OSError("it has no page")
        self._pages = [(index, tags) for index, tags in every if _is_page(tags)] or every

    def __len__(self) -> int:
        return len(self._pages)

    def __getitem__(self, page: int) -> tuple[Pixels, Original]:
        index, tags = self._pages[page]
        if Tag.ImageWidth not in tags or Tag.ImageLength not in tags:
            raise OSError("a page has no size")
        width, height = tags[Tag.ImageWidth], tags[Tag.ImageLength]
        check_size(width, height)
        dpi = _upright_dpi(tags)
        within_its_limit = width * height <= (Image.MAX_IMAGE_PIXELS or np.inf)  # Pillow's own
        if within_its_limit and not _misleads_pillow(tags) and (image := self._opened_at(index)):
            try:
                return pillow.loaded(image)[0], Original(dpi)
            except OSError as error:
                reraise_interruption(error)
                if tags.get(Tag.Compression, 1) in _COMMON_COMPRESSIONS:
                    raise
            except ValueError:  # a layout of samples that it cannot unpack
                pass
        self._image = None
        return self._by_opencv(index, tags), Original(dpi)

    def _directories(self) -> Iterator[_Tags]:
        self._file.seek(0)
        header = self._file.read(16)
        order = header[:2]
        # BigTIFF's header is longer, and Pillow knows it only by its little-endian mark.
        header = b"II+\0" + header[4:] if b"+" in header[2:4] else header[:8]
        offset, seen = _Tags(header, order).next, set()
        while offset and offset not in seen:
            seen.add(offset)
            tags = _Tags(header, order)
            if offset < self._bytes:
                self._file.seek(offset)
                tags.load(self._file)
            yield tags
            offset = tags.next

    def _opened_at(self, index: int) -> Image.Image | None:
        try:
            if self._image is None:
                self._file.seek(0)
                self._image = TiffImagePlugin.TiffImageFile(self._file)
            self._image.seek(index)
        except Exception as error:  # of several classes, for a kind of page that it does not know
            reraise_interruption(error)
            return None
        return self._image

    def _by_opencv(self, index: int, tags: _Tags) -> Pixels:
        ends = [
            start + length
            for starts, lengths in _PIECES
            for start, length in zip(tags.get(starts, ()), tags.get(lengths, ()), strict=False)
        ]
        if not ends or max(ends) > self._bytes:
            raise OSError("a page's pixels are missing")
        self._file.seek(0)
        data = np.frombuffer(self._file.read(), np.uint8)
        arrays: Any = ()
        compression = tags.get(Tag.Compression, 1)
        # OpenCV takes such planes for interleaved ones.
        if not _has_deep_planes(tags):
            with opencv.silenced(), suppress(cv2.error):
                _, arrays = cv2.imdecodemulti(data, cv2.IMREAD_UNCHANGED, range=(index, index + 1))
        # For a compression that it lacks, OpenCV gives a blank picture.
        if not arrays or not (compression in _COMMON_COMPRESSIONS or np.ptp(arrays[0])):
            raise InputError(
                f"this kind of TIFF is unsupported (compression {compression}, "
                f"bits {tags.get(Tag.BitsPerSample, (1,))}): save it as PNG, or as plain TIFF"
            )
        return from_array(arrays[0])


def _upright_dpi(tags: _Tags) -> tuple[float, float] | None:
    """Both decoders turn a page upright, and neither turns its resolution with it."""
    scale = _UNITS_AN_INCH.get(tags.get(Tag.ResolutionUnit, 2))
    stated = [tags.get(tag) for tag in (Tag.XResolution, Tag.YResolution)]
    dpi = pillow.plausible_dpi(stated, scale) if scale else None
    return (dpi[1], dpi[0]) if dpi and tags.get(Tag.Orientation) in _SIDEWAYS else dpi


def _has_deep_planes(tags: _Tags) -> bool:
    """Whether each colour is stored apart, in more than 8 bits."""
    apart = tags.get(Tag.PlanarConfiguration) == 2 and tags.get(Tag.SamplesPerPixel, 1) > 1
    return bool(apart and max(tags.get(Tag.BitsPerSample, [1])) > 8)


def _misleads_pillow(tags: _Tags) -> bool:
    """It takes unsigned 32-bit samples for signed ones, and deep raw planes for 8-bit ones."""
    if tags.get(Tag.BitsPerSample) == (32,) and tags.get(Tag.SampleFormat, (1,)) == (1,):
        return True
    return _has_deep_planes(tags) and tags.get(Tag.Compression, 1) == 1


def _is_page(tags: _Tags) -> bool:
    kind = tags.get(Tag.NewSubfileType, 0)
    companion = isinstance(kind, int) and kind & _THUMBNAIL_OR_MASK
    return not companion and tags.get(Tag.SubfileType) != _OLD_THUMBNAIL
