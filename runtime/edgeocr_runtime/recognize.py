"""Read one line: rectify, lattice, decode, rerank."""

from collections import Counter
from typing import NamedTuple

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
_AGREED = 1.05  # votes for one text at which further looks stop
_CALL_COST = 60  # a line's fixed cost, in strip pixels


class _CropPlan(NamedTuple):
    looks: tuple[tuple[float, float], ...]  # each one's stretch and looseness
    sure: float  # confidence at which the first is enough
    upright: float  # and below which the crop may be upside down


_QUICK = _CropPlan(((0.76, 0.92), (1.2, 1)), 0.48, 0.03)
# With constraints to go by, even a bad blur can be read.
_THOROUGH = _CropPlan(((1, 1), (1.4, 1), (1, 0.82), (0.75, 1), (1, 1.2), (1.3, 0.7)), 0.7, 0.2)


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
        """A doubtful line gets further looks: the other way up, then wider."""
        if band.score is None:
            return self._read_crop(pixels, band, constraints, clock)
        judging, best = self._settings.judging, self.attempt(pixels, band, constraints, clock)
        if best.confidence >= judging.doubtful and not best.sparse:
            return best
        if self._says_otherwise(best, pixels, constraints, clock, judging.hopeless):
            return best
        if band.sense < _SURE_SENSE or (band.score > _SURE_BAND and self._blank(best)):
            best = self._or_turned(best, pixels, constraints, clock)
        stretch = self._settings.detection.second_stretch
        worth_widening = judging.hopeless <= best.confidence < judging.doubtful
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
        strict, detection = constraints.strict, self._settings.detection
        if band.score is not None:
            loosen, stretch = loosen * detection.strip_height, stretch * detection.squeeze
        start = clock.now()
        strip = rectify(pixels, band, loosen, stretch)
        cut = clock.charge("rectify", start)
        lattice = self._scorer.score(strip, strict)
        clock.charge("lattice", cut)
        attempt = self.interpret(lattice, band, pixels.size, constraints, clock)
        self._paces[strict].finish(start, _CALL_COST + strip.shape[1])
        return attempt

    def interpret(
        self,
        lattice: Lattice,
        band: Band,
        size: tuple[int, int],
        constraints: Constraints,
        clock: Clock,
    ) -> Attempt:
        start, strict = clock.now(), constraints.strict
        if strict:
            lattice = self._lookalikes.shared(lattice)
        readings = self.decoder.decode(lattice, constraints)
        decoded = clock.charge("decode", start)
        readings = self._second_pass.rerank(lattice, readings, constraints is not FREE)
        if readings and readings[0].text:
            score, prescribed = -1 if band.score is None else band.score, constraints.prescribed
            weighed = self._judge.weigh(
                lattice, readings, band.ribs, size, score, prescribed, strict
            )
            attempt = Attempt(band, lattice, [reading.text for reading in readings], *weighed)
        else:
            attempt = Attempt(band, lattice)
        clock.charge("rerank", decoded)
        return attempt

    def _read_crop(
        self, pixels: Pixels, band: Band, constraints: Constraints, clock: Clock
    ) -> Attempt:
        """Nobody knows how tightly a caller crops, so looks that assume different ways vote."""
        plan = _THOROUGH if constraints.strict else _QUICK
        first = self.attempt(pixels, band, constraints, clock, *plan.looks[0])
        if first.confidence >= plan.sure and not first.sparse:
            return first
        if self._says_otherwise(first, pixels, constraints, clock, _PLAIN_CROP):
            return first
        if first.sparse or first.confidence < plan.upright:
            first = self._or_turned(first, pixels, constraints, clock)
        attempts, votes = [first], Counter(first.votes())
        for shape in plan.looks[1:]:
            attempts.append(self.attempt(pixels, first.band, constraints, clock, *shape))
            votes.update(attempts[-1].votes())
            if max(votes.values(), default=0) >= _AGREED:
                break
        return max(attempts, key=lambda attempt: (votes[attempt.text], attempt.confidence))

    def _says_otherwise(
        self, attempt: Attempt, pixels: Pixels, constraints: Constraints, clock: Clock, sure: float
    ) -> bool:
        """Whether the line plainly does not fit the constraints. Then a worse look may lie."""
        if attempt.text or not constraints.strict:
            return False
        seen = self.interpret(attempt.lattice, attempt.band, pixels.size, FREE, clock)
        return seen.confidence >= sure

    def _blank(self, attempt: Attempt) -> bool:
        """The networks are trained to read nothing in text that is upside down."""
        return attempt.sparse or attempt.confidence < self._settings.judging.hopeless / 2

    def _or_turned(
        self, attempt: Attempt, pixels: Pixels, constraints: Constraints, clock: Clock
    ) -> Attempt:
        band = attempt.band
        if not clock.allows(self.cost(band, constraints)):
            return attempt
        turned = self.attempt(pixels, band.turned(), constraints, clock)
        return turned if turned.merit > (1 + band.sense) * attempt.merit + band.sense else attempt

    def _work(self, band: Band) -> float:
        detection = self._settings.detection
        narrowed = 1 if band.score is None else detection.squeeze / detection.strip_height
        return _CALL_COST + STRIP_HEIGHT * narrowed * band.length / band.height
