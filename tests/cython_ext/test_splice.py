from dataclasses import replace

import pytest

from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.native import binding
from lattices import ALPHABET, spelling

WHOLE = spelling(ALPHABET, *"a" * 10)


def spliced(part, *window):
    places = dict(zip(("start", "end", "left", "right"), window, strict=True))
    return binding.spliced(WHOLE, part, places)


@pytest.mark.parametrize(
    ("window", "text"),
    [
        ((48, 112, 16, 144), "aaaBBBBaaa"),
        ((0, 48, 0, 80), "BBBaaaaaaa"),
        ((112, 160, 80, 160), "aaaaaaaBBB"),
    ],
)
def test_only_the_doubtful_part_is_replaced(window, text):
    part = spelling(ALPHABET, *"B" * ((window[3] - window[2]) // 16))
    lattice = Lattice(*spliced(part, *window))
    assert (lattice.spans[1:, 0] == lattice.spans[:-1, 1]).all()
    assert (lattice.cuts[1:] > lattice.cuts[:-1]).all()
    assert ALPHABET.spell(lattice.log_probs.argmax(axis=1).tolist()) == text


def test_lattices_that_share_no_cut_are_not_joined():
    part = spelling(ALPHABET, *"B" * 8)
    assert spliced(replace(part, cuts=part.cuts + 4), 48, 112, 16, 144) is None
