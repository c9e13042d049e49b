"""Spend more on a line only while it is in doubt."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from edgeocr_runtime.attempt import Attempt
from edgeocr_runtime.clock import Clock
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.crop import main_line
from edgeocr_runtime.decode.numbers import has_number_marks
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.overhang import around_ink
from edgeocr_runtime.recognize import Recognizer
from edgeocr_runtime.rectify import Band, by_hue

_LIKELY_BAND, _SURE_BAND = 0.65, 0.8
_SURE_SENSE = 0.8  # above this, a line is turned over only if a careful look fails
_NO_TEXT = 0.06  # confidence below which a weak band is not worth the careful recognizer
_TIGHTER = 0.8  # of the strip's height: the detector takes a frame or a border for text
_PLAIN_CROP = 0.6  # confidence at which a crop plainly says something
_AGREED = 1.05  # votes for one text at which further looks stop


class _CropPlan(NamedTuple):
    looks: tuple[tuple[float, float], ...]  # each one's stretch and looseness
    upright: float  # confidence below which the crop may be upside down


_FREE_PLAN = _CropPlan(((0.85, 0.95), (1.2, 1)), 0.05)
# With constraints to go by, even a bad blur can be read.
_STRICT_PLAN = _CropPlan(((1, 1), (1.4, 1), (1, 0.82), (0.75, 1), (1, 1.2), (1.3, 0.7)), 0.2)


@dataclass(frozen=True, slots=True)
class LineReader:
    """For the lines of one frame."""

    recognizer: Recognizer
    pixels: Pixels
    constraints: Constraints
    clock: Clock

    def read(self, band: Band) -> Attempt:
        """Quickly; then by its hue, the other way up, carefully, and magnified."""
        settings, band = self.recognizer.settings, around_ink(self.pixels, band)
        judging, best = settings.judging, self._look(band, quick=True)
        if self._settled(best, judging.doubtful) or self._says_otherwise(best, judging.hopeless):
            return best
        doubtful, aimless = not _clears(best, judging.doubtful), band.sense < _SURE_SENSE
        best = self._or_by_hue(best) if doubtful else best
        best = self._or_turned(best, best.lattice.quick) if doubtful and aimless else best
        sure_band = (band.score or 0) > _SURE_BAND
        if best.confidence >= _NO_TEXT or sure_band or self.constraints.strict:
            best = self._carefully(best)
        if self._says_otherwise(best, judging.doubtful):
            return best
        if sure_band and not aimless and not _clears(best, judging.doubtful):
            best = self._carefully(self._or_turned(best, quick=True))
        stretch = settings.detection.second_stretch
        least = _NO_TEXT if (band.score or 0) > _LIKELY_BAND else judging.hopeless
        if least <= best.confidence < judging.doubtful and self._affords(band, stretch):
            closer = self._look(best.band, stretch * _TIGHTER, _TIGHTER)
            best = closer if closer.confidence > best.confidence else best
        return best

    def read_crop(self, band: Band, trace: Callable[[], list[Band]]) -> Attempt:
        """Nobody knows how a caller crops, so looks that assume different ways vote.

        `trace` finds the lines in the crop, in case its text is tilted, curved or loose.
        """
        plan = _STRICT_PLAN if self.constraints.strict else _FREE_PLAN
        sure = self.recognizer.settings.judging.sure_crop
        first = self._look(band, *plan.looks[0], quick=True)
        if self._settled(first, sure) or self._says_otherwise(first, _PLAIN_CROP):
            return first
        first = self._or_by_hue(first)
        if first.lattice.quick:
            first = self._look(first.band, *plan.looks[0])
            if self._settled(first, sure) or self._says_otherwise(first, _PLAIN_CROP):
                return first
        if first.sparse or first.confidence < plan.upright:
            first = self._or_turned(first, quick=False)
        attempts = [first, *self._traced(trace(), first)]
        votes = Counter[str]()
        for attempt in attempts:
            votes.update(attempt.votes())
        for shape in plan.looks[1:]:
            if max(votes.values(), default=0) >= _AGREED:
                break
            attempts.append(self._look(first.band, *shape))
            votes.update(attempts[-1].votes())
        return max(attempts, key=lambda attempt: (votes[attempt.text], attempt.confidence))

    def _traced(self, bands: list[Band], whole: Attempt) -> list[Attempt]:
        """The crop's main line, unless that is only a piece of what the whole crop shows."""
        if not bands:
            return []
        band = main_line(bands, self.pixels.size)
        attempt = self.read(by_hue(self.pixels, band) or band)
        if attempt.lattice.quick:
            attempt = self._look(attempt.band)
        piece = attempt.text in whole.text and len(attempt.text) < len(whole.text) - 1
        return [] if piece or attempt.merit < whole.merit else [attempt]

    def _carefully(self, rough: Attempt) -> Attempt:
        if not rough.lattice.quick or not self._affords(rough.band):
            return rough
        in_part = self.constraints is FREE and not rough.sparse
        revised = self.recognizer.revised(rough, self.pixels.size, self.clock) if in_part else None
        return revised or self._look(rough.band)

    def _look(
        self, band: Band, stretch: float = 1, loosen: float = 1, quick: bool = False
    ) -> Attempt:
        return self.recognizer.attempt(
            self.pixels, band, self.constraints, self.clock, stretch, loosen, quick
        )

    def _affords(self, band: Band, stretch: float = 1, quick: bool = False) -> bool:
        return self.clock.allows(stretch * self.recognizer.cost(band, self.constraints, quick))

    def _settled(self, attempt: Attempt, enough: float) -> bool:
        """Constraints could bend a quick lattice too cheaply, so it only rules lines out."""
        if attempt.lattice.quick:
            return not self.constraints.strict and self._plain(attempt)
        return _clears(attempt, enough)

    def _plain(self, rough: Attempt) -> bool:
        return rough.worst_word >= self.recognizer.settings.judging.sure and not rough.sparse

    def _says_otherwise(self, attempt: Attempt, enough: float) -> bool:
        """Whether the line plainly does not fit the constraints. Then a worse look may lie."""
        if attempt.text or not self.constraints.strict:
            return False
        seen = self.recognizer.interpret(
            attempt.lattice, attempt.band, self.pixels.size, FREE, self.clock
        )
        if attempt.lattice.quick:
            return self._plain(seen)
        return seen.confidence >= enough or has_number_marks(seen.text)

    def _or_by_hue(self, attempt: Attempt) -> Attempt:
        band = by_hue(self.pixels, attempt.band)
        if band is None or not self._affords(band, quick=True):
            return attempt
        coloured = self._look(band, quick=True)
        return coloured if coloured.merit >= attempt.merit else attempt

    def _or_turned(self, attempt: Attempt, quick: bool) -> Attempt:
        band = attempt.band
        if not self._affords(band, quick=quick):
            return attempt
        turned = self._look(band.turned(), quick=quick)
        return turned if turned.merit > (1 + band.sense) * attempt.merit + band.sense else attempt


def _clears(attempt: Attempt, confidence: float) -> bool:
    return attempt.confidence >= confidence and not attempt.sparse
