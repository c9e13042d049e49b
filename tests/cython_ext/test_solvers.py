"""Each paper's solver against brute force."""

import itertools
import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from edgeocr_runtime.binarize.mrf import min_cut
from edgeocr_runtime.decode.hypotheses import build_graph
from edgeocr_runtime.decode.learned import PATH_FEATURES, best_paths, with_forest
from edgeocr_runtime.native.binding import default_settings
from edgeocr_runtime.native.semimarkov import best_parses
from edgeocr_runtime.native.trws import minimize
from lattices import ALPHABET, LANGUAGE, WORDS, every_path, lattices

generators = st.integers(0, 2**32).map(np.random.default_rng)
TERMS = SimpleNamespace(
    **default_settings()["semi_markov"] | {"case_change": 0, "gap": 1.3, "overlap": 2.0}
)


@given(lattices(max_cuts=4))
def test_standings_agree_with_every_path(lattice):
    scores = lattice.log_probs + lattice.span_scores[:, None]
    best, mass = np.full(scores.shape, -np.inf), np.zeros(scores.shape)
    for path in every_path(lattice):
        at = tuple(np.array(path).T)
        best[at], mass[at] = (
            np.maximum(best[at], scores[at].sum()),
            mass[at] + np.exp(scores[at].sum()),
        )
    assert lattice.standings() == approx(best - best.max(), abs=1e-3)
    total = mass[lattice.spans[:, 0] == 0].sum()
    assert np.exp(lattice.standings(summed=True)) == approx(mass / total, abs=1e-4)


def semi_markov_language(text, vocabulary):
    def bigrams(run):
        grams = LANGUAGE.symbols[
            [[ALPHABET.classes[c] for c in pair] for pair in itertools.pairwise(run)]
        ]
        return (TERMS.bigram * LANGUAGE.ngrams.last_scores(grams) + TERMS.character_bonus).sum()

    total = 0.0
    for word in text.split():
        spelled = bigrams(f" {word} ") if vocabulary != "closed" else -np.inf
        known = vocabulary != "open" and word.lower() in WORDS
        total += max(
            spelled, TERMS.lexicon_bias * len(word) + bigrams(f"{word[-1]} ") if known else -np.inf
        )
    return total


def parses(lattice, end=0):
    """As `every_path`, but a character may start up to 7 pixels before the last one ends."""
    if end == len(lattice.cuts) - 1:
        yield "", 0.0
    for segment, (start, stop) in enumerate(lattice.spans.tolist()):
        overlap = lattice.cuts[end] - lattice.cuts[start]
        if stop > end and 0 <= overlap <= 7:
            scores = (lattice.log_probs[segment] + lattice.span_scores[segment]).tolist()
            cost = TERMS.overlap * (max(overlap - 2, 0) / 5) ** 2
            for text, rest in parses(lattice, stop):
                yield from [(text, TERMS.gap * scores[0] + rest)] * int(overlap == 0)
                yield from (
                    (c + text, s - cost + rest)
                    for c, s in zip(ALPHABET.characters[1:], scores[1:], strict=True)
                )


@pytest.mark.parametrize("vocabulary", ["open", "closed", "mixed"])
@given(lattice=lattices(max_cuts=4))
def test_the_semi_markov_programme_finds_the_best_parse(vocabulary, lattice):
    lattice = replace(lattice, cuts=np.float32([0, 5, 12, 30][: len(lattice.cuts)]))
    segments, labels = np.nonzero(np.isfinite(lattice.log_probs))
    appearance = lattice.log_probs[segments, labels] + lattice.span_scores[segments]
    found = best_parses(
        lattice.cuts,
        np.column_stack([lattice.spans[segments], labels]).astype(np.int32),
        np.column_stack([appearance, np.ones_like(appearance)]),
        ALPHABET.kinds,
        vars(TERMS),
        LANGUAGE.ngrams,
        LANGUAGE.dictionary,
        None if vocabulary == "open" else LANGUAGE.dictionary,
        vocabulary == "closed",
        100,
    )
    by_text = {}
    for text, score in parses(lattice):
        text = re.sub(" +", " ", text).strip()
        by_text[text] = max(by_text.get(text, -np.inf), score)
    expected = max(
        score + semi_markov_language(text, vocabulary) for text, score in by_text.items()
    )
    assert found[0][0] == approx(expected, abs=1e-3)


def energy(unaries, pairs, labels):
    own = sum(costs[label] for costs, label in zip(unaries, labels, strict=True))
    return own + sum(costs[labels[a], labels[b]] for a, b, costs in pairs)


def assert_lowest(unaries, pairs):
    labels, reported = minimize(unaries, pairs, 40)
    lowest = min(
        energy(unaries, pairs, x) for x in itertools.product(*(range(len(u)) for u in unaries))
    )
    assert (energy(unaries, pairs, labels), reported) == approx((lowest, lowest), abs=1e-3)


@given(generators)
def test_trws_is_exact_on_a_tree(rng):
    unaries = [rng.random(size) for size in rng.integers(1, 4, 6)]
    parents = [(int(rng.integers(node)), node) for node in range(1, 6)]
    assert_lowest(
        unaries, [(a, b, 2 * rng.random((len(unaries[a]), len(unaries[b])))) for a, b in parents]
    )


@given(generators)
def test_trws_is_exact_on_a_submodular_energy_with_loops(rng):
    pairs = [
        (a, b, 0.3 * rng.random() * (1 - np.eye(2))) for a, b in itertools.combinations(range(7), 2)
    ]
    assert_lowest(list(2 * rng.random((7, 2))), pairs)


@given(lattices(max_cuts=4), generators)
def test_the_learned_decoder_finds_the_heaviest_path_of_each_text(lattice, rng):
    graph = build_graph(lattice, ALPHABET, LANGUAGE)
    features = with_forest(graph, rng.random(len(graph.edges)))
    weights = rng.normal(size=len(PATH_FEATURES)).astype(np.float32)
    edge_weights = features @ weights[: features.shape[1]]
    triples = dict(
        zip(
            map(tuple, graph.triples.tolist()),
            graph.triple_features @ weights[features.shape[1] :],
            strict=True,
        )
    )

    def routes(vertex):
        if vertex == len(graph.labels) - 1:
            yield []
        for edge in np.flatnonzero(graph.edges[:, 0] == vertex).tolist():
            yield from ([edge, *rest] for rest in routes(graph.edges[edge, 1]))

    by_text = {}
    for route in routes(0):
        text = tuple(graph.labels[graph.edges[route, 1]])
        weight = edge_weights[route].sum() + sum(
            triples[pair] for pair in itertools.pairwise(route)
        )
        by_text[text] = max(by_text.get(text, -np.inf), weight)
    expected = sorted(by_text.values(), reverse=True)[:3]
    assert [weight for weight, _ in best_paths(graph, features, weights, 3)] == approx(
        expected, abs=1e-3
    )


@given(generators)
def test_the_graph_cut_finds_the_best_mask(rng):
    gain, down, across = rng.normal(size=(3, 3)), rng.random((2, 3)), rng.random((3, 2))

    def value(mask):
        return (
            gain[mask].sum()
            - down[mask[1:] != mask[:-1]].sum()
            - across[mask[:, 1:] != mask[:, :-1]].sum()
        )

    best = max(
        value(np.reshape(bits, (3, 3))) for bits in itertools.product([False, True], repeat=9)
    )
    assert value(min_cut(gain, down, across)) == approx(best)
