"""Build the trie that engine/model/trie.pxd walks. Equal endings are stored once."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcmp, memcpy

from engine.header cimport EDGEOCR_BAD_INPUT
from engine.model.trie cimport LAST_ARC, MOST_ARCS, MOST_SYMBOLS, TARGET_SHIFT, TIER_SHIFT, Trie
from engine.support.arena cimport Arena, allocate, fail, zeros
from engine.support.checksums cimport hash_of


cdef struct TrieBuilder:
    Arena *arena
    uint32_t *arcs
    uint32_t arc_count
    uint32_t *stored  # a hash table of where each distinct node starts in `arcs`
    uint32_t slots
    # The nodes along the last word, end to end. Each one's last arc leads to the next node.
    uint32_t *open_arcs
    int32_t *open_starts
    int32_t open_count, depth


cdef inline TrieBuilder start_trie(Arena *arena, size_t total_symbols) noexcept nogil:
    cdef size_t most = min(total_symbols, <size_t>MOST_ARCS) + 2 * MOST_SYMBOLS
    return TrieBuilder(
        arena, <uint32_t *>zeros(arena, most, sizeof(uint32_t)), 1,
        <uint32_t *>zeros(arena, 2 * most, sizeof(uint32_t)), <uint32_t>(2 * most),
        <uint32_t *>allocate(arena, total_symbols + 1, sizeof(uint32_t)),
        <int32_t *>zeros(arena, total_symbols + 2, sizeof(int32_t)), 0, 0,
    )


cdef inline void add_word(
    TrieBuilder *builder, const uint8_t *symbols, int32_t length, int32_t tier
) noexcept nogil:
    """Words must come in ascending order of their symbols, which are from 1 up."""
    cdef int32_t at, shared = 0
    while shared < min(length, builder.depth) and (
        <uint8_t>builder.open_arcs[builder.open_starts[shared + 1] - 1] == symbols[shared]
    ):
        shared += 1
    close_down_to(builder, shared)
    for at in range(shared, length):
        builder.open_arcs[builder.open_count] = symbols[at]
        builder.open_count, builder.depth = builder.open_count + 1, builder.depth + 1
        builder.open_starts[builder.depth] = builder.open_count
    if length:
        builder.open_arcs[builder.open_count - 1] |= tier << TIER_SHIFT


cdef inline Trie finish_trie(TrieBuilder *builder) noexcept nogil:
    close_down_to(builder, 0)
    builder.arcs[0] = close_node(builder)
    return Trie(builder.arcs, NULL, builder.arc_count)


cdef inline void close_down_to(TrieBuilder *builder, int32_t depth) noexcept nogil:
    cdef uint32_t target
    while builder.depth > depth:
        target = close_node(builder)
        builder.depth -= 1
        builder.open_arcs[builder.open_count - 1] |= target


cdef inline uint32_t close_node(TrieBuilder *builder) noexcept nogil:
    """Store the deepest open node, unless its like is there. Return it as an arc's target."""
    cdef uint32_t *node = builder.open_arcs + builder.open_starts[builder.depth]
    cdef int32_t count = builder.open_count - builder.open_starts[builder.depth]
    cdef size_t size = count * sizeof(uint32_t)
    if not count:
        return 0
    builder.open_count -= count
    node[count - 1] |= LAST_ARC
    cdef uint32_t slot = hash_of(node, count) % builder.slots
    while builder.stored[slot] and memcmp(builder.arcs + builder.stored[slot], node, size):
        slot = (slot + 1) % builder.slots
    if not builder.stored[slot]:
        if builder.arc_count + count > MOST_ARCS:
            fail(
                builder.arena, EDGEOCR_BAD_INPUT,
                "the word list is too large: it needs over 2,097,152 arcs",
            )
        memcpy(builder.arcs + builder.arc_count, node, size)
        builder.stored[slot] = builder.arc_count
        builder.arc_count += count
    return builder.stored[slot] << TARGET_SHIFT
