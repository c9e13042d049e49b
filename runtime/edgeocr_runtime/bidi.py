"""Right-to-left text. The engine works in printed order, and callers see logical order.

This is the Unicode bidirectional algorithm for one line with no control characters. The same
reordering serves both ways, as it undoes itself wherever the print is unambiguous.
"""

import re
from unicodedata import bidirectional

_FIRST_CANDIDATE = "\u0590"
_MIRRORED = str.maketrans("()[]{}<>«»", ")(][}{><»«")
# A letter for each bidirectional class that matters; the rest are neutral.
_CODES = {"L": "L", "R": "R", "AL": "R", "EN": "0", "AN": "0", "ET": "$", "ES": ".", "CS": "."}
_NUMBER = r"\$*0+(?:\.0+)*\$*"
_LEFT_TO_RIGHT = re.compile(rf"L(?:[^R]*[L0])?(?:(?<=0)\$+)?|{_NUMBER}")
_RIGHT_TO_LEFT = re.compile(r"R(?:[^L]*R)?")


def has_right_to_left(text: str) -> bool:
    return max(text, default="") >= _FIRST_CANDIDATE and "R" in _codes(text)


def runs_right_to_left(text: str) -> bool:
    """By the majority of its letters, since print does not show which one comes first."""
    if not has_right_to_left(text):
        return False
    codes = _codes(text)
    return codes.count("R") >= codes.count("L")


def reordered(text: str) -> str:
    """Logical text as it is printed from left to right, or the reverse."""
    return "".join([char for _, char in reordering(text)]) if has_right_to_left(text) else text


def reordering(text: str) -> list[tuple[int, str]]:
    """Each character of `reordered(text)`, with its index in `text`."""
    codes, items = _codes(text), list(enumerate(text))
    whole = [(0, len(text))]
    parts = (
        whole if runs_right_to_left(text) else [m.span() for m in _RIGHT_TO_LEFT.finditer(codes)]
    )
    for start, end in parts:
        flipped = [(index, char.translate(_MIRRORED)) for index, char in items[start:end]]
        for run in _LEFT_TO_RIGHT.finditer(codes, start, end):
            flipped[run.start() - start : run.end() - start] = items[slice(*run.span())][::-1]
        items[start:end] = flipped[::-1]
    return items


def _codes(text: str) -> str:
    return "".join([_CODES.get(bidirectional(char), " ") for char in text])
