"""Tell a gutter, whose sides are read one after the other, from a gap between a table's columns."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from engine.layout.channels cimport find_channels
from engine.layout.extent cimport Survey, between, survey_of, trim_to_columns
from engine.layout.flanks cimport Side, count_sides, gather_flanks
from engine.layout.page cimport Channel, Flank, Page, Phrase, Region, centre
from engine.layout.phrases cimport link_neighbours, typical_height


cdef extern from *:
    const double NARROWEST_SHORT_GUTTER "0.8"  # text heights
    const double STRAY_COST "12.0"  # text heights of gutter, for a word on its wrong side
    const double UNLEVEL_SHARE "0.3"  # of the flanks that face another
    const double LABELLED "0.3"  # the share of letters in a table that has words


cdef enum:
    MOST_PASSES = 64  # over a region's phrases, to judge its channels
    LEAST_UNLEVEL = 8  # flanks
    # In rows.
    SURE_COLUMN = 3
    TALLER_THAN_RIVERS = 8  # the spaces of justified text line up by chance for fewer
    LONG_PROSE = 8  # that carry on a sentence


cdef struct Gutter:
    double x, top, bottom
    double merit  # its height, less the cost of its flaws


cdef inline bint find_gutter(Page *page, Region region, Gutter *gutter) noexcept nogil:
    """Write the best, if there is one."""
    if region.count < 4:
        return False
    cdef double height = typical_height(page, region)
    cdef int32_t at, count = find_channels(page, region, height)
    cdef int64_t budget = <int64_t>MOST_PASSES * region.count
    cdef Region rows
    cdef Gutter other
    cdef const Channel *channel
    link_neighbours(region)
    gutter.merit = -INFINITY
    for at in range(count):
        channel = &page.channels[at]
        other = Gutter(channel.x, channel.top + height / 2, channel.bottom - height / 2, 0)
        if budget < 0 or other.bottom - other.top <= gutter.merit:
            break
        rows = rows_between(region, other.top, other.bottom)
        budget -= rows.count + 1
        if is_gutter(page, rows, region, height, &other) and other.merit > gutter.merit:
            gutter[0] = other
    return gutter.merit > -INFINITY


cdef inline void split_at(
    Page *page, Region region, const Gutter *gutter, Region *parts
) noexcept nogil:
    """Write the regions above, left, right and below. A caption across it comes below."""
    cdef int32_t part, at, count = 0
    for part in range(4):
        parts[part] = Region(region.phrases + count, 0)
        for at in range(region.count):
            if part_of(&region.phrases[at], gutter) == part:
                page.spare[count] = region.phrases[at]
                count += 1
                parts[part].count += 1
    memcpy(region.phrases, page.spare, count * sizeof(Phrase))


cdef inline int32_t part_of(const Phrase *phrase, const Gutter *gutter) noexcept nogil:
    if phrase.anchor_y < gutter.top:
        return 0
    if phrase.anchor_y > gutter.bottom or phrase.hole.start < gutter.x < phrase.hole.end:
        return 3
    return 1 if phrase.anchor_x < gutter.x else 2


cdef inline Region rows_between(Region region, double top, double bottom) noexcept nogil:
    cdef int32_t first = count_above(region, top)
    return Region(region.phrases + first, max(count_above(region, bottom) - first, 0))


cdef inline int32_t count_above(Region region, double y) noexcept nogil:
    cdef int32_t low = 0, high = region.count, half
    while low < high:
        half = (low + high) // 2
        if region.phrases[half].box.middle < y:
            low = half + 1
        else:
            high = half
    return low


cdef inline bint is_gutter(
    Page *page, Region rows, Region region, double height, Gutter *gutter
) noexcept nogil:
    """If so, it shortens the gutter to the rows that are in columns."""
    cdef int32_t count = gather_flanks(page, rows, region, gutter.x)
    if count < 3:
        return False
    cdef Survey survey = survey_of(page, count, height)
    cdef Side sides[2]
    trim_to_columns(&survey, gutter.bottom)
    if survey.first > 0:
        gutter.top = between(&survey, survey.first)
    if survey.end < count:
        gutter.bottom = between(&survey, survey.end)
    count_sides(page, survey.first, survey.end, sides)
    if not sides[0].rows or not sides[1].rows or is_river(&survey, sides, gutter.top):
        return False
    gutter.merit = gutter.bottom - gutter.top - STRAY_COST * height * count_strays(&survey)
    if are_columns(sides):
        return True
    gutter.merit -= height * sides[0].level  # it may pass through the table, not beside it
    rows = rows_between(region, gutter.top, gutter.bottom)
    return are_unrelated(sides) and both_have_words(rows, gutter.x)


cdef inline bint is_river(const Survey *survey, const Side *sides, double top) noexcept nogil:
    """Whether it is a few spaces that happen to line up."""
    cdef int32_t at, narrow = 0, rows = min(sides[0].rows, sides[1].rows)
    cdef const Flank *flank = &survey.page.flanks[survey.first]
    if rows < SURE_COLUMN and flank.box.middle - top < 0.85 * survey.height + survey.leading:
        return True  # it starts inside a paragraph
    for at in range(survey.first, survey.end):
        flank = &survey.page.flanks[at]
        narrow += flank.side and (flank.bridged or flank.gap < NARROWEST_SHORT_GUTTER)
    return rows < TALLER_THAN_RIVERS and 2 * narrow >= rows


cdef inline int32_t count_strays(const Survey *survey) noexcept nogil:
    """Words that stick out of the right side toward the left, where they belong."""
    cdef int32_t at, strays = 0
    cdef const Flank *flank
    for at in range(survey.first, survey.end):
        flank = &survey.page.flanks[at]
        strays += flank.side and flank.gap < 1 and flank.box.left < survey.margin - survey.height
    return strays


cdef inline bint are_columns(const Side *sides) noexcept nogil:
    """Prose on one side, and on the other prose too, some paragraphs, or the last line of one."""
    cdef int32_t at
    cdef const Side *other
    for at in range(2):
        other = &sides[1 - at]
        if is_prose(&sides[at]) and (
            is_prose(other)
            or (other.continuing >= 3 and 3 * other.flowing >= other.rows)
            or (at == 0 and other.rows == other.fragments == 1 and sides[0].continuing >= 2)
        ):
            return True
    return False


cdef inline bint is_prose(const Side *side) noexcept nogil:
    if side.continuing >= LONG_PROSE:
        return side.flowing >= side.broken
    return side.flowing >= max(2 * side.broken, 1) and 3 * side.flowing >= side.rows - 1


cdef inline bint are_unrelated(const Side *sides) noexcept nogil:
    """As a sidebar and a table are: closely set rows, and a paragraph that does not keep to them.

    Beside a cell that wraps, a table's other cells leave rows free.
    """
    cdef int32_t facing = sides[0].facing + sides[1].facing, level = sides[0].level + sides[1].level
    return facing - level >= max(<double>LEAST_UNLEVEL, UNLEVEL_SHARE * facing) and (
        (sides[0].continuing >= 2 and 2 * sides[1].stacked >= sides[1].rows)
        or (sides[1].continuing >= 2 and 2 * sides[0].stacked >= sides[0].rows)
    )


cdef inline bint both_have_words(Region rows, double x) noexcept nogil:
    """Prices belong to their items, even on a receipt so curled that they are not level."""
    cdef double surplus[2]
    cdef int32_t at
    cdef const Phrase *phrase
    surplus[0] = surplus[1] = 0
    for at in range(rows.count):
        phrase = &rows.phrases[at]
        surplus[centre(&phrase.box) > x] += phrase.letters - LABELLED * phrase.length
    return surplus[0] > 0 and surplus[1] > 0
