"""The geometry of bands. A band is ribs (count, 4): x, y, and the vector from top to bottom."""

from libc.math cimport floor, sqrt
from libc.stdint cimport int32_t

from lattice cimport Lattice, Print, Readings


cdef enum:
    COVER_HEADER = 5  # before each band of a cover: its number of ribs, and the box around it


cdef inline double norm(double x, double y) noexcept nogil:
    return sqrt(x * x + y * y)


cdef inline void measure_band(const float *ribs, int32_t count, double *size) noexcept nogil:
    """Write the mean height, and the length."""
    cdef int32_t at
    size[0] = size[1] = 0
    for at in range(0, 4 * count, 4):
        size[0] += norm(ribs[at + 2], ribs[at + 3]) / count
        if at:
            size[1] += norm(ribs[at] - ribs[at - 4], ribs[at + 1] - ribs[at - 3])


cdef inline void place_side(
    const float *ribs, int32_t count, double share, const double *size, double *top, double *bottom
) noexcept nogil:
    """The two points at a share of the length: inside the frame, to a hundredth of a pixel."""
    cdef double at = share * (count - 1), centre, half
    cdef int32_t axis, piece = <int32_t>min(at, count - 2.0) if at > 0 else 0
    cdef const float *rib = ribs + 4 * piece
    for axis in range(2):
        centre = rib[axis] + (rib[4 + axis] - rib[axis]) * (at - piece)
        half = (rib[2 + axis] + (rib[6 + axis] - rib[2 + axis]) * (at - piece)) / 2
        top[axis] = floor(100 * min(max(centre - half, 0.0), size[axis]) + 0.5) / 100
        bottom[axis] = floor(100 * min(max(centre + half, 0.0), size[axis]) + 0.5) / 100


cdef inline void place_characters(
    const Lattice *lattice,
    const Print *printed,
    const Readings *readings,
    const float *ribs,
    int32_t count,
    const double *size,  # the frame's width and height
    double *corners,  # out (characters of the first reading, 4, 2) clockwise from the top left
) noexcept nogil:
    cdef int32_t at, segment
    cdef double left, right
    cdef double *quad
    for at in range(readings.starts[1]):
        segment, quad = readings.segments[at], corners + 8 * <Py_ssize_t>at
        left, right = printed.cuts[lattice.spans[2 * segment]], printed.ink_ends[segment]
        place_side(ribs, count, left / printed.width, size, quad, quad + 6)
        place_side(ribs, count, right / printed.width, size, quad + 2, quad + 4)


cdef inline void add_cover(const float *ribs, int32_t count, float *cover) noexcept nogil:
    """Write COVER_HEADER + 4 * count numbers."""
    cdef int32_t at, axis
    cdef float reach
    cover[0], cover[1], cover[2], cover[3], cover[4] = count, ribs[0], ribs[1], ribs[0], ribs[1]
    for at in range(0, 4 * count, 4):
        reach = <float>norm(ribs[at + 2], ribs[at + 3]) / 2
        for axis in range(2):
            cover[1 + axis] = min(cover[1 + axis], ribs[at + axis] - reach)
            cover[3 + axis] = max(cover[3 + axis], ribs[at + axis] + reach)
    for at in range(4 * count):
        cover[COVER_HEADER + at] = ribs[at]


cdef inline bint covers(const float *cover, Py_ssize_t length, float x, float y) noexcept nogil:
    cdef const float *band = cover
    cdef const float *rib
    cdef int32_t piece
    cdef float dx, dy, square, along, across
    while band < cover + length:
        if band[1] <= x <= band[3] and band[2] <= y <= band[4]:
            for piece in range(<int32_t>band[0] - 1):
                rib = band + COVER_HEADER + 4 * piece
                dx, dy = rib[4] - rib[0], rib[5] - rib[1]
                square = dx * dx + dy * dy
                along = (x - rib[0]) * dx + (y - rib[1]) * dy
                across = (x - rib[0]) * dy - (y - rib[1]) * dx
                # Within 0.45 heights of the centre line. Pieces overlap, for the joints of a curve.
                if -0.1 * square <= along <= 1.1 * square and (
                    across * across < 0.2 * square * (rib[2] * rib[2] + rib[3] * rib[3])
                ):
                    return True
        band += COVER_HEADER + 4 * <Py_ssize_t>band[0]
    return False


cdef inline double covered_share(
    const float *cover, Py_ssize_t length, const float *ribs, int32_t count
) noexcept nogil:
    """How much of a band's centre line is covered."""
    cdef int32_t at, covered = 0
    for at in range(0, 4 * (count - 1), 4):
        covered += covers(
            cover, length, (ribs[at] + ribs[at + 4]) / 2, (ribs[at + 1] + ribs[at + 5]) / 2
        )
    return <double>covered / (count - 1)
