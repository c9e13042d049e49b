"""The scorers by name."""

from typing import Protocol

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.lattice import Lattice


class Scorer(Protocol):
    def score(self, strip: Bytes) -> Lattice: ...


def make_scorer(bundle: Bundle) -> Scorer | None:
    """None for `conv`, which is the engine's own."""
    if bundle.scorer == "conv":
        return None
    if bundle.scorer not in ("hog", "hog-mrf"):
        raise ModelError(f"{bundle.folder} needs the scorer {bundle.scorer!r}, which is unknown")
    from edgeocr_runtime.score.hog import HogScorer  # here, so that the default starts sooner

    return HogScorer(bundle, cuts_from_mrf=bundle.scorer == "hog-mrf")
