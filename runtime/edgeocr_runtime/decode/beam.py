"""PhotoOCR's decoder: a beam search over character scores, n-grams and the dictionary."""

from dataclasses import asdict, replace

import numpy as np

from edgeocr_runtime.alphabet import MARK, SPACE
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import FREE, Constraints
from edgeocr_runtime.constraints.wordlist import WordList
from edgeocr_runtime.decode.numbers import keeps_numbers
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.native.beam import Search

MOST_READINGS = 6
_SPREAD = 1.0  # nats beyond the margin, for what a word's bonus may yet add
# Under constraints many prefixes lead nowhere, and the right class may be far from the best.
_CONSTRAINED_WIDTH, _CONSTRAINED_CLASSES, _WIDEST_MARGIN = 24, 48, 16.0
_BLUR_BONUS, _BLURRED = 1.8, 4.0  # nats a letter, reached at this much doubt in the line
_CLEAR = 0.25  # nats of doubt below which no character was overlooked
_CUT_DOUBT = 0.4  # share that counts: a cut may waver between columns on clear print too
_USUAL_DOUBT = 0.1  # nats a character that clear print has too


class BeamDecoder:
    supports: tuple[str, ...] = ("allow", "pattern", "words", "lexicon")

    def __init__(self, bundle: Bundle, language: Language | None) -> None:
        self._alphabet, self._language = bundle.alphabet, language
        self._weights, self._settings = asdict(bundle.settings.weights), bundle.settings.decoding
        self._no_weights = dict.fromkeys(self._weights, 0.0)
        self._free = self._search(FREE)
        self._by_sight = Search(self._alphabet.kinds, self._no_weights)

    def decode(self, lattice: Lattice, constraints: Constraints = FREE) -> list[Reading]:
        search = self._free if constraints is FREE else self._search(constraints)
        if not constraints.strict:
            return [reading for _, reading in self._run_freely(search, lattice)]
        if (seen := self._seen(lattice)) is None:
            return []
        readings = self._constrained(search, lattice, seen) or self._as_read(search, lattice, seen)
        if not (lexicon := constraints.lexicon):
            return readings
        if not readings and constraints.automaton is None:
            readings = self._entries_among_words(search, lattice, seen, lexicon.most_words)
        spelled: dict[str, Reading] = {}
        for reading in readings:
            text = lexicon.respell(reading.text)
            spelled.setdefault(text, Reading(text, reading.labels, reading.segments, reading.score))
        return list(spelled.values())

    def align(self, lattice: Lattice, text: str, allowed: bytes | None = None) -> Reading | None:
        """Where the characters of a known text lie, in any case. None if it is not there."""
        lexicon, seen = WordList([text], self._alphabet, "the text"), self._seen(lattice)
        search = self._search(Constraints(allowed, lexicon=lexicon))
        found = self._constrained(search, lattice, seen) if seen and lexicon else []
        return next((reading for reading in found if len(reading.text) == len(text)), None)

    def _search(self, constraints: Constraints) -> Search:
        language = None if constraints.prescribed else self._language
        automaton, weights = constraints.automaton, self._weights
        if constraints.prescribed:
            weights = self._no_weights | {"favourite_bonus": weights["favourite_bonus"]}
        return Search(
            self._alphabet.kinds,
            weights,
            language.ngrams if language else None,
            language.dictionary if language else None,
            constraints.favourites.trie if constraints.favourites else None,
            constraints.lexicon.trie if constraints.lexicon else None,
            constraints.allowed,
            automaton.transitions if automaton else None,
            automaton.accepting if automaton else None,
            bool(self._settings.letters_only),
        )

    def _run(
        self,
        search: Search,
        lattice: Lattice,
        width: int,
        margin: float,
        spread: float,
        classes: int,
    ) -> list[tuple[float, Reading]]:
        """Each reading with its score by sight alone."""
        arrays = lattice.spans, lattice.span_scores, lattice.log_probs
        found = search.run(
            *arrays, width, margin, spread + _SPREAD, classes, min(width, MOST_READINGS)
        )
        return [
            (sight, Reading(self._alphabet.spell(labels), labels, segments, score))
            for score, sight, labels, segments in found
        ]

    def _run_freely(self, search: Search, lattice: Lattice) -> list[tuple[float, Reading]]:
        width, classes = int(self._settings.beam_width), int(self._settings.most_classes)
        margin = self._settings.margin
        return self._run(search, lattice, width, margin, margin, classes)

    def _as_read(self, search: Search, lattice: Lattice, seen: Reading) -> list[Reading]:
        """What would be read with no constraint is no invention, even where sight disagrees."""
        for sight, free in self._run_freely(self._free, lattice)[:1]:
            if (letters := _letters(free)) and letters != _letters(seen):
                found = self._constrained(search, lattice, replace(free, score=sight))
                return [reading for reading in found if _letters(reading) == letters]
        return []

    def _seen(self, lattice: Lattice) -> Reading | None:
        """What the print says with no help. If that is nothing, the best guess at something."""
        found = self._run(self._by_sight, lattice, 3, 4.0, 4.0, 2)
        best = next((reading for _, reading in found if reading.text), None)
        return best and replace(best, score=found[0][0])

    def _constrained(self, search: Search, lattice: Lattice, seen: Reading) -> list[Reading]:
        """Clear print may be overruled by less than one character, a blur by more."""
        classes = float(lattice.log_probs[seen.segments, seen.labels].sum())
        doubt = -max(classes + _CUT_DOUBT * (seen.score - classes), seen.score)
        doubt = max(doubt - _USUAL_DOUBT * len(seen.text), 0.0)
        limit = self._settings.constraint_cost + self._settings.constraint_doubt * doubt
        margin = min(limit + 1, _WIDEST_MARGIN)
        # A blur passes for noise more easily than for a letter, which would favour short entries.
        bonus = _BLUR_BONUS * min(doubt / _BLURRED, 1.0) * (self._alphabet.kinds != MARK)
        helped = replace(lattice, log_probs=lattice.log_probs + bonus.astype(np.float32))
        found = self._run(search, helped, _CONSTRAINED_WIDTH, margin, limit, _CONSTRAINED_CLASSES)
        # Skipping or adding a character costs less than changing one, but falsifies a code too.
        fewest = self._plain_letters(lattice, seen) if doubt < 1 else 0
        clear = doubt < (1 if any(map(str.isdecimal, seen.text)) else _CLEAR)
        most = len(seen.text.replace(" ", "")) if clear else len(lattice.cuts)
        return [
            reading
            for sight, reading in found
            if reading.text
            and seen.score - sight + bonus[reading.labels].sum() <= limit
            and fewest <= sum(map(str.isalnum, reading.text)) <= most
            and keeps_numbers(lattice, seen, reading)
        ]

    def _plain_letters(self, lattice: Lattice, seen: Reading) -> int:
        scores = (
            lattice.log_probs[seen.segments, seen.labels] + 0.1 * lattice.span_scores[seen.segments]
        )
        return int(np.count_nonzero(self._alphabet.kinds[seen.labels][scores > -0.25]))

    def _entries_among_words(
        self, search: Search, lattice: Lattice, seen: Reading, most_words: int
    ) -> list[Reading]:
        """Keep those runs of a line's words that are in the lexicon, the longest first."""
        spaces = [at for at, char in zip(seen.segments, seen.text, strict=True) if char == " "]
        if not spaces:
            return []
        firsts = [0, *lattice.spans[spaces, 1].tolist()]
        lasts = [*lattice.spans[spaces, 0].tolist(), len(lattice.cuts) - 1]
        labels: list[int] = []
        segments, score, start = [], 0.0, 0
        while start < len(firsts):
            for end in range(min(start + most_words, len(firsts)), start, -1):
                part, indices = lattice.between(firsts[start], lasts[end - 1])
                part_seen = self._seen(part) if len(indices) else None
                if part_seen and (found := self._constrained(search, part, part_seen)):
                    if labels:
                        labels.append(SPACE)
                        segments.append(spaces[start - 1])
                    labels += found[0].labels
                    segments += indices[found[0].segments].tolist()
                    score += found[0].score
                    break
            start = end
        return [Reading(self._alphabet.spell(labels), labels, segments, score)] if labels else []


def _letters(reading: Reading) -> str:
    return "".join(filter(str.isalnum, reading.text)).lower()
