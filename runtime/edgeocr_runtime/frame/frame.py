"""`Frame`, and the one door through which every kind of input passes."""

import math
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.arrays import from_array
from edgeocr_runtime.frame.buffers import extent, flat, frame_size, plane, stride
from edgeocr_runtime.frame.original import Original
from edgeocr_runtime.frame.pixels import Box, Pixels

if TYPE_CHECKING:
    from typing_extensions import Buffer

File: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview
Region: TypeAlias = Sequence[float]  # x, y, width, height
_NUMBERS = int, float, np.number
_NO_FILE = Original()


class Frame:
    """A camera's own frame, made with one of the `from_` methods.

    It views the buffer without copying it, so leave the buffer unchanged until the read returns.
    Strides are in bytes. `rotation` is the degrees clockwise that make the frame upright.
    """

    __slots__ = ("_original", "_pixels")
    _pixels: Pixels
    _original: Original

    def __init__(self) -> None:
        raise TypeError("make a Frame with one of its from_ methods, such as Frame.from_nv21")

    @classmethod
    def from_nv21(
        cls,
        buffer: "Buffer",
        width: int,
        height: int,
        row_stride: int | None = None,
        rotation: int = 0,
    ) -> "Frame":
        """A Y plane, then V and U interleaved: the default of Android's older camera API."""
        return cls._of(_one_buffer_yuv("NV21", buffer, width, height, row_stride), rotation)

    @classmethod
    def from_nv12(
        cls,
        buffer: "Buffer",
        width: int,
        height: int,
        row_stride: int | None = None,
        rotation: int = 0,
    ) -> "Frame":
        """A Y plane, then U and V interleaved."""
        return cls._of(_one_buffer_yuv("NV12", buffer, width, height, row_stride), rotation)

    @classmethod
    def from_i420(
        cls,
        buffer: "Buffer",
        width: int,
        height: int,
        row_stride: int | None = None,
        rotation: int = 0,
    ) -> "Frame":
        """A Y plane, then a U and a V plane with half its row stride."""
        return cls._of(_one_buffer_yuv("I420", buffer, width, height, row_stride), rotation)

    @classmethod
    def from_planes(
        cls,
        y: "Buffer",
        u: "Buffer",
        v: "Buffer",
        width: int,
        height: int,
        row_stride: int | None = None,
        uv_row_stride: int | None = None,
        uv_pixel_stride: int = 1,
        rotation: int = 0,
    ) -> "Frame":
        """The three planes of Android's YUV_420_888, whose U and V share their strides."""
        width, height = frame_size(width, height)
        half = (height + 1) // 2, (width + 1) // 2
        step = stride("uv_pixel_stride", uv_pixel_stride, 1)
        least = (half[1] - 1) * step + 1
        uv_row = stride("uv_row_stride", uv_row_stride or half[1] * step, least)

        def view(
            name: str, buffer: "Buffer", shape: tuple[int, int], steps: tuple[int, int]
        ) -> Any:
            what = f"the {name} plane of a {width}x{height} frame with strides {steps}"
            return plane(flat(buffer, what, extent(shape, steps)), 0, shape, steps)

        luma = view("Y", y, (height, width), (stride("row_stride", row_stride, width), 1))
        chroma = view("U", u, half, (uv_row, step)), view("V", v, half, (uv_row, step))
        return cls._of(Pixels(luma[..., None], chroma=chroma), rotation)

    @classmethod
    def from_rgb(
        cls,
        buffer: "Buffer",
        width: int,
        height: int,
        row_stride: int | None = None,
        rotation: int = 0,
    ) -> "Frame":
        return cls._of(_packed("RGB", buffer, width, height, row_stride), rotation)

    @classmethod
    def from_rgba(
        cls,
        buffer: "Buffer",
        width: int,
        height: int,
        row_stride: int | None = None,
        rotation: int = 0,
    ) -> "Frame":
        return cls._of(_packed("RGBA", buffer, width, height, row_stride), rotation)

    @classmethod
    def pages(cls, file: File) -> Iterator["Frame"]:
        """Each page of a PDF or TIFF, or frame of an animation, in turn. Most files have one."""
        from edgeocr_runtime.frame import encoded

        pages = encoded.decode_pages(_path_or_bytes(file))
        return (cls._of(pixels, 0, original) for pixels, original in pages)

    @property
    def size(self) -> tuple[int, int]:
        """Width and height when upright."""
        return self._pixels.size

    @classmethod
    def _of(cls, pixels: Pixels, rotation: int, original: Original = _NO_FILE) -> "Frame":
        frame = object.__new__(cls)
        frame._pixels, frame._original = pixels.turned(_turns(rotation)), original
        return frame


