"""Made-up lines, as if read from print in which every character has one width."""

import re
import textwrap
from dataclasses import replace

import cv2
import numpy as np

from edgeocr import Char, Line, Word

WIDTH, HEIGHT = 10, 20  # of a character
STORY = (
    "Work on the old sea wall ended last week and the path along the harbour is open to walkers "
    "again after repairs that took five months and cost less than the town had expected while "
    "cyclists are asked to keep to the road until the new surface has set and the benches and "
    "lamps have been put back before the summer season when the ferry starts to run across the "
    "bay twice a day with room for forty people and their luggage as it did in former years "
    "before the storm broke the landing stage and closed the only shop on the quay for good"
)
PROSE = textwrap.wrap(STORY, 28)


def line(text, left=0, top=0, scale=1.0):
    """Each space in the text takes a character's width."""

    def char(at):
        x0, x1 = left + scale * WIDTH * at, left + scale * WIDTH * (at + 1)
        bottom = top + scale * HEIGHT
        return Char(text[at], ((x0, top), (x1, top), (x1, bottom), (x0, bottom)), 0.9)

    words = re.finditer(r"\S+", text)
    return Line(tuple(Word(tuple(map(char, range(*word.span())))) for word in words))


def column(texts, left=0, top=0, pitch=26):
    """A line for each text. An empty one leaves its row free."""
    return [line(text, left, top + pitch * row) for row, text in enumerate(texts) if text.strip()]


def table(rows, lefts, top=0, pitch=26):
    return [
        line(text, left, top + pitch * number)
        for number, row in enumerate(rows)
        for text, left in zip(row, lefts, strict=True)
        if text
    ]


def typed(text, pitch=26):
    """Each run of words is a line of its own, as the detector gives them."""
    rows = enumerate(text.strip("\n").split("\n"))
    runs = [(n, run) for n, row in rows for run in re.finditer(r"\S+( \S+)*", row)]
    return [line(run.group(), 10 * run.start(), pitch * n) for n, run in runs]


def seen(lines, view):
    """Through a (3, 3) map of points."""
    points = [cv2.perspectiveTransform(1.0 * corners_of(line), np.float64(view)) for line in lines]
    return list(map(placed, lines, points))


def turn(degrees):
    return np.vstack([cv2.getRotationMatrix2D((0, 0), -degrees, 1), [0, 0, 1]])


def corners_of(line):
    return np.array([char.quad for word in line.words for char in word.chars]).reshape(-1, 4, 2)


def placed(line, corners):
    """The line with its characters at other corners (n, 4, 2)."""
    quads = (tuple(map(tuple, quad)) for quad in corners.round(2).tolist())
    words = [Word(tuple(replace(c, quad=next(quads)) for c in word.chars)) for word in line.words]
    return replace(line, words=tuple(words))


PHOTO = [[1, 0.12, 30], [-0.08, 1, 60], [2e-4, 4e-4, 1]]
VIEWS = [np.eye(3), turn(7), turn(-90), turn(180), PHOTO]
