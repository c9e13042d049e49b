"""PhotoOCR's punctuation search: look again after each word, now that its scale is known."""

import numpy as np

from edgeocr_runtime.alphabet import MARK, SPACE, Alphabet
from edgeocr_runtime.lattice import Lattice, Reading

# Where each mark's top and bottom lie, in letter heights below the baseline.
_PLACES = {
    ".": (-0.2, 0.0),
    ",": (-0.2, 0.2),
    ":": (-0.7, 0.0),
    "!": (-1.0, 0.0),
    "'": (-1.0, -0.6),
}
_TOLERANCE = 0.2
_MOST_COST = 6.0  # nats by sight


class PunctuationSearch:
    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._places = {
            alphabet.classes[c]: place for c, place in _PLACES.items() if c in alphabet.classes
        }
        self._marks = list(self._places)

    def proposals(self, lattice: Lattice, reading: Reading, bonus: float) -> list[Reading]:
        """The reading with one more mark, wherever a word's last segment splits to show one."""
        labels, segments, found = reading.labels, reading.segments, []
        for at, label in enumerate(labels if self._marks else ()):
            if self._alphabet.kinds[label] == MARK or labels[at + 1 : at + 2] not in ([], [SPACE]):
                continue
            for letter, tail in _splits(lattice, segments[at]):
                mark = self._marks[int(lattice.log_probs[tail, self._marks].argmax())]
                change = _sight(lattice, letter, label) + _sight(lattice, tail, mark)
                change -= _sight(lattice, segments[at], label)
                if change > -_MOST_COST and self._in_place(
                    lattice, segments[max(at - 3, 0) : at + 1], tail, mark
                ):
                    longer = [*labels[: at + 1], mark, *labels[at + 1 :]]
                    path = [*segments[:at], letter, tail, *segments[at + 1 :]]
                    score = reading.score + min(change, 0.0) + bonus
                    found.append(Reading(self._alphabet.spell(longer), longer, path, score))
        return found

    def _in_place(self, lattice: Lattice, letters: list[int], segment: int, mark: int) -> bool:
        rows = lattice.boxes(np.array([*letters, segment]))[:, 2:]
        baseline = np.median(rows[:-1, 1])
        place = (rows[-1] - baseline) / max(baseline - rows[:-1, 0].min(), 1)
        return bool(np.abs(place - self._places[mark]).max() < _TOLERANCE)


def _splits(lattice: Lattice, segment: int) -> list[tuple[int, int]]:
    start, end = lattice.spans[segment].tolist()
    if end - start < 2:
        return []
    low, high = np.searchsorted(lattice.spans[:, 1], [start + 1, end + 1]).tolist()
    index = {(a, b): n for n, (a, b) in enumerate(lattice.spans[low:high].tolist(), low)}
    return [
        (index[start, cut], index[cut, end])
        for cut in range(start + 1, end)
        if (start, cut) in index and (cut, end) in index
    ]


def _sight(lattice: Lattice, segment: int, label: int) -> float:
    return float(lattice.span_scores[segment] + lattice.log_probs[segment, label])
