"""Build the compact trie that cython_ext/trie.pxd walks. Equal endings are stored once."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.errors import InputError

MOST_ARCS = 2**21
MOST_SYMBOLS = 255
_LAST, _TIER_SHIFT, _TARGET_SHIFT = 1 << 8, 9, 11


def build_trie(tiers: Mapping[bytes, int]) -> NDArray[np.uint32]:
    """From words, spelled in symbols from 1 up, to their tiers, from 1 (rare) to 3 (common)."""
    arcs = [0]
    stored: dict[tuple[int, ...], int] = {(): 0}
    open_nodes: list[list[int]] = [[]]  # along the previous word; each one's last arc leads on

    def close_last() -> int:
        node = tuple(open_nodes.pop())
        if (start := stored.get(node)) is None:
            start = stored[node] = len(arcs)
            arcs.extend(node)
            arcs[-1] |= _LAST
            if len(arcs) > MOST_ARCS:
                raise InputError(f"the word list is too large: it needs over {MOST_ARCS:,} arcs")
        return start << _TARGET_SHIFT

    previous = b""
    for word in [*sorted(filter(None, tiers)), b""]:
        shared = len(previous)
        while not word.startswith(previous[:shared]):
            shared -= 1
        while len(open_nodes) > shared + 1:
            target = close_last()
            open_nodes[-1][-1] |= target
        for symbol in word[shared:]:
            open_nodes[-1].append(symbol)
            open_nodes.append([])
        if word:
            open_nodes[-2][-1] |= tiers[word] << _TIER_SHIFT
        previous = word
    root = close_last()
    return np.array([root, *arcs[1:]], np.uint32)
