"""One contract for every scorer with every decoder."""

import pickle

import numpy as np
import pytest
from pytest import approx

import edgeocr
import pictures
from edgeocr_runtime.decode.decoders import DECODERS
from pictures import box_of, ink_box

IMAGE = pictures.lines("Garden  Centre")  # a wide space: `hog` sees little of a narrow one


@pytest.fixture(
    scope="module", params=[(m, d) for m in ("default", "hog") for d in DECODERS], ids=" ".join
)
def any_reader(request):
    return edgeocr.Reader(request.param[0], threads=1, decoder=request.param[1])


def test_it_reads_a_line_in_its_place(any_reader):
    result = any_reader.read(IMAGE)
    assert result.text == any_reader.read_line(IMAGE).text == "Garden Centre"
    assert box_of(result.lines) == approx(ink_box(IMAGE), abs=10)


@pytest.mark.parametrize("shape", [(1, 1), (40, 3), (32, 200)])
def test_it_takes_blanks_and_noise(any_reader, shape):
    assert any_reader.read_line(np.full(shape, 200, np.uint8)).text == ""
    assert (
        any_reader.read_line(np.random.default_rng(0).integers(0, 256, shape, np.uint8)).confidence
        < 0.5
    )


def test_it_keeps_to_allowed_characters_and_invents_nothing(any_reader):
    assert any_reader.read_line(IMAGE, allow="GCardent").text == "Garden Centre"
    assert any_reader.read_line(IMAGE, allow="0123456789").text == ""


@pytest.mark.parametrize(
    ("option", "fitting", "other", "read"),
    [
        ("lexicon", ["CENTRE", "GARDEN", "WARDEN"], ["HOSPITAL", "STATION"], "GARDEN CENTRE"),
        ("pattern", r"\w+ \w+", r"\d+", "Garden Centre"),
    ],
)
def test_a_constraint_works_or_is_refused_by_name(any_reader, option, fitting, other, read):
    if option in any_reader._engine.constraints.supported:
        assert any_reader.read_line(IMAGE, **{option: fitting}).text == read
        assert any_reader.read_line(IMAGE, **{option: other}).text == ""
    else:
        with pytest.raises(edgeocr.InputError, match=f"decoder '.*' does not support {option}"):
            any_reader.read_line(IMAGE, **{option: fitting})


def test_hog_takes_its_cuts_from_the_mrf_and_pickles():
    reader = pickle.loads(pickle.dumps(edgeocr.Reader("hog-mrf")))
    assert reader.read_line(IMAGE).text == "Garden Centre"


def test_a_closed_vocabulary_cannot_spell_a_new_word():
    crop = pictures.lines("Vorquex")
    kinds = ("-open", "", "-closed")
    texts = [edgeocr.Reader(decoder=f"semi-markov{kind}").read_line(crop).text for kind in kinds]
    assert texts[0] == texts[1] == "Vorquex" != texts[2]
