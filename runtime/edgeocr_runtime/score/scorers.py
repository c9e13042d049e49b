"""The scorers by name."""

from collections.abc import Callable
from typing import Protocol

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.score.conv import ConvScorer
from edgeocr_runtime.score.hog import HogScorer


class Scorer(Protocol):
    def score(self, strip: Bytes, thorough: bool = False) -> Lattice:
        """`thorough` asks for unlikely cuts too, which a constraint may need."""


_SCORERS: dict[str, Callable[[Bundle], Scorer]] = {
    "conv": ConvScorer,
    "hog": HogScorer,
    "hog-mrf": lambda bundle: HogScorer(bundle, cuts_from_mrf=True),
}


def make_scorer(bundle: Bundle) -> Scorer:
    if bundle.scorer not in _SCORERS:
        raise ModelError(f"{bundle.folder} needs the scorer {bundle.scorer!r}, which is unknown")
    return _SCORERS[bundle.scorer](bundle)
