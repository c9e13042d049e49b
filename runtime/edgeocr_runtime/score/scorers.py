"""The scorers by name."""

from typing import Protocol

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.score.conv import QUICK_PREFIX, ConvScorer


class Scorer(Protocol):
    def score(self, strip: Bytes, thorough: bool = False) -> Lattice:
        """`thorough` asks for unlikely cuts too, which a constraint may need."""


def make_scorer(bundle: Bundle) -> Scorer:
    if bundle.scorer == "conv":
        return ConvScorer(bundle)
    if bundle.scorer not in ("hog", "hog-mrf"):
        raise ModelError(f"{bundle.folder} needs the scorer {bundle.scorer!r}, which is unknown")
    from edgeocr_runtime.score.hog import HogScorer  # here, so that the default starts sooner

    return HogScorer(bundle, cuts_from_mrf=bundle.scorer == "hog-mrf")


def make_quick_scorer(bundle: Bundle) -> Scorer | None:
    has_one = bundle.scorer == "conv" and f"{QUICK_PREFIX}segmenter.onnx" in bundle.checksums
    return ConvScorer(bundle, quick=True) if has_one else None
