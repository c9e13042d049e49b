"""Read one line: rectify, lattice, decode, rerank."""

from dataclasses import dataclass

import numpy as np

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock, Pace
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.decode.decoders import make_decoder
from edgeocr_runtime.decode.lookalikes import Lookalikes
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.rectify import STRIP_HEIGHT, Band, rectify
from edgeocr_runtime.rerank.confidence import (
    CLEAR_PRINT,
    Evidence,
    clearly_printed,
    gather_evidence,
    posteriors,
    shared_out,
)
from edgeocr_runtime.rerank.second_pass import SecondPass
from edgeocr_runtime.result.model import Alternative, Char, Line, Word, as_quads
from edgeocr_runtime.score.scorers import make_scorer

_CLEAR_BAND, _SURE_BAND = 0.7, 0.8
_SURE_SENSE = 0.8  # the detector is seldom wrong about which way up a line is, above this
_WIDER = 1.35
_CALL_COST = 60  # a line's fixed cost, in strip pixels


@dataclass(frozen=True, slots=True)
class Attempt:
    """One look at a line, and what it showed."""

    band: Band
    lattice: Lattice
    line: Line
    evidence: list[Evidence]  # for each word

    @property
    def merit(self) -> float:
        """The number of characters expected to be in right words."""
        return sum([word.confidence * len(word.chars) for word in self.line.words])

    @property
    def sparse(self) -> bool:
        """Whether so few characters were read that most of the line must have been missed."""
        return self.band.length > (1.6 * len(self.line.text) + 1.2) * self.band.height


class Recognizer:
    def __init__(self, bundle: Bundle, language: Language | None, decoder: str) -> None:
        self._language, self._settings = language, bundle.settings
        self._scorer = make_scorer(bundle)
        self.decoder = make_decoder(decoder, bundle, language)
        self._second_pass = SecondPass(bundle, language)
        self._lookalikes = Lookalikes(bundle.alphabet)
        self._paces = {False: Pace(), True: Pace()}  # free and constrained

    def cost(self, band: Band, constraints: Constraints) -> float:
        """Milliseconds that one attempt should take at most."""
        work = self._work(band)
        return self._paces[constraints.strict].predict(work) or 2 * self._paces[False].predict(work)

    def read(self, pixels: Pixels, band: Band, constraints: Constraints, clock: Clock) -> Attempt:
        """A doubtful line gets further looks: the other way up, then wider."""
        judging, best = self._settings.judging, self.attempt(pixels, band, constraints, clock)
        if best.line.confidence >= judging.doubtful and not best.sparse:
            return best
        if constraints.strict and not best.line.words:
            seen = self.interpret(best.lattice, band, pixels.size, FREE, clock).line
            if seen.confidence >= judging.hopeless:  # it says something else: a worse look may lie
                return best
        # The networks are trained to read nothing in text that is upside down.
        blank = best.sparse or best.line.confidence < judging.hopeless / 2
        blank = blank and (band.score or 1) > _SURE_BAND
        if (band.sense < _SURE_SENSE or blank) and clock.allows(self.cost(band, constraints)):
            turned = self.attempt(pixels, band.turned(), constraints, clock)
            best = turned if turned.merit > (1 + band.sense) * best.merit + band.sense else best
        hopeless = 0 if band.score is None else judging.hopeless
        worth_widening = hopeless <= best.line.confidence < judging.doubtful
        if worth_widening and clock.allows(_WIDER * self.cost(band, constraints)):
            wider = self.attempt(pixels, best.band, constraints, clock, _WIDER)
            best = wider if wider.line.confidence > best.line.confidence else best
        return best

    def attempt(
        self, pixels: Pixels, band: Band, constraints: Constraints, clock: Clock, stretch: float = 1
    ) -> Attempt:
        with self._paces[constraints.strict].measure(stretch * self._work(band)):
            with clock.stage("rectify"):
                strip = rectify(pixels, band, self._loosen(band), stretch)
            with clock.stage("lattice"):
                lattice = self._scorer.score(strip, thorough=constraints.strict)
            return self.interpret(lattice, band, pixels.size, constraints, clock)

    def interpret(
        self,
        lattice: Lattice,
        band: Band,
        size: tuple[int, int],
        constraints: Constraints,
        clock: Clock,
    ) -> Attempt:
        with clock.stage("decode"):
            if constraints.strict:
                lattice = self._lookalikes.shared(lattice)
            readings = self.decoder.decode(lattice, constraints)
        with clock.stage("rerank"):
            readings = self._second_pass.rerank(lattice, readings, constraints is not FREE)
            if not readings or not readings[0].text:
                return Attempt(band, lattice, Line(), [])
            evidence = gather_evidence(
                lattice, readings, band.score, self._language, constraints.prescribed
            )
            corners = np.minimum(np.maximum(_corners(band, lattice, readings[0]), 0), size)
            return Attempt(
                band, lattice, self._line(lattice, readings, evidence, corners, band), evidence
            )

    def _work(self, band: Band) -> float:
        return _CALL_COST + STRIP_HEIGHT * band.length / (band.height * self._loosen(band))

    def _loosen(self, band: Band) -> float:
        return 1.0 if band.score is None else self._settings.detection.strip_height

    def _line(
        self,
        lattice: Lattice,
        readings: list[Reading],
        evidence: list[Evidence],
        corners: np.ndarray,
        band: Band,
    ) -> Line:
        text, quads, words = readings[0].text, as_quads(corners), []
        confidences = [word.confidence(self._settings.judging.confidence) for word in evidence]
        if min(confidences) < CLEAR_PRINT and (band.score or 1) > _CLEAR_BAND:
            clear = clearly_printed(self._lookalikes.shared(lattice), readings[0], evidence)
            confidences = [
                max(c, CLEAR_PRINT * sharp) for c, sharp in zip(confidences, clear, strict=True)
            ]
        for word, confidence in zip(evidence, confidences, strict=True):
            sure_of = enumerate(shared_out(confidence, word.doubts), word.start)
            chars = [Char(text[at], quads[at], own) for at, own in sure_of]
            words.append(Word(tuple(chars)))
        shares, sure = posteriors(readings), Line(tuple(words)).confidence
        alternatives = [
            Alternative(reading.text, round(min(share, sure * share / shares[0]), 5))
            for reading, share in zip(readings[1:], shares[1:], strict=True)
            if reading.text
        ]
        return Line(tuple(words), tuple(alternatives))


def _corners(band: Band, lattice: Lattice, reading: Reading) -> np.ndarray:
    """(characters, 4, 2) in the frame."""
    lefts = lattice.cuts[lattice.spans[reading.segments, 0]]
    sides = np.stack([lefts, lattice.ink_ends[reading.segments]], axis=1) / lattice.strip.shape[1]
    return band.edges(sides)[:, [0, 1, 1, 0], [0, 0, 1, 1]]
