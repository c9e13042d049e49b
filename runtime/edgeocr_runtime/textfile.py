"""Read a text file as people and their programs save it."""

import codecs
import re
from pathlib import Path

from edgeocr_runtime.errors import InputError

MOST_BYTES = 2**26
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a"))


def read_lines(path: Path) -> list[str]:
    """Every line, without its ending. UTF-8, UTF-16 or UTF-32; a code page is never guessed."""
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', error)}") from error
    if len(data) > MOST_BYTES:
        raise InputError(f"{path} is over the limit of {MOST_BYTES // 2**20} MB for a text file")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(re.findall("\r\n|\r|\n", data[: error.start].decode(encoding, "ignore"))) + 1
        raise InputError(
            f"{path}, line {line}: byte 0x{data[error.start]:02X} is not {encoding.upper()}. "
            "Save the file as UTF-8."
        ) from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as plain UTF-8 text.")
    return re.split("\r\n|[\r\n\x85\u2028\u2029]", text.translate(_INVISIBLE))


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):  # with no mark
        if data[offset:512:2].count(0) > len(data[:512]) / 4:
            return encoding
    return "utf-8"
