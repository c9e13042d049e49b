"""Measure the page around a line in that line's own axes, whichever way it runs."""

from libc.stdint cimport int32_t

from engine.detect.band cimport Area, Band, Rib, band_along
from engine.support.arena cimport Arena, allocate
from engine.support.geometry cimport Point, Quad, norm
from engine.text.line cimport Line


cdef struct LineAxes:
    # From the start of a line's centre line: x along it, and y down. The unit is its height.
    Point origin, along


cdef inline Point side_of(const Quad *quad, bint right) noexcept nogil:
    """The middle of its left side or its right."""
    cdef Point top = quad.corners[right], bottom = quad.corners[3 - right]
    return Point((top.x + bottom.x) / 2, (top.y + bottom.y) / 2)


cdef inline double height_of(const Quad *quad) noexcept nogil:
    return norm(quad.corners[3].x - quad.corners[0].x, quad.corners[3].y - quad.corners[0].y)


cdef inline LineAxes axes_of(const Line *line) noexcept nogil:
    cdef const Quad *last = &line.quads[line.text.length - 1]
    cdef Point start = side_of(line.quads, False), end = side_of(last, True)
    cdef double scale = max(height_of(last), 1) / max(norm(end.x - start.x, end.y - start.y), 1)
    return LineAxes(start, Point((end.x - start.x) * scale, (end.y - start.y) * scale))


cdef inline Point in_axes(const LineAxes *axes, Point point) noexcept nogil:
    cdef Point way = axes.along
    cdef double x = point.x - axes.origin.x, y = point.y - axes.origin.y
    cdef double square = way.x * way.x + way.y * way.y + 1e-9
    return Point((x * way.x + y * way.y) / square, (y * way.x - x * way.y) / square)


cdef inline Point from_axes(const LineAxes *axes, double x, double y) noexcept nogil:
    cdef Point way = axes.along
    return Point(axes.origin.x + x * way.x - y * way.y, axes.origin.y + x * way.y + y * way.x)


cdef inline Point start_of(const LineAxes *axes, const Line *line) noexcept nogil:
    return in_axes(axes, side_of(line.quads, False))


cdef inline Point finish_of(const LineAxes *axes, const Line *line) noexcept nogil:
    return in_axes(axes, side_of(&line.quads[line.text.length - 1], True))


cdef inline Band band_over(Arena *arena, const LineAxes *axes, Area area) noexcept nogil:
    cdef Rib *ribs = <Rib *>allocate(arena, 2, sizeof(Rib))
    cdef double y = (area.top + area.bottom) / 2, height = area.bottom - area.top
    cdef Point centre
    cdef int32_t at
    for at in range(2):
        centre = from_axes(axes, area.right if at else area.left, y)
        ribs[at] = Rib(centre.x, centre.y, -axes.along.y * height, axes.along.x * height)
    return band_along(ribs, 2)
