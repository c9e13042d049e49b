"""Find the words of which the frame's edge may hide a part.

The edge may cut a character, or fall just after one and hide the next. A margin is told from both
by being wider than the gap between two characters, and blank but for a border.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libc.stdlib cimport abs
from libc.string cimport memset

from engine.detect.band cimport Area, Band
from engine.frame.histogram cimport Histogram, count_levels, nth_level
from engine.frame.view cimport Box, Plane, grey_at, pixel_at
from engine.layout.line_axes cimport LineAxes, axes_of, band_over, finish_of, from_axes, in_axes
from engine.rectify.sample cimport Grid, sample_strip
from engine.support.arena cimport Arena, rewind_to
from engine.support.geometry cimport Point, clamp
from engine.text.line cimport Line, Lines, no_line
from engine.text.text cimport Range, next_word, part_of


cdef extern from *:
    # In text heights. Beyond a line's end:
    const double LETTER_GAP "0.3"  # blank ground that a further character may follow
    const double UNREAD_INK "1.5"  # where a part of a character may have gone unread
    # From its centre line:
    const double BODY "0.35"  # all of this must be in view
    const double OUTLINE "0.6"  # ink within this is the line's own
    const double BORDER "1.0"  # unbroken ink as far as this is the border of a scan
    const double EDGE_INK "0.4"  # of the word's contrast


cdef struct Ink:
    int32_t ground  # its grey level
    double least  # difference from that


cdef struct Count:  # of pixels
    int32_t inked, total


cdef inline void mark_all_clipped(Arena *scratch, const Plane *pixels, Lines lines) noexcept nogil:
    cdef int32_t at
    for at in range(lines.count):
        mark_clipped(scratch, pixels, lines.items + at)


cdef inline void mark_clipped(Arena *scratch, const Plane *pixels, Line *line) noexcept nogil:
    """It clears no flag. The line must be as printed."""
    cdef Range word = Range(0, 0)
    while next_word(line.text, &word):
        if meets_edge(scratch, pixels, line, word):
            memset(line.clipped + word.start, True, word.end - word.start)


cdef inline bint meets_edge(
    Arena *scratch, const Plane *pixels, const Line *line, Range word
) noexcept nogil:
    cdef Line own = no_line()
    own.text, own.quads = part_of(line.text, word), line.quads + word.start
    cdef LineAxes axes = axes_of(&own)
    cdef double length = finish_of(&axes, &own).x
    cdef bint first = word.start == 0, last = word.end == line.text.length
    cdef Area near = Area(-UNREAD_INK * first, -OUTLINE, length + UNREAD_INK * last, OUTLINE)
    cdef Area body = Area(-LETTER_GAP * first, -BODY, length + LETTER_GAP * last, BODY)
    if is_inside(bounds_of(&axes, near), pixels):
        return False
    if not is_inside(bounds_of(&axes, body), pixels):
        return True
    cdef Ink ink = ink_of(scratch, pixels, &axes, Area(0, -OUTLINE, length, OUTLINE))
    cdef Count around = count_edge(pixels, &axes, Area(near.left, -BORDER, near.right, BORDER), ink)
    return around.inked < around.total and count_edge(pixels, &axes, near, ink).inked


cdef inline Area bounds_of(const LineAxes *axes, Area area) noexcept nogil:
    """In the frame's pixels."""
    cdef Area bounds = Area(INFINITY, INFINITY, -INFINITY, -INFINITY)
    cdef int32_t corner
    cdef Point point
    for corner in range(4):
        point = from_axes(
            axes, area.right if corner & 1 else area.left, area.bottom if corner & 2 else area.top
        )
        bounds = Area(
            min(bounds.left, point.x), min(bounds.top, point.y),
            max(bounds.right, point.x), max(bounds.bottom, point.y),
        )
    return bounds


cdef inline bint is_inside(Area bounds, const Plane *pixels) noexcept nogil:
    return (
        bounds.left > 0 and bounds.top > 0
        and bounds.right < pixels.width and bounds.bottom < pixels.height
    )


cdef inline Ink ink_of(
    Arena *scratch, const Plane *pixels, const LineAxes *axes, Area word
) noexcept nogil:
    cdef void *mark = scratch.newest
    cdef Band band = band_over(scratch, axes, word)
    cdef Histogram levels
    count_levels(&levels, sample_strip(scratch, pixels, &band, Grid(64, 16, 1, 1, 1)), 1)
    rewind_to(scratch, mark)
    cdef int32_t ground = nth_level(&levels, levels.total // 2), few = levels.total // 50
    return Ink(ground, EDGE_INK * max(
        ground - nth_level(&levels, few), nth_level(&levels, levels.total - few) - ground
    ))


cdef inline Count count_edge(
    const Plane *pixels, const LineAxes *axes, Area area, Ink ink
) noexcept nogil:
    """Those of the frame's outermost pixels that lie in the area."""
    cdef Area bounds = bounds_of(axes, area)
    cdef int32_t x, y, right = pixels.width - 1, bottom = pixels.height - 1
    cdef Box box = Box(
        <int32_t>clamp(bounds.left, 0, right), <int32_t>clamp(bounds.top, 0, bottom),
        <int32_t>clamp(bounds.right, 0, right), <int32_t>clamp(bounds.bottom, 0, bottom),
    )
    cdef Count count = Count(0, 0)
    for x in range(box.left, box.right + 1):
        count_pixel(pixels, axes, area, ink, x, 0, &count)
        count_pixel(pixels, axes, area, ink, x, bottom, &count)
    for y in range(box.top, box.bottom + 1):
        count_pixel(pixels, axes, area, ink, 0, y, &count)
        count_pixel(pixels, axes, area, ink, right, y, &count)
    return count


cdef inline void count_pixel(
    const Plane *pixels, const LineAxes *axes, Area area, Ink ink, int32_t x, int32_t y,
    Count *count,
) noexcept nogil:
    cdef Point place = in_axes(axes, Point(x + 0.5, y + 0.5))
    if area.left <= place.x <= area.right and area.top <= place.y <= area.bottom:
        count.inked += abs(grey_at(pixels, pixel_at(pixels, x, y)) - ink.ground) > ink.least
        count.total += 1
