"""The quads of words, lines and blocks, from those of their characters."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t

from engine.support.geometry cimport Point, Quad, norm


cdef extern from *:
    const double NEARLY_PARALLEL "0.966"  # the cosine of 15 degrees


cdef inline Quad quad_around(const Quad *chars, int32_t count) noexcept nogil:
    """The rectangle along the way from the leftmost character to the rightmost.

    They may come in any order, as in right-to-left text. With none, it is all zeros.
    """
    cdef Point facing = Point(0, 0)
    cdef int32_t at, first = 0, last = 0
    for at in range(count):
        facing = sum_of(facing, way_across(chars + at, chars + at))
    for at in range(1, count):
        if dot(way_between(chars + first, chars + at), facing) < 0:
            first = at
        if dot(way_between(chars + last, chars + at), facing) >= 0:
            last = at
    return rectangle_along(
        chars, count, way_across(chars + first, chars + last) if count else facing
    )


cdef inline Quad quad_around_lines(const Quad *lines, int32_t count) noexcept nogil:
    """Along the longest line, or from end to end of a row if that is tighter."""
    if not count:
        return quad_around(lines, 0)
    cdef int32_t at, longest = 0
    for at in range(1, count):
        if side_length(lines + at, 0) > side_length(lines + longest, 0):
            longest = at
    cdef Point way = way_across(lines + longest, lines + longest)
    cdef Point row = way_between(lines, lines + count - 1)
    cdef Quad own = rectangle_along(lines, count, way)
    cdef double along = dot(row, way)
    if not fabs(along) > NEARLY_PARALLEL * norm(row.x, row.y) * norm(way.x, way.y):
        return own
    cdef Quad other = rectangle_along(lines, count, row if along > 0 else Point(-row.x, -row.y))
    return other if area_of(&other) < area_of(&own) else own


cdef inline Quad rectangle_along(const Quad *quads, int32_t count, Point way) noexcept nogil:
    """The smallest around the quads whose top side runs that way."""
    cdef double length = norm(way.x, way.y), along, across
    cdef double cos = way.x / length if length else 1, sin = way.y / length if length else 0
    cdef double left = INFINITY if count else 0, right = -left, top = left, bottom = -left
    cdef Quad around
    cdef Point point
    cdef int32_t at, corner
    for at in range(count):
        for corner in range(4):
            point = quads[at].corners[corner]
            along, across = point.x * cos + point.y * sin, point.y * cos - point.x * sin
            left, right = min(left, along), max(right, along)
            top, bottom = min(top, across), max(bottom, across)
    for corner in range(4):
        along, across = right if corner in (1, 2) else left, bottom if corner > 1 else top
        around.corners[corner] = Point(along * cos - across * sin, along * sin + across * cos)
    return around


cdef inline Point way_across(const Quad *first, const Quad *last) noexcept nogil:
    """Twice the way from the middle of one's left side to that of the other's right."""
    return Point(
        last.corners[1].x + last.corners[2].x - first.corners[0].x - first.corners[3].x,
        last.corners[1].y + last.corners[2].y - first.corners[0].y - first.corners[3].y,
    )


cdef inline Point way_between(const Quad *first, const Quad *last) noexcept nogil:
    """Four times the way from centre to centre."""
    cdef Point onward = way_across(first, last), back = way_across(last, first)
    return Point(onward.x - back.x, onward.y - back.y)


cdef inline Point sum_of(Point a, Point b) noexcept nogil:
    return Point(a.x + b.x, a.y + b.y)


cdef inline double dot(Point a, Point b) noexcept nogil:
    return a.x * b.x + a.y * b.y


cdef inline double side_length(const Quad *quad, int32_t corner) noexcept nogil:
    """From that corner to the next."""
    cdef Point start = quad.corners[corner], end = quad.corners[corner + 1]
    return norm(end.x - start.x, end.y - start.y)


cdef inline double area_of(const Quad *rectangle) noexcept nogil:
    return side_length(rectangle, 0) * side_length(rectangle, 1)
