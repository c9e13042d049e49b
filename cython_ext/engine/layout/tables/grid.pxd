"""A table in the making, and what its steps share."""

from libc.math cimport fabs
from libc.stdint cimport int32_t

from engine.layout.levels cimport Entry, Level, Levels, new_levels
from engine.layout.page cimport Box, Page, centre
from engine.support.arena cimport Arena, allocate


cdef enum:
    MOST_COLUMNS = 128
    TALLEST_TABLE_CELL = 8  # lines
    SHORTEST_PROSE_LINE = 18  # characters


cdef extern from *:
    # In text heights, from one level to the next.
    const double HALF_STEP "0.9"  # as from a cell's first line to a cell that is centred on two
    const double WRAP_STEP "1.9"  # at most, from one line of a cell to its next
    const double IN_LINE "0.35"  # text heights between the edges, or centres, of two cells
    const double LEANING "0.06"  # the slope that straightening may leave a column with


cdef struct CellLine:
    # The words of one level in one column.
    Box box
    int32_t first, end  # entries
    int32_t level, column
    int32_t above  # the one before it in its column, or -1
    int32_t length, letters, digits  # counts of characters
    bint wraps  # its first word would not have fitted into the line close above


cdef struct Grid:
    Page *page
    Levels levels
    int32_t first, end  # the table's levels
    double height  # of its text
    int32_t column_count, row_count, line_count
    double separators[MOST_COLUMNS]  # the x after each column but the last
    CellLine *lines  # level by level
    int32_t *rows  # of each level
    double *steps  # scratch, for each level
    double row_step  # the usual one from a row's last level to the next row's first


cdef inline Grid new_grid(Arena *arena, Page *page) noexcept nogil:
    cdef Grid grid
    grid.page, grid.levels = page, new_levels(arena, page)
    grid.lines = <CellLine *>allocate(arena, page.capacity, sizeof(CellLine))
    grid.rows = <int32_t *>allocate(arena, page.capacity, sizeof(int32_t))
    grid.steps = <double *>allocate(arena, page.capacity, sizeof(double))
    return grid


cdef inline double step_to(const Grid *grid, int32_t level) noexcept nogil:
    """From the level above, in text heights."""
    cdef const Level *lower = &grid.levels.items[level]
    return (lower.box.middle - (lower - 1).box.middle) / grid.height


cdef inline int32_t column_at(const Grid *grid, double x) noexcept nogil:
    cdef int32_t column = 0
    while column + 1 < grid.column_count and grid.separators[column] < x:
        column += 1
    return column


cdef inline bint is_figure(const CellLine *line) noexcept nogil:
    return line.digits > line.letters


cdef inline const Entry *first_entry(const Grid *grid, const CellLine *line) noexcept nogil:
    return &grid.levels.entries[line.first]


cdef inline int32_t row_of(const Grid *grid, const CellLine *line) noexcept nogil:
    return grid.rows[line.level]


cdef inline bint are_in_line(const CellLine *a, const CellLine *b, double height) noexcept nogil:
    return IN_LINE * height + LEANING * (b.box.middle - a.box.middle) > min(
        fabs(a.box.left - b.box.left), fabs(a.box.right - b.box.right),
        fabs(centre(&a.box) - centre(&b.box)),
    )
