"""Find how much of a channel lies between columns: not the heading above them, or what follows."""

from libc.math cimport fabs
from libc.stdint cimport int32_t

from engine.layout.flanks cimport Side, count_sides
from engine.layout.page cimport HEADING_SIZE, WIDEST_PITCH, Flank, Page
from engine.support.ranking cimport Key, quantile


cdef extern from *:
    # In text heights. The first three are white space beyond that between a column's lines.
    const double BAND_GAP "0.5"
    const double FOOTER_GAP "1.5"
    const double CLEAR_GAP "2.5"
    const double FLUSH "2.0"  # from a column's margin, with room for an indent
    const double ON_MARGIN "0.45"
    const double SPANNING_SPACE "1.6"
    const double LEAST_PICTURE "6.0"
    const double BREAK_LINES "1.3"  # blank lines
    const double MOSTLY_LEVEL "0.8"  # the share of a table's cells


cdef enum:
    TALLEST_HEADER = 3  # rows
    TALLEST_CELL = 6


cdef struct Survey:
    # Of the flanks of one channel. A band is some of them between white gaps across both sides.
    Page *page
    int32_t first, end  # the flanks that are still thought to be in columns
    double height  # of the text
    double leading  # the usual white between two lines
    double margin  # the x at which the right side begins


cdef inline void trim_to_columns(Survey *survey, double bottom) noexcept nogil:
    """`bottom` is where the channel ends."""
    trim_spanning_lines(survey)
    keep_one_article(survey)
    trim_header(survey)
    trim_footer(survey, bottom)
    keep_one_table_row(survey)


cdef inline Survey survey_of(Page *page, int32_t count, double height) noexcept nogil:
    cdef int32_t at, gaps = 0, starts = 0
    cdef const Flank *flanks = page.flanks
    for at in range(count):
        if flanks[at].above >= 0:
            page.keys[gaps] = Key(white_between(&flanks[flanks[at].above], &flanks[at]), at)
            gaps += 1
    cdef double leading = min(quantile(page.keys, gaps, 0.4), (WIDEST_PITCH - 1) * height)
    for at in range(count):
        if flanks[at].side:
            page.keys[starts] = Key(flanks[at].box.left, at)
            starts += 1
    return Survey(page, 0, count, height, leading, quantile(page.keys, starts, 0.3))


cdef inline double white_between(const Flank *upper, const Flank *lower) noexcept nogil:
    return lower.box.middle - upper.box.middle - (upper.box.height + lower.box.height) / 2


cdef inline double gap_above(const Survey *survey, int32_t at) noexcept nogil:
    """In text heights, beyond the usual."""
    cdef const Flank *flank = &survey.page.flanks[at]
    return (white_between(flank - 1, flank) - survey.leading) / survey.height


cdef inline double between(const Survey *survey, int32_t at) noexcept nogil:
    """The y halfway from a flank to the one before it."""
    return (survey.page.flanks[at - 1].box.middle + survey.page.flanks[at].box.middle) / 2


cdef inline int32_t end_of_band(const Survey *survey, int32_t first) noexcept nogil:
    cdef int32_t end = first + 1
    while end < survey.end and gap_above(survey, end) < BAND_GAP:
        end += 1
    return end


cdef inline int32_t start_of_band(const Survey *survey, int32_t end) noexcept nogil:
    cdef int32_t first = end - 1
    while first > survey.first and gap_above(survey, first) < BAND_GAP:
        first -= 1
    return first


cdef inline void trim_spanning_lines(Survey *survey) noexcept nogil:
    """The channel may slip through a space of the line that spans the columns at either end."""
    while survey.end - survey.first > 2 and spans(survey, survey.first):
        survey.first += 2
    while survey.end - survey.first > 2 and spans(survey, survey.end - 2):
        survey.end -= 2


cdef inline bint spans(const Survey *survey, int32_t first) noexcept nogil:
    """Whether two flanks are one line, whose space is not at the right side's margin."""
    cdef const Flank *pair = &survey.page.flanks[first]
    cdef const Flank *right = pair if pair.side else pair + 1
    return (
        pair[0].side != pair[1].side
        and right.bridged
        and fabs(right.box.left - survey.margin) > ON_MARGIN * survey.height
        and right.gap < SPANNING_SPACE
    )


cdef inline void keep_one_article(Survey *survey) noexcept nogil:
    """Of articles that lie one over the other with the same gutter, keep a long one."""
    cdef int32_t at, heading
    for at in range(survey.first + 2, survey.end - 2):
        heading = is_heading(survey, at)
        if heading or is_section_break(survey, at):
            if at - survey.first > survey.end - at:
                survey.end = at
                return
            survey.first = at + heading


