"""Rows of very small print, found by their ink alone.

In a reduced frame, a column of figures looks like one large line that runs down it, and the
network then flags no small text.
"""

from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport abs

from engine.detect.maps cimport MAP_STRIDE, Maps
from engine.frame.view cimport Plane, pixel_at, transposed
from engine.support.arena cimport Arena, zeros


cdef enum:
    STRIPE_TILE = 32  # pixels a side
    STRIPE_LENGTH = 16  # that is summed; a longer piece would blur skewed rows together
    LEAST_EDGES = 4 * STRIPE_LENGTH  # grey levels, summed along the strongest row


cdef enum Verdict:
    UNSEEN, PLAIN_TILE, STRIPED_TILE


cdef struct Tiles:
    Plane image  # transposed, for upright rows
    uint8_t *verdicts
    int32_t wide, least_rows


cdef inline void flag_stripes(Arena *scratch, Maps *maps, int32_t least_rows) noexcept nogil:
    """As small text, wherever four tiles in a square have rows of print that run the same way.

    Upright rows need one more, since the letters of a level line look much like them.
    """
    cdef Tiles level = tiles_of(scratch, maps.image, least_rows)
    cdef Tiles upright = tiles_of(scratch, transposed(maps.image), least_rows + 1)
    cdef int32_t x, y, row, column, cells = STRIPE_TILE // MAP_STRIDE
    for y in range(1, upright.wide):
        for x in range(1, level.wide):
            if is_striped_square(&level, x, y) or is_striped_square(&upright, y, x):
                for row in range((y - 1) * cells, (y + 1) * cells):
                    for column in range((x - 1) * cells, (x + 1) * cells):
                        maps.small[<ptrdiff_t>row * maps.stride + column] = 1


cdef inline Tiles tiles_of(Arena *scratch, Plane image, int32_t least_rows) noexcept nogil:
    cdef int32_t wide = image.width // STRIPE_TILE, tall = image.height // STRIPE_TILE
    return Tiles(image, <uint8_t *>zeros(scratch, tall, wide), wide, least_rows)


cdef inline bint is_striped_square(const Tiles *tiles, int32_t x, int32_t y) noexcept nogil:
    """Whose last tile is (x, y). Four squares try the same tile first, so most are never seen."""
    cdef int32_t odd_x = (x - 1) | 1, odd_y = (y - 1) | 1, even_x = x & ~1, even_y = y & ~1
    return (
        is_striped(tiles, odd_x, odd_y) and is_striped(tiles, even_x, odd_y)
        and is_striped(tiles, odd_x, even_y) and is_striped(tiles, even_x, even_y)
    )


cdef inline bint is_striped(const Tiles *tiles, int32_t x, int32_t y) noexcept nogil:
    """One half of the tile is enough, as the other may lie between columns."""
    cdef uint8_t *verdict = tiles.verdicts + y * tiles.wide + x
    cdef int32_t left = STRIPE_TILE * x, top = STRIPE_TILE * y
    if verdict[0] == UNSEEN:
        verdict[0] = STRIPED_TILE if (
            rows_of_print(tiles.image, left, top) >= tiles.least_rows
            or rows_of_print(tiles.image, left + STRIPE_LENGTH, top) >= tiles.least_rows
        ) else PLAIN_TILE
    return verdict[0] == STRIPED_TILE


cdef inline int32_t rows_of_print(Plane image, int32_t left, int32_t top) noexcept nogil:
    """Runs of rows with many edges along them, between nearly plain ones. Rules have none."""
    cdef int32_t edges[STRIPE_TILE]
    cdef int32_t row, total, most = 0, count = 0
    cdef const uint8_t *green
    cdef bint inside = False
    for row in range(STRIPE_TILE):
        green, total = pixel_at(&image, left, top + row) + 1, 0
        for _ in range(STRIPE_LENGTH - 1):
            total += abs(green[0] - green[image.pixel_stride])
            green += image.pixel_stride
        edges[row], most = total, max(most, total)
    for row in range(STRIPE_TILE if most > LEAST_EDGES else 0):
        count += not inside and 5 * edges[row] > 3 * most
        inside = 4 * edges[row] >= most if inside else 5 * edges[row] > 3 * most
    return count
