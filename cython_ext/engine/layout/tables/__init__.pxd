"""Tables: rows of cells, found along the layout's channels. Only the text is looked at."""

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from engine.layout cimport DEEPEST_NESTING, next_direction
from engine.layout.channels cimport find_channels
from engine.layout.gutters cimport Gutter, count_above, find_gutter, rows_between, split_at
from engine.layout.levels cimport gather_levels
from engine.layout.page cimport Channel, Page, PageText, Region, open_page
from engine.layout.phrases cimport sort_downward, typical_height
from engine.layout.rows cimport gather_rows
from engine.layout.running cimport mark_running_text
from engine.layout.tables.cells cimport Table, table_of, tidy
from engine.layout.tables.extent cimport find_extent
from engine.layout.tables.grid cimport Grid, new_grid
from engine.layout.tables.prose cimport A_TABLE, NEITHER, PROSE, Verdict, judge
from engine.layout.tables.rows cimport find_rows
from engine.support.arena cimport Arena, allocate, with_room


cdef extern from *:
    const double SAME_TABLE_LEVEL "0.35"  # text heights


cdef enum:
    MOST_SEARCHES = 16  # over a region's phrases, along one channel after another
    MOST_CAPTIONS = 2  # phrases that may lie along a table's gutter, above it and below


cdef struct Tables:
    Table *items  # in reading order
    int32_t count


cdef struct TableSearch:
    Arena *arena
    Grid grid
    Channel *channels
    Tables found


cdef inline Tables find_tables(Arena *arena, const PageText *text) noexcept nogil:
    """They live in the arena."""
    cdef Page page = open_page(arena, text)
    cdef TableSearch search = TableSearch(
        arena, new_grid(arena, &page), <Channel *>allocate(arena, page.capacity, sizeof(Channel)),
        Tables(NULL, 0),
    )
    cdef Region region
    while next_direction(&page, &region):
        search_region(&search, region, 0)
    return search.found


cdef inline void search_region(TableSearch *search, Region region, int32_t depth) noexcept nogil:
    """Around its tallest table; or else in the parts that its gutter cuts it into."""
    cdef Gutter gutter
    cdef Region parts[4]
    cdef int32_t part
    if depth >= DEEPEST_NESTING or region.count < 2:
        return
    cdef bint in_columns = find_gutter(search.grid.page, region, &gutter)
    if not in_columns:
        mark_running_text(search.grid.page, region.phrases, gather_rows(search.grid.page, region))
        sort_downward(search.grid.page, region)
    cdef Verdict verdict = find_table(search, region, &gutter if in_columns else NULL)
    if in_columns and verdict != A_TABLE:
        split_at(search.grid.page, region, &gutter, parts)
        for part in range(4):
            search_region(search, parts[part], depth + 1)
    elif verdict != NEITHER:
        search_around(search, region, verdict, depth)


cdef inline void search_around(
    TableSearch *search, Region region, Verdict verdict, int32_t depth
) noexcept nogil:
    """Above what is in the grid, and below it. If that is a table, it comes between."""
    cdef int32_t first = count_above(region, top_of(&search.grid))
    cdef int32_t end = count_above(region, bottom_of(&search.grid))
    cdef Tables *found = &search.found
    cdef Table table
    if verdict == A_TABLE:
        table = table_of(search.arena, &search.grid)
    search_region(search, Region(region.phrases, first), depth + 1)
    if verdict == A_TABLE:
        found.items = <Table *>with_room(search.arena, found.items, found.count, sizeof(Table))
        found.items[found.count], found.count = table, found.count + 1
    search_region(search, Region(region.phrases + end, region.count - end), depth + 1)


cdef inline Verdict find_table(
    TableSearch *search, Region region, const Gutter *gutter
) noexcept nogil:
    """Fill the grid with the tallest table along any channel, unless prose is found first."""
    cdef Grid *grid = &search.grid
    cdef double height = typical_height(grid.page, region), tallest = 0
    cdef int32_t at, count = find_channels(grid.page, region, height)
    cdef int64_t budget = <int64_t>MOST_SEARCHES * region.count
    cdef const Channel *channel
    cdef Region rows, best = Region(NULL, 0)
    cdef Verdict verdict
    memcpy(search.channels, grid.page.channels, count * sizeof(Channel))
    for at in range(count):
        channel = &search.channels[at]
        # With the rows that end it, which may be the table's own.
        rows = rows_between(region, channel.top - height / 2, channel.bottom + height / 2)
        if rows.count < 2 or (rows.phrases == best.phrases and rows.count == best.count):
            continue
        budget -= rows.count
        if budget < 0 or channel.bottom - channel.top + 2 * height <= tallest:
            break
        verdict = judge_beside(grid, region, gutter) if fill_grid(grid, rows) else NEITHER
        if verdict == PROSE and not best.count:
            return PROSE
        if verdict == A_TABLE and bottom_of(grid) - top_of(grid) > tallest:
            best, tallest = rows, bottom_of(grid) - top_of(grid) + height / 2
    return A_TABLE if best.count and fill_grid(grid, best) else NEITHER


cdef inline bint fill_grid(Grid *grid, Region rows) noexcept nogil:
    grid.height = typical_height(grid.page, rows)
    gather_levels(grid.page, rows, SAME_TABLE_LEVEL, &grid.levels)
    if not find_extent(grid):
        return False
    find_rows(grid)
    tidy(grid)
    return True


cdef inline Verdict judge_beside(
    const Grid *grid, Region region, const Gutter *gutter
) noexcept nogil:
    """Two columns of cells that wrap pass for a gutter's sides. Their table holds all of it."""
    cdef double top = top_of(grid), bottom = bottom_of(grid)
    if gutter == NULL or gutter.bottom < top or gutter.top > bottom:
        return judge(grid, False)
    cdef int32_t outside = rows_between(region, gutter.top, top).count
    outside += rows_between(region, bottom, gutter.bottom).count
    return judge(grid, True) if outside <= MOST_CAPTIONS else PROSE


cdef inline double top_of(const Grid *grid) noexcept nogil:
    return grid.levels.items[grid.first].box.middle - grid.height / 2


cdef inline double bottom_of(const Grid *grid) noexcept nogil:
    return grid.levels.items[grid.end - 1].box.middle + grid.height / 2
