from dataclasses import replace

import numpy as np
import pytest

from edgeocr import Char, Line, Word
from edgeocr._reader import MODELS
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.language.pack import Language, Pack
from edgeocr_runtime.lattice import Reading
from edgeocr_runtime.rerank.junk import without_junk
from edgeocr_runtime.rerank.punctuation import PunctuationSearch
from edgeocr_runtime.rerank.shapes import Shapes
from edgeocr_runtime.settings import Judging
from lattices import lattice_of, spelling

BUNDLE = Bundle.open(MODELS / "default")
CLASSES = BUNDLE.alphabet.classes


@pytest.mark.parametrize(
    ("likelier", "other"),
    [
        ("new york", "new cork"),
        ("www.qzvx.com", "www,qzvx.com"),
        ("qzvx@qzvx.org", "qzvx@qzvx,org"),
        ("$1,250.00", "$1,25O.00"),
    ],
)
def test_the_word_model_knows_pairs_addresses_and_numbers(likelier, other):
    words = Language(Pack.open(BUNDLE.pack_path("en")), BUNDLE.alphabet).words
    assert words.log_score(likelier) > words.log_score(other)


def test_the_shape_model_tells_case_by_height():
    strip = np.zeros((32, 48), np.uint8)
    strip[4:28, 3:12] = strip[11:28, 19:28] = strip[11:28, 35:44] = 255
    lattice = lattice_of([(0, 1), (1, 2), (2, 3)], [0] * 3, np.zeros((3, len(BUNDLE.alphabet))))
    texts = ["COW", "Cow", "cow", "CoW"]
    readings = [Reading(text, [CLASSES[c] for c in text], [0, 1, 2], 0) for text in texts]
    misfits = Shapes.of(BUNDLE).misfits(replace(lattice, strip=strip), readings)
    assert texts[np.argmin(misfits)] == "Cow"


@pytest.mark.parametrize(("rows", "found"), [(slice(24, 28), ["A."]), (slice(12, 16), [])])
def test_a_faint_full_stop_is_proposed_only_on_the_baseline(rows, found):
    log_probs = np.full((3, len(BUNDLE.alphabet)), -12.0)
    log_probs[:2, CLASSES["A"]], log_probs[2, CLASSES["."]] = 0, -3
    strip = np.zeros((32, 32), np.uint8)
    strip[4:28, 3:12] = strip[rows, 20:24] = 255
    lattice = replace(lattice_of([(0, 1), (0, 2), (1, 2)], [0, 0, 0], log_probs), strip=strip)
    proposals = PunctuationSearch(BUNDLE.alphabet).proposals(
        lattice, Reading("A", [CLASSES["A"]], [1], 0), 1
    )
    assert [reading.text for reading in proposals] == found


@pytest.mark.parametrize(
    ("text", "confidence", "kept"),
    [
        ("Hill", 0.9, True),
        ("11111", 0.9, True),
        ("IlIlIl", 0.9, False),
        ("---", 0.9, False),
        ("Hill", 0.2, False),
    ],
)
def test_the_junk_filter(text, confidence, kept):
    chars = tuple(Char(char, ((0, 0),) * 4, confidence ** (1 / len(text))) for char in text)
    assert (without_junk(Line((Word(chars),)), Judging()) is not None) == kept


def test_a_doubtful_number_stays_in_its_line():
    words = [
        Word((Char(text, ((0, 0),) * 4, sure),))
        for text, sure in (("A", 0.9), ("1", 0.05), ("j", 0.05))
    ]
    assert without_junk(Line(tuple(words)), Judging()).text == "A 1"


def test_a_lexicon_keeps_what_would_be_read_without_it(reader):
    engine = reader._engine
    doubled = spelling(BUNDLE.alphabet, {"w": 0.8, "\0": 0.2}, *"with")
    constraints = engine.constraints.compile(None, None, None, ["WITH", "WIDTH"])
    assert engine.recognizer.decoder.decode(doubled, constraints)[0].text == "WITH"
