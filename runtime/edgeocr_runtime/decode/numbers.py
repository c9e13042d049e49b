"""A constraint may not change a number, by dropping, adding or swapping its sign or a separator."""

import re

from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.rectify import COLUMN_WIDTH

_NUMBER_MARK = re.compile(
    r"""
    (?<![^\W_]) [-+] (?= [$€£¥₹₽₩₺]? \.? \d)  # a sign, but not the hyphen of "A-12"
    | (?<![\w.]) \. (?=\d)  # a point with no units before it
    | (?<=\d) [-.,:/'] (?=\d)
    | (?<=\d) - (?!\S)  # a minus after an amount
    | (?<=\d) [½¼¾²³]
    """,
    re.VERBOSE,
)
_PLAUSIBLE = -1.0  # log posterior at which sight itself half sees a mark


def has_number_marks(text: str) -> bool:
    return bool(_NUMBER_MARK.search(text))


def keeps_numbers(lattice: Lattice, seen: Reading, reading: Reading) -> bool:
    """Whether `reading` has the marks of the numbers that are `seen`, and no invented ones."""
    if not any(map(str.isdecimal, reading.text)):
        return True
    seen_marks, marks = _marks(seen), _marks(reading)
    if not seen_marks and not marks:
        return True
    starts = lattice.cuts[lattice.spans[:, 0]]

    def character_at(other: Reading, x: float) -> int | None:
        distances = abs(starts[other.segments] - x)
        return int(distances.argmin()) if distances.min() <= COLUMN_WIDTH else None

    posteriors = lattice.standings(summed=True)

    def plausible(at: int) -> bool:
        near = abs(starts - starts[reading.segments[at]]) <= COLUMN_WIDTH
        return bool(posteriors[near, reading.labels[at]].max() > _PLAUSIBLE)

    for at in seen_marks:
        own = character_at(reading, starts[seen.segments[at]])
        if own is None or not (
            reading.text[own] == seen.text[at] or (own in marks and plausible(own))
        ):
            return False
    for at in marks:
        printed = character_at(seen, starts[reading.segments[at]])
        if (printed is None or seen.text[printed] != reading.text[at]) and not plausible(at):
            return False
    return True


def _marks(reading: Reading) -> list[int]:
    return [found.start() for found in _NUMBER_MARK.finditer(reading.text)]
