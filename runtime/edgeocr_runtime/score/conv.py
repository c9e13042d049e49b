"""The `conv` scorer: one pass of the segmenter over a strip, shared by all its segments."""

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.native import segments
from edgeocr_runtime.network import Network
from edgeocr_runtime.rectify import COLUMN_WIDTH, STRIP_MARGIN, network_input

QUICK_PREFIX = "quick-"  # of the files of a bundle's second recognizer
_THOROUGH_EXTRA = 3.0  # nats; a constraint may need cuts that a free reading would not


class ConvScorer:
    def __init__(self, bundle: Bundle, quick: bool = False) -> None:
        prefix, self._quick = QUICK_PREFIX * quick, quick
        outputs = ["features", "tags"]
        self._segmenter = Network(bundle, f"{prefix}segmenter.onnx", outputs, optional=("foreign",))
        self._characters = Network(bundle, f"{prefix}characters.onnx", ["log_probs"])
        self._classes, self._decoding = len(bundle.alphabet), bundle.settings.decoding
        self._folder = bundle.folder

    def score(self, strip: NDArray[np.uint8], thorough: bool = False) -> Lattice:
        features, tags, *foreign = self._segmenter(network_input(strip))
        extra = _THOROUGH_EXTRA * thorough
        columns, spans, span_scores, ink_ends = segments.propose(
            tags[0, 0],
            self._decoding.least_cut_logit - extra,
            self._decoding.cut_margin + 2 * extra,
            self._decoding.shared_start,
        )
        (log_probs,) = self._characters(segments.pool(features[0, 0], columns, spans))
        if log_probs.shape != (len(spans), self._classes):
            raise ModelError(f"the alphabet of {self._folder} does not fit its networks")
        segments.silence(spans, log_probs)
        cuts, ends = _strip_x(columns), _strip_x(ink_ends)
        tagged = foreign[0].ravel() if foreign else None
        return Lattice(cuts, spans, span_scores, log_probs, ends, strip, tagged, self._quick)


def _strip_x(columns: NDArray[np.int32]) -> NDArray[np.float32]:
    """A quarter of the way into each column."""
    return segments.places(columns, COLUMN_WIDTH, COLUMN_WIDTH / 4 - STRIP_MARGIN)
