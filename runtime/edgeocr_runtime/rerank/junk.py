"""Drop what is more likely a pattern in the scene than text."""

import re
from dataclasses import replace

from edgeocr_runtime.result.model import Line
from edgeocr_runtime.settings import Judging

_BARS = re.compile(r"[|Iil!1 ]{5,}")  # railings and bar codes


def without_junk(line: Line, judging: Judging) -> Line | None:
    if not line.words or not judging.least_line_confidence:
        return line if line.words else None
    if not any(map(str.isalnum, line.text)) or (
        _BARS.fullmatch(line.text) and not line.text.isdigit()
    ):
        return None
    if max(word.confidence for word in line.words) < judging.least_line_confidence:
        return None
    # "Room" would pass for a whole reading of "Room 1", so a doubtful number stays.
    least = judging.least_word_confidence
    words = tuple(word for word in line.words if word.confidence >= least or word.text.isdigit())
    return line if len(words) == len(line.words) else replace(line, words=words, alternatives=())
