"""Whether two texts may be readings of one line."""

from libc.stdint cimport int32_t

from engine.support.arena cimport Arena, rewind_to, zeros
from engine.text.text cimport Text


cdef inline bint resembles(Arena *scratch, Text a, Text b) noexcept nogil:
    """Whether the longer has two thirds of the shorter's characters, and at least two, in order."""
    cdef void *mark = scratch.newest
    cdef int32_t *common = <int32_t *>zeros(scratch, b.length + 1, sizeof(int32_t))
    cdef int32_t i, j, diagonal
    for i in range(a.length):  # the longest common subsequence, a row at a time
        diagonal = 0
        for j in range(b.length):
            common[j + 1], diagonal = (
                diagonal + 1 if a.codes[i] == b.codes[j] else max(common[j], common[j + 1]),
                common[j + 1],
            )
    cdef int32_t shared = common[b.length]
    rewind_to(scratch, mark)
    return shared >= 2 and 3 * shared >= 2 * min(a.length, b.length)
