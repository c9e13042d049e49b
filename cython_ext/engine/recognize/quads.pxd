"""From places in a strip back to the frame."""

from libc.stdint cimport int32_t

from engine.decode.reading cimport Reading
from engine.detect.band cimport Band, Rib
from engine.frame.view cimport Frame
from engine.lattice.lattice cimport Lattice, left_of
from engine.support.geometry cimport Point, Quad, clamp, rounded
from engine.text.line cimport STEPS_A_PIXEL


cdef inline void place_characters(
    const Frame *frame, const Band *band, const Lattice *lattice, const Reading *reading,
    Quad *quads
) noexcept nogil:
    cdef double left, right
    cdef int32_t at
    for at in range(reading.text.length):
        left = <double>left_of(lattice, reading.segments[at]) / lattice.strip.width
        right = <double>lattice.segments[reading.segments[at]].ink_end / lattice.strip.width
        quads[at].corners[0] = point_on(frame, band, left, -0.5)
        quads[at].corners[1] = point_on(frame, band, right, -0.5)
        quads[at].corners[2] = point_on(frame, band, right, 0.5)
        quads[at].corners[3] = point_on(frame, band, left, 0.5)


cdef inline Point point_on(
    const Frame *frame, const Band *band, double along, double down
) noexcept nogil:
    """At shares of its length and of its height, but inside the frame."""
    cdef double place = along * (band.count - 1)
    cdef int32_t piece = <int32_t>clamp(place, 0, band.count - 2)
    cdef Rib a = band.ribs[piece], b = band.ribs[piece + 1]
    cdef double share = place - piece
    cdef double x = a.x + (b.x - a.x) * share + down * (a.down_x + (b.down_x - a.down_x) * share)
    cdef double y = a.y + (b.y - a.y) * share + down * (a.down_y + (b.down_y - a.down_y) * share)
    return Point(
        rounded(clamp(x, 0, frame.pixels.width), STEPS_A_PIXEL),
        rounded(clamp(y, 0, frame.pixels.height), STEPS_A_PIXEL),
    )
