"""Where the detector should look closer."""

from libc.math cimport INFINITY, fabs
from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t

from engine.detect.band cimport Area, Band, Bands, add_band, level_band
from engine.detect.maps cimport Maps
from engine.frame.view cimport Box
from engine.support.arena cimport Arena, allocate
from engine.support.geometry cimport clamp


cdef enum:
    PATCH_RIBS = 9  # so that the share of a patch which other lines cover can be told
    GRID = 8  # pixels of the last pass, on which boxes are laid
    FAR_OUTSIDE = 1 << 20  # cells of that grid


cdef struct Boxes:
    Box *items
    int32_t count


cdef inline Bands flagged_patches(
    Arena *arena, Arena *scratch, Maps *maps, float threshold
) noexcept nogil:
    """A level band around each patch of cells that the network flags. It clears them."""
    cdef Bands patches = Bands(NULL, 0)
    cdef ptrdiff_t *pending = NULL
    cdef int32_t row, column
    cdef Box cells
    for row in range(maps.rows if maps.small else 0):
        for column in range(maps.columns):
            if maps.small[<ptrdiff_t>row * maps.stride + column] > threshold:
                if not pending:
                    pending = <ptrdiff_t *>allocate(
                        scratch, maps.rows, maps.stride * sizeof(ptrdiff_t)
                    )
                cells = clear_patch(maps, <ptrdiff_t>row * maps.stride + column, threshold, pending)
                add_band(arena, &patches, level_band(arena, area_of(maps, cells), PATCH_RIBS))
    return patches


cdef inline Box clear_patch(
    Maps *maps, ptrdiff_t seed, float threshold, ptrdiff_t *pending
) noexcept nogil:
    """Return the box around the cells that touch the seed, directly or through each other."""
    cdef Box box = Box(maps.columns, maps.rows, 0, 0)
    cdef ptrdiff_t at, count = 1
    cdef int32_t x, y, row, column
    pending[0], maps.small[seed] = seed, -INFINITY
    while count:
        count -= 1
        x, y = <int32_t>(pending[count] % maps.stride), <int32_t>(pending[count] // maps.stride)
        box = joined(box, Box(x, y, x + 1, y + 1))
        for row in range(max(y - 1, 0), min(y + 2, maps.rows)):
            for column in range(max(x - 1, 0), min(x + 2, maps.columns)):
                at = <ptrdiff_t>row * maps.stride + column
                if maps.small[at] > threshold:
                    pending[count], maps.small[at], count = at, -INFINITY, count + 1
    return box


cdef inline Area area_of(const Maps *maps, Box cells) noexcept nogil:
    return Area(
        maps.origin.x + cells.left * maps.cell.x, maps.origin.y + cells.top * maps.cell.y,
        maps.origin.x + cells.right * maps.cell.x, maps.origin.y + cells.bottom * maps.cell.y,
    )


cdef inline Boxes boxes_around(Arena *arena, Bands bands, Box frame, double scale) noexcept nogil:
    """Separate boxes that hold these bands, with room for words that the last pass missed."""
    cdef Boxes groups = Boxes(<Box *>allocate(arena, bands.count, sizeof(Box)), 0)
    cdef double cell = GRID / scale
    cdef int32_t at, count = 0
    cdef Box box
    for at in range(bands.count):
        merge_into(&groups, cells_around(bands.items + at, cell))
    for at in range(groups.count):
        box = Box(
            <int32_t>clamp(groups.items[at].left * cell, 0, frame.right),
            <int32_t>clamp(groups.items[at].top * cell, 0, frame.bottom),
            <int32_t>clamp(groups.items[at].right * cell, 0, frame.right),
            <int32_t>clamp(groups.items[at].bottom * cell, 0, frame.bottom),
        )
        if box.left < box.right and box.top < box.bottom:
            groups.items[count], count = box, count + 1
    return Boxes(groups.items, count)


cdef inline Box cells_around(const Band *band, double cell) noexcept nogil:
    """It reaches further along the line than across it."""
    cdef double down_x = fabs(band.ribs[0].down_x), down_y = fabs(band.ribs[0].down_y)
    cdef double wide = max(2.5 + 2 * down_y / band.height, 1.5 + down_x / (2 * cell))
    cdef double tall = max(2.5 + 2 * down_x / band.height, 1.5 + down_y / (2 * cell))
    cdef Box box = Box(FAR_OUTSIDE, FAR_OUTSIDE, -FAR_OUTSIDE, -FAR_OUTSIDE)
    cdef double x, y
    cdef int32_t at
    for at in range(band.count):
        x, y = band.ribs[at].x / cell, band.ribs[at].y / cell
        box = joined(
            box,
            Box(cell_at(x - wide), cell_at(y - tall), cell_at(x + wide) + 1, cell_at(y + tall) + 1)
        )
    return box


cdef inline int32_t cell_at(double place) noexcept nogil:
    return <int32_t>clamp(place, -FAR_OUTSIDE, FAR_OUTSIDE)


cdef inline void merge_into(Boxes *groups, Box box) noexcept nogil:
    """No two of the groups touch, before or after."""
    cdef int32_t at, kept, before = -1
    cdef Box other
    while groups.count != before:
        before, kept = groups.count, 0
        for at in range(before):
            other = groups.items[at]
            if other.left <= box.right and box.left <= other.right and (
                other.top <= box.bottom and box.top <= other.bottom
            ):
                box = joined(box, other)
            else:
                groups.items[kept], kept = other, kept + 1
        groups.count = kept
    groups.items[groups.count] = box
    groups.count += 1


cdef inline Box joined(Box a, Box b) noexcept nogil:
    return Box(
        min(a.left, b.left), min(a.top, b.top), max(a.right, b.right), max(a.bottom, b.bottom)
    )
