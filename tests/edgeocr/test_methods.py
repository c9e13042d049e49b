"""One contract for every scorer with every decoder."""

import pickle
import string

import numpy as np
import pytest
from pytest import approx

import edgeocr
import pictures
from edgeocr_runtime.decode.decoders import DECODERS
from pictures import box_of, ink_box
from rates import assert_rate
from scripted import ScriptedReader

TEXT = "Garden Centre"
# The spaces are wide, as `hog` sees little of a narrow one.
SIGNS = ["Garden  Centre", "Market", "Open  today", "Station", "Fresh  bread", "Museum"]
SAMPLES = [(sign, height, 30) for sign in SIGNS for height in (26, 32)]


@pytest.fixture(scope="module", params=DECODERS)
def scripted(request):
    return ScriptedReader(decoder=request.param)


def test_a_decoder_reads_a_line_in_its_place(scripted):
    image = scripted.picture(TEXT)
    result = scripted.read(image)
    assert result.text == scripted.read_line(image).text == TEXT
    assert box_of(result.lines) == approx(ink_box(image), abs=10)


def test_a_decoder_keeps_to_allowed_characters_and_invents_nothing(scripted):
    in_doubt = [*"Gar", {"d": 0.4, "b": 0.6}, *"en Centre"]
    assert scripted.text_of(in_doubt, allow="GCardent") == TEXT
    assert scripted.text_of(TEXT, allow=string.digits) == ""


@pytest.mark.parametrize(
    ("option", "fitting", "other", "read"),
    [
        ("lexicon", ["CENTRE", "GARDEN", "WARDEN"], ["HOSPITAL", "STATION"], "GARDEN CENTRE"),
        ("pattern", r"\w+ \w+", r"\d+", TEXT),
    ],
)
def test_a_constraint_works_or_is_refused_by_name(scripted, option, fitting, other, read):
    if option in scripted._engine.constraints.supported:
        assert scripted.text_of(TEXT, **{option: fitting}) == read
        assert scripted.text_of(TEXT, **{option: other}) == ""
    else:
        with pytest.raises(edgeocr.InputError, match=f"decoder '.*' does not support {option}"):
            scripted.text_of(TEXT, **{option: fitting})


def test_only_a_closed_vocabulary_cannot_spell_a_new_word(scripted, request):
    closed = request.node.callspec.params["scripted"] == "semi-markov-closed"
    assert (scripted.text_of("Vorquex") != "Vorquex") == closed


@pytest.fixture(
    scope="module", params=[(m, d) for m in ("default", "hog") for d in DECODERS], ids=" ".join
)
def any_reader(request):
    return edgeocr.Reader(request.param[0], threads=1, decoder=request.param[1])


def outcomes_on_signs(reader):
    """As frames and as crops, by turns; and the last few with only their own letters allowed."""
    for number, sample in enumerate(SAMPLES):
        read = reader.read_line if number % 2 else reader.read
        options = {"allow": sample[0]} if number >= 8 else {}
        yield read(pictures.lines(*sample), **options).text, " ".join(sample[0].split()), sample


def test_a_scorer_and_a_decoder_read_most_signs(any_reader):
    is_hog = any_reader._sources[0].scorer == "hog"
    assert_rate(outcomes_on_signs(any_reader), 0.5 if is_hog else 0.75)


def test_they_take_blanks_and_noise(any_reader):
    confidences, rng = [], np.random.default_rng(0)
    for shape in (1, 1), (40, 3), (3, 12), (24, 40), (32, 64):
        assert any_reader.read_line(np.full(shape, 200, np.uint8)).text == ""
        confidences.append(any_reader.read_line(rng.integers(0, 256, shape, np.uint8)).confidence)
    assert sorted(confidences)[-2] < 0.5  # one may pass for a character


def test_hog_keeps_thin_letters():
    reader = edgeocr.Reader("hog", threads=1)
    samples = [(text, height, 30) for text in ("Gleis 27", "Kleid") for height in range(24, 44, 4)]
    assert_rate(((reader.read(pictures.lines(*own)).text, own[0], own) for own in samples), 0.7)


def test_hog_takes_its_cuts_from_the_mrf_and_pickles():
    reader = pickle.loads(pickle.dumps(edgeocr.Reader("hog-mrf", threads=1)))
    assert_rate(outcomes_on_signs(reader), 0.5)
