"""A caller's lexicon, in the forms that the papers' decoders need."""

from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import lower
from edgeocr_runtime.native.binding import Constraint
from edgeocr_runtime.native.language import WordTrie

_LONGEST_COMPARED = 64  # characters of an entry, for edit distances
LONGEST_NGRAM = 4


class Vocabulary:
    """Its entries are in lower case, and as printed."""

    def __init__(self, lexicon: Constraint) -> None:
        self._compiled = lexicon
        self._entries = dict.fromkeys(map(lower, self._compiled.entries()))
        self.trie = WordTrie(*self._compiled.trie())

    def __contains__(self, entry: str) -> bool:
        return lower(entry) in self._entries

    def respell(self, text: str) -> str:
        """A run of entries, in the case that the list gives them. Empty if it is no such run."""
        return self._compiled.respell(text)

    def nearest(self, text: str) -> str:
        """The entry at the least edit distance."""
        entries, codes, lengths = self._table
        steps = np.arange(codes.shape[1] + 1, dtype=np.int32)
        distances = np.tile(steps, (len(entries), 1))
        for char in lower(text):
            kept = distances[:, :-1] + (codes != ord(char))
            distances += 1
            np.minimum(distances[:, 1:], kept, out=distances[:, 1:])
            distances = np.minimum.accumulate(distances - steps, axis=1) + steps
        return entries[int(distances[np.arange(len(entries)), lengths].argmin())]

    @cached_property
    def ngrams(self) -> set[str]:
        """Every short run of characters in the entries, with spaces around each."""
        padded, sizes = [f" {entry} " for entry in self._entries], range(1, LONGEST_NGRAM + 1)
        return {own[at : at + n] for own in padded for n in sizes for at in range(len(own))}

    @cached_property
    def _table(self) -> tuple[list[str], NDArray[np.uint32], list[int]]:
        entries = list(self._entries)
        cut = [entry[:_LONGEST_COMPARED] for entry in entries]
        return entries, np.array(cut).view(np.uint32).reshape(len(cut), -1), list(map(len, cut))


vocabulary_of = lru_cache(8)(Vocabulary)
