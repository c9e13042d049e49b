"""Mishra, Alahari and Jawahar's conditional random field, with higher-order language priors."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import NOISE, SPACE, lower
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.decode.beam import MOST_READINGS, BeamDecoder
from edgeocr_runtime.decode.choices import allowed_only, as_readings, not_invented
from edgeocr_runtime.decode.shapes import Shapes
from edgeocr_runtime.decode.vocabulary import LONGEST_NGRAM, Vocabulary, vocabulary_of
from edgeocr_runtime.decode.windows import Window, find_windows
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native.trws import minimize

NULL = NOISE  # the label of a window that holds no character
_CLIQUE = LONGEST_NGRAM  # windows under one auxiliary node
_CONSISTENCY = 12.0  # the paper's lambda b: for an n-gram that disagrees with a window
_OVERLAP_SHARPNESS = 4.0
_ADJACENT = 0.3  # overlap below which two neighbours can be consecutive characters
_ROUNDS = 10
_POLISHING = 4
_LIKELY = 0.15  # a window below this is passed over by the n-grams of the others
_SURE = 0.997  # a window as likely as this needs no null label

Costs = NDArray[np.float32]
Prior = Callable[
    [Sequence[tuple[int, ...]]], Costs
]  # of each n-gram's last class, given the others
Pairs = list[tuple[int, int, Costs]]


class CrfDecoder:
    supports: tuple[str, ...] = ("allow", "lexicon")

    def __init__(self, bundle: Bundle, language: Language | None) -> None:
        self._alphabet, self._language = bundle.alphabet, language
        self._terms = bundle.settings["crf"]
        self._aspects, self._beam = Shapes.of(bundle), BeamDecoder(bundle, None)

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        windows = find_windows(allowed_only(lattice, constraints), self._aspects)
        if not windows:
            return []
        lexicon = vocabulary_of(constraints.lexicon) if constraints.lexicon else None
        prior = self._lexicon_prior(lexicon) if lexicon else self._language_prior
        field = _Field(windows)
        field.add_pairwise(prior, self._terms["pairwise"], self._terms["overlap"])
        field.add_higher_order(prior, self._terms["higher_order"], self._terms["character_bonus"])
        readings = as_readings(self._alphabet, field.solve())[:MOST_READINGS]
        if not lexicon:
            return not_invented(self._beam, lattice, readings, constraints)
        # As in the paper, a closed vocabulary ends with the entry at the least edit distance.
        nearest = cache(lexicon.nearest)
        by_word = [" ".join(map(nearest, reading.text.split())) for reading in readings]
        for text in dict.fromkeys((by_word[0], nearest(readings[0].text), *by_word[1:])):
            if found := not_invented(
                self._beam, lattice, [replace(readings[0], text=text)], constraints
            ):
                return found
        return []

    def _language_prior(self, grams: Sequence[tuple[int, ...]]) -> Costs:
        if self._language is None:
            return np.full(len(grams), self._terms["character_bonus"], np.float32)
        # Noise has no symbol, so it pads an n-gram without giving it context.
        padded = np.array([(NOISE,) * (_CLIQUE - len(gram)) + gram for gram in grams])
        for column in range(1, _CLIQUE - 1):  # as in the beam, context ends at a space
            padded[padded[:, column] == SPACE, :column] = NOISE
        scores = self._language.ngrams.last_scores(self._language.symbols[padded])
        return np.minimum(-scores, np.float32(self._terms["floor"]))

    def _lexicon_prior(self, lexicon: Vocabulary) -> Prior:
        def prior(grams: Sequence[tuple[int, ...]]) -> Costs:
            known = [lower(self._alphabet.spell(gram)) in lexicon.ngrams for gram in grams]
            known_cost, floor = self._terms["character_bonus"], self._terms["floor"]
            return np.array([known_cost if own else floor for own in known], np.float32)

        return prior


class _Field:
    """Nodes are the windows between two fixed spaces, then the auxiliary n-gram nodes."""

    def __init__(self, windows: list[Window]) -> None:
        start, end = windows[0].left - 1, windows[-1].right + 1
        edges = [Window(x, x, {SPACE: 1.0}, {SPACE: -1}) for x in (start, end)]
        self._windows = [edges[0], *windows, edges[1]]
        self._labels: list[list[int]] = []
        self._unaries: list[Costs] = []
        self._pairs: Pairs = []
        for window in self._windows:
            seen = sum(window.chances.values())
            chances = window.chances | ({NULL: 1 - seen} if seen < _SURE else {})
            self._labels.append(list(chances))
            self._unaries.append(-np.log(np.array(list(chances.values()), np.float32)))

    def add_pairwise(self, prior: Prior, weight: float, overlap_cost: float) -> None:
        """Neighbours pay for their bigram, and windows that overlap pay for both being letters."""
        for first, window in enumerate(self._windows):
            for second in range(first + 1, min(first + 8, len(self._windows))):
                overlap = window.overlap(self._windows[second])
                both = np.outer(*(np.array(self._labels[n]) != NULL for n in (first, second)))
                if overlap >= _ADJACENT:
                    cost = overlap_cost * math.exp(-_OVERLAP_SHARPNESS * (1 - overlap) ** 2)
                    self._pairs.append((first, second, both * np.float32(cost)))
                elif second == first + 1 and weight and both.size > 1:
                    grams = list(itertools.product(self._labels[first], self._labels[second]))
                    self._pairs.append(
                        (first, second, weight * both * prior(grams).reshape(both.shape))
                    )

    def add_higher_order(self, prior: Prior, weight: float, bonus: float) -> None:
        """An auxiliary node's labels are the n-grams that its windows can spell."""
        for last in range(1, len(self._windows) if weight else 0):
            members = [last]
            # A window that is most likely empty is passed over, and leaves room for a real one.
            for node in range(last - 1, -1, -1):
                if len(members) < _CLIQUE and sum(self._windows[node].chances.values()) > _LIKELY:
                    members.insert(0, node)
            picks = np.array(
                list(itertools.product(*(range(len(self._labels[n])) for n in members)))
            )
            if len(picks) == 1:
                continue
            spelled = list(itertools.product(*(self._labels[node] for node in members)))
            costs = prior([tuple(filter(None, gram)) for gram in spelled]) - bonus
            self._unaries.append(weight * costs * np.array([gram[-1] != NULL for gram in spelled]))
            for column, node in enumerate(members):
                differs = np.arange(len(self._labels[node]))[:, None] != picks[:, column]
                self._pairs.append(
                    (node, len(self._unaries) - 1, differs * np.float32(_CONSISTENCY))
                )

    def solve(self) -> list[tuple[float, list[int], list[int]]]:
        """The labelling that TRW-S finds, and those one change away, with minus their energies."""
        picks, _ = minimize(self._unaries, self._pairs, _ROUNDS)
        best = picks[: len(self._windows)].tolist()
        changes = self._changes(best)
        for _ in range(_POLISHING):  # on a graph with loops, TRW-S can stop short of a minimum
            rise, node, pick = changes[0]
            if rise < 0:
                best[node] = pick
                changes = self._changes(best)
        paths = []
        for energy, node, pick in changes[: 2 * MOST_READINGS]:
            changed = [*best[:node], pick, *best[node + 1 :]]
            labels = [options[index] for options, index in zip(self._labels, changed, strict=True)]
            segments = [
                w.segments.get(label, -1) for w, label in zip(self._windows, labels, strict=True)
            ]
            paths.append((-energy, labels, segments))
        return paths

    def _changes(self, best: list[int]) -> list[tuple[float, int, int]]:
        """(rise in energy, node, label) of each single change and of none, the best first."""
        changes = [(0.0, 0, 0)]
        for node, rises in enumerate(self._rises(best)):
            changes += [
                (r, node, pick) for pick, r in enumerate(rises.tolist()) if pick != best[node]
            ]
        return sorted(changes)

    def _rises(self, best: list[int]) -> list[Costs]:
        """How much the energy rises when one window takes each other label."""
        count = len(self._windows)
        energies = [costs.astype(np.float32) for costs in self._unaries[:count]]
        settled = {
            node: self._unaries[node].astype(np.float32)
            for node in range(count, len(self._unaries))
        }
        for low, high, costs in self._pairs:
            if high >= count:
                settled[high] += costs[best[low]]
        for low, high, costs in self._pairs:
            if high < count:
                energies[low] += costs[:, best[high]]
                energies[high] += costs[best[low]]
            else:
                energies[low] += (settled[high] - costs[best[low]] + costs).min(axis=1)
        return [energy - energy[pick] for energy, pick in zip(energies, best, strict=True)]
