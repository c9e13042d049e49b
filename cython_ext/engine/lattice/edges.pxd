"""The rows that a glyph takes in its strip, for the papers' scorers and decoders."""

from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport abs

from engine.frame.view cimport Box, Plane, pixel_at
from engine.rectify.sample cimport STRIP_HEIGHT


cdef inline Box edges_between(const Plane *strip, int32_t left, int32_t right) noexcept nogil:
    """From the first row with a strong edge to the last."""
    cdef Box box = Box(left, 0, right, STRIP_HEIGHT)
    cdef int32_t edges[STRIP_HEIGHT]
    cdef int32_t row, x, strongest = 0
    cdef const uint8_t *line
    for row in range(STRIP_HEIGHT):
        line, edges[row] = pixel_at(strip, 0, row), 0
        for x in range(left, right):
            edges[row] = max(edges[row], abs(line[min(x + 1, right - 1)] - line[max(x - 1, left)]))
        strongest = max(strongest, edges[row])
    while 5 * edges[box.top] < 2 * strongest:
        box.top += 1
    while 5 * edges[box.bottom - 1] < 2 * strongest:
        box.bottom -= 1
    return box
