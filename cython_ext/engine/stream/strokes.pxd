"""A line's strokes, apart from the shading, borders and backdrop that any other text may share."""

from libc.math cimport fabs, fabsf
from libc.stdint cimport int32_t, uint8_t

from engine.frame.view cimport NEUTRAL, Plane, new_plane, pixel_at
from engine.stream.matching cimport find_patch
from engine.support.arena cimport Arena, allocate


cdef enum:
    STROKE_REACH = 3  # pixels to each side, over which the backdrop is averaged


cdef struct Strokes:
    Plane picture  # about NEUTRAL
    double contrast  # their mean, in grey levels


cdef inline Strokes strokes_of(Arena *arena, Plane grey) noexcept nogil:
    """Each pixel against its row nearby. Strong edges are capped, so that they do not dominate."""
    cdef int32_t x, y, total, width = grey.width, count = grey.width * grey.height
    cdef float *details = <float *>allocate(arena, count, sizeof(float))
    cdef Strokes strokes = Strokes(new_plane(arena, width, grey.height), 0)
    cdef const uint8_t *row
    for y in range(grey.height):
        row, total = pixel_at(&grey, 0, y), 0
        for x in range(-STROKE_REACH - 1, STROKE_REACH):
            total += row[min(max(x, 0), width - 1)]
        for x in range(width):
            total += row[min(x + STROKE_REACH, width - 1)] - row[max(x - STROKE_REACH - 1, 0)]
            details[y * width + x] = row[x] - total / <float>(2 * STROKE_REACH + 1)
            strokes.contrast += fabs(details[y * width + x])
    strokes.contrast /= count
    cdef float knee = strokes.contrast / 2 + 0.5
    for x in range(count):
        strokes.picture.origin[x] = <uint8_t>(
            NEUTRAL + 127 * details[x] / (fabsf(details[x]) + knee)
        )
    return strokes


cdef inline double agreement(Arena *scratch, Plane strokes, Plane other) noexcept nogil:
    """Their correlation. Unrelated lines seldom reach 0.3."""
    return find_patch(scratch, strokes, other).correlation
