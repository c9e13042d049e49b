"""The `conv` scorer: one pass of the segmenter over a strip, shared by all its segments."""

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import NOISE
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.native import segments
from edgeocr_runtime.network import Network
from edgeocr_runtime.rectify import COLUMN_WIDTH, STRIP_MARGIN, network_input

_THOROUGH_EXTRA = 3.0  # nats; a constraint may need cuts that a free reading would not


class ConvScorer:
    def __init__(self, bundle: Bundle) -> None:
        self._segmenter = Network(bundle, "segmenter.onnx", ["features", "tags"])
        self._characters = Network(bundle, "characters.onnx", ["log_probs"])
        self._classes, self._decoding = len(bundle.alphabet), bundle.settings.decoding
        self._folder = bundle.folder

    def score(self, strip: NDArray[np.uint8], thorough: bool = False) -> Lattice:
        features, tags = self._segmenter(network_input(strip))
        extra = _THOROUGH_EXTRA * thorough
        columns, spans, span_scores, ink_ends = segments.propose(
            tags[0, 0],
            self._decoding.least_cut_logit - extra,
            self._decoding.cut_margin + 2 * extra,
            self._decoding.shared_start,
        )
        # A span from the first cut is the blank before the text.
        log_probs = np.full((len(spans), self._classes), -np.inf, np.float32)
        log_probs[:, NOISE] = 0
        glyphs = spans[:, 0] > 0
        if glyphs.any():
            (scores,) = self._characters(segments.pool(features[0, 0], columns[spans[glyphs]]))
            if scores.shape[1] != self._classes:
                raise ModelError(f"the alphabet of {self._folder} does not fit its networks")
            log_probs[glyphs] = scores
        cuts, ends = _strip_x(columns + 0.25), _strip_x(ink_ends + 0.25)
        return Lattice(cuts, spans, span_scores, log_probs, ends, strip)


def _strip_x(columns: NDArray[np.number]) -> NDArray[np.float32]:
    return np.asarray(columns * COLUMN_WIDTH - STRIP_MARGIN, np.float32)