cdef inline bint is_heading(const Survey *survey, int32_t at) noexcept nogil:
    """One that is too short to span the columns still ends them, if both begin anew under it."""
    cdef const Flank *flank = &survey.page.flanks[at]
    return (
        flank.box.height > HEADING_SIZE * survey.height
        and gap_above(survey, at) >= BAND_GAP
        and gap_above(survey, at + 1) < CLEAR_GAP
        and white_between(flank, flank + 1) > 0
        and is_row(flank + 1)
    )


cdef inline bint is_section_break(const Survey *survey, int32_t at) noexcept nogil:
    """Both sides stop and start together, around more than a blank line and less than a picture."""
    cdef const Flank *flank = &survey.page.flanks[at]
    cdef double pitch = 1 + survey.leading / survey.height
    return (
        BREAK_LINES * pitch < gap_above(survey, at) < LEAST_PICTURE
        and is_row(flank - 2)
        and is_row(flank)
    )


cdef inline bint is_row(const Flank *pair) noexcept nogil:
    return pair[0].side != pair[1].side and white_between(pair, pair + 1) < 0


cdef inline void trim_header(Survey *survey) noexcept nogil:
    """A running head, a short title or a table may leave the gutter free, yet be in no column."""
    cdef int32_t end = end_of_band(survey, survey.first)
    while end < survey.end:
        if not stands_apart(survey, survey.first, end, gap_above(survey, end), True):
            break
        survey.first, end = end, end_of_band(survey, end)


cdef inline void trim_footer(Survey *survey, double bottom) noexcept nogil:
    """So may a page's number, or the heading of what follows."""
    cdef int32_t first = start_of_band(survey, survey.end)
    cdef double gap, below
    cdef bint detached
    while first > survey.first:
        gap = gap_above(survey, first)
        below = bottom - survey.page.flanks[survey.end - 1].box.middle - survey.leading
        detached = gap >= FOOTER_GAP or below < gap * survey.height
        if not stands_apart(survey, first, survey.end, gap, detached):
            break
        survey.end, first = first, start_of_band(survey, first)


cdef inline bint stands_apart(
    const Survey *survey, int32_t first, int32_t end, double gap, bint detached
) noexcept nogil:
    """Whether a band at one end of the columns, `gap` away from them, is no part of them."""
    cdef Side sides[2]
    cdef int32_t at
    cdef bint large = True, flush = False
    cdef const Flank *flank
    count_sides(survey.page, first, end, sides)
    for at in range(first, end):
        flank = &survey.page.flanks[at]
        large = large and flank.box.height > HEADING_SIZE * survey.height
        flush = flush or (flank.side and flank.box.left < survey.margin + FLUSH * survey.height)
    cdef int32_t rows = max(sides[0].rows, sides[1].rows)
    cdef bint prose = sides[0].flowing + sides[1].flowing > (end - first) // 4
    prose = prose or (rows <= TALLEST_HEADER and sides[0].fragments + sides[1].fragments > 0)
    if not sides[0].rows or not sides[1].rows:
        return rows <= TALLEST_HEADER and (large or (detached and not prose))
    if rows < TALLEST_HEADER:
        return not prose and (not flush or gap >= CLEAR_GAP)
    return not prose and sides[0].level + sides[1].level >= MOSTLY_LEVEL * (end - first)


cdef inline void keep_one_table_row(Survey *survey) noexcept nogil:
    """In a table whose cells wrap, only the cells of one row are columns to each other.

    Its rows begin level after a gap, even where one cell ended sooner than the other.
    """
    cdef Side sides[2]
    cdef int32_t first = survey.first, end, bands = 0, middle = survey.first
    cdef bint uneven = False
    cdef const Flank *flanks = survey.page.flanks
    while first < survey.end:
        end = end_of_band(survey, first)
        count_sides(survey.page, first, end, sides)
        if not (0 < sides[0].rows <= TALLEST_CELL and 0 < sides[1].rows <= TALLEST_CELL):
            return
        if flanks[first].side == flanks[first + 1].side:
            return
        uneven = uneven or (end < survey.end and sides[0].rows != sides[1].rows)
        if 2 * first <= survey.first + survey.end:
            middle = first
        first, bands = end, bands + 1
    if bands >= 2 and uneven:
        survey.first, survey.end = middle, end_of_band(survey, middle)
