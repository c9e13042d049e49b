"""One look at a line. Most are thrown away, so its `Line` is built only when it is asked for."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.result.model import Alternative, Char, Line, Word

_NOTHING = np.empty((0, 8))
_SILENCE = Reading("", [], [], 0.0)


class Attempt:
    def __init__(
        self,
        band: Band,
        lattice: Lattice,
        readings: Sequence[Reading] = (_SILENCE,),  # the best first
        shares: Sequence[float] = (1.0,),  # of the odds
        features: NDArray[np.float64] = _NOTHING,  # (words, FEATURES) behind each confidence
        confidences: Sequence[float] = (),  # of each character
        corners: NDArray[np.float64] = _NOTHING,  # (characters, 8) in the frame
    ) -> None:
        self.band, self.lattice, self.features = band, lattice, features
        self.text, self._segments = readings[0].text, readings[0].segments
        self._rivals = [reading.text for reading in readings[1:]], shares
        self._confidences, self._corners = confidences, corners
        self._line: Line | None = None
        self._spans: list[range] = []
        self.merit = 0.0  # the number of characters expected to be in right words
        self.best_word, self.worst_word = 0.0, float(bool(self.text))
        start = 0
        for word in self.text.split(" ") if self.text else ():
            sure = math.prod(confidences[start : start + len(word)])
            self.merit, self.best_word = self.merit + sure * len(word), max(self.best_word, sure)
            self.worst_word = min(self.worst_word, sure)
            self._spans.append(range(start, start + len(word)))
            start += len(word) + 1
        self.confidence = self.merit / max(start - len(self._spans), 1)

    @property
    def sparse(self) -> bool:
        """Whether so few characters were read that most of the line must have been missed."""
        return self.band.length > (1.6 * len(self.text) + 1.2) * self.band.height

    @property
    def direction(self) -> tuple[float, float]:
        """From the line's start to its end, in pixels."""
        x, y = (self._corners[-1, 2:4] - self._corners[0, :2]).tolist()
        return x, y

    @property
    def line(self) -> Line:
        if self._line is None:
            self._line = Line(self._words(), self._alternatives())
        return self._line

    def places_below(self, confidence: float) -> list[tuple[float, float]]:
        """Each less confident word's x in the strip, with the space or the margin on each side."""
        cuts, spans = self.lattice.cuts, self.lattice.spans
        starts = [0.0, *cuts[spans[self._segments, 0]].tolist(), *[self.lattice.strip.shape[1]] * 2]
        return [
            (starts[word.start], starts[word.stop + 2])
            for word in self._spans
            if math.prod(self._confidences[word.start : word.stop]) < confidence
        ]

    def votes(self) -> dict[str, float]:
        """Its text and its alternatives, each with its confidence."""
        return dict([*self._alternatives(), (self.text, self.confidence)]) if self.text else {}

    def _words(self) -> tuple[Word, ...]:
        quads = [
            ((a, b), (c, d), (e, f), (g, h)) for a, b, c, d, e, f, g, h in self._corners.tolist()
        ]
        chars = list(map(Char, self.text, quads, self._confidences))
        return tuple([Word(tuple(chars[span.start : span.stop])) for span in self._spans if span])

    def _alternatives(self) -> tuple[Alternative, ...]:
        texts, (best, *shares) = self._rivals
        # Not `round`, which goes through decimal text and shows in a word's time.
        return tuple(
            Alternative(
                text, math.floor(1e5 * min(share, self.confidence * share / best) + 0.5) / 1e5
            )
            for text, share in zip(texts, shares, strict=True)
            if text
        )
