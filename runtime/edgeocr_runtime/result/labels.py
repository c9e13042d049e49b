"""Choose where a drawing's labels go, so that none covers another line or its label."""

import math
import statistics
from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bidi import runs_right_to_left
from edgeocr_runtime.result.model import Line, Page, Word

_LEAST_HEIGHT = 15  # pixels, of a label beside its line
_MOST_HEIGHT = 1 / 45  # of the frame's longer side
_HEIGHT_SHARE = 0.55  # of its line's
_DENSE = 0.2  # the share of lines with no room, from which a page is drawn in one manner
_STRAIGHT = 0.1  # radians; a word this near its line's direction is written along the line

Corners = NDArray[np.float64]  # (4, 2) a rectangle, clockwise from the text's own top left
Aspect = Callable[[str], float]  # a text's width over its height, as it is drawn


class Label(NamedTuple):
    text: str
    corners: Corners
    ground: Corners  # what is painted over for it
    confidence: float
    outlined: tuple[Word, ...] = ()  # the words that it stands beside

    @property
    def beside(self) -> bool:
        """Else it takes the place of its word."""
        return bool(self.outlined)


def place_labels(page: Page, aspect: Aspect) -> list[Label]:
    """All over their lines, or all under. With no room, words are written in their own places."""
    lines = [line for line in page.lines if line.text.strip()]
    inked = np.zeros(page.size[::-1], np.uint8)
    for line in lines:
        cv2.fillConvexPoly(inked, np.rint(line.quad).astype(np.int32), 1)
    aspects = [aspect(line.text) for line in lines]

    def beside(over: bool) -> list[Label | None]:
        taken = inked.copy()
        return [_beside(*each, over, taken) for each in zip(lines, aspects, strict=True)]

    def homeless(labels: list[Label | None]) -> int:
        return sum(label is None for label in labels)

    labels = min(beside(over=True), beside(over=False), key=homeless)
    dense = homeless(labels) > _DENSE * len(lines)
    return [
        part
        for line, label in zip(lines, labels, strict=True)
        for part in ([label] if label and not dense else _in_place(line))
    ]


def _beside(line: Line, aspect: float, over: bool, taken: NDArray[np.uint8]) -> Label | None:
    """As large as there is room for. It marks the label's place as taken."""
    quad = np.array(line.quad, np.float64)
    along, down = _axes(_angle(quad))
    wanted = min(_HEIGHT_SHARE * _text_height(line), _MOST_HEIGHT * max(taken.shape))
    origin = quad[0] - 2 * down if over else quad[3] + 2 * down
    for flush_right in (False, True)[:: -1 if runs_right_to_left(line.text) else 1]:
        for height in (max(share * wanted, _LEAST_HEIGHT) for share in (1, 0.8, 0.6)):
            width = aspect * height
            shift = (
                flush_right * (math.dist(quad[0], quad[1]) - width) * along - over * height * down
            )
            corners = _rectangle(origin + shift, width * along, height * down)
            if _claim(taken, corners):
                return Label(line.text, corners, corners, line.confidence, line.words)
    return None


def _claim(taken: NDArray[np.uint8], corners: Corners) -> bool:
    if not ((corners >= 0).all() and (corners < np.subtract(taken.shape[::-1], 1)).all()):
        return False
    points = np.rint(corners).astype(np.int32)
    x, y, width, height = cv2.boundingRect(points)
    window, wanted = taken[y : y + height, x : x + width], np.zeros((height, width), np.uint8)
    cv2.fillConvexPoly(wanted, points - np.array([x, y], np.int32), 1)
    if free := not (window & wanted).any():
        window |= wanted
    return free


def _in_place(line: Line) -> list[Label]:
    height, angle = _text_height(line), _angle(np.array(line.quad))

    def label(word: Word) -> Label:
        quad = np.array(word.quad, np.float64)
        curved = abs(math.remainder(_angle(quad) - angle, math.tau)) > _STRAIGHT
        along, down = _axes(_angle(quad) if curved and len(word.chars) > 2 else angle)
        along, down = math.dist(quad[0], quad[1]) * along, height * down
        corners = _rectangle(quad.mean(axis=0) - (along + down) / 2, along, down)
        return Label(word.text, corners, quad, word.confidence)

    return [label(word) for word in line.words]


def _text_height(line: Line) -> float:
    chars = [char for word in line.words for char in word.chars]
    return statistics.median([math.dist(char.quad[0], char.quad[3]) for char in chars])


def _angle(quad: Corners) -> float:
    return math.atan2(quad[1, 1] - quad[0, 1], quad[1, 0] - quad[0, 0])


def _axes(angle: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([cos, sin]), np.array([-sin, cos])


def _rectangle(
    origin: NDArray[np.float64], along: NDArray[np.float64], down: NDArray[np.float64]
) -> Corners:
    return np.array([origin, origin + along, origin + along + down, origin + down])
