"""The seam between scorers and decoders."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.native.glyphs import glyph_boxes
from edgeocr_runtime.native.marginals import context_scores


@dataclass(frozen=True, slots=True)
class Lattice:
    """Every way to cut one strip into characters. A path runs from the first cut to the last."""

    cuts: NDArray[np.float32]  # (cuts,) x in strip pixels, ascending
    spans: NDArray[np.int32]  # (segments, 2) indices into cuts, sorted by end
    span_scores: NDArray[np.float32]  # (segments,) log odds of cutting just so
    log_probs: NDArray[np.float32]  # (segments, alphabet); class 0, noise, spells nothing
    ink_ends: NDArray[np.float32]  # (segments,) x where the glyph ends and the gap begins
    strip: NDArray[np.uint8]  # (STRIP_HEIGHT, width) that it was made from
    foreign: NDArray[np.float32] | None = None  # (columns,) the logit of text that is not ours
    quick: bool = False  # made by a bundle's quick recognizer

    def standings(self, summed: bool = False) -> NDArray[np.float32]:
        """(segments, alphabet): each choice's log posterior if `summed`.

        Otherwise how far the best path through it lies behind the best of all.
        """
        context = context_scores(self.spans, self.span_scores, self.log_probs, summed)
        return self.log_probs + context[:, None]

    def boxes(self, segments: NDArray[np.integer]) -> NDArray[np.int32]:
        """(n, 4): left, right, top and bottom of the glyph in each of some segments."""
        return glyph_boxes(self.strip, self.cuts[self.spans[segments, 0]], self.ink_ends[segments])

    def between(self, first: int, last: int) -> tuple["Lattice", NDArray[np.intp]]:
        """The part from one cut to another, and the indices of its segments here."""
        kept = np.flatnonzero((self.spans[:, 0] >= first) & (self.spans[:, 1] <= last))
        parts = self.span_scores[kept], self.log_probs[kept], self.ink_ends[kept], self.strip
        return Lattice(self.cuts[first : last + 1], self.spans[kept] - first, *parts), kept


@dataclass(slots=True)  # a frozen one is slower to make
class Reading:
    """One text that a lattice can spell."""

    text: str
    labels: list[int]  # each character's class
    segments: list[int]  # and its segment, on the likeliest path
    score: float  # in nats, with the language terms
