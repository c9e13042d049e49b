"""Quads and confidences of results that are built by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from edgeocr import Block, Char, Line, Word


def turned(points, angle):
    cos, sin = math.cos(angle), math.sin(angle)
    return tuple((x * cos - y * sin, x * sin + y * cos) for x, y in points)


def rectangle(left, top, right, bottom, angle):
    return turned([(left, top), (right, top), (right, bottom), (left, bottom)], angle)


def word(places, angle=0, top=0, confidence=0.9):
    quads = [rectangle(x, top, x + 8, top + 20, angle) for x in places]
    return Word(tuple(Char("a", quad, confidence) for quad in quads))


@pytest.mark.parametrize("angle", [0, 0.3, 2, -1.1, math.pi])
@pytest.mark.parametrize("places", [(0, 10, 20), (20, 10, 0), (10, 20, 0)])
def test_a_quad_runs_with_the_text_in_any_order_of_characters(angle, places):
    expected = approx(np.array(rectangle(0, 0, 28, 20, angle)), abs=1e-9)
    assert np.array(word(places, angle).quad) == expected
    assert np.array(Line(tuple(word([x], angle) for x in places)).quad) == expected


def test_a_block_lies_along_its_longest_line():
    lines = Line((word([5], 0.31),)), Line(), Line((word([0, 92], 0.3, top=30),))
    (left, top), (right, level) = Block(lines).quad[:2]
    assert math.atan2(level - top, right - left) == approx(0.3)


def test_a_row_lies_from_end_to_end_if_that_is_tighter():
    cells = Line((word([0, 10]),)), Line((word([500], top=25),))
    (left, top), (right, level) = Block(cells).quad[:2]
    assert (level - top) / (right - left) == approx(25 / 495)


def test_a_lines_confidence_is_the_mean_of_its_words_by_length():
    line = Line((word([0, 10, 20], confidence=0.5), Word(()), word([40], confidence=0.8)))
    assert [own.confidence for own in line.words] == [0.125, 1, 0.8]
    assert line.confidence == approx((3 * 0.125 + 0.8) / 4)


def test_what_is_empty_lies_nowhere():
    assert Word(()).quad == Line().quad == Block(()).quad == ((0, 0),) * 4
    assert Line().confidence == 0
