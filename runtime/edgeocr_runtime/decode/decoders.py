"""The decoders by name, and the constraints that each can keep to."""

from importlib import import_module
from typing import Protocol

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading

BEAM_SUPPORTS = ("allow", "pattern", "words", "lexicon")


class Decoder(Protocol):
    supports: tuple[str, ...]  # of the beam's

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        """The best readings first. None at all if the constraints do not fit what is seen."""


# Each one's module, class and further arguments. Only the one in use is imported.
DECODERS: dict[str, tuple[str, ...]] = {
    "beam": (),
    "two-pass": ("two_pass", "TwoPassDecoder"),
    "semi-markov": ("semimarkov", "SemiMarkovDecoder", "mixed"),
    "semi-markov-open": ("semimarkov", "SemiMarkovDecoder", "open"),
    "semi-markov-closed": ("semimarkov", "SemiMarkovDecoder", "closed"),
    "crf": ("crf", "CrfDecoder"),
    "learned": ("learned", "LearnedDecoder"),
}


def make_decoder(name: str, bundle: Bundle, language: Language | None) -> Decoder | None:
    """None for the beam, which is the engine's own."""
    if not isinstance(name, str) or name not in DECODERS:
        raise InputError(f"decoder must be one of {', '.join(DECODERS)}, not {name!r}")
    if not DECODERS[name]:
        return None
    module, kind, *arguments = DECODERS[name]
    make = getattr(import_module(f"edgeocr_runtime.decode.{module}"), kind)
    decoder: Decoder = make(bundle, language, *arguments)
    return decoder
