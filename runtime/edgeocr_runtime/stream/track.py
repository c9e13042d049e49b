"""One line, followed from frame to frame."""

import cv2
import numpy as np

from edgeocr_runtime.attempt import Attempt
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.result.model import Line, corners_of, placed
from edgeocr_runtime.stream.likeness import Template
from edgeocr_runtime.stream.motion import Affine
from edgeocr_runtime.stream.votes import Votes

_GONE = 0.5  # correlation with its last picture
_ALTERED = 0.8
_ODD = 7.0  # times the mismatch of the rest of the line
_SHORT = 4  # characters
_SUDDEN = 3.0  # times the mismatch of the last frames
_NEGLIGIBLE = 0.01
_SURE = 0.75  # confidence at which a new reading of an altered line replaces the old ones
_SETTLED = 0.85
_MOST_READINGS = 5  # of a line that looks the same


class Track:
    def __init__(self, number: int, band: Band) -> None:
        self.number, self.band = number, band
        self.ids = [number]  # of its pieces, if it crosses gutters
        self.fused = Line()  # in the pixels of the frame where it began
        self.readings = 0
        self.misses = 0  # searches in a row that did not find it
        self.altered = False
        self.shown = False
        self._odd = False
        self._usual_worst = 0.0
        self._pose: Affine = np.eye(2, 3)  # from there to the current frame
        self._votes = Votes()
        self._template: Template | None = None

    @property
    def settled(self) -> bool:
        weakest = min((word.confidence for word in self.fused.words), default=0.0)
        return self.readings >= _MOST_READINGS or weakest >= _SETTLED

    def move(self, motion: Affine) -> None:
        self.band = self.band.moved(motion)
        self._pose = motion[:, :2] @ self._pose + motion * [0, 0, 1]

    def verify(self, pixels: Pixels) -> bool:
        """Look for the line where it should be. False if it is gone."""
        assert self._template is not None
        match = self._template.match(pixels, self.band)
        if not match.correlation > _GONE:
            return False
        self.move(np.array([[1, 0, match.shift[0]], [0, 1, match.shift[1]]], np.float64))
        self._odd = match.worst > _ODD * (match.typical + _NEGLIGIBLE)
        # A short line has no ordinary window to compare with, only its own past.
        short = len(self.fused.text) <= _SHORT
        sudden = short and match.worst > _SUDDEN * self._usual_worst + _NEGLIGIBLE
        self.altered = self._odd or sudden or match.correlation < _ALTERED
        if not self._odd:
            self._usual_worst = max(match.worst, 0.7 * self._usual_worst)
        return True

    def add(self, attempt: Attempt, pixels: Pixels, whole: bool) -> None:
        line = attempt.line
        differs = self.altered and line.text != self.fused.text
        if (
            differs and (self._odd or line.confidence >= min(_SURE, self.fused.confidence))
        ) or self._opposes(attempt.band):
            self._votes, self.readings = Votes(), 0
        back = np.asarray(cv2.invertAffineTransform(self._pose), np.float64)
        self.band, self.altered = attempt.band, False
        self.fused = self._votes.add(_moved(line, back), self.band.moved(back), whole)
        self._template = Template(pixels, self.band)
        self.readings += 1

    def in_frame(self, line: Line) -> Line:
        """A part of `fused`, where it is now."""
        return Line(_moved(line, self._pose).words, line.alternatives, self.number)

    def _opposes(self, band: Band) -> bool:
        mine, other = (ribs[len(ribs) // 2, 2:] for ribs in (self.band.ribs, band.ribs))
        return float(mine @ other) < 0


def _moved(line: Line, affine: Affine) -> Line:
    return placed(line, corners_of(line) @ affine[:, :2].T + affine[:, 2])
