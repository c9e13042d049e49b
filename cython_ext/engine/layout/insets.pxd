"""Find the caption of a picture that is set into two columns. Their gutter passes through it."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t

from engine.layout.page cimport MOST_NEIGHBOURS, Box, Interval, Region, overlap


cdef extern from *:
    # In text heights.
    const double BESIDE_PICTURE "8.0"  # up or down from a caption, where the columns are measured
    const double LOWEST_PICTURE "5.0"
    const double NARROWEST_HOLE "4.0"
    const double INTO_HOLE "1.5"  # that a column reaches, where it has its whole width again
    const double CAPTION_PITCH "2.0"
    const double TALLEST_CAPTION "6.0"  # from its first line to its last
    const double CLOSING_ROWS "3.5"


cdef inline void mark_captions(Region region) noexcept nogil:
    cdef int32_t at, way
    cdef Interval hole
    for at in range(region.count):
        for way in range(-1, 2, 2):  # from the caption to its picture
            if region.phrases[at].solid and find_hole(region, at, way, &hole) and (
                closes(region, at, way, hole) or closes(region, at, -way, hole)
            ):
                mark_caption(region, at, -way, hole)


cdef inline int32_t reach(Region region, int32_t start, int32_t way) noexcept nogil:
    """The first phrase up (-1) or down (1) that is not looked at."""
    return max(min(start + way * MOST_NEIGHBOURS, region.count), -1)


cdef inline bint find_hole(
    Region region, int32_t index, int32_t way, Interval *hole
) noexcept nogil:
    """The white over or under a phrase, with at least two rows of text on each side of it."""
    cdef const Box *box = &region.phrases[index].box
    cdef const Box *other
    cdef int32_t at = index + way, end = reach(region, index, way), left = 0, right = 0
    cdef double distance
    hole[0] = Interval(-INFINITY, INFINITY)
    while at != end:
        other, at = &region.phrases[at].box, at + way
        distance = way * (other.middle - box.middle) / box.height
        if distance > (LOWEST_PICTURE if min(left, right) >= 2 else BESIDE_PICTURE):
            break
        if overlap(other, box) > 0:
            return False
        if distance > 1 and other.right <= box.left:
            left, hole.start = left + 1, max(hole.start, other.right)
        elif distance > 1:
            right, hole.end = right + 1, min(hole.end, other.left)
    return min(left, right) >= 2 and hole.end - hole.start >= NARROWEST_HOLE * box.height


cdef inline bint closes(Region region, int32_t index, int32_t way, Interval hole) noexcept nogil:
    """Whether the first rows that reach into the hole, up or down, do so from both its sides."""
    cdef double height = region.phrases[index].box.height, first = INFINITY, distance
    cdef int32_t at = index + way, end = reach(region, index, way)
    cdef bint from_left = False, from_right = False, left, right
    cdef const Box *box
    while at != end:
        box, at = &region.phrases[at].box, at + way
        distance = way * (box.middle - region.phrases[index].box.middle) / height
        if distance > first + CLOSING_ROWS:
            break
        left = box.left < hole.start - height and box.right > hole.start + INTO_HOLE * height
        right = box.right > hole.end + height and box.left < hole.end - INTO_HOLE * height
        if left or right:
            first = min(first, distance)
            from_left, from_right = from_left or not right, from_right or not left
    return from_left and from_right


cdef inline void mark_caption(
    Region region, int32_t index, int32_t way, Interval hole
) noexcept nogil:
    """The phrases in the hole from this one on, unless they are too many, or a column's own."""
    cdef const Box *seed = &region.phrases[index].box
    cdef const Box *box
    cdef int32_t at, first = index, last = index, limit = reach(region, index, -way)
    while first - way != limit and fabs(region.phrases[first - way].box.middle - seed.middle) < (
        seed.height / 2
    ):
        first -= way
    at, limit = first, reach(region, first, way)
    while at != limit:
        box = &region.phrases[at].box
        if way * (box.middle - region.phrases[last].box.middle) > CAPTION_PITCH * seed.height:
            break
        if is_inside(box, hole):
            last = at
        elif min(box.right, hole.end) - max(box.left, hole.start) > INTO_HOLE * seed.height:
            if fabs(box.middle - region.phrases[last].box.middle) < seed.height / 2:
                return
            break
        at += way
    if fabs(region.phrases[last].box.middle - seed.middle) <= TALLEST_CAPTION * seed.height:
        for at in range(min(first, last), max(first, last) + 1):
            if is_inside(&region.phrases[at].box, hole):
                region.phrases[at].hole, region.phrases[at].solid = hole, False


cdef inline bint is_inside(const Box *box, Interval hole) noexcept nogil:
    return hole.start < box.left and box.right < hole.end
