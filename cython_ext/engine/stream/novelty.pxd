"""Whether a frame has anything that motion, blur and exposure do not explain."""

from libc.stdint cimport int32_t, int64_t, uint8_t

from engine.frame.view cimport Plane, new_plane, pixel_at
from engine.rectify.sample cimport Ray, fixed, level_near
from engine.stream.matching cimport blurred
from engine.stream.motion cimport Anchor
from engine.support.arena cimport Arena, zeros
from engine.support.geometry cimport Affine, Point, inverted, mapped


cdef extern from *:
    const double NEW_BORDER_SHARE "0.1"
    const double SHARPENING "0.4"  # of the contrast nearby, that focus and aliasing may add


cdef enum:
    CHANGED_LEVELS = 18  # of grey, beyond what a pixel's neighbours had
    CHANGED_PIXELS = 6
    BORDER = 2  # pixels at the edge of what the anchor shows, which the blur spoils


cdef struct Expectation:  # the anchor, moved to where the frame is
    Plane grey
    uint8_t *known  # for each pixel, whether the anchor shows it well
    int32_t unseen  # pixels
    double gain  # of exposure, since the anchor


cdef inline bint shows_news(Arena *scratch, const Anchor *anchor, Plane current) noexcept nogil:
    cdef Expectation expected = expectation(scratch, anchor, current)
    if expected.unseen > NEW_BORDER_SHARE * current.width * current.height:
        return True
    expected.grey = blurred(scratch, expected.grey)
    return count_changed(&expected, blurred(scratch, current)) >= CHANGED_PIXELS


cdef inline Expectation expectation(
    Arena *arena, const Anchor *anchor, Plane current
) noexcept nogil:
    cdef Plane old = anchor.thumbnail.grey
    cdef Expectation expected = Expectation(
        new_plane(arena, old.width, old.height), <uint8_t *>zeros(arena, old.height, old.width), 0,
        1
    )
    cdef int64_t right = <int64_t>(old.width - 1) << 16, bottom = <int64_t>(old.height - 1) << 16
    cdef int32_t x, y, at, inside, before = 1, after = 1
    cdef Affine back = inverted(anchor.motion)
    cdef Point start
    cdef Ray ray
    for y in range(old.height):
        start = mapped(&back, 0, y)
        ray = Ray(fixed(start.x), fixed(start.y), fixed(back.xx), fixed(back.yx))
        for x in range(old.width):
            at = y * old.width + x
            inside = <int32_t>(min(ray.x, ray.y, right - ray.x, bottom - ray.y) >> 16)
            expected.grey.origin[at] = level_near(&old, ray.x, ray.y) >> 8
            expected.unseen += inside < -1
            if inside >= BORDER:
                expected.known[at] = True
                before, after = before + expected.grey.origin[at], after + current.origin[at]
            ray.x, ray.y = ray.x + ray.dx, ray.y + ray.dy
    expected.gain = <double>after / before
    return expected


cdef inline int32_t count_changed(const Expectation *expected, Plane current) noexcept nogil:
    cdef int32_t x, y, at, count = 0, width = current.width
    cdef double level
    for y in range(1, current.height - 1):
        for x in range(1, width - 1):
            at = y * width + x
            level = expected.gain * expected.grey.origin[at]
            if not level - CHANGED_LEVELS <= current.origin[at] <= level + CHANGED_LEVELS:
                count += (
                    expected.known[at] != 0
                    and beyond_neighbours(expected, x, y, current.origin[at])
                )
    return count


cdef inline bint beyond_neighbours(
    const Expectation *expected, int32_t x, int32_t y, int32_t level
) noexcept nogil:
    cdef int32_t at, own, low = 255, high = 0
    for at in range(9):
        own = pixel_at(&expected.grey, x + at % 3 - 1, y + at // 3 - 1)[0]
        low, high = min(low, own), max(high, own)
    cdef double slack = CHANGED_LEVELS + SHARPENING * (high - low)
    return not min(expected.gain * low, 255.0) - slack <= level <= expected.gain * high + slack
