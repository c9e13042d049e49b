"""The strings that are drawn for fine-tuning."""

import textwrap
from collections.abc import Sequence

import numpy as np

from edgeocr_export.alphabet import capitals
from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.patterns import PATTERNS
from edgeocr_export.synth.texts import LineSource, decorate

LONGEST_DRAWN = 24  # characters


class Words:
    """Entries of a list, in each case that print may give them."""

    def __init__(self, entries: Sequence[str], ranked: bool) -> None:
        """If they are `ranked`, the commonest first, those are drawn somewhat more often."""
        self.entries = entries
        weights = (np.arange(len(entries)) + 30.0) ** (-0.6 * ranked)
        self._chances = np.cumsum(weights) / weights.sum()

    def line(self, rng: Rng, most_words: int = 4) -> str:
        return _in_some_case(rng, self.pick(rng))

    def pick(self, rng: Rng) -> str:
        return self.entries[int(np.searchsorted(self._chances[:-1], rng.random()))]


class Lessons:
    """Mostly the list, with enough else that the network learns letters and not the list."""

    def __init__(self, words: Words, added: str, ordinary: LineSource) -> None:
        self._words, self._ordinary = words, ordinary
        self._characters = sorted(set("".join(words.entries[:20_000]) + added) - {" "})
        self._added = added or self._characters
        # A short list could be learned by heart.
        self._shuffled_share = 0.1 if len(words.entries) > 2000 else 0.3

    def line(self, rng: Rng, most_words: int = 4) -> str:
        kind = rng.random()
        if kind < 0.1:
            return self._ordinary.line(rng, most_words)
        if kind < 0.1 + self._shuffled_share:
            return _in_some_case(rng, self._misspelled(rng))
        if kind < 0.8:
            return decorate(rng, self._words.line(rng))
        parts = [
            one_of(rng, PATTERNS)(rng) if rng.random() < 0.2 else self._words.pick(rng)
            for _ in range(whole(rng, 2, 3))
        ]
        text = one_of(rng, (" ", " ", " ", ", ", " - ")).join(parts)
        return decorate(rng, _in_some_case(rng, text))

    def _misspelled(self, rng: Rng) -> str:
        """This is also where rare characters get their practice."""
        chars = list(self._words.pick(rng))
        for _ in range(whole(rng, 1, len(chars))):
            pool = one_of(rng, (self._characters, self._added))
            chars[whole(rng, 0, len(chars) - 1)] = one_of(rng, pool)
        return "".join(chars)


def in_pieces(text: str) -> list[str]:
    """Runs of words that are short enough to draw."""
    return textwrap.wrap(text, LONGEST_DRAWN, break_on_hyphens=False)


def _in_some_case(rng: Rng, text: str) -> str:
    return one_of(rng, (text, text, capitals(text), text[0].upper()[0] + text[1:]))
