"""Stupid Backoff over a hash table of character n-grams. docs/formats.md has the layout."""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from engine.support.checksums cimport scramble


cdef struct Ngrams:
    const uint32_t *buckets  # (bucket_count + 1,) offsets into entries
    const uint32_t *entries  # fingerprint << 8 | cost
    uint32_t bucket_count
    uint32_t entry_count
    int32_t order  # 0 when there is no model


cdef struct Context:
    uint64_t symbols  # the newest in the lowest byte
    int32_t length  # of the longest n-gram that ends here


cdef inline int32_t find_cost(const Ngrams *model, uint64_t key) noexcept nogil:
    """In sixteenths of a nat, or -1. The file's offsets are clamped, never trusted."""
    cdef uint64_t mixed = scramble(key)
    cdef uint32_t bucket = <uint32_t>(((mixed >> 32) * model.bucket_count) >> 32)
    cdef uint32_t fingerprint = <uint32_t>mixed & 0xFFFFFF
    cdef uint32_t at = model.buckets[bucket]
    cdef uint32_t end = min(model.buckets[bucket + 1], model.entry_count)
    while at < end:
        if model.entries[at] >> 8 == fingerprint:
            return model.entries[at] & 0xFF
        at += 1
    return -1


cdef inline float advance(const Ngrams *model, Context *context, uint8_t symbol) noexcept nogil:
    """Return the log score of `symbol`, and move `context` past it. Symbol 0 is unknown."""
    cdef float backoff = 0
    cdef int32_t cost
    cdef int32_t length = min(context.length + 1, model.order) if symbol else 0
    context.symbols = context.symbols << 8 | symbol
    while length > 0:
        cost = find_cost(model, context.symbols & (~0ULL >> (64 - 8 * length)))
        if cost >= 0:
            context.length = length
            return backoff - cost / <float>16
        backoff -= <float>0.916290732  # ln 0.4
        length -= 1
    context.length = 0
    return backoff - 16
