"""The engine's beam search, on lattices that Python holds."""

import os

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.constraints.wordlist import compile_words
from edgeocr_runtime.host import Host
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native import binding

MOST_READINGS = 6


class BeamDecoder:
    """It loads no network."""

    def __init__(self, bundle: Bundle, language: Language | None) -> None:
        host = Host(bundle, language, has_networks=False)
        self.native = binding.Reader(host, os.fsencode(host.pack_name), 1)

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        return [Reading(*parts) for parts in binding.decode(self.native, lattice, constraints)]

    def align(
        self, lattice: Lattice, text: str, allow: binding.Constraint | None = None
    ) -> Reading | None:
        """Where the characters of a known text lie, in any case. None if it is not there."""
        if not text.strip():
            return None
        entry = Constraints(allow, lexicon=compile_words(self.native, "lexicon", [text]))
        found = (Reading(*parts) for parts in binding.align(self.native, lattice, entry))
        return next((reading for reading in found if len(reading.text) == len(text)), None)
