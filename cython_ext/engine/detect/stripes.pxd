"""Rows of very small print, found by their ink alone.

In a reduced frame, a column of figures looks like one large line that runs down it, and the
network then flags no small text.
"""

from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, uint8_t
from libc.stdlib cimport abs

from engine.detect.maps cimport MAP_STRIDE, Maps
from engine.frame.view cimport Plane, pixel_at, transposed
from engine.support.arena cimport Arena, allocate


cdef enum:
    STRIPE_TILE = 32  # pixels a side
    STRIPE_LENGTH = 16  # that is summed; a longer piece would blur skewed rows together
    LEAST_EDGES = 4 * STRIPE_LENGTH  # grey levels, summed along the strongest row


cdef inline void flag_stripes(Arena *scratch, Maps *maps, int32_t least_rows) noexcept nogil:
    """As small text, wherever four tiles in a square have rows of print that run the same way.

    Upright rows need one more, since the letters of a level line look much like them.
    """
    cdef int32_t x, y, at, row, column, cells = STRIPE_TILE // MAP_STRIDE
    cdef int32_t wide = maps.image.width // STRIPE_TILE, tall = maps.image.height // STRIPE_TILE
    cdef uint8_t *ways = <uint8_t *>allocate(scratch, tall, wide)  # 1 for level, 2 for upright
    for y in range(tall):
        for x in range(wide):
            at = y * wide + x
            ways[at] = is_striped(maps.image, x, y, least_rows)
            ways[at] |= is_striped(transposed(maps.image), y, x, least_rows + 1) << 1
            if x and y and ways[at] & ways[at - 1] & ways[at - wide] & ways[at - wide - 1]:
                for row in range((y - 1) * cells, (y + 1) * cells):
                    for column in range((x - 1) * cells, (x + 1) * cells):
                        maps.small[<ptrdiff_t>row * maps.stride + column] = 1


cdef inline bint is_striped(Plane image, int32_t x, int32_t y, int32_t least) noexcept nogil:
    """One half of the tile (x, y) is enough, as the other may lie between columns."""
    return rows_of_print(image, STRIPE_TILE * x, STRIPE_TILE * y) >= least or (
        rows_of_print(image, STRIPE_TILE * x + STRIPE_LENGTH, STRIPE_TILE * y) >= least
    )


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
