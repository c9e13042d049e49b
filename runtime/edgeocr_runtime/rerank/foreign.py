"""Leave out what the segmenter tags as not ours: other scripts, and mirrored or inverted text."""

import re
from dataclasses import replace

import numpy as np

from edgeocr_runtime.alphabet import NOISE, SPACE
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.rectify import COLUMN_WIDTH, STRIP_MARGIN

_CONTAGION = 0.25  # of the threshold, that a word needs in a line which is mostly foreign


def without_foreign_words(lattice: Lattice, reading: Reading, threshold: float) -> Lattice | None:
    """A lattice in which those words of the reading can only be noise. None if it has none."""
    if lattice.foreign is None or lattice.foreign.max() < -1:
        return None
    chances = 1 / (1 + np.exp(-lattice.foreign.clip(-20, 20)))
    starts = lattice.cuts[lattice.spans[:, 0]]

    def mean_between(left: float, right: float) -> float:
        first, last = (max(int(x + STRIP_MARGIN) // COLUMN_WIDTH, 0) for x in (left, right))
        return float(chances[min(first, len(chances) - 1) : max(last, first + 1)].mean())

    words = [
        (starts[reading.segments[word.start()]], lattice.ink_ends[reading.segments[word.end() - 1]])
        for word in re.finditer(r"\S+", reading.text)
    ]
    if mean_between(0, lattice.strip.shape[1]) > threshold:
        threshold *= _CONTAGION
    silenced = np.zeros(len(starts), bool)
    for left, right in words:
        if mean_between(left, right) > threshold:
            silenced |= (left - 2 * COLUMN_WIDTH <= starts) & (starts < right)
    if not silenced.any():
        return None
    log_probs = lattice.log_probs.copy()
    log_probs[silenced, SPACE + 1 :] = -np.inf
    log_probs[silenced, NOISE] = np.log1p(-np.exp(log_probs[silenced, SPACE]).clip(max=0.999))
    return replace(lattice, log_probs=log_probs)
