"""Read one line: rectify, lattice, decode, rerank."""

from collections import Counter

from edgeocr_runtime.attempt import Attempt
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock, Pace
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.decode.decoders import make_decoder
from edgeocr_runtime.decode.lookalikes import Lookalikes
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.rectify import STRIP_HEIGHT, Band, rectify
from edgeocr_runtime.rerank.confidence import make_judge
from edgeocr_runtime.rerank.second_pass import SecondPass
from edgeocr_runtime.score.scorers import make_scorer

_SURE_BAND = 0.8
_SURE_SENSE = 0.8  # the detector is seldom wrong about which way up a line is, above this
_PLAIN_CROP = 0.6  # confidence at which a crop plainly says something
_CROP_LOOKS = ((1.4, 1), (1, 0.82), (0.75, 1), (1, 1.2), (1.3, 0.7))  # stretch and looseness
_LATER_PROOF = 1.5  # times the votes are needed to stop, since looks repeat each other's mistakes
_CALL_COST = 60  # a line's fixed cost, in strip pixels


class Recognizer:
    def __init__(self, bundle: Bundle, language: Language | None, decoder: str) -> None:
        self._settings, self._judge = bundle.settings, make_judge(bundle, language)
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
        """A doubtful line gets further looks: the other way up, then in other shapes."""
        judging, best = self._settings.judging, self.attempt(pixels, band, constraints, clock)
        cropped = band.score is None
        doubtful = judging.doubtful_crop if cropped else judging.doubtful
        if best.confidence >= doubtful and not best.sparse:
            return best
        if constraints.strict and not best.text:
            seen = self.interpret(best.lattice, band, pixels.size, FREE, clock)
            if seen.confidence >= (_PLAIN_CROP if cropped else judging.hopeless):
                return best  # it says something else, and a worse look may lie
        # The networks are trained to read nothing in text that is upside down.
        blank = best.sparse or best.confidence < judging.hopeless / 2
        blank = blank and (band.score or 1) > _SURE_BAND
        if (band.sense < _SURE_SENSE or blank) and clock.allows(self.cost(band, constraints)):
            turned = self.attempt(pixels, band.turned(), constraints, clock)
            best = turned if turned.merit > (1 + band.sense) * best.merit + band.sense else best
        if cropped:
            return self._by_vote(pixels, best, constraints, clock)
        stretch = self._settings.detection.second_stretch
        worth_widening = judging.hopeless <= best.confidence < doubtful
        if worth_widening and clock.allows(stretch * self.cost(band, constraints)):
            wider = self.attempt(pixels, best.band, constraints, clock, stretch)
            best = wider if wider.confidence > best.confidence else best
        return best

    def attempt(
        self,
        pixels: Pixels,
        band: Band,
        constraints: Constraints,
        clock: Clock,
        stretch: float = 1,
        loosen: float = 1,
    ) -> Attempt:
        with self._paces[constraints.strict].measure(stretch / loosen * self._work(band)):
            with clock.stage("rectify"):
                shape = loosen * self._loosen(band), stretch * self._squeeze(band)
                strip = rectify(pixels, band, *shape)
            with clock.stage("lattice"):
                lattice = self._scorer.score(strip, thorough=constraints.strict)
            return self.interpret(lattice, band, pixels.size, constraints, clock)

    def _by_vote(
        self, pixels: Pixels, first: Attempt, constraints: Constraints, clock: Clock
    ) -> Attempt:
        """Nobody knows how tightly a caller crops, so each further look assumes another way."""
        attempts, votes = [first], Counter(first.votes())
        enough = self._settings.judging.doubtful_crop
        for shape in _CROP_LOOKS:
            if max(votes.values(), default=0) >= enough * (_LATER_PROOF if attempts[1:] else 1):
                break
            attempts.append(self.attempt(pixels, first.band, constraints, clock, *shape))
            votes.update(attempts[-1].votes())
        return max(attempts, key=lambda attempt: (votes[attempt.text], attempt.confidence))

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
                return Attempt(band, lattice)
            score = -1 if band.score is None else band.score
            weighed = self._judge.weigh(
                lattice,
                readings,
                band.ribs,
                size,
                score,
                constraints.prescribed,
                constraints.strict,
            )
            return Attempt(band, lattice, [reading.text for reading in readings], *weighed)

    def _work(self, band: Band) -> float:
        return _CALL_COST + STRIP_HEIGHT * self._squeeze(band) * band.length / (
            band.height * self._loosen(band)
        )

    def _squeeze(self, band: Band) -> float:
        return 1.0 if band.score is None else self._settings.detection.squeeze

    def _loosen(self, band: Band) -> float:
        return 1.0 if band.score is None else self._settings.detection.strip_height
