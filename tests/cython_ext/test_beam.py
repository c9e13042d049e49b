import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.language.pack import fold
from edgeocr_runtime.native import binding
from lattices import ALPHABET, LANGUAGE, PACK, WORDS, lattices, sight_by_text, spelling
from models import compiler_for, decoder_for

CHANGES = {"space_bonus": 0.3, "ngram_floor": 3.0}
WEIGHTS = SimpleNamespace(**binding.default_settings()["weights"] | CHANGES)
DECODER = decoder_for(ALPHABET, LANGUAGE, weights=CHANGES)
THRIFTY = decoder_for(ALPHABET, LANGUAGE, weights=CHANGES | {"code_cost": 0.5, "oddity_cost": 2})
COMPILER = compiler_for(ALPHABET)


def run(lattice, constraints=FREE, decoder=DECODER, width=5000):
    limits = {"width": width, "margin": 1e9, "spread": 1e9, "classes": 99, "readings": 5000}
    found = binding.decode(decoder.native, lattice, constraints, limits)
    return [(text, score) for text, _, _, score in found]


def language_score(text):
    if not text:
        return 0.0
    words = [bytes(PACK.symbols.index(c) + 1 for c in f" {word} ") for word in fold(text).split()]
    scores = [score for word in words for score in LANGUAGE.ngrams.log_scores(word)[1:]]
    ngrams = np.maximum(scores, -WEIGHTS.ngram_floor)
    known = [word for word in text.lower().split() if word in WORDS]
    return (
        (WEIGHTS.ngram * ngrams + WEIGHTS.character_bonus).sum()
        + sum(
            WEIGHTS.word_bonus + 2 * WEIGHTS.tier_bonus + WEIGHTS.letter_bonus * len(w)
            for w in known
        )
        - WEIGHTS.case_change * len(re.findall("(?=[ab]B|BB[ab])", text))
        - WEIGHTS.digit_mix * len(re.findall("(?=[abB]1|1[abB])", text))
        + WEIGHTS.space_bonus * text.count(" ")
    )


@given(lattices())
def test_a_wide_beam_scores_every_text_as_exhaustive_search_does(lattice):
    expected = {
        text: sight + language_score(text) for text, sight in sight_by_text(lattice).items()
    }
    found = run(lattice)
    assert dict(found) == approx(expected, abs=1e-3)
    assert found[0][1] == approx(max(expected.values()), abs=1e-3)


@given(lattices())
def test_a_word_costs_no_more_than_its_limit(lattice):
    def limited(word):
        return max(language_score(word), -0.5 if "1" in word else -2)

    expected = {
        text: sight + sum(map(limited, text.split())) + WEIGHTS.space_bonus * text.count(" ")
        for text, sight in sight_by_text(lattice).items()
    }
    assert dict(run(lattice, decoder=THRIFTY))[max(expected, key=expected.get)] == approx(
        max(expected.values()), abs=1e-3
    )


@pytest.mark.parametrize("pattern", ["a+b", r"\d( [ab])?", "(?i)b{2,3}|a"])
@given(lattice=lattices())
def test_a_pattern_keeps_just_the_texts_that_match(pattern, lattice):
    expected = {t: s for t, s in sight_by_text(lattice).items() if re.fullmatch(pattern, t)}
    found = run(lattice, COMPILER.compile(None, pattern, None, None))
    assert dict(found) == approx(expected, abs=1e-3)


@given(lattices())
def test_a_lexicon_keeps_just_the_runs_of_its_entries(lattice):
    entry = "(ab|a 1|b)"
    expected = {t for t in sight_by_text(lattice) if re.fullmatch(f"(?i){entry}( {entry})*", t)}
    found = run(lattice, COMPILER.compile(None, None, None, ["ab", "a 1", "B"]))
    assert {text for text, _ in found} == expected


def test_the_dictionary_settles_a_doubt_but_does_not_overrule_clear_print():
    doubtful = spelling(ALPHABET, "a", "b", {"a": 0.6, "b": 0.4}, "a")
    assert run(doubtful, width=4)[0][0] == "abba"
    assert run(spelling(ALPHABET, *"abaa"), width=4)[0][0] == "abaa"


@pytest.mark.parametrize("spans", [[1, 0, 1, 2], [-1, 1, 1, 2], [0, 2, 0, 1], [0, 1, 1, 2**30]])
def test_spans_out_of_order_are_refused(spans):
    with pytest.raises(ValueError, match="spans"):
        run(replace(spelling(ALPHABET, "a", "b"), spans=np.int32(spans).reshape(2, 2)))
