"""Find which of the levels along a channel are one table: not its title, or the text around it."""

from libc.stdint cimport int32_t

from engine.layout.levels cimport Entry, Level
from engine.layout.page cimport HEADING_SIZE, Box, overlap
from engine.layout.tables.columns cimport SURELY_WIDE, assign_columns, crosses, find_columns
from engine.layout.tables.grid cimport (
    HALF_STEP, TALLEST_TABLE_CELL, WRAP_STEP, Grid, column_at, step_to,
)
from engine.support.ranking cimport Key, quantile
from engine.text.text cimport Range


cdef extern from *:
    # Times the usual step between levels.
    const double GROUP_STEP "1.45"
    const double LONGEST_TABLE_STEP "2.8"


cdef enum:
    SHORTEST_NOTE = 5  # words
    MOST_REFITS = 4  # of the columns, as a table grows one way


cdef inline bint find_extent(Grid *grid) noexcept nogil:
    """Take the largest group of close levels, and those around it that keep to its columns."""
    cdef double usual = usual_step(grid)
    cdef Range group = Range(0, 0), core = Range(0, 0)
    cdef int32_t most = 0, count
    while group.end < grid.levels.count:
        group = group_from(grid, group.end, 1, usual)
        if (count := count_divided(grid, group)) > most:
            core, most = group, count
    if not most:
        return False
    grid.first, grid.end = core.start, core.end
    trim(grid)
    find_columns(grid)
    grid.first, grid.end = core.start, core.end
    grow(grid, -1, usual)
    grow(grid, 1, usual)
    trim(grid)
    find_columns(grid)
    if trim_notes(grid):
        find_columns(grid)
    take_lone_lines(grid, usual)
    return grid.column_count > 1


cdef inline double usual_step(const Grid *grid) noexcept nogil:
    """From row to row: the widest between one level of several cells and the next."""
    cdef int32_t at, count = 0
    cdef bint begun = has_cells(grid, 0) if grid.levels.count else False
    cdef double widest = 0
    for at in range(1, grid.levels.count):
        widest = max(widest, step_to(grid, at))
        if has_cells(grid, at):
            if begun and widest > HALF_STEP:
                grid.page.keys[count] = Key(widest, at)
                count += 1
            begun, widest = True, 0
    return quantile(grid.page.keys, count, 0.65)


cdef inline bint has_cells(const Grid *grid, int32_t index) noexcept nogil:
    """Whether a level has several, alone or with one that is half a step away."""
    cdef const Level *levels = grid.levels.items
    cdef int32_t at
    for at in range(max(index, 1), min(index + 2, grid.levels.count)):
        if step_to(grid, at) < HALF_STEP and (
            overlap(&levels[at].box, &levels[at - 1].box) < -grid.height / 2
        ):
            return True
    return levels[index].divided


cdef inline int32_t count_divided(const Grid *grid, Range levels) noexcept nogil:
    cdef int32_t at, count = 0
    for at in range(levels.start, levels.end):
        count += has_cells(grid, at)
    return count


cdef inline Range group_from(
    const Grid *grid, int32_t start, int32_t way, double usual
) noexcept nogil:
    """The levels from one on, down (1) or up (-1), as far as a wider step or a heading."""
    cdef int32_t at = start, lone = 0
    while 0 <= at + way < grid.levels.count and not is_title(grid, at):
        lone = 0 if has_cells(grid, at) else lone + 1
        if lone > TALLEST_TABLE_CELL or is_title(grid, at + way) or (
            step_to(grid, max(at, at + way)) > max(GROUP_STEP * usual, WRAP_STEP)
        ):
            break
        at += way
    return Range(min(start, at), max(start, at) + 1)


cdef inline bint is_title(const Grid *grid, int32_t index) noexcept nogil:
    cdef const Level *level = &grid.levels.items[index]
    return level.box.height > HEADING_SIZE * grid.height and not has_cells(grid, index)