class _PilImage(Protocol):
    """Stands for Pillow's class, without importing it."""

    def getbands(self) -> tuple[str, ...]: ...


Source: TypeAlias = Frame | NDArray[Any] | _PilImage | File


def load(source: Source, rotation: int = 0) -> Pixels:
    return load_with_original(source, rotation)[0]


def load_with_original(source: Source, rotation: int = 0) -> tuple[Pixels, Original]:
    turns = _turns(rotation)
    if isinstance(source, Frame):
        return source._pixels.turned(turns), source._original
    if isinstance(source, np.ndarray):
        return from_array(source).turned(turns), _NO_FILE
    from edgeocr_runtime.frame import encoded  # a camera's frames never wait for Pillow to load

    if isinstance(source, encoded.PilImage):
        pixels, original = encoded.from_pil(source)
    else:
        pixels, original = encoded.decode(_path_or_bytes(source))
    return pixels.turned(turns), original


def region_box(region: Region | None, size: tuple[int, int]) -> Box:
    """The part of `region` that lies inside a frame of this size."""
    if region is None:
        return 0, 0, *size
    try:
        x, y, width, height = (float(number + 0) for number in region)
        left, top = max(math.floor(x), 0), max(math.floor(y), 0)
        right, bottom = min(math.ceil(x + width), size[0]), min(math.ceil(y + height), size[1])
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"region must be (x, y, width, height), not {region!r}") from None
    if left >= right or top >= bottom or min(width, height) < 1:
        raise InputError(
            f"region {region!r} holds no pixel of the {size[0]}x{size[1]} frame: "
            "it is (x, y, width, height) in upright pixels"
        )
    return left, top, right, bottom


def _turns(rotation: int) -> int:
    if not isinstance(rotation, _NUMBERS) or rotation % 90:
        raise InputError(f"rotation must be 0, 90, 180 or 270 degrees, not {rotation!r}")
    return int(rotation) // 90 % 4


def _path_or_bytes(file: object) -> Path | bytes:
    if isinstance(file, str | os.PathLike):
        return Path(file)
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file)
    if file is None:
        raise InputError("the frame is None, as cv2.imread gives for a file that it cannot read")
    raise InputError(
        "a frame is an array, a path, encoded bytes, a PIL image or an edgeocr.Frame, "
        f"not {type(file).__name__}"
    )


def _one_buffer_yuv(
    layout: str, buffer: "Buffer", width: int, height: int, row_stride: int | None
) -> Pixels:
    width, height = frame_size(width, height)
    row, half = stride("row_stride", row_stride, width), ((height + 1) // 2, (width + 1) // 2)
    if layout == "I420":
        steps, apart = ((row + 1) // 2, 1), (row + 1) // 2 * half[0]
    else:
        steps, apart = (max(row, 2 * half[1]), 2), 1
    first = row * height
    needed = first + apart + extent(half, steps)
    what = f"an {layout} frame of {width}x{height} with row stride {row}"
    # A buffer with a byte to spare for every row is most likely padded, and would be misread.
    data = flat(buffer, what, needed, needed + height if row_stride is None else None)
    u, v = (plane(data, offset, half, steps) for offset in (first, first + apart))
    luma = plane(data, 0, (height, width), (row, 1))
    return Pixels(luma[..., None], chroma=(v, u) if layout == "NV21" else (u, v))


def _packed(
    layout: str, buffer: "Buffer", width: int, height: int, row_stride: int | None
) -> Pixels:
    width, height = frame_size(width, height)
    shape = height, width, len(layout)
    steps = stride("row_stride", row_stride, width * len(layout)), len(layout), 1
    what = f"an {layout} frame of {width}x{height} with row stride {steps[0]}"
    needed = extent(shape, steps)
    data = flat(buffer, what, needed, needed + height if row_stride is None else None)
    return from_array(plane(data, 0, shape, steps), red_first=True)
