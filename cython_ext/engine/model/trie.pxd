"""Walking a trie of 32-bit arcs. docs/formats.md has the layout."""

from libc.stdint cimport int32_t, uint8_t, uint32_t


cdef enum:
    MOST_SYMBOLS = 255
    LAST_ARC = 1 << 8  # among its siblings
    TIER_SHIFT = 9
    TARGET_SHIFT = 11
    MOST_ARCS = 1 << 21


cdef struct Trie:
    const uint32_t *arcs  # arcs[0] leads to the root
    const uint8_t *symbols  # (alphabet,) each class's symbol; 0 for none
    uint32_t arc_count  # 0 when there is no trie


cdef inline uint32_t root_of(const Trie *trie) noexcept nogil:
    return trie.arcs[0] if trie.arc_count else 0


cdef inline int32_t tier(uint32_t arc) noexcept nogil:
    """0 if no word ends with this arc, else from 1 (rare) to 3 (common)."""
    return (arc >> TIER_SHIFT) & 3


cdef inline uint32_t follow(const Trie *trie, uint32_t arc, uint8_t symbol) noexcept nogil:
    """The arc for `symbol` after `arc`, or 0."""
    cdef uint32_t at = arc >> TARGET_SHIFT
    if at == 0 or symbol == 0:
        return 0
    while at < trie.arc_count:
        arc = trie.arcs[at]
        if (arc & 0xFF) == symbol:
            return arc
        if arc & LAST_ARC or (arc & 0xFF) > symbol:
            break
        at += 1
    return 0
