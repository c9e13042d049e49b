from dataclasses import replace

import pytest

from edgeocr_runtime.splice import Window, spliced, windows_around
from lattices import ALPHABET, spelling


def sight(lattice):
    assert (lattice.spans[1:, 0] == lattice.spans[:-1, 1]).all()
    assert (lattice.cuts[1:] > lattice.cuts[:-1]).all()
    return ALPHABET.spell(lattice.log_probs.argmax(axis=1).tolist())


def test_words_whose_context_overlaps_share_a_window():
    assert windows_around([(0, 30), (90, 130), (400, 480)], 500) == [
        Window(0, 130, 0, 170),
        Window(400, 480, 360, 500),
    ]


@pytest.mark.parametrize(
    ("window", "text"),
    [
        (Window(48, 112, 16, 144), "aaaBBBBaaa"),
        (Window(0, 48, 0, 80), "BBBaaaaaaa"),
        (Window(112, 160, 80, 160), "aaaaaaaBBB"),
    ],
)
def test_only_the_doubtful_part_is_replaced(window, text):
    part = spelling(ALPHABET, *"B" * ((window.right - window.left) // 16))
    assert sight(spliced(spelling(ALPHABET, *"a" * 10), part, window)) == text


def test_lattices_that_share_no_cut_are_not_joined():
    part = spelling(ALPHABET, *"B" * 8)
    shifted = replace(part, cuts=part.cuts + 4)
    assert spliced(spelling(ALPHABET, *"a" * 10), shifted, Window(48, 112, 16, 144)) is None
