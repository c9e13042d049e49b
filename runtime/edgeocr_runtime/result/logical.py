"""Put a line that was read from left to right into logical order."""

from dataclasses import replace
from itertools import groupby

from edgeocr_runtime.bidi import has_right_to_left, reordered, reordering
from edgeocr_runtime.result.model import Alternative, Char, Line, Word


def in_logical_order(line: Line) -> Line:
    if not has_right_to_left(line.text + "".join([other.text for other in line.alternatives])):
        return line
    printed: list[Char | None] = [char for word in line.words for char in (*word.chars, None)]
    chars = [
        (char := printed[index]) and replace(char, text=text)
        for index, text in reordering(line.text)
    ]
    words = [Word(tuple(filter(None, run))) for inked, run in groupby(chars, bool) if inked]
    others = [Alternative(reordered(text), confidence) for text, confidence in line.alternatives]
    return replace(line, words=tuple(words), alternatives=tuple(others))
