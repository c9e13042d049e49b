"""Find a reading in a known text, by edit distance. Case and spaces do not count."""

from dataclasses import dataclass

import numpy as np
from rapidfuzz.distance import Levenshtein

from edgeocr_runtime.alphabet import lower, plain

MOST_CHARACTERS = 1_000_000
_EDIT = 1 << 32  # a cell holds edits × this + where its match starts
_CHARACTERS_AN_EDIT = 7
_RIVALS_CHECKED = 20


@dataclass(frozen=True, slots=True)
class Match:
    text: str  # the known spelling, in the case of the print
    edits: int
    whole_line: bool  # whether it is exactly one line of the known text


class KnownText:
    def __init__(self, lines: list[str]) -> None:
        self._text = "\n".join(filter(None, map(plain, lines)))
        codes = np.frombuffer(lower(self._text).encode("utf-32-le", "replace"), np.uint32)
        self._places = np.flatnonzero((codes != ord(" ")) & (codes != ord("\n")))
        self._codes = codes[self._places]
        # Between any two characters, and at both ends: whether a word ends or begins there.
        self._breaks = np.diff(self._places, prepend=-2, append=len(codes) + 2) > 1

    def find(self, reading: str) -> Match | None:
        """A run of whole words that is close to the reading, and closer than any other text."""
        wanted = _squeezed(reading)
        if not wanted or not len(self._codes):
            return None
        cells = self._best_endings(wanted)
        ends = np.flatnonzero(self._breaks & (cells // _EDIT <= len(wanted) // _CHARACTERS_AN_EDIT))
        ends = ends[cells[ends] // _EDIT == cells[ends].min(initial=2**62) // _EDIT]
        found = [self._match(int(cells[end]), end, reading) for end in ends[:_RIVALS_CHECKED]]
        if len({_squeezed(match.text) for match in found}) != 1:
            return None
        best = max(found, key=lambda match: (match.whole_line, match.text == reading))
        # An edit at either end may be a character that the crop would not show.
        spelled = _squeezed(best.text)
        return best if (spelled[0], spelled[-1]) == (wanted[0], wanted[-1]) else None

    def _best_endings(self, wanted: str) -> np.ndarray:
        steps = np.arange(len(self._breaks), dtype=np.int64)
        starts = np.maximum.accumulate(np.where(self._breaks, steps, 0))
        cells, slope = (steps - starts) * _EDIT + starts, steps * _EDIT
        for char in wanted:
            replaced = cells[:-1] + (self._codes != ord(char)) * _EDIT
            cells += _EDIT
            np.minimum(cells[1:], replaced, out=cells[1:])
            cells = np.minimum.accumulate(cells - slope) + slope
        return cells

    def _match(self, cell: int, end: int, reading: str) -> Match:
        first, last = self._places[cell % _EDIT], self._places[end - 1] + 1
        text = self._text[first:last]
        around = self._text[first - 1 : first] + self._text[last : last + 1]
        whole_line = "\n" not in text and " " not in around
        return Match(_in_case_of(reading, text.replace("\n", " ")), cell // _EDIT, whole_line)


def _squeezed(text: str) -> str:
    return lower(text).replace(" ", "")


def _in_case_of(reading: str, text: str) -> str:
    """Known text is often all in capitals. A corrected letter takes the case of its word."""
    chars = list(text)
    seen = [False] * len(text)
    for block in Levenshtein.opcodes(lower(text), lower(reading)).as_matching_blocks():
        chars[block.a : block.a + block.size] = reading[block.b : block.b + block.size]
        seen[block.a : block.a + block.size] = [True] * block.size
    start = 0
    for word in text.split(" "):
        places = range(start, start + len(word))
        sure = "".join(chars[at] for at in places[1:] if seen[at])
        for at in (at for at in places if not seen[at]):
            if sure.isupper():
                chars[at] = chars[at].upper()[0]
            elif sure.islower() and at > start:
                chars[at] = lower(chars[at])
        start += len(word) + 1
    return "".join(chars)
