"""Whether a line is still where it is expected, and still looks as it did when it was read."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.native import strips
from edgeocr_runtime.rectify import Band

_ROWS = 12
_SLACK = 3  # template pixels that a line may have strayed
_WINDOW = 6  # columns: about a character
_LONGEST = 4096


@dataclass(frozen=True, slots=True)
class Match:
    correlation: float
    shift: NDArray[np.float32]  # (2,) to where the line is now, in the frame's pixels
    worst: float  # the mismatch of the character-sized window that differs most
    typical: float  # and of an ordinary one


class Template:
    """A small picture of a line."""

    def __init__(self, pixels: Pixels, band: Band) -> None:
        self._width = min(max(round(_ROWS * band.length / band.height), _WINDOW), _LONGEST)
        self._picture = self._cut(pixels, band)[_SLACK:-_SLACK, :]
        self._middle = (
            self._picture[:, _SLACK:-_SLACK] if self._width > 3 * _SLACK else self._picture
        )

    def match(self, pixels: Pixels, band: Band) -> Match:
        view = self._cut(pixels, band)
        scores = cv2.matchTemplate(view, self._middle, cv2.TM_CCOEFF_NORMED)
        _, correlation, _, (column, row) = cv2.minMaxLoc(scores)
        x, y = _peak(scores[row], column), _peak(scores[:, column], row)
        trim = (self._width - self._middle.shape[1]) // 2
        down = band.ribs[len(band.ribs) // 2, 2:] / _ROWS
        shift = (y - _SLACK) * down + (x - trim) * np.array([down[1], -down[0]])
        centre = x - trim + (self._width - 1) / 2, y + (_ROWS - 1) / 2
        now = cv2.getRectSubPix(view, (self._width, _ROWS), centre)
        return Match(correlation, shift.astype(np.float32), *_mismatches(self._picture, now))

    def _cut(self, pixels: Pixels, band: Band) -> NDArray[np.float32]:
        loosen = 1 + 2 * _SLACK / _ROWS
        strip = strips.cut(pixels.upright(), band.ribs, _ROWS + 2 * _SLACK, self._width, 4, loosen)
        return np.asarray(cv2.GaussianBlur(strip.astype(np.float32), (3, 3), 0), np.float32)


def _peak(scores: cv2.typing.MatLike, best: int) -> float:
    """The top of a parabola through the best score and its neighbours."""
    if not 0 < best < len(scores) - 1:
        return best
    before, at, after = scores[best - 1 : best + 2].tolist()
    return float(best + (after - before) / (2 * (2 * at - before - after) + 1e-9))


def _mismatches(before: NDArray[np.float32], now: cv2.typing.MatLike) -> tuple[float, float]:
    """Blur and noise change a whole line a little. A new digit changes one place a lot."""
    a, b = before - before.mean(), now - now.mean()
    a, b = a / (np.linalg.norm(a) + 1), b / (np.linalg.norm(b) + 1)
    by_column = np.square(a - b).sum(axis=0) * a.shape[1]
    windows = np.sort(np.convolve(by_column, np.ones(_WINDOW) / _WINDOW, "valid"))
    return float(windows[-1]), float(windows[len(windows) // 3])
