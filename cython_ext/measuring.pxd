"""Where a glyph's top and bottom lie, and how well a reading's glyphs fit some common faces."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport abs

from lattice cimport Lattice, Print, Readings
from prior cimport SPACE


cdef enum:
    ROWS = 32


cdef inline void snap(
    const uint8_t *strip, int32_t width, int32_t left, int32_t right, int32_t *rows
) noexcept nogil:
    """Write the first row with a strong edge, and the one after the last."""
    cdef int32_t edges[ROWS]
    cdef int32_t row, x, strongest = 0
    cdef const uint8_t *line
    for row in range(ROWS):
        line, edges[row] = strip + <Py_ssize_t>row * width, 0
        for x in range(left, right):
            edges[row] = max(edges[row], abs(line[min(x + 1, right - 1)] - line[max(x - 1, left)]))
        strongest = max(strongest, edges[row])
    rows[0], rows[1] = 0, ROWS
    while 5 * edges[rows[0]] < 2 * strongest:
        rows[0] += 1
    while 5 * edges[rows[1] - 1] < 2 * strongest:
        rows[1] -= 1


cdef inline int32_t rounded(float x, int32_t low, int32_t high) noexcept nogil:
    return high if x >= high else <int32_t>(x + <float>0.5) if x > low else low


cdef inline void glyph_box(
    const uint8_t *strip, int32_t width, float left, float right, int32_t *box
) noexcept nogil:
    """Write the left and right, inside the strip, and the top and bottom."""
    box[0] = rounded(left, 0, width - 1)
    box[1] = rounded(right, box[0] + 1, width)
    snap(strip, width, box[0], box[1], box + 2)


cdef inline float misfit(
    const Lattice *lattice,
    const Print *printed,
    const Readings *readings,
    int32_t reading,
    const float *faces,  # (face_count, classes, 2) top and bottom, in capital heights
    int32_t face_count,
    int32_t *boxes,  # (segments, 4) kept between calls; zeros for one that is not yet measured
) noexcept nogil:
    """The least, over faces, of how far the glyphs' tops and bottoms miss.

    Each glyph is compared with its neighbour, so that a slope or a curve costs nothing.
    """
    cdef float worst = 0.3  # capital heights; beyond that, the measurement is more likely at fault
    cdef int32_t first = readings.starts[reading], end = readings.starts[reading + 1]
    cdef int32_t at, before, face, side, segment
    cdef const int32_t *labels = readings.labels
    cdef const int32_t *segments = readings.segments
    cdef const float *rows
    cdef float seen = 0, expected, scale, miss, total, best = INFINITY
    for at in range(first, end):
        segment = segments[at]
        if labels[at] == SPACE:
            continue
        if not boxes[4 * segment + 1]:
            glyph_box(
                printed.strip, printed.width, printed.cuts[lattice.spans[2 * segment]],
                printed.ink_ends[segment], boxes + 4 * segment,
            )
        seen += boxes[4 * segment + 3] - boxes[4 * segment + 2]
    for face in range(face_count):
        rows = faces + 2 * <Py_ssize_t>face * lattice.classes
        expected, total, before = 1e-3, 0, -1
        for at in range(first, end):
            if labels[at] != SPACE:
                expected += rows[2 * labels[at] + 1] - rows[2 * labels[at]]
        scale = max(seen / expected, <float>1)
        for at in range(first, end):
            if labels[at] == SPACE:
                continue
            for side in range(2 if before >= 0 else 0):
                miss = boxes[4 * segments[at] + 2 + side] - boxes[4 * segments[before] + 2 + side]
                miss = miss / scale - (rows[2 * labels[at] + side] - rows[2 * labels[before] + side])
                total += min(miss * miss, worst * worst)
            before = at
        best = min(best, total)
    return best
