"""A bar code above a row. Its guard bars reach down between the digits, and look like ones."""

from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport abs

from engine.detect.band cimport Band, copy_band, measure
from engine.frame.histogram cimport Histogram, count_levels, nth_level
from engine.frame.view cimport Box, Plane, cropped_plane, pixel_at
from engine.rectify.sample cimport Grid, sample_strip
from engine.support.arena cimport Arena, copy_of
from engine.support.geometry cimport clamp


cdef extern from *:
    const double STRIPED "0.6"  # of the variance above a row, that lies between its columns
    const double FAINTEST_BAR "0.25"  # of the contrast
    const double EVENNESS "0.3"  # of a bar's darkness, by which that may vary along it


cdef enum:
    BAR_COLUMNS = 192
    BAR_ROWS = 8
    FEWEST_BARS = 12
    # In a strip's pixels:
    HEADROOM = 12  # above it, where the bars are picked up
    GUARD_DEPTH = 24  # from there; other bars end before it, and it is well inside a digit
    HALO = 2  # of blur around a bar
    MOST_SLANT = 2  # tenths of a pixel a row


cdef inline bint is_under_bars(Arena *scratch, const Plane *frame, const Band *band) noexcept nogil:
    """Whether what lies above it is many stripes, that change little from top to bottom."""
    cdef Band above = copy_band(scratch, band[0])
    cdef int32_t x, y, level, crossings = 0
    cdef double columns[BAR_COLUMNS]
    cdef double mean = 0, squares = 0, between = 0
    for x in range(above.count):
        above.ribs[x].x -= 1.5 * above.ribs[x].down_x
        above.ribs[x].y -= 1.5 * above.ribs[x].down_y
    measure(&above)
    cdef Plane strip = sample_strip(scratch, frame, &above, Grid(BAR_COLUMNS, BAR_ROWS, 1.4, 2, 1))
    for x in range(BAR_COLUMNS):
        columns[x] = 0
        for y in range(BAR_ROWS):
            level = pixel_at(&strip, x, y)[0]
            columns[x] += <double>level / BAR_ROWS
            squares += <double>level * level / (BAR_ROWS * BAR_COLUMNS)
        mean += columns[x] / BAR_COLUMNS
    for x in range(BAR_COLUMNS):
        between += (columns[x] - mean) * (columns[x] - mean) / BAR_COLUMNS
        if x and columns[x] < mean <= columns[x - 1]:
            crossings += 1
    return crossings >= FEWEST_BARS and between > max(STRIPED * (squares - mean * mean), 100.0)


cdef inline Plane without_guards(
    Arena *arena, const Plane *frame, const Band *band, Grid grid
) noexcept nogil:
    """The band's strip, less each straight line of even ink that comes down into it from above."""
    cdef Box wanted = Box(0, HEADROOM, grid.width, HEADROOM + grid.height)
    grid.loosen *= 1 + 2.0 * HEADROOM / grid.height
    grid.height += 2 * HEADROOM
    cdef Plane seen = sample_strip(arena, frame, band, grid)
    cdef Plane clean = seen
    cdef Histogram levels
    clean.origin = <uint8_t *>copy_of(arena, seen.origin, seen.height, seen.row_stride)
    count_levels(&levels, cropped_plane(seen, wanted), 2)
    cdef int32_t x, y, slant, aside, depth, paper = nth_level(&levels, 3 * levels.total // 4)
    cdef double faintest = FAINTEST_BAR * (paper - nth_level(&levels, levels.total // 20))
    for x in range(seen.width):
        for slant in range(-MOST_SLANT, MOST_SLANT + 1):
            depth = depth_of_bar(&seen, x, slant, paper, faintest)
            for y in range(min(depth + HALO, seen.height) if depth >= GUARD_DEPTH else 0):
                for aside in range(-HALO, HALO + 1):
                    along_bar(&clean, x + aside, slant, y)[0] = paper
    return cropped_plane(clean, wanted)


cdef inline int32_t depth_of_bar(
    const Plane *strip, int32_t x, int32_t slant, int32_t paper, double faintest
) noexcept nogil:
    cdef int32_t y = 0, top = along_bar(strip, x, slant, 0)[0]
    while paper - top > faintest and y < strip.height and (
        abs(along_bar(strip, x, slant, y)[0] - top) < EVENNESS * (paper - top)
    ):
        y += 1
    return y


cdef inline uint8_t *along_bar(
    const Plane *strip, int32_t x, int32_t slant, int32_t y
) noexcept nogil:
    x = <int32_t>clamp(x + 0.5 + 0.1 * slant * y, 0, strip.width - 1)
    return <uint8_t *>pixel_at(strip, x, y)
