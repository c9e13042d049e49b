"""A camera's raw buffers as arrays, without a copy."""

import operator
from typing import Any

import numpy as np

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, check_size


def whole_number(name: str, value: Any, least: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def frame_size(width: int, height: int) -> tuple[int, int]:
    size = whole_number("width", width, 1), whole_number("height", height, 1)
    check_size(*size)
    return size


def stride(name: str, given: int | None, least: int) -> int:
    return least if given is None else whole_number(name, given, least)


def extent(shape: tuple[int, ...], strides: tuple[int, ...]) -> int:
    """Bytes from the first to the last. Android maps no padding after a plane's last row."""
    return 1 + sum((count - 1) * step for count, step in zip(shape, strides, strict=True))


def flat(buffer: Any, what: str, needed: int, room: int | None = None) -> Bytes:
    """The bytes of `buffer`: at least `needed`, and fewer than `room`."""
    try:
        view = memoryview(buffer)
    except (TypeError, ValueError):
        raise InputError(f"{what} needs a buffer of bytes, not {type(buffer).__name__}") from None
    if view.itemsize != 1 or not view.c_contiguous:
        raise InputError(f"{what} needs a contiguous buffer of single bytes")
    if view.nbytes < needed:
        raise InputError(f"{what} needs {needed:,} bytes, but the buffer has {view.nbytes:,}")
    if room is not None and view.nbytes >= room:
        raise InputError(
            f"{what} needs {needed:,} bytes, but the buffer has {view.nbytes:,}. "
            "If its rows are padded, give row_stride; if not, pass just the frame's bytes."
        )
    return np.frombuffer(view, np.uint8)


def plane(data: Bytes, offset: int, shape: tuple[int, ...], strides: tuple[int, ...]) -> Bytes:
    return np.ndarray(shape, np.uint8, data, offset, strides)
