"""Find a small picture inside a larger one, by normalized cross-correlation."""

from libc.math cimport floor, sqrt
from libc.stdint cimport int16_t, int32_t, uint8_t

from engine.frame.view cimport Plane, new_plane, pixel_at
from engine.support.arena cimport Arena, allocate, copy_of, rewind_to, zeros
from engine.support.geometry cimport Point


cdef extern from *:
    const double EXACT "0.9995"  # correlation


cdef struct Peak:
    double x, y  # of the patch's top left corner in the view, between pixels
    double correlation


cdef struct Patch:  # with its rows as far apart as the view's, and zeros between them
    int16_t *levels
    int32_t length
    double count, total, energy  # of its pixels; the energy is about their mean


cdef inline Peak find_patch(Arena *scratch, Plane view, Plane picture) noexcept nogil:
    """Both are grey, with adjacent pixels. Each position is one long dot product."""
    cdef void *mark = scratch.newest
    cdef int32_t x, y, best = 0, columns = view.width - picture.width + 1
    cdef int32_t rows = view.height - picture.height + 1
    cdef float *scores = <float *>allocate(scratch, rows, columns * sizeof(float))
    cdef const int16_t *levels = centred_levels(scratch, view, view.width)
    cdef const int32_t *sums = running_sums(scratch, levels, view.width, view.height)
    cdef Patch patch = patch_of(scratch, picture, view.width)
    cdef double total, energy
    for y in range(rows):
        for x in range(columns):
            total = box_sum(sums, view.width, x, y, picture)
            energy = box_sum(sums + 1, view.width, x, y, picture) - total * total / patch.count
            scores[y * columns + x] = (
                dot(levels + y * view.width + x, patch.levels, patch.length)
                - total * patch.total / patch.count
            ) / sqrt((energy + 1) * (patch.energy + 1))
            best = y * columns + x if scores[y * columns + x] > scores[best] else best
    x, y = best % columns, best // columns
    cdef Peak peak = Peak(
        refined(scores + best, 1, x, columns), refined(scores + best, columns, y, rows),
        scores[best]
    )
    rewind_to(scratch, mark)
    return peak


cdef inline Plane blurred(Arena *arena, Plane grey) noexcept nogil:
    """By 1, 2, 1 each way."""
    cdef Plane out = new_plane(arena, grey.width, grey.height)
    cdef int32_t x, y, width = grey.width
    cdef int16_t *sums = <int16_t *>allocate(arena, width + 2, sizeof(int16_t)) + 1
    cdef const uint8_t *above
    cdef const uint8_t *own
    cdef const uint8_t *below
    cdef uint8_t *row
    for y in range(grey.height):
        above = pixel_at(&grey, 0, max(y - 1, 0))
        below = pixel_at(&grey, 0, min(y + 1, grey.height - 1))
        own, row = pixel_at(&grey, 0, y), pixel_at(&out, 0, y)
        for x in range(width):
            sums[x] = above[x] + 2 * own[x] + below[x]
        (sums - 1)[0], sums[width] = sums[0], sums[width - 1]
        for x in range(width):
            row[x] = <int16_t>(sums[x - 1] + 2 * sums[x] + sums[x + 1] + 8) >> 4
    return out


cdef inline Plane shifted(Arena *arena, Plane grey, Point offset) noexcept nogil:
    """Each pixel is what lies `offset` from it. Beyond the edge, the edge continues."""
    cdef Plane out = new_plane(arena, grey.width, grey.height)
    cdef int32_t dx = <int32_t>floor(offset.x), dy = <int32_t>floor(offset.y)
    cdef int32_t fx = <int32_t>(256 * (offset.x - dx)), fy = <int32_t>(256 * (offset.y - dy))
    cdef int32_t x, y, left, right, last = grey.width - 1, bottom = grey.height - 1
    cdef const uint8_t *above
    cdef const uint8_t *below
    for y in range(grey.height):
        above = pixel_at(&grey, 0, min(max(y + dy, 0), bottom))
        below = pixel_at(&grey, 0, min(max(y + dy + 1, 0), bottom))
        for x in range(grey.width):
            left, right = min(max(x + dx, 0), last), min(max(x + dx + 1, 0), last)
            out.origin[y * grey.width + x] = (
                (above[left] * (256 - fx) + above[right] * fx) * (256 - fy)
                + (below[left] * (256 - fx) + below[right] * fx) * fy + (1 << 15)
            ) >> 16
    return out


cdef inline Plane copy_picture(Arena *arena, Plane grey) noexcept nogil:
    """Of one that `new_plane` made, or of none."""
    if grey.origin:
        grey.origin = <uint8_t *>copy_of(arena, grey.origin, grey.height, grey.width)
    return grey


cdef inline int16_t *centred_levels(Arena *arena, Plane grey, int32_t stride) noexcept nogil:
    """Less 128, so that the longest dot product fits in 32 bits."""
    cdef int16_t *levels = <int16_t *>zeros(arena, grey.height, stride * sizeof(int16_t))
    cdef int32_t x, y, width = grey.width
    cdef const uint8_t *row
    for y in range(grey.height):
        row = pixel_at(&grey, 0, y)
        for x in range(width):
            levels[y * stride + x] = row[x] - 128
    return levels


cdef inline Patch patch_of(Arena *arena, Plane picture, int32_t stride) noexcept nogil:
    cdef Patch patch = Patch(
        centred_levels(arena, picture, stride), (picture.height - 1) * stride + picture.width,
        picture.width * picture.height, 0, 0,
    )
    cdef int32_t at, total = 0
    for at in range(patch.length):
        total += patch.levels[at]
    patch.total = total
    patch.energy = (
        dot(patch.levels, patch.levels, patch.length) - patch.total * patch.total / patch.count
    )
    return patch


cdef inline int32_t dot(const int16_t *a, const int16_t *b, int32_t length) noexcept nogil:
    cdef int32_t at, total = 0
    for at in range(length):
        total += a[at] * b[at]
    return total


cdef inline int32_t *running_sums(
    Arena *arena, const int16_t *levels, int32_t width, int32_t height
) noexcept nogil:
    """(height + 1, width + 1, 2): of the levels above and left of a corner, and their squares."""
    cdef int32_t *sums = <int32_t *>zeros(arena, height + 1, 2 * (width + 1) * sizeof(int32_t))
    cdef int32_t x, y, at, total, squares, stride = 2 * (width + 1)
    for y in range(height):
        total = squares = 0
        for x in range(width):
            at = y * width + x
            total, squares = total + levels[at], squares + levels[at] * levels[at]
            at = (y + 1) * stride + 2 * (x + 1)
            sums[at], sums[at + 1] = sums[at - stride] + total, sums[at - stride + 1] + squares
    return sums


cdef inline double box_sum(
    const int32_t *sums, int32_t width, int32_t x, int32_t y, Plane size
) noexcept nogil:
    cdef const int32_t *top = sums + 2 * (y * (width + 1) + x)
    cdef const int32_t *bottom = top + 2 * size.height * (width + 1)
    return (bottom[2 * size.width] - bottom[0]) - (top[2 * size.width] - top[0])


cdef inline double refined(
    const float *best, int32_t step, int32_t at, int32_t count
) noexcept nogil:
    """The top of a parabola through the best score and its neighbours.

    An exact match stays where it is, or a still picture would creep.
    """
    if best[0] > EXACT or not 0 < at < count - 1:
        return at
    cdef double before = (best - step)[0], after = best[step]
    return at + (after - before) / (2 * (2 * best[0] - before - after) + 1e-9)
