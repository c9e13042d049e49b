"""From the engine's flat arrays to lines, words and characters."""

from itertools import pairwise
from typing import TYPE_CHECKING

from edgeocr_runtime.result.model import Alternative, Line, lazy_word

if TYPE_CHECKING:
    from edgeocr_runtime.native.binding import Flat


def lines_of(flat: "Flat") -> tuple[Line, ...]:
    packed, line_ends, _, track_ids, alternatives = flat
    words = tuple(map(lazy_word, packed))
    others: list[list[Alternative]] = [[] for _ in line_ends]
    for line, other, confidence in alternatives:
        others[line].append(Alternative(other, confidence))
    parts = zip(pairwise([0, *line_ends]), others, track_ids, strict=True)
    return tuple([Line(words[slice(*span)], tuple(own), id or None) for span, own, id in parts])


def block_sizes(flat: "Flat") -> tuple[int, ...]:
    """In lines."""
    return tuple([end - start for start, end in pairwise([0, *flat[2]])])
