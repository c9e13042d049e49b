"""The structure of a JPEG file, without decoding it."""

import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

_MARKER = re.compile(rb"\xff([\xc0-\xcf\xda-\xfe])(..)", re.DOTALL)  # those with a length
_START_OF_SCAN, _ADOBE, _END_OF_IMAGE = 0xDA, 0xEE, b"\xff\xd9"
_METADATA = 0xE1, 0xE2, 0xED  # EXIF and XMP; ICC and further pictures; Photoshop
_HUFFMAN_FRAMES = 0xC0, 0xC1, 0xC2  # baseline, extended and progressive
_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}  # of any coding


class Header(NamedTuple):
    width: int
    height: int
    channels: int
    inverted: bool  # as Adobe stores CMYK


def is_whole(data: bytes) -> bool:
    """Whether its picture ends. Some decoders fill in the rest of one that was cut."""
    scans = (end for marker, _, end in _segments(data) if marker == _START_OF_SCAN)
    return data.find(_END_OF_IMAGE, next(scans, len(data))) >= 0


def without_metadata(data: bytes) -> bytes:
    kept, position = [], 0
    for marker, start, end in _segments(data):
        if marker in _METADATA:
            kept.append(data[position:start])
            position = end
    return b"".join([*kept, data[position:]])


def as_one_pixel(data: bytes) -> tuple[bytes, tuple[int, int]]:
    """A copy whose header claims one pixel, and the true width and height."""
    for marker, start, end in _segments(data):
        if marker in _FRAMES and start + 9 <= min(end, len(data)):
            height, width = struct.unpack_from(">HH", data, start + 5)
            return b"".join([data[: start + 5], b"\0\1\0\1", data[start + 9 :]]), (width, height)
    return data, (0, 0)


def common_header(data: bytes) -> Header | None:
    """None for the rare codings that many decoders lack: arithmetic, lossless and 12-bit."""
    segments = {marker: data[start + 4 : end] for marker, start, end in _segments(data)}
    frame = next((segments[marker] for marker in _HUFFMAN_FRAMES if marker in segments), b"")
    if len(frame) < 6:
        return None
    bits, height, width, channels = struct.unpack_from(">BHHB", frame)
    if bits != 8 or channels not in (1, 3, 4) or not width * height:
        return None
    return Header(width, height, channels, channels == 4 and _ADOBE in segments)


def _segments(data: bytes) -> Iterator[tuple[int, int, int]]:
    """The marker, start and end of each, up to the first scan's header."""
    end, marker = 0, 0
    while marker != _START_OF_SCAN and (found := _MARKER.search(data, end)):
        marker, end = found[1][0], found.start(2) + max(int.from_bytes(found[2]), 2)
        yield marker, found.start(), end
