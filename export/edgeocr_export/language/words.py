"""Build the word bigram model within a number of bytes."""

import math
import zlib
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from edgeocr_export.language.ngrams import hashed, table_room

_UNIGRAM_SHARE = 0.7


def build_word_table(
    unigrams: Mapping[str, float], bigrams: Mapping[tuple[str, str], float], budget: int
) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """From P(word) and P(word | the word before), keep the commonest words and the best pairs."""
    room = table_room(budget)
    words = sorted(unigrams, key=lambda word: -unigrams[word])
    words = words[: max(int(room * _UNIGRAM_SHARE), room - len(bigrams))]
    known = set(words)

    def gain(pair: tuple[str, str]) -> float:
        return unigrams[pair[0]] * bigrams[pair] * abs(math.log(bigrams[pair] / unigrams[pair[1]]))

    pairs = sorted(filter(known.issuperset, bigrams), key=gain, reverse=True)[: room - len(words)]
    keys = [word_key(word) for word in words] + [word_key(word, before) for before, word in pairs]
    chances = [unigrams[word] for word in words] + [bigrams[pair] for pair in pairs]
    return hashed(np.array(keys, np.uint64), np.log(np.minimum(chances, 1.0)))


def word_key(word: str, before: str = "") -> int:
    return zlib.crc32(before.encode()) << 32 | zlib.crc32(word.encode())
