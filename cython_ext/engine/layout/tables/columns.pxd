"""Find a table's columns: the channels between its words that are more than spaces in a row."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libc.string cimport memmove, memset

from engine.layout.channels cimport find_channels
from engine.layout.levels cimport Entry, Level
from engine.layout.page cimport Page, Region, centre
from engine.layout.tables.grid cimport MOST_COLUMNS, Grid, column_at


cdef extern from *:
    # In wide gaps.
    const double SURELY_WIDE "1.35"
    const double ONLY_A_SPACE "0.65"


cdef struct Gaps:
    # Between a column and the next. The counts are of levels.
    int32_t own  # that have words in this column
    int32_t shared, wide  # that have words in both; and of those, with a wide gap between
    double widest, first  # the latter is in the first level, or 0


cdef inline void find_columns(Grid *grid) noexcept nogil:
    """It gives each entry its column."""
    cdef Page *page = grid.page
    cdef int32_t at, count = find_channels(page, words_as_phrases(grid), grid.height)
    grid.column_count = 1
    for at in range(min(count, <int32_t>MOST_COLUMNS - 1)):
        if divides_column(grid, page.channels[at].x):
            add_separator(grid, page.channels[at].x)
    assign_columns(grid)
    while (at := narrowest_space(grid)) >= 0:
        remove_separator(grid, at)


cdef inline Region words_as_phrases(Grid *grid) noexcept nogil:
    """Cells may be as close as words are. Only what the search for channels needs is set."""
    cdef Region region = Region(grid.page.spare, 0)
    cdef const Level *level
    cdef int32_t index, at
    for index in range(grid.first, grid.end):
        level = &grid.levels.items[index]
        for at in range(level.first, level.end):
            region.phrases[region.count].box = grid.levels.entries[at].box
            region.phrases[region.count].box.middle = level.box.middle
            region.phrases[region.count].solid = True
            region.count += 1
    return region


cdef inline bint divides_column(const Grid *grid, double x) noexcept nogil:
    """Whether there are words on both its sides, and few across it, as a spanning cell's are."""
    cdef int32_t index, at, column = column_at(grid, x), crossing = 0, wide = 0
    cdef double left = grid.separators[column - 1] if column else -INFINITY
    cdef double right = grid.separators[column] if column + 1 < grid.column_count else INFINITY
    cdef bint before = False, after = False
    cdef const Level *level
    cdef const Entry *entry
    for index in range(grid.first, grid.end):
        level = &grid.levels.items[index]
        for at in range(level.first, level.end):
            entry = &grid.levels.entries[at]
            crossing += entry.box.left < x < entry.box.right
            before = before or (left <= entry.box.left and entry.box.right <= x)
            if x <= entry.box.left and entry.box.right <= right:
                after = True
                if at > level.first and left <= (entry - 1).box.left and (entry - 1).box.right <= x:
                    wide += entry.gap >= 1
    return before and after and 2 * crossing <= wide


cdef inline void add_separator(Grid *grid, double x) noexcept nogil:
    cdef int32_t column = column_at(grid, x)
    cdef double *place = &grid.separators[column]
    memmove(place + 1, place, (grid.column_count - 1 - column) * sizeof(double))
    place[0], grid.column_count = x, grid.column_count + 1


cdef inline void remove_separator(Grid *grid, int32_t column) noexcept nogil:
    """The one after that column."""
    cdef double *place = &grid.separators[column]
    grid.column_count -= 1
    memmove(place, place + 1, (grid.column_count - 1 - column) * sizeof(double))
    assign_columns(grid)


cdef inline void assign_columns(Grid *grid) noexcept nogil:
    """A cell that spans columns goes to the first of them."""
    cdef int32_t index, first, end, at
    cdef const Level *level
    cdef Entry *entries = grid.levels.entries
    cdef bint spans
    cdef double start  # a little way in, as a heading may just reach over its separator
    for index in range(grid.first, grid.end):
        level = &grid.levels.items[index]
        first = level.first
        while first < level.end:
            end, spans = first + 1, crosses(grid, entries + first)
            while end < level.end and entries[end].gap < ONLY_A_SPACE:
                end, spans = end + 1, spans or crosses(grid, entries + end)
            start = min(entries[first].box.left + grid.height, centre(&entries[first].box))
            for at in range(first, end):
                entries[at].column = column_at(grid, start if spans else centre(&entries[at].box))
                if at > level.first:
                    entries[at].column = max(entries[at].column, entries[at - 1].column)
            first = end


cdef inline bint crosses(const Grid *grid, const Entry *entry) noexcept nogil:
    return column_at(grid, entry.box.left) != column_at(grid, entry.box.right)


cdef inline int32_t narrowest_space(const Grid *grid) noexcept nogil:
    """Of the separators that only run through spaces, as in a column of dates; -1 if none does."""
    cdef Gaps gaps[MOST_COLUMNS]
    cdef int32_t index, at, narrowest = -1
    cdef const Level *level
    cdef const Entry *entry
    cdef Gaps *own
    memset(gaps, 0, sizeof(gaps))
    for index in range(grid.first, grid.end):
        level = &grid.levels.items[index]
        for at in range(level.first, level.end):
            entry = &grid.levels.entries[at]
            gaps[entry.column].own += at == level.first or entry.column != (entry - 1).column
            if at > level.first and entry.column == (entry - 1).column + 1:
                own = &gaps[entry.column - 1]
                own.shared, own.wide = own.shared + 1, own.wide + (entry.gap >= 1)
                own.widest = max(own.widest, entry.gap)
                own.first += entry.gap * (index == grid.first)
    for at in range(grid.column_count - 1):
        if are_spaces(&gaps[at]) and (narrowest < 0 or gaps[at].widest < gaps[narrowest].widest):
            narrowest = at
    return narrowest


cdef inline bint are_spaces(const Gaps *gaps) noexcept nogil:
    """Debits and credits share only their headings' level, and those may be close."""
    if not gaps.shared or gaps.widest >= SURELY_WIDE or 2 * gaps.wide > gaps.shared + 1:
        return False
    return gaps.first < ONLY_A_SPACE or min(gaps.own, gaps[1].own) < 2 * gaps.shared
