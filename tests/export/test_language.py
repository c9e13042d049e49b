import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from edgeocr import InputError
from edgeocr._reader import MODELS
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.language.offensive import _listed, is_offensive
from edgeocr_export.language.pack import Corpus, build_pack
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.language.pack import Language, Pack

words = st.text("abc", min_size=1, max_size=9)
SMALL = Alphabet("\0 abc")


def stupid_backoff(lines, order, text):
    """A step down costs 0.4, from the longest context that the text has shown to exist."""
    counts = Counter()
    for line, weight in lines.items():
        line = f" {line} "
        for end in range(2, len(line) + 1):
            counts.update({line[start:end]: weight for start in range(max(end - order, 0), end)})
    scores, length = [], 0
    for end in range(1, len(text) + 1):
        length = length if counts[text[end - 1]] else -1  # an unknown character has no context
        longest = length = min(length + 1, order)
        while length and not counts[text[end - length : end]]:
            length -= 1
        gram = text[end - length : end]
        total = sum(counts[gram[:-1] + char] for char in " abc")
        own = math.log(counts[gram] / total) if length else -16
        scores.append(own + (longest - length) * math.log(0.4))
    return scores


@given(
    st.dictionaries(words, st.integers(1, 50), min_size=1),
    st.integers(1, 8),
    st.text(" abc", max_size=20),
)
def test_the_mapped_model_agrees_with_plain_counts(tmp_path_factory, lines, order, text):
    path = tmp_path_factory.mktemp("pack") / "test.pack"
    path.write_bytes(build_pack(Corpus(lines, []), 10**6, order).to_bytes())
    pack = Pack.open(path)
    scores = Language(pack, SMALL).ngrams.log_scores(bytes(pack.symbols.find(c) + 1 for c in text))
    assert scores == approx(stupid_backoff(lines, order, text), abs=1 / 32 + 1e-4)


@given(st.lists(words, min_size=1, max_size=80), st.integers(120, 4000))
def test_a_pack_never_exceeds_its_budget(texts, budget):
    assert len(build_pack(Corpus(dict.fromkeys(texts, 1), texts), budget).to_bytes()) <= budget


def test_a_tight_budget_is_used_up_and_keeps_what_is_common():
    rng = np.random.default_rng(0)
    rare = {"".join(rng.choice(list("abc"), 9)): 1 for _ in range(500)}
    pack = build_pack(Corpus(rare | {"cabbaca": 5000}, []), 600)
    assert 580 < len(pack.to_bytes()) <= 600
    symbols = bytes(pack.symbols.index(char) + 1 for char in " cabbaca ")
    assert sum(Language(pack, SMALL).ngrams.log_scores(symbols)[1:]) > -1


def test_a_budget_that_holds_nothing_is_refused():
    with pytest.raises(InputError, match="too small"):
        build_pack(Corpus({"abc": 1}, []), 50)


@given(st.lists(words, max_size=40), st.lists(words))
def test_the_dictionary_holds_its_words_and_no_others(entries, others):
    dictionary = Language(build_pack(Corpus({"abc": 1}, entries), 10**6), SMALL).dictionary
    for word in entries + others:
        assert bool(dictionary.tier(SMALL.classes[char] for char in word)) == (word in entries)


def test_the_shipped_dictionary_has_100_000_words_and_no_offensive_one():
    pack = Pack.open(MODELS / "default" / "en.pack")
    arcs = pack.arcs.tolist()

    def below(arc, prefix):
        at = arc >> 11
        while at:
            word = prefix + pack.symbols[(arcs[at] & 0xFF) - 1]
            yield from [word] * bool(arcs[at] & 0x600)
            yield from below(arcs[at], word)
            at = 0 if arcs[at] & 0x100 else at + 1

    entries = set(below(arcs[0], ""))
    assert len(entries) >= 100_000
    assert (
        {"bakery", "london", "jennifer", "gay", "screw"}
        <= entries
        <= {word for word in entries if set(word) <= set(ALPHABET)}
    )
    assert not entries & _listed()


def test_offence_is_judged_by_the_word():
    assert is_offensive("Bullshit!")
    assert not is_offensive("Scunthorpe classic shitake")
