"""Count character n-grams, and keep those that help most within a number of bytes."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from edgeocr_runtime.native.language import scramble_keys

BACKOFF = 0.4  # as in cython_ext/ngram.pxd
_COST_STEPS = 16  # to a nat
_BUCKET_LOAD = 8

Keys = NDArray[np.uint64]  # an n-gram's symbols, the newest in the lowest byte


@dataclass(frozen=True, slots=True)
class _Order:
    keys: Keys  # ascending
    counts: NDArray[np.float64]
    log_probs: NDArray[np.float64]


def table_bytes(ngrams: int) -> int:
    return 4 * (ngrams + _bucket_count(ngrams) + 1)


def table_room(budget: int) -> int:
    """How many n-grams fit in some bytes."""
    return max((budget // 4 - 2) * _BUCKET_LOAD // (_BUCKET_LOAD + 1), 0)


def build_table(
    lines: Mapping[bytes, float], order: int, budget: int
) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """Return buckets and entries. Each line's first symbol is only context; symbol 0 is unknown."""
    orders = _count(lines, order)
    keys = np.concatenate([level.keys for level in orders])
    log_probs = np.concatenate([level.log_probs for level in orders])
    # Being stable, the sort keeps an n-gram ahead of the longer ones that it begins.
    kept = np.argsort(-np.concatenate(_gains(orders)), kind="stable")[: table_room(budget)]
    return hashed(keys[kept], log_probs[kept])


def _count(lines: Mapping[bytes, float], order: int) -> list[_Order]:
    lengths = np.array([len(line) for line in lines])
    symbols = np.frombuffer(b"".join(lines), np.uint8).astype(np.uint64)
    weights = np.repeat(list(lines.values()), lengths)
    first = np.zeros(len(symbols), bool)
    first[np.cumsum(lengths) - lengths] = True
    keys, whole, orders = symbols, symbols > 0, []
    for length in tqdm(range(1, order + 1), desc="n-grams", unit="order", mininterval=2):
        if length > 1:
            keys = np.roll(keys, 1) << np.uint64(8) | symbols
            whole = np.roll(whole, 1) & ~first & (symbols > 0)
        counted = whole & ~first
        unique, inverse = np.unique(keys[counted], return_inverse=True)
        counts = np.bincount(inverse, weights[counted]).astype(np.float64)
        _, contexts = np.unique(unique >> np.uint64(8), return_inverse=True)
        orders.append(
            _Order(unique, counts, np.log(counts / np.bincount(contexts, counts)[contexts]))
        )
    return orders


def _gains(orders: list[_Order]) -> list[NDArray[np.float64]]:
    """How much likelihood each n-gram adds over backing off, or the best that it leads to."""
    gains = [np.full(len(orders[0].keys), np.inf)]
    for length, (shorter, level) in enumerate(pairwise(orders), 1):
        endings = np.searchsorted(shorter.keys, level.keys & np.uint64(256**length - 1))
        backed_off = shorter.log_probs[endings] + np.log(BACKOFF)
        gains.append(level.counts * np.abs(level.log_probs - backed_off))
    for index in range(len(orders) - 1, 1, -1):
        beginnings = np.searchsorted(orders[index - 1].keys, orders[index].keys >> np.uint64(8))
        np.maximum.at(gains[index - 1], beginnings, gains[index])
    return gains


def hashed(
    keys: Keys, log_probs: NDArray[np.float64]
) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    hashes, count = keys.copy(), _bucket_count(len(keys))
    scramble_keys(hashes)
    buckets = ((hashes >> np.uint64(32)) * np.uint64(count) >> np.uint64(32)).astype(np.int64)
    costs = np.minimum(np.rint(-log_probs * _COST_STEPS), 255).astype(np.uint64)
    entries = ((hashes & np.uint64(0xFFFFFF)) << np.uint64(8) | costs).astype(np.uint32)
    offsets = np.concatenate([[0], np.cumsum(np.bincount(buckets, minlength=count))])
    return offsets.astype(np.uint32), entries[np.argsort(buckets, kind="stable")]


def _bucket_count(ngrams: int) -> int:
    return ngrams // _BUCKET_LOAD + 1
