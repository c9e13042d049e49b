"""Seeded draws, several times cheaper than `Generator.choice`."""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

Rng = np.random.Generator
_Item = TypeVar("_Item")


def one_of(rng: Rng, items: Sequence[_Item]) -> _Item:
    return items[int(rng.random() * len(items))]


def whole(rng: Rng, low: int, high: int) -> int:
    """A whole number from `low` to `high`, both included."""
    return low + int(rng.random() * (high - low + 1))


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return low * math.exp(rng.random() * math.log(high / low))
