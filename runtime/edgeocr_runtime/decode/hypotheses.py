"""The graph of hypotheses, with typographic and language features on its edges."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import DIGIT, LOWER, NOISE, SPACE, UPPER, Alphabet
from edgeocr_runtime.decode.choices import Indices, candidates
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice

Features = NDArray[np.float32]

EDGE_FEATURES = (
    *("class score", "cut score", "gap score", "bigram", "standing", "character", "space"),
    *("width ratio", "height ratio", "area ratio", "top-bottom angle", "top angle", "bottom angle"),
    *("two digits", "Xx", "same case", "xX", "digit and letter"),
)
TRIPLE_FEATURES = (
    *("trigram", "top bend", "bottom bend", "centre bend", "spacing ratio"),
    *("three digits", "Xxx", "xxx or XXX", "mixed case"),
)
_MARGIN = 6.5
_WORST_LANGUAGE_SCORE = -8.0


@dataclass(frozen=True, slots=True)
class Graph:
    """A vertex is a segment with a class. The first and last are the spaces around the line."""

    segments: Indices
    labels: Indices
    edges: Indices  # (edges, 2) vertices, sorted by the first
    edge_features: Features
    triples: Indices  # (triples, 2) edges that follow each other, sorted by the first
    triple_features: Features


def build_graph(lattice: Lattice, alphabet: Alphabet, language: Language | None) -> Graph:
    segments, labels, standings = candidates(lattice, _MARGIN, 5)
    scores = lattice.log_probs[segments, labels], lattice.span_scores[segments]
    spans, last_cut, glyph = lattice.spans[segments], len(lattice.cuts) - 1, labels != NOISE
    gaps = _gap_scores(spans[~glyph], (scores[0] + scores[1])[~glyph], last_cut + 1)

    def with_ends(values: NDArray[Any], first: Any, last: Any) -> NDArray[Any]:
        return np.concatenate([[first], values[glyph], [last]])

    boxes = lattice.boxes(segments[glyph]).astype(np.float32)
    boxes = (
        np.vstack([boxes[:1], boxes, boxes[-1:]])
        if len(boxes)
        else np.array([[0, 1, 0, 1]] * 2, "f4")
    )
    spans = with_ends(spans, (0, 0), (last_cut, last_cut))
    segments, labels = with_ends(segments, -1, -1), with_ends(labels, SPACE, SPACE)
    own = np.column_stack([with_ends(values, 0, 0) for values in (*scores, standings)])
    edges = _edges(spans, gaps)
    first, second = edges.T
    typography = _Typography(boxes, labels, alphabet)
    edge_features = [
        own[second, 0],
        own[second, 1],
        gaps[spans[first, 1], spans[second, 0]],
        _language_scores(language, labels[edges]),
        own[second, 2],
        second < len(labels) - 1,
        labels[second] == SPACE,
        *typography.of_pairs(first, second),
    ]
    triples = _joined(second, first)
    vertices = np.column_stack([edges[triples[:, 0]], second[triples[:, 1]]])
    triple_features = [
        _language_scores(language, labels[vertices]),
        *typography.of_triples(*vertices.T),
    ]
    stacked = (
        np.array(columns, np.float32).T.copy() for columns in (edge_features, triple_features)
    )
    return Graph(segments, labels, edges, next(stacked), triples, next(stacked))


def _gap_scores(spans: NDArray[np.int32], scores: Features, cuts: int) -> Features:
    """(cuts, cuts): the best way from one to another over nothing but noise."""
    gaps = np.full((cuts, cuts), -np.inf, np.float32)
    np.fill_diagonal(gaps, 0)
    for (start, end), score in zip(spans.tolist(), scores.tolist(), strict=True):
        np.maximum(gaps[:, end], gaps[:, start] + score, out=gaps[:, end])
    return gaps


def _edges(spans: NDArray[Any], gaps: Features) -> Indices:
    ends, starts = np.nonzero(np.isfinite(gaps))
    by_start = np.argsort(spans[1:, 0], kind="stable") + 1
    crossing = _joined(spans[:-1, 1], ends)  # a vertex, and a gap that begins where it ends
    onward = _joined(starts[crossing[:, 1]], spans[by_start, 0])
    return np.column_stack([crossing[onward[:, 0], 0], by_start[onward[:, 1]]])


def _joined(keys: Indices, ascending: Indices) -> Indices:
    """Every pair of indices (i, j) with keys[i] == ascending[j], sorted by i."""
    low, high = np.searchsorted(ascending, keys, "left"), np.searchsorted(ascending, keys, "right")
    owners = np.repeat(np.arange(len(keys)), high - low)
    return np.column_stack(
        [owners, np.arange(len(owners)) + (high - (high - low).cumsum())[owners]]
    )


def _language_scores(language: Language | None, grams: Indices) -> Features:
    if language is None:
        return np.full(len(grams), -2.5, np.float32)  # about what an ordinary letter scores
    return language.ngrams.last_scores(language.symbols[grams]).clip(_WORST_LANGUAGE_SCORE)


class _Typography:
    """Ratios are absolute differences of logarithms. Beside a space, they are 0."""

    def __init__(self, boxes: Features, labels: Indices, alphabet: Alphabet) -> None:
        self._left, self._right, self._top, self._bottom = boxes.T
        self._kinds, self._inked = alphabet.kinds[labels], labels != SPACE

    def of_pairs(self, a: Indices, b: Indices) -> list[NDArray[np.generic]]:
        width, height = np.log(self._right - self._left), np.log(self._bottom - self._top)
        top, bottom, centre = self._slopes(a, b)
        shapes = [
            width[a] - width[b],
            height[a] - height[b],
            (width + height)[a] - (width + height)[b],
        ]
        shapes += [top - bottom, top - centre, bottom - centre]
        x, y = self._kinds[a], self._kinds[b]
        letters = (x == LOWER) | (x == UPPER), (y == LOWER) | (y == UPPER)
        return [
            *(np.abs(values) * (self._inked[a] & self._inked[b]) for values in shapes),
            (x == DIGIT) & (y == DIGIT),
            (x == UPPER) & (y == LOWER),
            letters[0] & (x == y),
            (x == LOWER) & (y == UPPER),
            (letters[0] & (y == DIGIT)) | (letters[1] & (x == DIGIT)),
        ]

    def of_triples(self, a: Indices, b: Indices, c: Indices) -> list[NDArray[np.generic]]:
        bends = [
            one - other for one, other in zip(self._slopes(a, b), self._slopes(b, c), strict=True)
        ]
        before, after = (
            np.log((self._left[v] - self._right[u]).clip(0) + 2) for u, v in ((a, b), (b, c))
        )
        kinds = np.stack([self._kinds[a], self._kinds[b], self._kinds[c]])
        letters = ((kinds == LOWER) | (kinds == UPPER)).all(axis=0)
        alike = (kinds == kinds[0]).all(axis=0)
        capitalized = (kinds[0] == UPPER) & (kinds[1:] == LOWER).all(axis=0)
        inked = self._inked[a] & self._inked[b] & self._inked[c]
        return [
            *(np.abs(values) * inked for values in (*bends, before - after)),
            alike & (kinds[0] == DIGIT),
            capitalized,
            letters & alike,
            letters & ~alike & ~capitalized,
        ]

    def _slopes(self, a: Indices, b: Indices) -> list[Features]:
        """Of the top line, the bottom line and the centre line."""
        run = np.maximum((self._left + self._right)[b] - (self._left + self._right)[a], 2) / 2
        lines = self._top, self._bottom, (self._top + self._bottom) / 2
        return [np.arctan2(line[b] - line[a], run) for line in lines]
