"""Glyphs that only context tells apart. A constraint is such context."""

from dataclasses import replace

import numpy as np

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.lattice import Lattice

# Each group, and the nats that it costs to read one member as another.
_GROUPS = (
    ("0Oo", 0.7),
    ("1Il|", 0.7),
    *((letter + letter.upper(), 1.5) for letter in "csuvwxz"),
    ("5S", 4.5),
    ("8B", 4.5),
    ("2Z", 4.5),
)


class Lookalikes:
    def __init__(self, alphabet: Alphabet) -> None:
        groups = [
            ([alphabet.classes[char] for char in (chars * 4)[:4]], cost)
            for chars, cost in _GROUPS
            if all(char in alphabet.classes for char in chars)
        ]
        self._members = np.array([members for members, _ in groups], np.intp).reshape(-1, 4)
        self._costs = np.array([cost for _, cost in groups], np.float32)[:, None]

    def shared(self, lattice: Lattice) -> Lattice:
        """Raise each class to nearly the odds of the best one that looks like it."""
        own = lattice.log_probs[:, self._members]
        raised = np.maximum(own, own.max(axis=2, keepdims=True) - self._costs)
        log_probs = lattice.log_probs.copy()
        for members, scores in zip(self._members, raised.swapaxes(0, 1), strict=True):
            log_probs[:, members] = np.maximum(log_probs[:, members], scores)  # "S" is in two
        return replace(lattice, log_probs=log_probs)
