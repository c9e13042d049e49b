"""The `hog` scorer, PhotoOCR's own: over-segment, then classify each segment by its gradients."""

from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import SPACE
from edgeocr_runtime.binarize.mrf import mrf
from edgeocr_runtime.binarize.thresholds import Mask, dark_on_light, niblack
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.native import binding, glyphs
from edgeocr_runtime.network import Network
from edgeocr_runtime.score.oversegment import (
    WINDOW_STRIDE,
    Binarizer,
    cut_positions,
    window_features,
)

Floats = NDArray[np.float32]

_WIDEST_SEGMENT = 46  # pixels
_MOST_CUTS_SPANNED = 7
_SPACE_LEAD = 2.5  # nats; a space competes with every way in which its neighbours can swallow it
_CUT_WEIGHT = 0.3  # of the window classifier's opinion, in a segment's score


@dataclass(frozen=True, slots=True)
class Segments:
    """A strip, over-segmented."""

    strip: Bytes  # normalized, and dark on light
    cuts: NDArray[np.int32]
    spans: NDArray[np.int32]
    span_scores: Floats

    def lattice(self, probabilities: Floats) -> Lattice:
        """The classifier's last class is PhotoOCR's noise, a wrong cut, which no path may take."""
        cuts, log_probs = (
            self.cuts.astype(np.float32),
            np.log(probabilities[:, :-1] + np.float32(1e-9)),
        )
        log_probs[:, SPACE] += _SPACE_LEAD
        return Lattice(
            cuts, self.spans, self.span_scores, log_probs, cuts[self.spans[:, 1]], self.strip
        )


def prepared(strip: Bytes) -> Bytes:
    return binding.normalize(dark_on_light(strip))


def oversegment(
    strip: Bytes, cut_chances: Callable[[Floats], Floats], binarizer: Binarizer = niblack
) -> Segments:
    strip = prepared(strip)
    ink = niblack(strip)
    chances = cut_chances(window_features(strip, ink))
    cuts = cut_positions(ink if binarizer is niblack else binarizer(strip), chances)
    ends = np.repeat(np.arange(len(cuts)), _MOST_CUTS_SPANNED)
    starts = ends - np.tile(np.arange(1, _MOST_CUTS_SPANNED + 1), len(cuts))
    kept = (starts >= 0) & (
        (cuts[ends] - cuts[starts.clip(0)] <= _WIDEST_SEGMENT) | (ends == starts + 1)
    )
    starts, ends = starts[kept], ends[kept]
    own = chances[cuts // WINDOW_STRIDE].clip(0.05, 0.95)
    passed = np.log1p(-own).cumsum()
    scores = _CUT_WEIGHT * (np.log(own[starts]) * (starts > 0) + passed[ends - 1] - passed[starts])
    return Segments(
        strip, cuts, np.stack([starts, ends], axis=1).astype(np.int32), scores.astype("f4")
    )


class HogScorer:
    def __init__(self, bundle: Bundle, cuts_from_mrf: bool = False) -> None:
        self._segmenter = Network.classifier(bundle, "segmenter.onnx")
        self._characters = Network.classifier(bundle, "characters.onnx")
        self._binarizer = _grey_mrf if cuts_from_mrf else niblack
        self._classes, self._folder = len(bundle.alphabet), bundle.folder

    def segments(self, strip: Bytes) -> Segments:
        return oversegment(
            strip, lambda windows: self._segmenter(windows)["probabilities"][:, 1], self._binarizer
        )

    def score(self, strip: Bytes) -> Lattice:
        found = self.segments(strip)
        features = glyphs.hog_features(found.strip, found.cuts[found.spans])
        probabilities = self._characters(features)["probabilities"]
        if probabilities.shape[1] != self._classes + 1:
            raise ModelError(f"the alphabet of {self._folder} does not fit its networks")
        return found.lattice(probabilities)


def _grey_mrf(strip: Bytes) -> Mask:
    return mrf(np.asarray(cv2.cvtColor(strip, cv2.COLOR_GRAY2BGR), np.uint8))
