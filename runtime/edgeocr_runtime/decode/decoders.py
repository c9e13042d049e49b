"""The decoders by name, and the constraints that each can keep to."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.decode.crf import CrfDecoder
from edgeocr_runtime.decode.learned import LearnedDecoder
from edgeocr_runtime.decode.semimarkov import SemiMarkovDecoder
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading


class Decoder(Protocol):
    supports: tuple[str, ...]  # of "allow", "pattern", "words" and "lexicon"

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        """The best readings first. None at all if the constraints do not fit what is seen."""


DECODERS: dict[str, Callable[[Bundle, Language | None], Decoder]] = {
    "beam": BeamDecoder,
    "semi-markov": partial(SemiMarkovDecoder, vocabulary="mixed"),
    "semi-markov-open": partial(SemiMarkovDecoder, vocabulary="open"),
    "semi-markov-closed": partial(SemiMarkovDecoder, vocabulary="closed"),
    "crf": CrfDecoder,
    "learned": LearnedDecoder,
}


def make_decoder(name: str, bundle: Bundle, language: Language | None) -> Decoder:
    if not isinstance(name, str) or name not in DECODERS:
        raise InputError(f"decoder must be one of {', '.join(DECODERS)}, not {name!r}")
    return DECODERS[name](bundle, language)
