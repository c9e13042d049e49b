"""The probability of an error in each character of a reading, which its confidence rests on."""

import math

import numpy as np
from hypothesis import assume, given
from pytest import approx

from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.lattice import Reading
from edgeocr_runtime.native import binding
from lattices import ALPHABET, every_path, lattice_of, lattices, spelling, visual_scores_of
from models import decoder_for


def errors(lattice, text, segments=None, alphabet=ALPHABET):
    reading = Reading(text, [alphabet.classes[c] for c in text], segments or [*range(len(text))], 0)
    return np.array(binding.errors_in(decoder_for(alphabet).native, lattice, reading))


@given(lattices(max_cuts=4))
def test_the_probabilities_of_no_error_multiply_to_that_of_the_text(lattice):
    scores = lattice.log_probs + lattice.span_scores[:, None]
    path = max(every_path(lattice), key=lambda path: sum(scores[step] for step in path))
    segments = [segment for segment, label in path if label]
    text = ALPHABET.spell(label for _, label in path if label)
    assume(text and text == " ".join(text.split()))
    odds = {own: math.exp(score) for own, score in visual_scores_of(lattice).items()}
    share = sum(odds[own] for own in odds if own.lower() == text.lower()) / sum(odds.values())
    assert (1 - errors(lattice, text, segments)[:, 0]).prod() == approx(share, abs=0.01)


def test_ways_to_cut_that_spell_the_same_are_no_error():
    a, b = spelling(ALPHABET, "a", "b").log_probs
    lattice = lattice_of([(0, 1), (0, 2), (1, 3), (2, 3)], [-0.7, -0.7, 0, 0], [a, a, b, b])
    assert errors(lattice, "ab", [0, 2]).max() < 0.01


def test_an_unread_sign_is_an_error_where_it_lies():
    alphabet = Alphabet("\0 -.12")
    lattice = spelling(alphabet, {"\0": 0.7, "-": 0.3}, "1", "2", {"\0": 0.9, ".": 0.1})
    assert errors(lattice, "12", [1, 2], alphabet)[:, 0] == approx([0.3, 0.1], abs=0.01)


def test_a_look_alike_is_only_an_exact_error():
    alphabet = Alphabet("\0 0O5")
    lattice = spelling(alphabet, "5", {"0": 0.6, "O": 0.4}, "5")
    expected = np.array([[0, 0], [0.4, 0], [0, 0]])
    assert errors(lattice, "505", alphabet=alphabet) == approx(expected, abs=0.01)
