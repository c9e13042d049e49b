"""Small lattices and languages, with plain Python to check the native code against."""

import itertools
import math

import numpy as np
from hypothesis import strategies as st

from edgeocr_export.language.pack import Corpus, build_pack
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice

ALPHABET = Alphabet("\0 abB1")
WORDS = ["ab", "abba", "b", "baa"]
PACK = build_pack(Corpus({"ab ab": 3, "abba": 2, "b 1": 1, "baa": 1}, WORDS), 10_000, order=3)
LANGUAGE = Language(PACK, ALPHABET)


@st.composite
def lattices(draw, max_cuts=5):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    cuts = draw(st.integers(2, max_cuts))
    pairs = itertools.combinations(range(cuts), 2)
    spans = sorted((p for p in pairs if p[1] - p[0] == 1 or rng.random() < 0.6), key=lambda p: p[1])
    log_probs = np.log(rng.dirichlet(np.full(len(ALPHABET), 0.6), len(spans)) + 1e-9)
    return lattice_of(spans, -rng.random(len(spans)), log_probs)


def lattice_of(spans, span_scores, log_probs):
    spans = np.array(spans, np.int32)
    cuts = np.arange(spans.max() + 1, dtype=np.float32) * 16
    scores = np.asarray(span_scores, np.float32), np.asarray(log_probs, np.float32)
    return Lattice(cuts, spans, *scores, cuts[spans[:, 1]], np.zeros((32, int(cuts[-1])), np.uint8))


def spelling(alphabet, *columns):
    """One segment for each dict of {character: probability}."""
    odds = np.full((len(columns), len(alphabet)), 1e-5)
    for row, column in zip(odds, columns, strict=True):
        for char, probability in ({column: 1} if isinstance(column, str) else column).items():
            row[alphabet.characters.index(char)] = probability
    spans = [(index, index + 1) for index in range(len(columns))]
    return lattice_of(spans, np.zeros(len(columns)), np.log(odds))


def every_path(lattice, cut=0):
    """Each as a list of (segment, label)."""
    if cut == len(lattice.cuts) - 1:
        yield []
    for segment in np.flatnonzero(lattice.spans[:, 0] == cut).tolist():
        for rest in every_path(lattice, lattice.spans[segment, 1]):
            for label in range(lattice.log_probs.shape[1]):
                yield [(segment, label), *rest]


def visual_scores_of(lattice):
    """The log of the summed odds of all paths that spell each text."""
    odds, scores = {}, (lattice.log_probs + lattice.span_scores[:, None]).tolist()
    for path in every_path(lattice):
        text = " ".join(ALPHABET.spell(label for _, label in path if label).split())
        odds[text] = odds.get(text, 0) + math.exp(sum(scores[s][label] for s, label in path))
    return {text: math.log(value) for text, value in odds.items()}
