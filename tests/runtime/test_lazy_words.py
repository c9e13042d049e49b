"""A word from the engine makes its characters when they are asked for, and nobody can tell."""

import copy
import dataclasses
import math
import pickle

import pytest

from edgeocr import Char, Line, Word
from models import laid_out


def from_engine(text, angle):
    cos, sin = math.cos(angle), math.sin(angle)
    corners = (0, 0), (9.3, 0.4), (9.1, 20), (0, 19)

    def quad(x0):
        return tuple((50 + (x0 + x) * cos - y * sin, (x0 + x) * sin + y * cos) for x, y in corners)

    chars = tuple(Char(char, quad(10 * at), 0.9 - at / 100) for at, char in enumerate(text))
    return laid_out(Line((Word(chars),)))[0].words[0]


@pytest.mark.parametrize("text", ["7", "-27.83", "שלום"])
@pytest.mark.parametrize("angle", [0, 0.3, 2, -1.1])
def test_it_has_the_facts_of_its_characters(text, angle):
    lazy, plain = from_engine(text, angle), Word(from_engine(text, angle).chars)
    assert sorted(lazy.text) == sorted(text)
    assert (lazy.text, lazy.quad, lazy.confidence) == (plain.text, plain.quad, plain.confidence)
    assert lazy.clipped is False


@pytest.mark.parametrize(
    "use",
    [
        lambda word: word,
        hash,
        copy.deepcopy,
        dataclasses.asdict,
        dataclasses.replace,
        lambda word: pickle.loads(pickle.dumps(word)),
        lambda word: dataclasses.replace(word, chars=word.chars[:2]).text,
    ],
)
def test_it_is_used_as_any_other(use):
    assert use(from_engine("Tea", 0)) == use(Word(from_engine("Tea", 0).chars))


def test_it_has_no_other_attributes_and_cannot_be_changed():
    word = from_engine("Tea", 0)
    assert not hasattr(word, "txet")
    with pytest.raises(dataclasses.FrozenInstanceError):
        word.chars = ()
