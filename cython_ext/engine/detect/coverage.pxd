"""How much of a band other bands already cover."""

from libc.math cimport fabsf
from libc.stdint cimport int32_t, uint8_t

from engine.detect.band cimport Area, Band, Bands, Rib, meet
from engine.support.arena cimport Arena, rewind_to, zeros


cdef inline double covered_share(Arena *scratch, const Band *band, Bands others) noexcept nogil:
    """Of its centre line."""
    cdef void *mark = scratch.newest
    cdef uint8_t *covered = <uint8_t *>zeros(scratch, band.count, 1)
    cdef int32_t other, at, count = 0
    cdef const Rib *rib
    for other in range(others.count):
        for at in range(band.count - 1 if meet(&band.bounds, &others.items[other].bounds) else 0):
            rib = band.ribs + at
            if not covered[at] and holds(
                others.items + other, (rib[0].x + rib[1].x) / 2, (rib[0].y + rib[1].y) / 2
            ):
                covered[at], count = True, count + 1
    rewind_to(scratch, mark)
    return <double>count / (band.count - 1)


cdef inline int32_t crossings(const Band *band, Bands others) noexcept nogil:
    """How many lower bands run across it, at over 60 degrees."""
    cdef Rib rib, own = band.ribs[band.count // 2]
    cdef int32_t count = 0
    cdef Band other
    for other in others.items[: others.count]:
        if other.height < band.height and meet(&band.bounds, &other.bounds):
            for rib in other.ribs[: other.count]:
                if holds(band, rib.x, rib.y):
                    count += 2 * fabsf(rib.down_x * own.down_x + rib.down_y * own.down_y) < (
                        other.height * band.height
                    )
                    break
    return count


cdef inline bint holds(const Band *band, float x, float y) noexcept nogil:
    """Within 0.45 heights of its centre line. Its pieces overlap, for the joints of a curve."""
    cdef float dx, dy, square, along, across
    cdef const Rib *rib
    cdef int32_t at
    cdef Area point = Area(x, y, x, y)
    if not meet(&band.bounds, &point):
        return False
    for at in range(band.count - 1):
        rib = band.ribs + at
        dx, dy = rib[1].x - rib.x, rib[1].y - rib.y
        square = dx * dx + dy * dy
        along = (x - rib.x) * dx + (y - rib.y) * dy
        across = (x - rib.x) * dy - (y - rib.y) * dx
        if -0.1 * square <= along <= 1.1 * square and (
            across * across < 0.2 * square * (rib.down_x * rib.down_x + rib.down_y * rib.down_y)
        ):
            return True
    return False
