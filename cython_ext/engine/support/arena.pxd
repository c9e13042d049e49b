"""Memory that is freed all at once, and the way out of a call that fails.

`fail` jumps back to where the call began, which releases its arenas. So no stage checks for
failure or cleans up. It must never jump across a function of the host.
"""

from libc.setjmp cimport jmp_buf
from libc.stdint cimport SIZE_MAX, int32_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from engine.header cimport EDGEOCR_BAD_MODEL, EDGEOCR_NO_MEMORY, edgeocr_error, edgeocr_status


cdef enum:
    LINK_BYTES = 16  # before each allocation: the one before it, padded to keep the alignment
    FIRST_CAPACITY = 8  # of a list


cdef struct Escape:
    jmp_buf place
    edgeocr_error error


cdef struct Arena:
    void *newest
    Escape *escape


cdef extern from * nogil:
    """
    #include <stdio.h>
    #define edgeocr_guarded(escape) (!setjmp((escape)->place))
    #define edgeocr_fail(arena, cause, ...) ( \
        (arena)->escape->error.status = (cause), \
        snprintf((arena)->escape->error.message, 1024, __VA_ARGS__), \
        longjmp((arena)->escape->place, 1))
    """
    # `if guarded(escape):` is a `try`, whose `else` handles a failure.
    bint guarded "edgeocr_guarded"(Escape *escape)
    void fail "edgeocr_fail"(Arena *arena, edgeocr_status cause, const char *format, ...)


cdef inline void raise_from_host(
    Arena *arena, const char *doing, const char *name, const edgeocr_error *error
) noexcept nogil:
    fail(arena, EDGEOCR_BAD_MODEL, "%s %s: %.800s", doing, name, error.message)


cdef inline void *try_allocate(Arena *arena, size_t count, size_t size) noexcept nogil:
    """NULL if there is no memory."""
    if count > (SIZE_MAX - LINK_BYTES) // size:
        return NULL
    cdef char *block = <char *>malloc(LINK_BYTES + count * size)
    if block == NULL:
        return NULL
    (<void **>block)[0] = arena.newest
    arena.newest = block
    return block + LINK_BYTES


cdef inline void *allocate(Arena *arena, size_t count, size_t size) noexcept nogil:
    cdef void *items = try_allocate(arena, count, size)
    if items == NULL:
        fail(arena, EDGEOCR_NO_MEMORY, "there is not enough memory")
    return items


cdef inline void *zeros(Arena *arena, size_t count, size_t size) noexcept nogil:
    return memset(allocate(arena, count, size), 0, count * size)


cdef inline void *copy_of(
    Arena *arena, const void *items, size_t count, size_t size
) noexcept nogil:
    cdef void *copy = allocate(arena, count, size)
    return memcpy(copy, items, count * size) if count else copy


cdef inline void *with_room(Arena *arena, void *items, int32_t count, size_t size) noexcept nogil:
    """For one more item, in a list that has only ever grown this way. Its capacity doubles."""
    if count == 0:
        return allocate(arena, FIRST_CAPACITY, size)
    if count < FIRST_CAPACITY or count & (count - 1):
        return items
    return memcpy(allocate(arena, 2 * <size_t>count, size), items, count * size)


cdef inline void rewind_to(Arena *arena, void *mark) noexcept nogil:
    """Free what was allocated since `mark` was the arena's newest."""
    cdef void *block
    while arena.newest != mark:
        block = arena.newest
        arena.newest = (<void **>block)[0]
        free(block)


cdef inline void release(Arena *arena) noexcept nogil:
    rewind_to(arena, NULL)


cdef inline void adopt(Arena *arena, Arena *other) noexcept nogil:
    """Take over all that `other` holds."""
    cdef void **link = &other.newest
    while link[0] != NULL:
        link = <void **>link[0]
    link[0] = arena.newest
    arena.newest, other.newest = other.newest, NULL
