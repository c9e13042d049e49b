from dataclasses import replace

import numpy as np
import pytest

from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.decode.two_pass import TwoPassDecoder
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Reading
from edgeocr_runtime.settings import changed
from lattices import lattice_of, spelling
from models import DEFAULT

ALPHABET = DEFAULT.alphabet
CLASSES = ALPHABET.classes
ENGLISH = Language(DEFAULT.pack_path("en"), ALPHABET)


def reranked(lattice, texts, segments=None, **weights):
    """The texts start out level, and only the parts that are given a weight are on."""
    reranking = {"words": 0, "word_offset": 0, "shape": 0, "punctuation": 0} | weights
    bundle = replace(DEFAULT, settings=changed(DEFAULT.settings, reranking=reranking))
    readings = [
        Reading(text, [CLASSES[c] for c in text], segments or [*range(len(text))], 0)
        for text in texts
    ]
    return [own.text for own in TwoPassDecoder(bundle, ENGLISH).rerank(lattice, readings)]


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
    assert reranked(spelling(ALPHABET, *other), [other, likelier], words=1)[0] == likelier


def test_the_shape_model_tells_case_by_height():
    strip = np.zeros((32, 48), np.uint8)
    strip[4:28, 3:12] = strip[11:28, 19:28] = strip[11:28, 35:44] = 255
    lattice = replace(spelling(ALPHABET, *"cow"), strip=strip)
    assert reranked(lattice, ["COW", "Cow", "cow", "CoW"], shape=1)[0] == "Cow"


@pytest.mark.parametrize(("rows", "found"), [(slice(24, 28), {"A", "A."}), (slice(12, 16), {"A"})])
def test_a_faint_full_stop_is_proposed_only_on_the_baseline(rows, found):
    log_probs = np.full((3, len(ALPHABET)), -12.0)
    log_probs[:2, CLASSES["A"]], log_probs[2, CLASSES["."]] = 0, -3
    strip = np.zeros((32, 32), np.uint8)
    strip[4:28, 3:12] = strip[rows, 20:24] = 255
    lattice = replace(lattice_of([(0, 1), (0, 2), (1, 2)], [0, 0, 0], log_probs), strip=strip)
    assert set(reranked(lattice, ["A"], [1], punctuation=2)) == found


def test_the_decoder_rescores_only_free_readings(reader):
    lattice = spelling(ALPHABET, *"new ", {"y": 0.2, "c": 0.8}, *"ork")
    first_pass = {"ngram": 0, "tier_bonus": 0}
    reranking = {"words": 1, "word_offset": 0, "shape": 0}
    bundle = replace(
        DEFAULT, settings=changed(DEFAULT.settings, weights=first_pass, reranking=reranking)
    )
    first, second = BeamDecoder(bundle, ENGLISH), TwoPassDecoder(bundle, ENGLISH)
    assert first.decode(lattice)[0].text == "new cork"
    assert second.decode(lattice)[0].text == "new york"
    favoured = reader._engine.constraints.compile(None, None, ["cork"], None)
    assert second.decode(lattice, favoured) == first.decode(lattice, favoured)
