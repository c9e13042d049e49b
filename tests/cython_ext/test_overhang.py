import cv2
import numpy as np
from pytest import approx

from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.native.binding import widen_to_ink
from edgeocr_runtime.rectify import Band

LINE = Band.of_box(20, 40, 220, 80)


def top_and_bottom(image):
    _, y, _, height = Band(*widen_to_ink(Pixels(image[..., None]), LINE)).ribs[0]
    return y - height / 2, y + height / 2


def strokes():
    image = np.full((120, 240), 255, np.uint8)
    image[40:80, 20:220] = np.resize(np.repeat([0, 255], [8, 24]), 200)
    return image


def test_a_line_that_holds_its_ink_stays():
    assert top_and_bottom(strokes()) == (40, 80)


def test_an_underscore_is_taken_in():
    image = strokes()
    image[84:88, 100:130] = 0
    assert top_and_bottom(image) == approx((40, 87), abs=2)


def test_a_capitals_accent_is_taken_in():
    image = strokes()
    image[25:36, 22:28] = 0
    assert top_and_bottom(image) == approx((26, 80), abs=2)


def test_a_rule_is_left_out():
    image = strokes()
    image[84:88] = 0
    assert top_and_bottom(image) == (40, 80)


def test_a_line_that_nearly_touches_the_next_stays():
    image = strokes()
    image[84:] = image[40:76]
    assert top_and_bottom(image) == (40, 80)


def test_a_commas_tail_is_taken_in_above_a_slanting_rule():
    image = strokes()
    image[76:88, 104:107] = 0
    cv2.line(image, (0, 99), (240, 91), 0, 2)
    assert top_and_bottom(image) == approx((40, 87), abs=2)
