"""The seam between scorers and decoders."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, slots=True)
class Lattice:
    """Every way to cut one strip into characters. A path runs from the first cut to the last."""

    cuts: NDArray[np.float32]  # (cuts,) x in strip pixels, ascending
    spans: NDArray[np.int32]  # (segments, 2) indices into cuts, sorted by end
    span_scores: NDArray[np.float32]  # (segments,) log odds of cutting just so
    log_probs: NDArray[np.float32]  # (segments, alphabet); class 0, noise, spells nothing
    ink_ends: NDArray[np.float32]  # (segments,) x where the glyph ends and the gap begins

    def between(self, first: int, last: int) -> tuple["Lattice", NDArray[np.intp]]:
        """The part from one cut to another, and the indices of its segments here."""
        kept = np.flatnonzero((self.spans[:, 0] >= first) & (self.spans[:, 1] <= last))
        parts = self.span_scores[kept], self.log_probs[kept], self.ink_ends[kept]
        return Lattice(self.cuts[first : last + 1], self.spans[kept] - first, *parts), kept


@dataclass(frozen=True, slots=True)
class Reading:
    """One text that a lattice can spell."""

    text: str
    labels: list[int]  # each character's class
    segments: list[int]  # and its segment, on the likeliest path
    score: float  # in nats, with the language terms
