"""Group a table's levels into rows, so that the lines of a cell that wraps stay in one.

Rows mostly lie farther apart than a cell's lines do. Where they do not, the text decides.
"""

from libc.stdint cimport int32_t

from engine.layout.levels cimport Entry, Level
from engine.layout.page cimport Box, extend, width
from engine.layout.tables.grid cimport (
    HALF_STEP, MOST_COLUMNS, WRAP_STEP, CellLine, Grid, first_entry, is_figure, step_to,
)
from engine.support.ranking cimport Key, quantile


cdef extern from *:
    # In text heights.
    const double CLOSER "0.2"  # than rows usually are, for two levels to be one row
    const double MUCH_CLOSER "0.3"  # for that to be sure, even if both hold figures
    # What each hint counts for, as if the levels were so much closer.
    const double MID_SENTENCE "0.35"  # the lines above are full, and these go on in lower case
    const double NO_KEY "0.25"  # the level has no figure, and nothing in the first column
    const double BESIDE_SPACING "0.3"  # the share of that, where cells are set closer than rows


cdef inline void find_rows(Grid *grid) noexcept nogil:
    cdef int32_t at
    cdef const CellLine *line
    gather_lines(grid)
    weigh_steps(grid, 1)
    grid.row_step = usual_row_step(grid)
    cdef double wrap_step = usual_wrap_step(grid), least = grid.row_step - CLOSER
    if wrap_step:
        least = (grid.row_step + wrap_step) / 2
        weigh_steps(grid, BESIDE_SPACING)
    for at in range(grid.first + 1, grid.end):  # first, whether each level begins a row
        grid.rows[at] = grid.steps[at] > least or step_to(grid, at) > WRAP_STEP
    for at in range(grid.line_count):
        line = &grid.lines[at]
        if is_under_figure(grid, line) or (line.above >= 0 and not is_stacked(grid, line)):
            keep_apart(grid, grid.lines[line.above].level, line.level)
    grid.rows[grid.first] = 0
    for at in range(grid.first + 1, grid.end):
        grid.rows[at] += grid.rows[at - 1]
    grid.row_count = grid.rows[grid.end - 1] + 1


cdef inline void gather_lines(Grid *grid) noexcept nogil:
    cdef int32_t above[MOST_COLUMNS]
    cdef double widest[MOST_COLUMNS]
    cdef int32_t index, at
    cdef const Level *level
    cdef const Entry *entry
    cdef CellLine *line = NULL
    for at in range(grid.column_count):
        above[at], widest[at] = -1, 0
    grid.line_count = 0
    for index in range(grid.first, grid.end):
        level = &grid.levels.items[index]
        for at in range(level.first, level.end):
            entry = &grid.levels.entries[at]
            if at == level.first or entry.column != line.column:
                line = &grid.lines[grid.line_count]
                line[0] = CellLine(
                    entry.box, at, at, index, entry.column, above[entry.column], -1, 0, 0, False
                )
                above[entry.column], grid.line_count = grid.line_count, grid.line_count + 1
            extend(&line.box, &entry.box)
            line.end, line.length = at + 1, line.length + 1 + entry.word.length
            line.letters += entry.word.letters
            line.digits += entry.word.digits
            if level.divided:  # a title or a note may be wider than its column
                widest[entry.column] = max(widest[entry.column], width(&line.box))
    for at in range(grid.line_count):
        line = &grid.lines[at]
        line.wraps = is_stacked(grid, line) and wraps(grid, line, widest[line.column])


cdef inline bint is_stacked(const Grid *grid, const CellLine *line) noexcept nogil:
    return line.above >= 0 and (
        line.box.middle - grid.lines[line.above].box.middle <= WRAP_STEP * grid.height
    )


cdef inline bint is_under_figure(const Grid *grid, const CellLine *line) noexcept nogil:
    """Whether it is a figure, and so is the line before it in its column."""
    return line.above >= 0 and is_figure(line) and is_figure(&grid.lines[line.above])


