"""The way of a frame, from pixels to a result."""

import math

import numpy as np

from edgeocr_runtime.attempt import Attempt
from edgeocr_runtime.bidi import has_right_to_left
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock
from edgeocr_runtime.constraints.compiler import FREE, ConstraintCompiler, Constraints
from edgeocr_runtime.coverage import cover_of, unrepeated
from edgeocr_runtime.crop import band_of_crop, band_of_lone_mark
from edgeocr_runtime.detect import Detector
from edgeocr_runtime.frame.pixels import Box, Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.parallel import shared_map
from edgeocr_runtime.recognize import Recognizer
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.rerank.junk import without_junk
from edgeocr_runtime.result.assemble import assemble
from edgeocr_runtime.result.logical import in_logical_order
from edgeocr_runtime.result.model import Line
from edgeocr_runtime.result.order import main_direction
from edgeocr_runtime.result.result import Result
from edgeocr_runtime.retry import LineReader

_SETTLED_SHARE = 0.6  # of a spare band, that sure lines must cover
_LONE_MARK_LENGTH = 3  # characters
_LONE_MARK_CONFIDENCE = 0.45
_LONE_HOPE, _LONE_STRETCH = 0.15, 1.4  # a confidence that earns a second look, and its width


class Engine:
    def __init__(
        self, bundle: Bundle, language: Language | None, threads: int, decoder: str = "beam"
    ) -> None:
        self.settings = bundle.settings
        self.detector = Detector(bundle, threads)
        self.recognizer = Recognizer(bundle, language, decoder)
        self.constraints = ConstraintCompiler(
            bundle.alphabet, decoder, self.recognizer.decoder.supports
        )
        self.threads = threads
        self._bidirectional = has_right_to_left(bundle.alphabet.characters)
        self._warm_up()

    def read(self, frame: Pixels, box: Box, constraints: Constraints, clock: Clock) -> Result:
        pixels = frame.cropped(box)
        with clock.stage("detect"):
            bands = self.detector.find(pixels, clock)
        attempts, _ = self.read_bands(pixels, bands, constraints, clock)
        attempts = self.or_lone_mark(attempts, pixels, constraints, clock)
        with clock.stage("rerank"):
            least = self.settings.judging.least_line_confidence
            hopeful = [attempt for attempt in attempts if attempt.best_word >= least]
            lines = [self.worth_keeping(attempt.line, constraints) for attempt in hopeful]
        return self.result([line for line in lines if line], frame, box, constraints, clock)

    def read_line(self, pixels: Pixels, constraints: Constraints) -> Line:
        line = self.read_crop(pixels, constraints).line
        return in_logical_order(line) if self._bidirectional else line

    def read_crop(self, pixels: Pixels, constraints: Constraints) -> Attempt:
        reader = LineReader(self.recognizer, pixels, constraints, Clock())
        return reader.read_crop(band_of_crop(pixels), lambda: self.detector.find_in_crop(pixels))

    def read_bands(
        self,
        pixels: Pixels,
        bands: list[Band],
        constraints: Constraints,
        clock: Clock,
        finishing: float = 0.3,
    ) -> tuple[list[Attempt], list[Band]]:
        """Read the most prominent first, and also return those that there was no time for.

        Of two lines in one place, the better stays. `finishing` is the share of a line's reading
        time that the caller will spend on it afterwards.
        """

        reader = LineReader(self.recognizer, pixels, constraints, clock)

        def read(band: Band) -> Attempt | None:
            cost = self.recognizer.cost(band, constraints, quick=True)
            if not clock.allows(cost):
                return None
            clock.reserve(finishing * cost)
            return reader.read(band)

        bands = sorted(bands, key=_prominence, reverse=True)
        spares, bands = [b for b in bands if b.spare], [b for b in bands if not b.spare]
        read_all = shared_map(read, bands, self.threads)
        if spares := self._over_doubt(spares, read_all):
            bands, read_all = bands + spares, read_all + shared_map(read, spares, self.threads)
        attempts = [attempt for attempt in read_all if attempt and attempt.text]
        attempts = self._facing_one_way(pixels, attempts, constraints, clock)
        with clock.stage("rerank"):
            unread = [band for band, attempt in zip(bands, read_all, strict=True) if not attempt]
            return self._without_repeats(attempts), unread

    def or_lone_mark(
        self, attempts: list[Attempt], pixels: Pixels, constraints: Constraints, clock: Clock
    ) -> list[Attempt]:
        """A character alone has no line to be found by, so its ink is measured directly."""
        if sum(attempt.merit for attempt in attempts) > _LONE_MARK_LENGTH or not clock.complete:
            return attempts
        band = band_of_lone_mark(pixels)
        if band is None or not clock.allows(self.recognizer.cost(band, constraints)):
            return attempts
        lone = self.recognizer.attempt(pixels, band, constraints, clock)
        cost = _LONE_STRETCH * self.recognizer.cost(band, constraints)
        if _LONE_HOPE <= lone.confidence < _LONE_MARK_CONFIDENCE and clock.allows(cost):
            lone = self.recognizer.attempt(pixels, band, constraints, clock, _LONE_STRETCH)
        best = max((attempt.confidence for attempt in attempts), default=0.0)
        return [lone] if lone.confidence >= max(_LONE_MARK_CONFIDENCE, 0.9 * best) else attempts

    def worth_keeping(self, line: Line, constraints: Constraints) -> Line | None:
        kept = without_junk(line, self.settings.judging)
        # Without some of its words, a line would no longer fit its pattern or be an entry.
        return line if kept and constraints.prescribed else kept

    def result(
        self, lines: list[Line], frame: Pixels, box: Box, constraints: Constraints, clock: Clock
    ) -> Result:
        whole = constraints.prescribed
        return assemble(lines, frame.size, box[:2], self._bidirectional, clock, whole)

    def _over_doubt(self, spares: list[Band], attempts: list[Attempt | None]) -> list[Band]:
        if not spares:
            return []
        doubtful = self.settings.judging.doubtful
        sure = cover_of(a.band for a in attempts if a and a.confidence >= doubtful)
        return [band for band in spares if sure.share(band.ribs) < _SETTLED_SHARE]

    def _facing_one_way(
        self, pixels: Pixels, attempts: list[Attempt], constraints: Constraints, clock: Clock
    ) -> list[Attempt]:
        """Text such as "NO" or "906" reads both ways up. The other lines say which is meant."""
        sure = [a.direction for a in attempts if a.confidence >= self.settings.judging.doubtful]
        if not sure:
            return attempts
        cos, sin = main_direction(sure)

        def faced(attempt: Attempt) -> Attempt:
            x, y = attempt.direction
            opposed = x * cos + y * sin < -0.8 * math.hypot(x, y)
            if not opposed or not clock.allows(self.recognizer.cost(attempt.band, constraints)):
                return attempt
            turned = self.recognizer.attempt(pixels, attempt.band.turned(), constraints, clock)
            return turned if turned.merit > 0.6 * attempt.merit else attempt

        return [faced(attempt) for attempt in attempts]

    def _without_repeats(self, attempts: list[Attempt]) -> list[Attempt]:
        if len(attempts) < 2:
            return attempts
        ranked = sorted(attempts, key=lambda a: a.merit * a.confidence, reverse=True)
        least = self.settings.judging.least_word_confidence
        bands = [(attempt.band, attempt.confidence >= least) for attempt in ranked]
        return [ranked[index] for index in unrepeated(bands)]

    def _warm_up(self) -> None:
        """Run each network, so that the first deadline is planned from this device's own pace."""
        noise = Pixels((np.arange(80 * 256) ** 2 % 251).astype(np.uint8).reshape(80, 256, 1))
        for _ in range(2):
            self.detector.find(noise, Clock())
            for quick in (False, True):
                self.recognizer.attempt(
                    noise, Band.of_box(0, 0, 256, 64), FREE, Clock(), quick=quick
                )


def _prominence(band: Band) -> float:
    """Larger text first; of the same size, the longer and the surer."""
    return band.height * math.pow(band.length / band.height, 0.15) * (band.score or 1.0)
