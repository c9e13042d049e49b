"""Read a text file as people and their programs save it."""

import codecs
import re
import warnings
from pathlib import Path

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.interruptions import reraise_interruption

MOST_BYTES = 2**26
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNUSED_IN_1252 = rb"[\x81\x8d\x8f\x90\x9d]"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a"))


def read_lines(path: Path) -> list[str]:
    """Every line, without its ending. UTF-8, UTF-16, UTF-32, or else Windows-1252."""
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        reraise_interruption(error)
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from error
    if len(data) > MOST_BYTES:
        raise InputError(f"{path} is over the limit of {MOST_BYTES // 2**20} MB for a text file")
    encoding = _encoding(data)
    if "\0" in data.decode(encoding, "ignore"):
        raise InputError(f"{path} is not a text file. Save it as plain UTF-8 text, or as CSV.")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(re.findall("\r\n|\r|\n", data[: error.start].decode(encoding, "ignore"))) + 1
        if encoding != "utf-8" or not _may_be_western(data):
            raise InputError(
                f"{path}, line {line}: byte 0x{data[error.start]:02X} is not {encoding.upper()}. "
                "Save the file as UTF-8."
            ) from None
        text = data.decode("cp1252")
        example = re.split("\r\n|\r|\n", text, maxsplit=line)[line - 1][:60]
        warnings.warn(
            f"{path} is not UTF-8, so it is read as Windows-1252: line {line} is {example!r}. "
            "If that is wrong, save it as UTF-8.",
            stacklevel=1,
        )
    return re.split("\r\n|[\r\n\x85\u2028\u2029]", text.translate(_INVISIBLE))


def _may_be_western(data: bytes) -> bool:
    """Not if it is mostly UTF-8, nor if whole words are beyond ASCII, as in Cyrillic or Greek."""
    if data.startswith(codecs.BOM_UTF8) or re.search(_UNUSED_IN_1252, data):
        return False
    beyond = len(data) - len(data.decode("ascii", "ignore"))
    stray = len(data) - len(data.decode("utf-8", "ignore").encode())
    in_runs = sum(map(len, re.findall(rb"[\xc0-\xff]{4,}", data)))
    return stray > beyond / 2 > in_runs


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):  # with no mark
        if data[offset:512:2].count(0) > len(data[:512]) / 4:
            return encoding
    return "utf-8"
