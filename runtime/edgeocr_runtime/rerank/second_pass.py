"""PhotoOCR's second pass: rescore the few best readings with signals too slow for the search."""

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.rerank.punctuation import PunctuationSearch
from edgeocr_runtime.rerank.shapes import Shapes

_SETTLED = 2.5  # nats of lead that the second pass hardly ever overturns
_CLOSE_CALL = 2.5  # nats; the shape model is asked only about readings this near the best
_LONE_DIGIT = 2.0  # nats; "0" and "1" stand alone more often than "O" and "l"


class SecondPass:
    def __init__(self, bundle: Bundle, language: Language | None) -> None:
        self._weights = bundle.settings.reranking
        self._words = language.words if language and self._weights.words else None
        self._shapes = Shapes.of(bundle) if self._weights.shape else None
        self._punctuation = PunctuationSearch(bundle.alphabet)

    def rerank(self, lattice: Lattice, readings: list[Reading], constrained: bool) -> list[Reading]:
        """Under constraints, the caller's own knowledge stands and no new text is proposed."""
        if constrained or not readings:
            return readings
        weights = self._weights
        if weights.punctuation:
            seen = {reading.text for reading in readings}
            for proposal in self._punctuation.proposals(
                lattice, readings[0], weights.punctuation - 1
            ):
                if proposal.text not in seen:
                    seen.add(proposal.text)
                    readings = [*readings, proposal]
        if len(readings) == 1 or readings[0].score - max(r.score for r in readings[1:]) > _SETTLED:
            return readings
        scores = [
            reading.score + _LONE_DIGIT * (reading.text in ("0", "1")) for reading in readings
        ]
        if self._words:
            scores = [
                score
                + weights.words
                * (self._words.log_score(r.text) + weights.word_offset * len(r.text))
                for score, r in zip(scores, readings, strict=True)
            ]
        close = [
            n
            for n, score in enumerate(scores)
            if score > max(scores) - _CLOSE_CALL and readings[n].text
        ]
        if self._shapes and len(close) > 1:
            misfits = self._shapes.misfits(lattice, [readings[n] for n in close])
            for n, misfit in zip(close, misfits, strict=True):
                scores[n] -= weights.shape * (misfit - min(misfits))
        order = sorted(range(len(readings)), key=lambda n: -scores[n])
        return [
            Reading(readings[n].text, readings[n].labels, readings[n].segments, scores[n])
            for n in order
        ]
