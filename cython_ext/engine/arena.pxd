"""The memory of one read. It is freed all at once, and a failure to get some sticks to it."""

from libc.stdint cimport SIZE_MAX
from libc.stdlib cimport free, malloc


cdef enum:
    LINK_BYTES = 16  # before each allocation: the one before it, padded to keep the alignment


cdef struct Arena:
    void *newest
    bint failed


cdef inline void *allocate(Arena *arena, size_t count, size_t size) noexcept nogil:
    """Not cleared. NULL once the arena has failed."""
    cdef char *block = NULL
    if not arena.failed and count <= (SIZE_MAX - LINK_BYTES) // size:
        block = <char *>malloc(LINK_BYTES + count * size)
    if block == NULL:
        arena.failed = True
        return NULL
    (<void **>block)[0] = arena.newest
    arena.newest = block
    return block + LINK_BYTES


cdef inline void release(Arena *arena) noexcept nogil:
    cdef void *block
    while arena.newest != NULL:
        block = arena.newest
        arena.newest = (<void **>block)[0]
        free(block)
