"""Tell a table from what only looks like one: columns of prose, a list, or a diagram's labels."""

from libc.math cimport fabs
from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.layout.tables.grid cimport (
    IN_LINE, MOST_COLUMNS, SHORTEST_PROSE_LINE, TALLEST_TABLE_CELL, CellLine, Grid, are_in_line,
    first_entry, row_of,
)


cdef extern from *:
    # Shares.
    const double MOSTLY_IN_LINE "0.85"  # of a table's cells
    const double WELL_FILLED "0.6"  # of the cells of a table with few rows
    const double RUNNING_ON "0.3"  # of the cells of a column of prose


cdef enum:
    LEAST_TABLE_CELLS = 6  # in rows that have several
    FEW_ROWS = 4
    LONGEST_NUMBERING = 3  # characters


cdef enum Verdict:
    A_TABLE
    PROSE  # or a list
    NEITHER


cdef struct Census:
    # Counts in one column.
    int32_t cells
    int32_t compared, in_line  # with the cell above, if that is no heading
    int32_t running_on  # from the cell above, in the middle of a sentence
    int32_t numberings, sentences, lowercase
    int32_t flush_right  # with the cell above, and not at the left as well
    int32_t lines, most_lines  # of a cell


cdef inline Verdict judge(const Grid *grid, bint across_gutter) noexcept nogil:
    """Where the layout sees a gutter, cells must wrap, and no column may be prose."""
    cdef Census columns[MOST_COLUMNS]
    cdef int32_t at, prose = 0, lone = 0, wordy = 0, numbering = 0  # counts of columns
    cdef int32_t fragments = 0  # cells in lower case, in columns where others have a capital
    cdef int32_t compared = 0, in_line = 0, tallest = 0
    cdef const Census *own
    if not has_enough_rows(grid):
        return NEITHER
    take_census(grid, columns)
    for at in range(grid.column_count):
        own = &columns[at]
        prose += own.most_lines > TALLEST_TABLE_CELL or own.running_on > RUNNING_ON * own.cells
        fragments += own.lowercase * (own.lowercase < own.cells - 1)
        lone += own.cells == 1
        wordy += 2 * own.sentences > own.cells
        numbering += at + 1 < grid.column_count and own.numberings == own.cells
        compared, in_line = compared + own.compared, in_line + own.in_line
        tallest = max(tallest, own.most_lines)
    if prose and prose + lone >= grid.column_count:
        return PROSE
    if numbering and numbering + wordy == grid.column_count:  # a list, or numbered lines
        return PROSE
    if wordy == grid.column_count and fragments > 1:
        return PROSE
    if is_justified(&columns[0], &columns[grid.column_count - 1]):
        return PROSE
    if across_gutter and (prose or tallest == 1):
        return PROSE
    return A_TABLE if in_line >= MOSTLY_IN_LINE * compared else NEITHER


cdef inline bint is_justified(const Census *first, const Census *last) noexcept nogil:
    """As a narrow column is, with two or three words to a line. A table's text is flush left."""
    return (
        2 * first.lowercase >= first.cells and 2 * last.lowercase >= last.cells
        and 2 * last.flush_right >= last.cells - 1
    )


cdef inline bint has_enough_rows(const Grid *grid) noexcept nogil:
    """Three rows of two cells will do, or two of three, if half of all rows are such."""
    cdef int32_t seen[MOST_COLUMNS]
    cdef int32_t row, cells, at = 0, rows = 0, total = 0
    memset(seen, -1, sizeof(seen))
    for row in range(grid.row_count):
        cells = 0
        while at < grid.line_count and row_of(grid, &grid.lines[at]) == row:
            cells += seen[grid.lines[at].column] != row
            seen[grid.lines[at].column], at = row, at + 1
        if cells > 1:
            rows, total = rows + 1, total + cells
    if rows <= FEW_ROWS and total < WELL_FILLED * grid.row_count * grid.column_count:
        return False  # as the labels around a chart are
    return rows > 1 and total >= LEAST_TABLE_CELLS and 2 * rows >= grid.row_count


cdef inline void take_census(const Grid *grid, Census *columns) noexcept nogil:
    cdef int32_t at
    cdef const CellLine *line
    cdef const CellLine *upper
    cdef Census *own
    memset(columns, 0, grid.column_count * sizeof(Census))
    for at in range(grid.line_count):
        line, own = &grid.lines[at], &columns[grid.lines[at].column]
        upper = &grid.lines[line.above] if line.above >= 0 else NULL
        if upper == NULL or row_of(grid, upper) != row_of(grid, line):
            own.cells, own.lines = own.cells + 1, 0
            own.numberings += line.length <= LONGEST_NUMBERING and not line.letters
            own.sentences += line.length >= SHORTEST_PROSE_LINE
            if upper != NULL and (row_of(grid, upper) or grid.row_count == 2):
                own.compared += 1
                own.in_line += are_in_line(upper, line, grid.height)
            own.lowercase += first_entry(grid, line).word.lowercase
            if upper != NULL:
                own.flush_right += fabs(line.box.right - upper.box.right) < min(
                    IN_LINE * grid.height, fabs(line.box.left - upper.box.left)
                )
                own.running_on += (
                    line.wraps and upper.length >= SHORTEST_PROSE_LINE
                    and first_entry(grid, line).word.lowercase
                )
        own.lines += 1
        own.most_lines = max(own.most_lines, own.lines)
