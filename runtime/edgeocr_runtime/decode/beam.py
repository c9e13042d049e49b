"""PhotoOCR's decoder: a beam search over character scores, n-grams and the dictionary."""

from dataclasses import asdict, replace

import numpy as np

from edgeocr_runtime.alphabet import SPACE
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.constraints.wordlist import WordList
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native.beam import Search

MOST_READINGS = 6
_CONSTRAINED_WIDTH = 2  # times the usual, because many prefixes lead nowhere
_WIDEST_MARGIN = 16.0
_SPREAD = 1.0  # nats beyond the margin, for what a word's bonus may yet add
_USUAL_DOUBT = 0.1  # nats a character that clear print has too, from where exactly it is cut


class BeamDecoder:
    supports: tuple[str, ...] = ("allow", "pattern", "words", "lexicon")

    def __init__(self, bundle: Bundle, language: Language | None) -> None:
        self._alphabet, self._language, settings = bundle.alphabet, language, bundle.settings
        self._weights, self._settings = asdict(settings.weights), settings.decoding
        self._free = self._search(FREE)

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        search = self._free if constraints is FREE else self._search(constraints)
        if not constraints.strict:
            return self._run(search, lattice, self._settings.beam_width, self._settings.margin)[1]
        best_sight, seen = self._run(self._free, lattice, 2, self._settings.margin / 2)
        if not seen or not seen[0].text:
            return []
        readings = self._constrained(search, lattice, best_sight, seen[0])
        if lexicon := constraints.lexicon:
            if not readings and constraints.automaton is None:
                readings = self._word_by_word(search, lattice, seen[0])
            spelled = [replace(reading, text=lexicon.respell(reading.text)) for reading in readings]
            readings = [
                r for i, r in enumerate(spelled) if r.text not in [s.text for s in spelled[:i]]
            ]
        return readings

    def align(self, lattice: Lattice, text: str, allowed: bytes | None = None) -> Reading | None:
        """Where the characters of a known text lie, in any case. None if it is not there."""
        lexicon = WordList([text], self._alphabet, "the text")
        search = self._search(Constraints(allowed, lexicon=lexicon))
        best_sight, seen = self._run(self._free, lattice, 2, self._settings.margin / 2)
        found = self._constrained(search, lattice, best_sight, seen[0]) if seen and lexicon else []
        return next((reading for reading in found if len(reading.text) == len(text)), None)

    def _search(self, constraints: Constraints) -> Search:
        language = None if constraints.prescribed else self._language
        automaton = constraints.automaton
        no_habits = {"case_change": 0.0, "digit_mix": 0.0} if constraints.prescribed else {}
        return Search(
            self._alphabet.kinds,
            self._weights | no_habits,
            language.ngrams if language else None,
            language.dictionary if language else None,
            constraints.favourites.trie if constraints.favourites else None,
            constraints.lexicon.trie if constraints.lexicon else None,
            constraints.allowed,
            automaton.transitions if automaton else None,
            automaton.accepting if automaton else None,
        )

    def _run(
        self,
        search: Search,
        lattice: Lattice,
        width: float,
        margin: float,
        limit: float | None = None,
    ) -> tuple[float, list[Reading]]:
        """The best score by sight, and the readings that fall short of it by at most `limit`."""
        spread = margin + _SPREAD if limit is None else limit + _SPREAD
        arrays = lattice.spans, lattice.span_scores, lattice.log_probs
        best, found = search.run(*arrays, int(width), margin, spread, MOST_READINGS)
        return best, [
            Reading(self._alphabet.spell(labels), labels, segments, score)
            for score, _, best_path, labels, segments in found
            if limit is None or best - best_path <= limit
        ]

    def _constrained(
        self, search: Search, lattice: Lattice, best_sight: float, seen: Reading
    ) -> list[Reading]:
        """Clear print may be overruled by less than one character, a blur by more."""
        doubt = max(-best_sight - _USUAL_DOUBT * len(seen.text), 0.0)
        limit = self._settings.constraint_cost + self._settings.constraint_doubt * doubt
        width = _CONSTRAINED_WIDTH * self._settings.beam_width
        _, readings = self._run(search, lattice, width, min(limit, _WIDEST_MARGIN), limit)
        return [
            r for r in readings if r.text and not self._drops_plain_letter(lattice, seen, r, limit)
        ]

    def _drops_plain_letter(
        self, lattice: Lattice, seen: Reading, reading: Reading, limit: float
    ) -> bool:
        """Skipping a character costs less than changing one, but falsifies a code just as much."""
        if limit > 2 * self._settings.constraint_cost:
            return False
        counts = [np.count_nonzero(self._alphabet.kinds[r.labels]) for r in (seen, reading)]
        if counts[1] >= counts[0]:
            return False
        sure = (
            lattice.log_probs[seen.segments, seen.labels] + 0.1 * lattice.span_scores[seen.segments]
            > -0.25
        )
        return bool(np.count_nonzero(self._alphabet.kinds[seen.labels][sure]) > counts[1])

    def _word_by_word(self, search: Search, lattice: Lattice, seen: Reading) -> list[Reading]:
        """Keep those of a line's words that are in the lexicon."""
        spaces = [
            at for label, at in zip(seen.labels, seen.segments, strict=True) if label == SPACE
        ]
        if not spaces:
            return []
        firsts = [0, *lattice.spans[spaces, 1].tolist()]
        lasts = [*lattice.spans[spaces, 0].tolist(), len(lattice.cuts) - 1]
        labels: list[int] = []
        segments, score = [], 0.0
        for first, last, space in zip(firsts, lasts, [-1, *spaces], strict=True):
            part, indices = lattice.between(first, last)
            best_sight, free = self._run(self._free, part, 1, self._settings.margin / 2)
            for word in self._constrained(search, part, best_sight, free[0])[:1] if free else ():
                if labels:
                    labels.append(SPACE)
                    segments.append(space)
                labels += word.labels
                segments += indices[word.segments].tolist()
                score += word.score
        return [Reading(self._alphabet.spell(labels), labels, segments, score)] if labels else []
