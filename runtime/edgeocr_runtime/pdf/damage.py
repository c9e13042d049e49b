"""Signs of damage in a PDF's bytes, which PDFium passes over in silence."""

import os
import re
import zlib
from typing import BinaryIO

_TAIL, _MOST_SEARCHED = 4096, 2**26  # bytes
_BLOCK = 2**14  # deflated bytes; they hold at most a thousand times as many
_DEFLATED = rb"/Filter\s*\[?\s*/FlateDecode.{0,400}?>>\s*stream\r?\n"


def has_end(file: BinaryIO) -> bool:
    file.seek(max(file.seek(0, os.SEEK_END) - _TAIL, 0))
    return b"%%EOF" in file.read()


def names_encryption(file: BinaryIO) -> bool:
    file.seek(0)
    before = b""
    while block := file.read(2**20):
        if b"/Encrypt" in before + block:
            return True
        before = block[-8:]
    return False


def has_broken_stream(file: BinaryIO) -> bool:
    file.seek(0)
    data, end = file.read(_MOST_SEARCHED), 0
    while found := re.compile(_DEFLATED, re.DOTALL).search(data, end):
        if (end := data.find(b"endstream", found.end())) < 0:
            break
        if not inflates(data[found.end() : end].rstrip(b"\r\n")):
            return True
    return False


def inflates(data: bytes) -> bool:
    """Some writers leave out the stream's end, so only an error counts."""
    stream = zlib.decompressobj()
    try:
        for start in range(0, len(data), _BLOCK):
            stream.decompress(data[start : start + _BLOCK])
    except zlib.error:
        return False
    return True
