"""Bilinear resizing in integers, so that every CPU gives the same pixels.

A large reduction takes four samples for each pixel, so its cost follows the result's size.
"""

from libc.math cimport floor, rint
from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy, memset

from engine.frame.view cimport (
    Box, Frame, Plane, cropped_plane, mirrored, new_plane, pixel_at, transposed,
)
from engine.support.arena cimport Arena, allocate, rewind_to, zeros


cdef extern from *:
    const double LARGE_REDUCTION "2.2"


cdef struct Tap:  # the two pixels that one sample blends, along one axis
    ptrdiff_t first, second  # offsets
    uint32_t weight  # of the second, in 256ths


cdef inline Plane new_bgr(Arena *arena, int32_t width, int32_t height) noexcept nogil:
    return Plane(<uint8_t *>allocate(arena, height, 3 * width), 3 * width, 3, 1, width, height)


cdef inline void resize_to_bgr(Arena *scratch, const Frame *frame, Plane target) noexcept nogil:
    cdef void *mark = scratch.newest
    cdef Plane luma
    if frame.pixels.channel_stride:
        resize(scratch, frame.pixels, target)
    else:
        luma = new_plane(scratch, target.width, target.height)
        resize(scratch, frame.pixels, luma)
        if frame.u.origin:
            add_colour(frame, luma, target)
        else:
            spread_grey(luma, target)
    rewind_to(scratch, mark)


cdef inline Plane resized_to_grey(
    Arena *arena, const Frame *frame, int32_t width, int32_t height
) noexcept nogil:
    cdef Plane colour, grey = new_plane(arena, width, height)
    cdef const uint8_t *pixel
    cdef size_t at
    if not frame.pixels.channel_stride:
        resize(arena, frame.pixels, grey)
        return grey
    colour = new_bgr(arena, width, height)
    resize(arena, frame.pixels, colour)
    for at in range(<size_t>width * height):
        pixel = colour.origin + 3 * at
        grey.origin[at] = (3735 * pixel[0] + 19235 * pixel[1] + 9798 * pixel[2] + 16384) >> 15
    return grey


cdef inline void resize(Arena *scratch, Plane source, Plane target) noexcept nogil:
    """Both are grey, or both in colour. It goes through the source as that lies in memory."""
    cdef int32_t row
    if llabs(source.row_stride) < llabs(source.pixel_stride):
        source, target = transposed(source), transposed(target)
    if source.pixel_stride < 0:
        source, target = mirrored(source), mirrored(target)
    if is_plain_copy(&source, &target):
        for row in range(target.height):
            copy_row(cropped_row(&source, row), pixel_at(&target, 0, row))
    elif source.width > LARGE_REDUCTION * target.width:
        resample(scratch, &source, &target, 2)
    else:
        resample(scratch, &source, &target, 1)


cdef inline bint is_plain_copy(const Plane *source, const Plane *target) noexcept nogil:
    return (
        source.width == target.width and source.height == target.height
        and target.pixel_stride == 1 + 2 * target.channel_stride
    )


cdef inline void copy_row(Plane row, uint8_t *out) noexcept nogil:
    cdef const uint8_t *pixel = row.origin
    cdef ptrdiff_t step = row.channel_stride
    if step >= 0 and row.pixel_stride == 1 + 2 * step:
        memcpy(out, pixel, row.width * row.pixel_stride)
        return
    for _ in range(row.width):
        out[0] = pixel[0]
        if step:
            out[1], out[2] = pixel[step], pixel[2 * step]
        pixel, out = pixel + row.pixel_stride, out + (3 if step else 1)


cdef inline void resample(
    Arena *scratch, const Plane *source, const Plane *target, int32_t fine  # samples a side
) noexcept nogil:
    """Whole rows are blended first, which compilers turn into vector instructions."""
    # bytes of a pixel before its blue
    cdef ptrdiff_t before = 2 if source.channel_stride < 0 else 0
    cdef size_t size = (
        (source.width - 1) * source.pixel_stride + (3 if source.channel_stride else 1)
    )
    cdef const Tap *across = taps(scratch, source.width, fine * target.width, source.pixel_stride)
    cdef const Tap *down = taps(scratch, source.height, fine * target.height, source.row_stride)
    cdef uint16_t *blended = <uint16_t *>zeros(scratch, size + 3, sizeof(uint16_t))
    cdef int32_t row
    for row in range(target.height):
        blend_rows(source.origin - before, down[fine * row], blended, size, False)
        if fine == 2:
            blend_rows(source.origin - before, down[2 * row + 1], blended, size, True)
        if source.channel_stride:
            blend_colours(blended, across, fine, cropped_row(target, row), before)
        else:
            blend_greys(blended, across, fine, cropped_row(target, row))


cdef inline Plane cropped_row(const Plane *plane, int32_t row) noexcept nogil:
    return cropped_plane(plane[0], Box(0, row, plane.width, row + 1))


