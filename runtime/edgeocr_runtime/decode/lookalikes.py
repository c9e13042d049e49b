"""Glyphs that only context tells apart. A constraint is such context."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.lattice import Lattice

# Each group, and the nats that it costs to read one member as another.
_GROUPS = (
    ("0Oo", 0.7),
    ("1Il|", 0.7),
    *((letter + letter.upper(), 1.5) for letter in "cksuvwxzp"),
    ("5S", 4.5),
    ("8B", 4.5),
    ("2Z", 4.5),
)


def memberships(alphabet: Alphabet) -> NDArray[np.int32]:
    """(n, 2): a class, and a group that it is in."""
    groups = enumerate(chars for chars, _ in _GROUPS)
    pairs = [
        (alphabet.classes[c], n) for n, chars in groups for c in chars if c in alphabet.classes
    ]
    return np.array(pairs, np.int32).reshape(-1, 2)


class Lookalikes:
    def __init__(self, alphabet: Alphabet) -> None:
        self._costs = np.full((len(_GROUPS), len(alphabet)), np.inf, np.float32)
        for row, (chars, cost) in zip(self._costs, _GROUPS, strict=True):
            row[[alphabet.classes[char] for char in chars if char in alphabet.classes]] = cost
        self._classes = np.flatnonzero(np.isfinite(self._costs).any(axis=0))
        self._costs = self._costs[:, self._classes]
        self._members = np.isfinite(self._costs).astype(np.float32).T  # (classes, groups)
        self._shares = np.exp(-self._costs)

    def shared(self, lattice: Lattice, allowed: bytes | None = None) -> Lattice:
        """Give each class part of its group's odds, and the group's best member all of them.

        If the only constraint is that some classes are `allowed`, those keep their own odds, and
        share only what the others had.
        """
        if not len(self._classes):
            return lattice
        odds = np.exp(lattice.log_probs[:, self._classes])
        if allowed is None:
            totals = odds @ self._members
            raised = np.maximum(odds, totals @ self._shares)
            best = odds.argmax(axis=1)
            raised[np.arange(len(odds)), best] = (totals * self._members[best]).max(axis=1)
        else:
            barred = np.frombuffer(allowed, np.uint8)[self._classes] == 0
            raised = np.minimum(
                odds + ~barred * ((odds * barred) @ self._members @ self._shares), 1
            )
        log_probs = lattice.log_probs.copy()
        log_probs[:, self._classes] = np.log(raised + np.float32(1e-30))
        return replace(lattice, log_probs=log_probs)
