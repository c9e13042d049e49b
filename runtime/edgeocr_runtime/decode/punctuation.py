"""PhotoOCR's punctuation search: look again after each word, now that its scale is known."""

from collections.abc import Iterator

import numpy as np

from edgeocr_runtime.alphabet import MARK, SPACE, Alphabet
from edgeocr_runtime.lattice import Lattice, Reading

# Where each one's top and bottom lie, in letter heights below the baseline.
_PLACES = {".": (-0.2, 0), ",": (-0.2, 0.2), ":": (-0.7, 0), "!": (-1, 0), "'": (-1, -0.6)}
_TOLERANCE = 0.2  # letter heights
_MOST_COST = 6.0  # nats of visual score
_NEIGHBOURS = 4  # letters that give the baseline


def with_punctuation(
    alphabet: Alphabet, lattice: Lattice, reading: Reading, bonus: float
) -> Iterator[Reading]:
    """The reading with one more character, wherever a word's last segment splits to show one."""
    known = [alphabet.classes[char] for char in _PLACES if char in alphabet.classes]
    labels, segments = reading.labels, reading.segments
    scores = lattice.log_probs + lattice.span_scores[:, None]
    for at, label in enumerate(labels if known else ()):
        if alphabet.kinds[label] == MARK or labels[at + 1 : at + 2] not in ([], [SPACE]):
            continue
        letters = segments[max(at + 1 - _NEIGHBOURS, 0) : at + 1]
        for head, tail in _splits(lattice, segments[at]):
            added = known[scores[tail, known].argmax()]
            change = float(scores[head, label] + scores[tail, added] - scores[segments[at], label])
            if change > -_MOST_COST and _fits(lattice, letters, tail, alphabet.characters[added]):
                longer = [*labels[: at + 1], added, *labels[at + 1 :]]
                path = [*segments[:at], head, tail, *segments[at + 1 :]]
                score = reading.score + min(change, 0) + bonus
                yield Reading(alphabet.spell(longer), longer, path, score)


def _splits(lattice: Lattice, segment: int) -> Iterator[tuple[int, int]]:
    starts, ends = lattice.spans.T
    for head in np.flatnonzero(starts == starts[segment]):
        for tail in np.flatnonzero((starts == ends[head]) & (ends == ends[segment])):
            yield int(head), int(tail)


def _fits(lattice: Lattice, letters: list[int], segment: int, char: str) -> bool:
    rows = lattice.boxes(np.array([*letters, segment]))[:, 2:]
    baseline = np.median(rows[:-1, 1])
    place = (rows[-1] - baseline) / max(baseline - rows[:-1, 0].min(), 1)
    return bool(np.abs(place - _PLACES[char]).max() < _TOLERANCE)
