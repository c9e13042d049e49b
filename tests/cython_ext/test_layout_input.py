"""The native layout must survive any numbers."""

import math

import pytest

from edgeocr_runtime.native.layout import arrange
from layout_fuzz import check, fuzz, word


def test_any_numbers_give_a_sound_layout():
    fuzz(300)


def test_nothing_gives_nothing():
    assert arrange([], [], False) == arrange([], [(0, False)], True) == ([], [], [])


@pytest.mark.parametrize("x", [math.nan, math.inf, 1e300])
def test_a_line_with_no_place_comes_last(x):
    words = [word("a", x, 0), word("b", 0, 50), word("c", 0, 0)]
    assert check(words, [1, 1, 1], False) == [2, 1, 0]


@pytest.mark.parametrize("step", [(0, 0), (70, 0), (0, 26), (70, 26)])
def test_thousands_of_lines_in_one_place_or_along_one_line(step):
    words = [word("harbour", n * step[0], n * step[1]) for n in range(3000)]
    assert check(words, [1] * len(words), True) == list(range(len(words)))


@pytest.mark.parametrize("lines", [[(2, False)], [(-1, False)], [(1, False), (1, False)]])
def test_lines_that_claim_other_words_are_refused(lines):
    with pytest.raises(ValueError, match="more words"):
        arrange([word("a", 0, 0)], lines, False)