cdef inline bint wraps(const Grid *grid, const CellLine *line, double column) noexcept nogil:
    cdef const CellLine *upper = &grid.lines[line.above]
    cdef const Box *opening = &first_entry(grid, line).box
    return not is_figure(upper) and width(&upper.box) + grid.height / 2 + width(opening) > column


cdef inline void weigh_steps(Grid *grid, double weight) noexcept nogil:
    """Write the step to each level, less what its text hints at."""
    cdef int32_t first = 0, end, level
    while first < grid.line_count:
        level, end = grid.lines[first].level, first + 1
        while end < grid.line_count and grid.lines[end].level == level:
            end += 1
        if level > grid.first:
            grid.steps[level] = step_to(grid, level) - weight * hint_of(grid, first, end)
        first = end


cdef inline double hint_of(const Grid *grid, int32_t first, int32_t end) noexcept nogil:
    """How strongly the lines of one level seem to carry on the cells above them."""
    cdef int32_t at, stacked = 0, wrapping = 0, lowercase = 0
    cdef bint keyed = False
    cdef const CellLine *line
    for at in range(first, end):
        line = &grid.lines[at]
        keyed = keyed or line.column == 0 or is_under_figure(grid, line)
        if is_stacked(grid, line):
            stacked += 1
            wrapping += line.wraps and grid.lines[line.above].end - grid.lines[line.above].first > 1
            lowercase += first_entry(grid, line).word.lowercase
    if not 0 < stacked < grid.column_count:
        return 0
    if wrapping == lowercase == stacked:
        return MID_SENTENCE
    if end < grid.line_count and step_to(grid, grid.lines[end].level) < HALF_STEP:
        return 0  # it begins a cell that others are centred on
    return NO_KEY * (not keyed and stacked == end - first and (stacked == 1 or wrapping == stacked))


cdef inline double usual_row_step(const Grid *grid) noexcept nogil:
    """Between two figures in a column a row ends, and failing those, after a short line."""
    cdef Key *keys = grid.page.keys
    cdef int32_t at, count = 0, kind
    cdef const CellLine *line
    cdef const CellLine *upper
    for kind in range(3):
        for at in range(grid.line_count if count < 2 else 0):
            line = &grid.lines[at]
            upper = &grid.lines[max(line.above, 0)]
            if line.above >= 0 and kind == (0 if is_under_figure(grid, line) else 1 + line.wraps):
                keys[count] = Key(step_to(grid, widest_step(grid, upper.level, line.level)), at)
                count += 1
    return quantile(keys, count, 0.3)


cdef inline double usual_wrap_step(const Grid *grid) noexcept nogil:
    """From line to line of a cell, if that is clearly less than from row to row; else 0."""
    cdef Key *keys = grid.page.keys
    cdef int32_t at, count = 0
    cdef double step
    for at in range(grid.line_count):
        if grid.lines[at].wraps:
            step = grid.lines[at].box.middle - grid.lines[grid.lines[at].above].box.middle
            if HALF_STEP < step / grid.height < grid.row_step - MUCH_CLOSER:
                keys[count] = Key(step / grid.height, at)
                count += 1
    return quantile(keys, count, 0.5)


cdef inline int32_t widest_step(const Grid *grid, int32_t upper, int32_t lower) noexcept nogil:
    """The level that it leads to, among those after `upper` and down to `lower`."""
    cdef int32_t at, widest = lower
    for at in range(upper + 1, lower):
        if grid.steps[at] > grid.steps[widest]:
            widest = at
    return widest


cdef inline void keep_apart(Grid *grid, int32_t upper, int32_t lower) noexcept nogil:
    if lower > upper + 1 or step_to(grid, lower) > grid.row_step - MUCH_CLOSER:
        grid.rows[widest_step(grid, upper, lower)] = True
