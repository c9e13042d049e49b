"""PhotoOCR's second pass: rescore the beam's few best readings with slower signals."""

from dataclasses import replace

import numpy as np

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.decode.decoders import BEAM_SUPPORTS
from edgeocr_runtime.decode.punctuation import with_punctuation
from edgeocr_runtime.decode.shapes import Shapes
from edgeocr_runtime.decode.word_model import log_score
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading

_CLOSE_CALL = 2.5  # nats; a greater lead is hardly ever overturned


class TwoPassDecoder:
    supports = BEAM_SUPPORTS

    def __init__(self, bundle: Bundle, language: Language | None) -> None:
        self._beam, self._alphabet = BeamDecoder(bundle, language), bundle.alphabet
        self._weights = bundle.settings["reranking"]
        self._words = language.words if language and self._weights["words"] else None
        self._shapes = Shapes.of(bundle) if self._weights["shape"] else None

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        """Under constraints, the caller's own knowledge stands."""
        readings = self._beam.decode(lattice, constraints)
        return readings if any(constraints) else self.rerank(lattice, readings)

    def rerank(self, lattice: Lattice, readings: list[Reading]) -> list[Reading]:
        if readings and (weight := self._weights["punctuation"]):
            texts = {reading.text for reading in readings}
            proposals = with_punctuation(self._alphabet, lattice, readings[0], weight - 1)
            readings = [*readings, *{p.text: p for p in proposals if p.text not in texts}.values()]
        if all(readings[0].score - other.score > _CLOSE_CALL for other in readings[1:]):
            return readings
        scores = np.array([reading.score + self._word_score(reading.text) for reading in readings])
        close = [n for n in np.flatnonzero(scores > scores.max() - _CLOSE_CALL) if readings[n].text]
        if self._shapes and len(close) > 1:
            misfits = [
                self._shapes.misfit(lattice.boxes(np.array(own.segments)), np.array(own.labels))
                for own in (readings[n] for n in close)
            ]
            scores[close] -= self._weights["shape"] * (np.array(misfits) - min(misfits))
        order = np.argsort(-scores, kind="stable")
        return [replace(readings[n], score=float(scores[n])) for n in order]

    def _word_score(self, text: str) -> float:
        if not self._words:
            return 0.0
        offset = self._weights["word_offset"] * len(text)
        return float(self._weights["words"] * (log_score(self._words, text) + offset))
