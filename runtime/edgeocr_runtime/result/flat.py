"""From the engine's flat arrays to lines, words and characters."""

from itertools import pairwise
from typing import TYPE_CHECKING

from edgeocr_runtime.result.model import Alternative, Char, Line, Word

if TYPE_CHECKING:
    from edgeocr_runtime.native.binding import Flat


def lines_of(flat: "Flat") -> tuple[Line, ...]:
    text, quads, confidences, word_ends, line_ends, _, track_ids, alternatives = flat
    chars = tuple(map(Char, text, quads, confidences))
    words = tuple([Word(chars[start:end]) for start, end in pairwise([0, *word_ends])])
    others: list[list[Alternative]] = [[] for _ in line_ends]
    for line, other, confidence in alternatives:
        others[line].append(Alternative(other, confidence))
    parts = zip(pairwise([0, *line_ends]), others, track_ids, strict=True)
    return tuple([Line(words[slice(*span)], tuple(own), id or None) for span, own, id in parts])


def block_sizes(flat: "Flat") -> tuple[int, ...]:
    """In lines."""
    return tuple([end - start for start, end in pairwise([0, *flat[5]])])
