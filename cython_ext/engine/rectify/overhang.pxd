"""Widen a band to the ink that hangs out of it: descenders, accents and underscores."""

from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport abs

from engine.detect.band cimport Band, Rib, copy_band, measure
from engine.frame.histogram cimport Histogram, count_levels, nth_level
from engine.frame.view cimport Box, Plane, cropped_plane
from engine.rectify.sample cimport FINEST, Grid, sample_strip, samples_a_side
from engine.support.arena cimport Arena
from engine.support.geometry cimport clamp


cdef extern from *:
    const double INK "0.2"  # of the line's own contrast
    const double STRONG_INK "0.35"
    const double PLAIN "0.06"  # of that, in the flattest row. On other ground, frames pass for ink.
    const double RULE "0.7"  # the share of a row that a rule or an underline covers


cdef enum:
    ROWS_A_HEIGHT = 20
    COLUMNS_A_HEIGHT = 5
    FINE_COLUMNS = 160  # up to which there are as many a height as rows
    REACH = 20  # rows that are searched on each side of the centre line
    CORE = 5  # those that are surely the line's own
    CLEARANCE = 4  # blank rows that part a line's own ink from its neighbour's
    SLACK = 1  # rows of overhang that a strip's margin holds anyway


cdef enum Ink:  # in one row
    NO_INK
    TRACE
    STROKES


cdef struct Levels:  # of one row
    int32_t darkest, dark, light, lightest


cdef inline Band around_ink(
    Arena *arena, Arena *scratch, const Plane *plane, Band band
) noexcept nogil:
    """A side stays as it is unless the ground is plain, and its ink ends within reach."""
    cdef int32_t at, columns = columns_for(&band)
    cdef Grid grid = Grid(columns, 2 * REACH, 2.0 * REACH / ROWS_A_HEIGHT, FINEST, 1)
    cdef Ink inked[2 * REACH]
    if not find_inked_rows(sample_strip(scratch, plane, &band, grid), inked):
        return band
    cdef double above = overhang(&inked[REACH - 1], -1), below = overhang(&inked[<int>REACH], 1)
    cdef float shift = below - above, growth = 1 + above + below
    cdef Rib rib
    band = copy_band(arena, band)
    for at in range(band.count):
        rib = band.ribs[at]
        band.ribs[at] = Rib(
            rib.x + rib.down_x * shift / 2, rib.y + rib.down_y * shift / 2,
            rib.down_x * growth, rib.down_y * growth,
        )
    measure(&band)
    return band


cdef inline int32_t columns_for(const Band *band) noexcept nogil:
    """All that hangs out of a number may be one comma's thin tail.

    Large text needs fewer columns, as each is the mean of several samples.
    """
    cdef double heights = band.length / band.height
    cdef double fine = min(ROWS_A_HEIGHT * heights, <double>FINE_COLUMNS)
    fine /= samples_a_side(band.height / ROWS_A_HEIGHT, FINEST)
    return <int32_t>clamp(max(COLUMNS_A_HEIGHT * heights, fine), 8, 1024)


cdef inline bint find_inked_rows(Plane strip, Ink *inked) noexcept nogil:
    """False unless the ground is plain. A rule is no ink."""
    cdef Levels rows[2 * REACH]
    cdef int32_t contrasts[2 * REACH]
    cdef int32_t row, own = 0, flattest = 255, ground = measure_rows(strip, rows)
    for row in range(2 * REACH):
        contrasts[row] = max(rows[row].lightest - ground, ground - rows[row].darkest)
        flattest = min(flattest, contrasts[row])
        own = max(own, contrasts[row]) if REACH - CORE <= row < REACH + CORE else own
    for row in range(2 * REACH):
        inked[row] = STROKES if contrasts[row] > STRONG_INK * own else TRACE
        if contrasts[row] <= INK * own or (
            min(abs(rows[row].dark - ground), abs(rows[row].light - ground)) > INK * own
        ):
            inked[row] = NO_INK
    return flattest <= PLAIN * own


cdef inline int32_t measure_rows(Plane strip, Levels *rows) noexcept nogil:
    """Return the ground's level: the median of the rows' medians."""
    cdef uint8_t medians[2 * REACH]
    cdef int32_t row, count = strip.width
    cdef Histogram levels
    for row in range(2 * REACH):
        count_levels(&levels, cropped_plane(strip, Box(0, row, count, row + 1)), 1)
        medians[row] = nth_level(&levels, count // 2)
        rows[row] = Levels(
            nth_level(&levels, 0), nth_level(&levels, <int32_t>((1 - RULE) * count)),
            nth_level(&levels, <int32_t>(RULE * count)), nth_level(&levels, count - 1),
        )
    count_levels(&levels, Plane(&medians[0], 0, 1, 0, 2 * REACH, 1), 1)
    return nth_level(&levels, REACH)


cdef inline double overhang(const Ink *inked, int32_t way) noexcept nogil:
    """It goes outward from the centre line, to the first clear gap.

    A table's rule or the next line may leave none. Then the strokes end where they first fade.
    """
    cdef int32_t row, end = 0
    for row in range(REACH):
        if inked[way * row]:
            end = row + 1
        elif end and row + 1 - end == CLEARANCE:
            return beyond_band(end)
    if 0 < end <= REACH - CLEARANCE // 2:  # a capital's accent; the next line would go on
        return beyond_band(end)
    for row in range(ROWS_A_HEIGHT // 2, REACH - CLEARANCE):
        if inked[way * row] != STROKES:
            return beyond_band(row)
    return 0


cdef inline double beyond_band(int32_t rows) noexcept nogil:
    """In text heights."""
    return max(rows - ROWS_A_HEIGHT / 2.0 - SLACK, 0.0) / ROWS_A_HEIGHT