cdef inline void grow(Grid *grid, int32_t way, double usual) noexcept nogil:
    """Down (1) or up (-1). One line, such as a section's name, may stand between two groups."""
    cdef int32_t at = grid.end if way > 0 else grid.first - 1, lone = 0, refits = 0
    cdef Range group
    cdef Grid larger
    while 0 <= at < grid.levels.count and not is_title(grid, at) and lone <= 1:
        if step_to(grid, max(at, at - way)) > LONGEST_TABLE_STEP * usual:
            return
        group = group_from(grid, at, way, usual)
        at = group.end if way > 0 else group.start - 1
        if not count_divided(grid, group):
            lone += group.end - group.start
            continue
        larger, lone = grid[0], 0
        larger.first, larger.end = min(grid.first, group.start), max(grid.end, group.end)
        if not keeps_to_columns(&larger, group):
            refits += 1
            if refits > MOST_REFITS:
                return
            find_columns(&larger)  # its headings may be wider than the cells
            if larger.column_count < grid.column_count or not keeps_to_columns(&larger, group):
                return
        grid[0] = larger


cdef inline bint keeps_to_columns(const Grid *grid, Range group) noexcept nogil:
    """Whether few of its levels cross a separator, and one has cells in half the columns."""
    cdef int32_t index, at, cells, most = 0, crossing = 0
    cdef const Level *level
    cdef const Entry *entry
    for index in range(group.start, group.end):
        level, cells = &grid.levels.items[index], 1
        for at in range(level.first + 1, level.end):
            entry = &grid.levels.entries[at]
            cells += entry.gap >= SURELY_WIDE and (
                column_at(grid, entry.box.left) > column_at(grid, (entry - 1).box.left)
            )
        cells += cells == 1 and not level.divided and has_cells(grid, index)
        most, crossing = max(most, cells), crossing + level_crosses(grid, index)
    return 2 * most >= max(grid.column_count, 4) and 3 * crossing <= group.end - group.start


cdef inline bint level_crosses(const Grid *grid, int32_t index) noexcept nogil:
    cdef int32_t at
    for at in range(grid.levels.items[index].first, grid.levels.items[index].end):
        if crosses(grid, &grid.levels.entries[at]):
            return True
    return False


cdef inline void trim(Grid *grid) noexcept nogil:
    """To levels with several cells at both ends. It must have one."""
    while not has_cells(grid, grid.first):
        grid.first += 1
    while not has_cells(grid, grid.end - 1):
        grid.end -= 1


cdef inline bint trim_notes(Grid *grid) noexcept nogil:
    """Whether there were any at either end."""
    cdef int32_t count = grid.end - grid.first
    while grid.first + 1 < grid.end and is_note(grid, grid.first):
        grid.first += 1
    while grid.first + 1 < grid.end and is_note(grid, grid.end - 1):
        grid.end -= 1
    return grid.end - grid.first < count


cdef inline bint is_note(const Grid *grid, int32_t index) noexcept nogil:
    """Whether a level has no cells, or ends in a sentence that runs across the columns."""
    cdef const Level *level = &grid.levels.items[index]
    cdef const Entry *entries = grid.levels.entries
    cdef int32_t first = level.end - 1
    while first > level.first and entries[first].gap < 1:
        first -= 1
    return not has_cells(grid, index) or (
        level.end - first >= SHORTEST_NOTE
        and column_at(grid, entries[first].box.left) < column_at(grid, level.box.right)
        and entries[level.end - 1].word.letters > 0
    )


cdef inline void take_lone_lines(Grid *grid, double usual) noexcept nogil:
    """The lines around the table that lie in one of its columns. Its rows show which belong."""
    cdef int32_t top = max(grid.first - TALLEST_TABLE_CELL, 0)
    cdef int32_t bottom = min(grid.end + TALLEST_TABLE_CELL, grid.levels.count)
    while grid.first > top and step_to(grid, grid.first) <= WRAP_STEP and (
        is_in_one_column(grid, grid.first - 1)
    ):
        grid.first -= 1
    while grid.end < bottom and step_to(grid, grid.end) <= max(GROUP_STEP * usual, WRAP_STEP) and (
        is_in_one_column(grid, grid.end)
    ):
        grid.end += 1
    assign_columns(grid)


cdef inline bint is_in_one_column(const Grid *grid, int32_t index) noexcept nogil:
    cdef const Box *box = &grid.levels.items[index].box
    return column_at(grid, box.left) == column_at(grid, box.right) and not is_title(grid, index)
