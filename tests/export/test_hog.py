import numpy as np
import pytest

from edgeocr_export.hog.classifier import WRONG_CUT, segment_classes
from edgeocr_export.hog.lines import ALPHABET
from edgeocr_export.synth.strips import Sample


def class_of(text, extents, sides):
    sample = Sample(np.zeros((32, 64), np.uint8), text, np.float32(extents))
    return segment_classes(sample, np.int32([sides]))[0]


@pytest.mark.parametrize("thin", "l.")
def test_a_segment_that_swallows_a_thin_glyph_is_a_wrong_cut(thin):
    line = f"G{thin}", [[4, 26], [30, 33]]
    assert class_of(*line, [2, 28]) == ALPHABET.index("G")
    assert class_of(*line, [28, 36]) == ALPHABET.index(thin)
    assert class_of(*line, [2, 36]) == WRONG_CUT


def test_a_glyph_may_hold_one_that_is_kerned_under_it():
    assert class_of("T.", [[4, 26], [22, 25]], [2, 28]) == ALPHABET.index("T")
