"""Tidy a grid, and write it out as a table."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t

from engine.layout.blocks cimport is_marker
from engine.layout.page cimport Interval, Page
from engine.layout.straighten cimport in_frame
from engine.layout.tables.columns cimport remove_separator
from engine.layout.tables.grid cimport (
    MOST_COLUMNS, SHORTEST_PROSE_LINE, CellLine, Grid, are_in_line, first_entry, row_of, step_to,
)
from engine.layout.tables.rows cimport CLOSER, find_rows
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.geometry cimport Quad
from engine.support.ranking cimport Key, sort_keys


cdef struct Table:
    int32_t row_count, column_count
    int32_t *words  # indices into the text's, cell by cell and row by row
    int32_t *cell_ends  # into those
    Quad *quads  # of each cell


cdef struct Tally:
    # Of one column.
    Interval across
    int32_t cells, markers
    int32_t last_row
    bint meets_next  # some row has a cell in it and in the next column


cdef inline void tidy(Grid *grid) noexcept nogil:
    cdef int32_t column
    drop_lone_rows(grid)
    while (column := needless_separator(grid)) >= 0:
        remove_separator(grid, column)
        find_rows(grid)


cdef inline void drop_lone_rows(Grid *grid) noexcept nogil:
    """A row of one cell at either end is a caption or a note, unless it keeps the rows' pace."""
    cdef int32_t at, first = grid.row_count, last = -1
    cdef const CellLine *line
    for at in range(1, grid.line_count):
        line = &grid.lines[at]
        if row_of(grid, line) == row_of(grid, line - 1) and line.column != (line - 1).column:
            first, last = min(first, row_of(grid, line)), row_of(grid, line)
        elif row_of(grid, line) == last + 1 and is_next_row(grid, line):
            last += 1
    if first <= last and last - first + 1 < grid.row_count:
        while grid.rows[grid.first] < first:
            grid.first += 1
        while grid.rows[grid.end - 1] > last:
            grid.end -= 1
        find_rows(grid)


cdef inline bint is_next_row(const Grid *grid, const CellLine *line) noexcept nogil:
    return (
        line.column == 0 and line.above >= 0 and line.length < SHORTEST_PROSE_LINE
        and fabs(step_to(grid, line.level) - grid.row_step) < CLOSER
        and are_in_line(&grid.lines[line.above], line, grid.height)
    )


cdef inline void tally_columns(const Grid *grid, Tally *tallies) noexcept nogil:
    cdef int32_t at, row
    cdef const CellLine *line
    cdef Tally *own
    for at in range(grid.column_count):
        tallies[at] = Tally(Interval(INFINITY, -INFINITY), 0, 0, -1, False)
    for at in range(grid.line_count):
        line = &grid.lines[at]
        own, row = &tallies[line.column], row_of(grid, line)
        if own.last_row != row:
            own.cells, own.last_row = own.cells + 1, row
            own.markers += line.end - line.first == 1 and is_marker(first_entry(grid, line).word)
        if line.column and (own - 1).last_row == row:
            (own - 1).meets_next = True
        if line.column + 1 < grid.column_count and own[1].last_row == row:
            own.meets_next = True
        if line.column + 1 == grid.column_count or line.box.right <= grid.separators[line.column]:
            widen(&own.across, line.box.left, line.box.right)
    for at in range(grid.column_count):  # all its cells may span
        if tallies[at].across.start > tallies[at].across.end:
            tallies[at].across.start = grid.separators[max(at - 1, 0)]
            tallies[at].across.end = grid.separators[min(at, grid.column_count - 2)]


cdef inline void widen(Interval *interval, double start, double end) noexcept nogil:
    interval[0] = Interval(min(interval.start, start), max(interval.end, end))


cdef inline int32_t needless_separator(const Grid *grid) noexcept nogil:
    """After bullets or currency signs, or between a heading and the cells that it is off; or -1."""
    cdef Tally tallies[MOST_COLUMNS]
    cdef int32_t at, nearest = -1
    cdef double gap, narrowest = INFINITY
    tally_columns(grid, tallies)
    for at in range(grid.column_count - 1):
        if tallies[at].markers == tallies[at].cells:
            return at
        gap = tallies[at + 1].across.start - tallies[at].across.end
        if not tallies[at].meets_next and min(tallies[at].cells, tallies[at + 1].cells) <= 1:
            if gap < narrowest:
                nearest, narrowest = at, gap
    return nearest


cdef inline Table table_of(Arena *arena, const Grid *grid) noexcept nogil:
    cdef size_t cells = <size_t>grid.row_count * grid.column_count
    cdef Table table = Table(
        grid.row_count, grid.column_count,
        <int32_t *>allocate(
            arena, grid.lines[grid.line_count - 1].end - grid.lines.first, sizeof(int32_t)
        ),
        <int32_t *>zeros(arena, cells, sizeof(int32_t)),
        <Quad *>allocate(arena, cells, sizeof(Quad)),
    )
    write_words(grid, &table)
    write_quads(grid, &table)
    return table


cdef inline void write_words(const Grid *grid, Table *table) noexcept nogil:
    cdef Key *keys = grid.page.keys
    cdef int32_t at, entry, count = 0
    cdef size_t cell
    cdef const CellLine *line
    for at in range(grid.line_count):
        keys[at] = Key(cell_of(grid, &grid.lines[at]), at)
    sort_keys(keys, grid.line_count)
    for at in range(grid.line_count):
        line = &grid.lines[keys[at].index]
        for entry in range(line.first, line.end):
            table.words[count] = grid.levels.entries[entry].word - grid.page.text.words
            count += 1
        table.cell_ends[cell_of(grid, line)] = count
    for cell in range(1, <size_t>grid.row_count * grid.column_count):
        table.cell_ends[cell] = max(table.cell_ends[cell], table.cell_ends[cell - 1])


cdef inline size_t cell_of(const Grid *grid, const CellLine *line) noexcept nogil:
    return <size_t>row_of(grid, line) * grid.column_count + line.column


cdef inline void write_quads(const Grid *grid, Table *table) noexcept nogil:
    """As wide as the column's text and as high as the row's, so an empty cell has a place."""
    cdef Tally tallies[MOST_COLUMNS]
    cdef Interval across[MOST_COLUMNS]
    cdef Interval down
    cdef int32_t row, column, at = 0
    cdef const CellLine *line
    tally_columns(grid, tallies)
    for row in range(grid.row_count):
        down = Interval(INFINITY, -INFINITY)
        for column in range(grid.column_count):
            across[column] = tallies[column].across
        while at < grid.line_count and row_of(grid, &grid.lines[at]) == row:
            line, at = &grid.lines[at], at + 1
            widen(&across[line.column], line.box.left, line.box.right)
            widen(
                &down, line.box.middle - line.box.height / 2, line.box.middle + line.box.height / 2
            )
        for column in range(grid.column_count):
            table.quads[<size_t>row * grid.column_count + column] = quad_of(
                grid.page, across[column], down
            )


cdef inline Quad quad_of(const Page *page, Interval across, Interval down) noexcept nogil:
    cdef Quad quad
    if page.view.axes.x_sign < 0:
        across = Interval(across.end, across.start)
    if page.view.axes.y_sign < 0:
        down = Interval(down.end, down.start)
    quad.corners[0] = in_frame(&page.view, across.start, down.start)
    quad.corners[1] = in_frame(&page.view, across.end, down.start)
    quad.corners[2] = in_frame(&page.view, across.end, down.end)
    quad.corners[3] = in_frame(&page.view, across.start, down.end)
    return quad
