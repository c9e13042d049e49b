import re
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

from edgeocr_runtime.constraints.compiler import ConstraintCompiler
from edgeocr_runtime.language.pack import fold
from edgeocr_runtime.native.beam import Search
from edgeocr_runtime.settings import Weights
from lattices import ALPHABET, LANGUAGE, PACK, WORDS, lattices, sight_by_text, spelling

WEIGHTS = Weights(space_bonus=0.3, ngram_floor=3.0)
COMPILER = ConstraintCompiler(ALPHABET, "beam", ("pattern", "lexicon"))
BLIND = dict.fromkeys(asdict(WEIGHTS), 0.0)


def run(search, lattice, width=5000):
    arrays = lattice.spans, lattice.span_scores, lattice.log_probs
    found = search.run(*arrays, width, 1e9, 1e9, 99, 5000)
    return [(ALPHABET.spell(labels), score) for score, _, labels, _ in found]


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
    search = Search(ALPHABET.kinds, asdict(WEIGHTS), LANGUAGE.ngrams, LANGUAGE.dictionary)
    expected = {
        text: sight + language_score(text) for text, sight in sight_by_text(lattice).items()
    }
    found = run(search, lattice)
    assert dict(found) == approx(expected, abs=1e-3)
    assert found[0][1] == approx(max(expected.values()), abs=1e-3)


@given(lattices())
def test_a_word_costs_no_more_than_its_limit(lattice):
    def limited(word):
        return max(language_score(word), -0.5 if "1" in word else -2)

    weights = asdict(WEIGHTS) | {"code_cost": 0.5, "oddity_cost": 2}
    search = Search(ALPHABET.kinds, weights, LANGUAGE.ngrams, LANGUAGE.dictionary)
    expected = {
        text: sight + sum(map(limited, text.split())) + WEIGHTS.space_bonus * text.count(" ")
        for text, sight in sight_by_text(lattice).items()
    }
    assert dict(run(search, lattice))[max(expected, key=expected.get)] == approx(
        max(expected.values()), abs=1e-3
    )


@pytest.mark.parametrize("pattern", ["a+b", r"\d( [ab])?", "(?i)b{2,3}|a"])
@given(lattice=lattices())
def test_a_pattern_keeps_just_the_texts_that_match(pattern, lattice):
    automaton = COMPILER.compile(None, pattern, None, None).automaton
    search = Search(
        ALPHABET.kinds, BLIND, transitions=automaton.transitions, accepting=automaton.accepting
    )
    expected = {t: s for t, s in sight_by_text(lattice).items() if re.fullmatch(pattern, t)}
    assert dict(run(search, lattice)) == approx(expected, abs=1e-3)


@given(lattices())
def test_a_lexicon_keeps_just_the_runs_of_its_entries(lattice):
    lexicon = COMPILER.compile(None, None, None, ["ab", "a 1", "B"]).lexicon
    entry = "(ab|a 1|b)"
    expected = {t for t in sight_by_text(lattice) if re.fullmatch(f"(?i){entry}( {entry})*", t)}
    found = run(Search(ALPHABET.kinds, BLIND, lexicon=lexicon.trie), lattice)
    assert {text for text, _ in found} == expected


def test_the_dictionary_settles_a_doubt_but_does_not_overrule_clear_print():
    search = Search(ALPHABET.kinds, asdict(WEIGHTS), LANGUAGE.ngrams, LANGUAGE.dictionary)
    doubtful = spelling(ALPHABET, "a", "b", {"a": 0.6, "b": 0.4}, "a")
    assert run(search, doubtful, width=4)[0][0] == "abba"
    assert run(search, spelling(ALPHABET, *"abaa"), width=4)[0][0] == "abaa"


@pytest.mark.parametrize("spans", [[[1, 0]], [[-1, 1]], [[0, 2], [0, 1]], [[0, 2**30]], [[0, 0]]])
def test_spans_out_of_order_are_refused(spans):
    scores = np.zeros(len(spans), "f4"), np.zeros((len(spans), len(ALPHABET)), "f4")
    with pytest.raises(ValueError, match="spans"):
        Search(ALPHABET.kinds, BLIND).run(np.int32(spans), *scores, 4, 8, 8, 4, 1)
