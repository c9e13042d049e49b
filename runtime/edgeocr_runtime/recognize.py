"""One look at a line: rectify, lattice, decode, rerank."""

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
from edgeocr_runtime.rerank.foreign import without_foreign_words
from edgeocr_runtime.rerank.second_pass import SecondPass
from edgeocr_runtime.score.scorers import make_quick_scorer, make_scorer
from edgeocr_runtime.splice import spliced, windows_around

_CALL_COST = 60  # a line's fixed cost, in strip pixels
_MOST_REVISED = 0.85  # of a strip's width


class Recognizer:
    """A `quick` look takes the bundle's quick network, if it has one."""

    def __init__(self, bundle: Bundle, language: Language | None, decoder: str) -> None:
        self.settings, self._judge = bundle.settings, make_judge(bundle, language)
        self._scorer, self._quick_scorer = make_scorer(bundle), make_quick_scorer(bundle)
        self.decoder = make_decoder(decoder, bundle, language)
        self._second_pass = SecondPass(bundle, language)
        self._lookalikes = Lookalikes(bundle.alphabet)
        self._paces = {
            (strict, quick): Pace() for strict in (False, True) for quick in (False, True)
        }

    def cost(self, band: Band, constraints: Constraints, quick: bool = False) -> float:
        """Milliseconds that one attempt should take at most."""
        work, quick = self._work(band), quick and self._quick_scorer is not None
        own, free = self._paces[constraints.strict, quick], self._paces[False, quick]
        return own.predict(work) or 2 * free.predict(work)

    def attempt(
        self,
        pixels: Pixels,
        band: Band,
        constraints: Constraints,
        clock: Clock,
        stretch: float = 1,
        loosen: float = 1,
        quick: bool = False,
    ) -> Attempt:
        strict, detection = constraints.strict, self.settings.detection
        if band.score is not None:
            loosen, stretch = loosen * detection.strip_height, stretch * detection.squeeze
        start = clock.now()
        strip = rectify(pixels, band, loosen, stretch)
        cut = clock.charge("rectify", start)
        lattice = ((quick and self._quick_scorer) or self._scorer).score(strip, strict)
        clock.charge("lattice", cut)
        attempt = self.interpret(lattice, band, pixels.size, constraints, clock)
        self._paces[strict, lattice.quick].finish(start, _CALL_COST + strip.shape[1])
        return attempt

    def revised(self, rough: Attempt, size: tuple[int, int], clock: Clock) -> Attempt | None:
        """A quick, unconstrained reading after a careful look at its doubtful words alone.

        None if the whole line may as well be read again.
        """
        strip, start = rough.lattice.strip, clock.now()
        windows = windows_around(rough.places_below(self.settings.judging.sure), strip.shape[1])
        if sum(_CALL_COST + w.right - w.left for w in windows) > _MOST_REVISED * strip.shape[1]:
            return None
        lattice = rough.lattice
        for window in windows:
            part = self._scorer.score(strip[:, window.left : window.right].copy())
            if (joined := spliced(lattice, part, window)) is None:
                return None
            lattice = joined
        clock.charge("lattice", start)
        return self.interpret(lattice, rough.band, size, FREE, clock)

    def interpret(
        self,
        seen: Lattice,
        band: Band,
        size: tuple[int, int],
        constraints: Constraints,
        clock: Clock,
    ) -> Attempt:
        start, strict, prescribed = clock.now(), constraints.strict, constraints.prescribed
        lattice = seen
        if strict:
            lattice = self._lookalikes.shared(seen, None if prescribed else constraints.allowed)
        readings = self.decoder.decode(lattice, constraints)
        if readings and (
            ours := without_foreign_words(lattice, readings[0], self.settings.judging.foreign)
        ):
            lattice, readings = ours, self.decoder.decode(ours, constraints)
        decoded = clock.charge("decode", start)
        readings = self._second_pass.rerank(lattice, readings, constraints is not FREE)
        if readings and readings[0].text:
            score = -1 if band.score is None else band.score
            weighed = self._judge.weigh(
                lattice, readings, band.ribs, size, score, prescribed, prescribed, seen.quick
            )
            attempt = Attempt(band, seen, readings, *weighed)
        else:
            attempt = Attempt(band, seen)
        clock.charge("rerank", decoded)
        return attempt

    def _work(self, band: Band) -> float:
        detection = self.settings.detection
        narrowed = 1 if band.score is None else detection.squeeze / detection.strip_height
        return _CALL_COST + STRIP_HEIGHT * narrowed * band.length / band.height
