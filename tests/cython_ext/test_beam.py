import re
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

from edgeocr_export.language.pack import Corpus, build_pack
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.language.pack import Language, fold
from edgeocr_runtime.native import binding
from edgeocr_runtime.settings import changed
from lattices import ALPHABET, LANGUAGE, PACK, WORDS, lattices, spelling, visual_scores_of
from models import DEFAULT, compiler_for, decoder_for

SHIPPED = {section: DEFAULT.settings[section] for section in ("weights", "decoding")}
UNLIMITED = {"code_cost": 100, "oddity_cost": 100, "space_bonus": 0.3, "ngram_floor": 3}
THRIFTY = {"code_cost": 0.2, "oddity_cost": 0.6, "digit_mix": 0.7, "character_bonus": 0.1}
SETTINGS = {"shipped": SHIPPED} | {
    f"{name}, letters_only={letters_only}": changed(
        SHIPPED, weights=weights, decoding={"letters_only": letters_only}
    )
    for name, weights in (("unlimited", UNLIMITED), ("thrifty", THRIFTY))
    for letters_only in (0, 1)
}
DECODERS = {name: decoder_for(ALPHABET, LANGUAGE, **own) for name, own in SETTINGS.items()}
DECODER = DECODERS["unlimited, letters_only=1"]
COMPILER = compiler_for(ALPHABET)


def run(lattice, constraints=FREE, decoder=DECODER, width=5000):
    limits = {"width": width, "margin": 1e9, "spread": 1e9, "classes": 99, "readings": 5000}
    found = binding.decode(decoder.native, lattice, constraints, limits)
    return [(text, score) for text, _, _, score in found]


def runs_score(runs, known, weights, pack=PACK, language=LANGUAGE):
    """Of the n-grams, for each run of characters, and of the dictionary, for each known word."""
    spelled = [bytes(pack.symbols.index(c) + 1 for c in f" {fold(run)} ") for run in runs]
    scores = [score for run in spelled for score in language.ngrams.log_scores(run)[1:]]
    ngrams = weights.ngram * np.maximum(scores, -weights.ngram_floor) + weights.character_bonus
    bonus = weights.word_bonus + 2 * weights.tier_bonus
    return ngrams.sum() + sum(bonus + weights.letter_bonus * len(word) for word in known)


@cache
def word_score(word, name):
    weights = SimpleNamespace(**SETTINGS[name]["weights"])
    letters_only = SETTINGS[name]["decoding"]["letters_only"]
    runs = re.findall("[abB]+", word) if letters_only else [word]
    score = runs_score(runs, {word.lower()} & set(WORDS), weights)
    score -= weights.case_change * len(re.findall("(?=[ab]B|BB[ab])", word))
    mixing = weights.digit_mix * len(re.findall("(?=[abB]1|1[abB])", word))
    floor = -min(weights.oddity_cost, weights.code_cost if "1" in word else np.inf)
    return max(score, floor) - mixing if letters_only else max(score - mixing, floor)


def language_score(text, name):
    spaces = SETTINGS[name]["weights"]["space_bonus"] * text.count(" ")
    return spaces + sum(word_score(word, name) for word in text.split())


@given(lattices())
def test_a_wide_beam_scores_every_text_as_exhaustive_search_does(lattice):
    visual_scores = visual_scores_of(lattice)
    for name, decoder in DECODERS.items():
        expected = {text: own + language_score(text, name) for text, own in visual_scores.items()}
        found = run(lattice, decoder=decoder)
        assert dict(found).keys() == expected.keys(), name
        scores = np.array([(score, expected[text]) for text, score in found]).T
        np.testing.assert_allclose(*scores, atol=1e-3, err_msg=name)
        assert found[0][1] == approx(max(expected.values()), abs=1e-3), name


@pytest.mark.parametrize(
    ("text", "runs", "known"),
    [
        ("a'b", ["a'b"], ["a'b"]),
        ("b'a", ["b", "a"], ["b"]),
        ("ab.b", ["ab", "b"], ["ab", "b"]),
        ("'ab..", ["ab"], ["ab"]),
    ],
)
def test_punctuation_ends_a_run_of_letters_unless_a_word_has_it(text, runs, known):
    alphabet, words = Alphabet("\0 ab'."), ["ab", "a'b", "b"]
    pack = build_pack(Corpus(dict.fromkeys(words, 1), words), 10_000, order=3)
    language, settings = Language(pack, alphabet), SETTINGS["unlimited, letters_only=1"]
    weights = SimpleNamespace(**settings["weights"])
    found = run(spelling(alphabet, *text), FREE, decoder_for(alphabet, language, **settings), 50)
    expected = runs_score(runs, known, weights, pack, language) + weights.punctuation_bonus
    assert dict(found)[text] == approx(expected, abs=1e-2)


@pytest.mark.parametrize("pattern", ["a+b", r"\d( [ab])?", "(?i)b{2,3}|a"])
@given(lattice=lattices())
def test_a_pattern_keeps_just_the_texts_that_match(pattern, lattice):
    expected = {t: s for t, s in visual_scores_of(lattice).items() if re.fullmatch(pattern, t)}
    found = run(lattice, COMPILER.compile(None, pattern, None, None))
    assert dict(found) == approx(expected, abs=1e-3)


@given(lattices())
def test_a_lexicon_keeps_just_the_runs_of_its_entries(lattice):
    entry = "(ab|a 1|b)"
    expected = {t for t in visual_scores_of(lattice) if re.fullmatch(f"(?i){entry}( {entry})*", t)}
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