cdef inline void blend_greys(
    const uint16_t *row, const Tap *across, int32_t fine, Plane out
) noexcept nogil:
    cdef uint32_t level
    for _ in range(out.width):
        level = blend_grey(row, across[0])
        if fine == 2:
            level = (level + blend_grey(row, across[1])) >> 1
        out.origin[0] = (level + 0x8000) >> 16
        out.origin, across = out.origin + out.pixel_stride, across + fine


cdef inline uint32_t blend_grey(const uint16_t *row, Tap tap) noexcept nogil:
    return row[tap.first] * (256 - tap.weight) + row[tap.second] * tap.weight


cdef inline void blend_colours(
    const uint16_t *row, const Tap *across, int32_t fine, Plane out, ptrdiff_t before
) noexcept nogil:
    cdef uint64_t levels
    for _ in range(out.width):
        levels = blend(row, across[0])
        if fine == 2:
            levels = (levels + blend(row, across[1]) + 0x000100010001ULL) >> 1
        out.origin[before], out.origin[1] = <uint8_t>levels, <uint8_t>(levels >> 16)
        out.origin[2 - before] = <uint8_t>(levels >> 32)
        out.origin, across = out.origin + out.pixel_stride, across + fine


cdef inline uint64_t blend(const uint16_t *row, Tap tap) noexcept nogil:
    """A pixel's three levels, 16 bits apart. The outer two share their multiplications."""
    cdef uint64_t first = 0, second = 0, outer = 0x0000FFFF0000FFFFULL, rest = 256 - tap.weight
    memcpy(&first, row + tap.first, sizeof(first))
    memcpy(&second, row + tap.second, sizeof(second))
    cdef uint64_t ends = (
        (first & outer) * rest + (second & outer) * tap.weight + 0x0000800000008000ULL
    )
    cdef uint64_t middle = (
        row[tap.first + 1] * rest + row[tap.second + 1] * <uint64_t>tap.weight + 0x8000
    )
    return (ends >> 16 & 0xFF000000FFULL) | (middle & 0xFF0000)


cdef inline void blend_rows(
    const uint8_t *origin, Tap tap, uint16_t *out, size_t size, bint average  # with `out`
) noexcept nogil:
    cdef const uint8_t *first = origin + tap.first
    cdef const uint8_t *second = origin + tap.second
    cdef uint16_t weight = tap.weight, rest = 256 - tap.weight
    cdef uint16_t level
    cdef size_t at
    for at in range(size):
        level = <uint16_t>(first[at] * rest + second[at] * weight)
        out[at] = (out[at] >> 1) + (level >> 1) if average else level


cdef inline Tap *taps(Arena *arena, int32_t length, int32_t count, ptrdiff_t stride) noexcept nogil:
    cdef Tap *made = <Tap *>allocate(arena, count, sizeof(Tap))
    cdef double place, scale = 1 / (<double>count / length)
    cdef int32_t at, first
    for at in range(count):
        place = min(max(scale * (at + 0.5) - 0.5, 0.0), length - 1.0)
        first = <int32_t>floor(place)
        made[at] = Tap(
            first * stride, min(first + 1, length - 1) * stride,
            <uint32_t>rint(256 * (place - first))
        )
    return made


cdef inline void spread_grey(Plane grey, Plane target) noexcept nogil:
    """A pixel is written as four bytes, of which the next overwrites the last."""
    cdef int32_t row, column
    cdef uint32_t levels
    cdef const uint8_t *source
    cdef uint8_t *out
    for row in range(target.height):
        source, out = pixel_at(&grey, 0, row), pixel_at(&target, 0, row)
        for column in range(target.width - 1):
            levels = source[column] * 0x01010101U
            memcpy(out + 3 * column, &levels, 4)
        memset(out + 3 * (target.width - 1), source[target.width - 1], 3)


cdef inline void add_colour(const Frame *frame, Plane luma, Plane target) noexcept nogil:
    """From the nearest sample of U and V: the detector needs it only roughly."""
    cdef Plane us = frame.u, vs = frame.v
    cdef int64_t dx = (<int64_t>us.width << 16) // target.width
    cdef int64_t dy = (<int64_t>us.height << 16) // target.height
    cdef int32_t row, column, x, y, grey, u, v
    cdef uint8_t *out
    for row in range(target.height):
        out, y = pixel_at(&target, 0, row), <int32_t>((row * dy + dy // 2) >> 16)
        for column in range(target.width):
            grey = luma.origin[row * luma.row_stride + column]
            x = <int32_t>((column * dx + dx // 2) >> 16)
            u, v = pixel_at(&us, x, y)[0] - 128, pixel_at(&vs, x, y)[0] - 128
            out[0] = to_byte(grey + ((454 * u + 128) >> 8))
            out[1] = to_byte(grey - ((88 * u + 183 * v + 128) >> 8))
            out[2] = to_byte(grey + ((359 * v + 128) >> 8))
            out += 3


cdef inline uint8_t to_byte(int32_t level) noexcept nogil:
    return min(max(level, 0), 255)
