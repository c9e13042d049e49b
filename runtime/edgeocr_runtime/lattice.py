"""The seam between scorers and decoders."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.native import binding


@dataclass(frozen=True, slots=True)
class Lattice:
    """Every way to cut one strip into characters. A path runs from the first cut to the last."""

    cuts: NDArray[np.float32]  # (cuts,) x in strip pixels, ascending
    spans: NDArray[np.int32]  # (segments, 2) indices into cuts, sorted by end
    span_scores: NDArray[np.float32]  # (segments,) log odds of cutting just so
    log_probs: NDArray[np.float32]  # (segments, alphabet); class 0, noise, spells nothing
    ink_ends: NDArray[np.float32]  # (segments,) x where the glyph ends and the gap begins
    strip: NDArray[np.uint8]  # (STRIP_HEIGHT, width) that it was made from
    quick: bool = False  # made by a bundle's quick recognizer

    def standings(self, summed: bool = False) -> NDArray[np.float32]:
        """(segments, alphabet): each choice's log posterior if `summed`.

        Otherwise how far the best path through it lies behind the best of all.
        """
        return self.log_probs + binding.context_scores(self, summed)[:, None]

    def boxes(self, segments: NDArray[np.integer]) -> NDArray[np.int32]:
        """(n, 4): left, right, top and bottom of the glyph in each of some segments."""
        return binding.glyph_boxes(self, segments.tolist())


@dataclass(frozen=True, slots=True)
class Reading:
    """One text that a lattice can spell."""

    text: str
    labels: list[int]  # each character's class
    segments: list[int]  # and its segment, on the likeliest path
    score: float  # in nats, with the language terms
