"""A language pack, bound to one alphabet. docs/formats.md has its layout."""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp

from engine.header cimport EDGEOCR_BAD_MODEL, edgeocr_bytes
from engine.model.alphabet cimport Alphabet
from engine.model.ngram cimport Ngrams
from engine.model.trie cimport MOST_SYMBOLS, Trie
from engine.support.arena cimport Arena, copy_of, fail, zeros
from engine.support.checksums cimport CrcTables, crc32, little_endian
from engine.text.unicode cimport LAST_CODE_POINT, lower


cdef enum:
    PACK_VERSION = 1
    VERSION_AT = 8
    CHECKSUM_AT = 12
    ORDER_AT = 16
    LENGTHS_AT = 20
    PACK_HEADER_BYTES = 44

cdef enum:  # its sections
    SYMBOLS, BUCKETS, ENTRIES, ARCS, WORD_BUCKETS, WORD_ENTRIES, SECTIONS


cdef struct Pack:
    const uint32_t *sections[SECTIONS]
    uint32_t lengths[SECTIONS]
    uint32_t order


cdef struct Language:  # all zeros for none
    Ngrams ngrams
    Trie dictionary  # its symbols are also the n-grams'


cdef inline Pack read_pack(
    Arena *arena, const CrcTables *crc, const char *name, edgeocr_bytes content
) noexcept nogil:
    """The sections that the engine uses are copies. Their offsets are bounded at each use."""
    cdef const uint8_t *data = <const uint8_t *>content.data
    cdef uint64_t size = PACK_HEADER_BYTES
    cdef Pack pack
    cdef int32_t at
    if content.size < size or memcmp(data, <const char *>"EOCRLANG", VERSION_AT):
        fail(arena, EDGEOCR_BAD_MODEL, "%s cannot be used: it is not a language pack", name)
    if little_endian(data + VERSION_AT, 4) != PACK_VERSION:
        fail(
            arena, EDGEOCR_BAD_MODEL,
            "%s cannot be used: its format version is %u, and this edgeocr reads %d",
            name, little_endian(data + VERSION_AT, 4), <int>PACK_VERSION,
        )
    for at in range(SECTIONS):
        pack.lengths[at] = little_endian(data + LENGTHS_AT + 4 * at, 4)
        size += 4 * <uint64_t>pack.lengths[at]
    if content.size != size:
        fail(
            arena, EDGEOCR_BAD_MODEL, "%s is damaged: it has %.0f bytes and needs %.0f",
            name, <double>content.size, <double>size,
        )
    if crc32(crc, data + ORDER_AT, content.size - ORDER_AT) != little_endian(data + CHECKSUM_AT, 4):
        fail(arena, EDGEOCR_BAD_MODEL, "%s is damaged: its checksum is wrong", name)
    pack.order, data = little_endian(data + ORDER_AT, 4), data + PACK_HEADER_BYTES
    for at in range(WORD_BUCKETS):
        pack.sections[at] = <uint32_t *>copy_of(arena, data, pack.lengths[at], sizeof(uint32_t))
        data += 4 * <size_t>pack.lengths[at]
    if not is_sound(&pack):
        fail(
            arena, EDGEOCR_BAD_MODEL, "%s is damaged: its order or a section is out of range", name
        )
    return pack


cdef inline bint is_sound(const Pack *pack) noexcept nogil:
    cdef uint32_t at
    for at in range(pack.lengths[<int>SYMBOLS]):
        if pack.sections[<int>SYMBOLS][at] > LAST_CODE_POINT:
            return False
    return (
        1 <= pack.order <= 8 and 0 < pack.lengths[<int>SYMBOLS] <= MOST_SYMBOLS
        and min(pack.lengths[<int>BUCKETS], pack.lengths[<int>WORD_BUCKETS]) >= 2
        and pack.lengths[<int>ARCS] > 0
    )


cdef inline Language bind_pack(
    Arena *arena, const Pack *pack, const Alphabet *alphabet
) noexcept nogil:
    cdef uint8_t *symbols = <uint8_t *>zeros(arena, alphabet.count, 1)
    cdef int32_t label, symbol
    cdef uint32_t code
    for label in range(alphabet.count):
        # Packs know neither case nor one digit from another, so they cannot bend a number.
        code = lower(alphabet.codes[label])
        code = ord("0") if ord("0") <= code <= ord("9") else code
        for symbol in range(<int32_t>pack.lengths[<int>SYMBOLS], 0, -1):
            if pack.sections[<int>SYMBOLS][symbol - 1] == code:
                symbols[label] = symbol
    cdef Ngrams ngrams = Ngrams(
        pack.sections[<int>BUCKETS], pack.sections[<int>ENTRIES], pack.lengths[<int>BUCKETS] - 1,
        pack.lengths[<int>ENTRIES], pack.order,
    )
    return Language(ngrams, Trie(pack.sections[<int>ARCS], symbols, pack.lengths[<int>ARCS]))
