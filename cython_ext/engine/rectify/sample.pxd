"""Sample a band of any shape into a straight grey strip."""

from libc.math cimport sqrt
from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t
from libc.string cimport memset

from engine.detect.band cimport Band, Rib
from engine.frame.view cimport (
    NEUTRAL, Box, Plane, cropped_plane, grey_at, luma, new_plane, pixel_at,
)
from engine.support.arena cimport Arena, rewind_to
from engine.support.geometry cimport clamp, norm


cdef enum:
    STRIP_HEIGHT = 32
    STRIP_MARGIN = 4  # neutral pixels at each end of the networks' input
    COLUMN_WIDTH = 4  # strip pixels to one column of features
    LONGEST_STRIP = 1 << 15
    MOST_ROWS = 64
    FINEST = 3  # samples along each side of a strip's pixel, for large text
    RUN = 32  # columns, at most, over which a ray is stepped in fixed point


ctypedef uint16_t Pair  # a grey level, and in its high byte that of the pixel on its right


cdef struct Grid:
    int32_t width, height  # of the strip
    float loosen  # its height, in the band's
    int32_t finest  # up to FINEST
    float scale  # of the plane's pixels, to the frame's


cdef struct Ray:  # in 65,536ths of a pixel, from the first pixel's centre
    int64_t x, y, dx, dy


cdef struct Source:
    Plane plane
    int32_t left, top  # of the plane, in the one that the caller gave


cdef inline Plane sample_strip(
    Arena *arena, const Plane *plane, const Band *band, Grid grid
) noexcept nogil:
    """Beyond the plane's edge, the edge continues."""
    cdef Plane strip = new_plane(arena, grid.width, grid.height)
    cdef void *mark = arena.newest
    cdef Source source = source_for(arena, plane, band, &grid)
    cdef double at, pieces_a_column = <double>(band.count - 1) / grid.width
    cdef int32_t column = 0, piece, count
    cdef Rib first, second
    while column < grid.width:
        at = (column + 0.5) * pieces_a_column
        piece = min(<int32_t>at, band.count - 2)
        count = min(<int32_t>((piece + 1 - at) / pieces_a_column) + 1, grid.width - column, RUN)
        first, second = in_plane(band.ribs[piece], &grid), in_plane(band.ribs[piece + 1], &grid)
        sample_run(
            &source, between(first, second, at - piece),
            between(first, second, at - piece + count * pieces_a_column), count, &grid,
            strip.origin + column,
        )
        column += count
    rewind_to(arena, mark)
    return strip


cdef inline Plane normalized(
    Arena *arena, Plane strip, int32_t margin, int32_t multiple
) noexcept nogil:
    """With a mean of 128 and a standard deviation of about 40, as the networks are trained.

    It gains a neutral `margin` at each end, and its width is made up to a `multiple`.
    """
    cdef int32_t x, y, level, width = strip.width
    cdef Plane out = new_plane(
        arena, (width + multiple - 1) // multiple * multiple + 2 * margin, strip.height
    )
    cdef int64_t total = 0, squares = 0
    cdef const uint8_t *source
    cdef uint8_t *target
    cdef uint8_t table[256]
    for y in range(strip.height):
        source = pixel_at(&strip, 0, y)
        for x in range(width):
            total, squares = total + source[x], squares + source[x] * source[x]
    cdef double count = <double>width * strip.height, mean = total / count
    cdef double gain = 40 / (sqrt(max(squares / count - mean * mean, 0.0)) + 2)
    for level in range(256):
        table[level] = <uint8_t>clamp((level - mean) * gain + 128.5, 0, 255)
    memset(out.origin, NEUTRAL, <size_t>out.height * out.width)
    for y in range(strip.height):
        source, target = pixel_at(&strip, 0, y), pixel_at(&out, margin, y)
        for x in range(width):
            target[x] = table[source[x]]
    return out


cdef inline Source source_for(
    Arena *arena, const Plane *plane, const Band *band, const Grid *grid
) noexcept nogil:
    """Small text is sampled many times a pixel, so its part of a colour plane goes grey first."""
    cdef double reach = 0
    cdef int32_t at
    for at in range(band.count):
        reach = max(reach, norm(band.ribs[at].down_x, band.ribs[at].down_y))
    reach = reach * max(grid.loosen - 1.0, 0.0) / 2 + 2
    cdef int32_t left = <int32_t>clamp(band.bounds.left - reach, 0, plane.width - 1)
    cdef int32_t top = <int32_t>clamp(band.bounds.top - reach, 0, plane.height - 1)
    cdef Box box = Box(
        left, top, <int32_t>clamp(band.bounds.right + reach + 1, left + 1, plane.width),
        <int32_t>clamp(band.bounds.bottom + reach + 1, top + 1, plane.height),
    )
    cdef Plane part = cropped_plane(plane[0], box)
    if plane.channel_stride and <double>part.width * part.height < 3.0 * grid.width * grid.height:
        return Source(grey_copy(arena, part), left, top)
    return Source(plane[0], 0, 0)


cdef inline Plane grey_copy(Arena *arena, Plane colour) noexcept nogil:
    cdef Plane grey = new_plane(arena, colour.width, colour.height)
    cdef const uint8_t *pixel
    cdef uint8_t *row
    cdef int32_t x, y
    for y in range(colour.height):
        pixel, row = pixel_at(&colour, 0, y), pixel_at(&grey, 0, y)
        for x in range(colour.width):
            row[x], pixel = grey_at(&colour, pixel), pixel + colour.pixel_stride
    return grey


cdef inline Rib in_plane(Rib rib, const Grid *grid) noexcept nogil:
    return Rib(
        rib.x * grid.scale, rib.y * grid.scale,
        rib.down_x * grid.scale * grid.loosen, rib.down_y * grid.scale * grid.loosen,
    )


cdef inline Rib between(Rib a, Rib b, float share) noexcept nogil:
    return Rib(
        a.x + share * (b.x - a.x), a.y + share * (b.y - a.y),
        a.down_x + share * (b.down_x - a.down_x), a.down_y + share * (b.down_y - a.down_y),
    )


cdef inline void sample_run(
    const Source *source, Rib start, Rib end, int32_t count, const Grid *grid, uint8_t *out
) noexcept nogil:
    """Columns along one straight piece of a band. `end` is the rib of the column after them."""
    cdef int32_t column, rows = grid.height
    cdef double height = norm(start.down_x + end.down_x, start.down_y + end.down_y) / 2
    cdef int32_t fine = samples_a_side(height / rows, grid.finest)
    cdef Ray ray = ray_down(source, start, rows * fine), last = ray_down(source, end, rows * fine)
    cdef Ray step = Ray(
        (last.x - ray.x) // count, (last.y - ray.y) // count,
        (last.dx - ray.dx) // count, (last.dy - ray.dy) // count,
    )
    for column in range(count):
        if fine == 1 and stays_inside(&source.plane, ray, rows):
            blend_column(source.plane, ray, rows, out + column, grid.width)
        else:
            average_column(source.plane, ray, step, fine, grid, out + column)
        ray = Ray(ray.x + step.x, ray.y + step.y, ray.dx + step.dx, ray.dy + step.dy)


cdef inline Ray ray_down(const Source *source, Rib rib, int32_t samples) noexcept nogil:
    cdef double dx = <double>rib.down_x / samples, dy = <double>rib.down_y / samples
    return Ray(
        fixed(rib.x + (dx - rib.down_x - 1) / 2) - fixed(source.left),
        fixed(rib.y + (dy - rib.down_y - 1) / 2) - fixed(source.top), fixed(dx), fixed(dy),
    )


cdef inline void average_column(
    Plane plane, Ray middle, Ray step, int32_t fine, const Grid *grid, uint8_t *out
) noexcept nogil:
    """Large text is averaged over a grid of samples, against aliasing."""
    cdef int32_t row, part, rows = grid.height, stride = grid.width
    cdef float along, share = <float>1 / (256 * fine * fine)
    cdef int32_t levels[MOST_ROWS]
    cdef Ray ray = middle
    memset(levels, 0, rows * sizeof(int32_t))
    for part in range(fine):
        along = (part + <float>0.5) / fine - <float>0.5
        ray.x, ray.y = middle.x + <int64_t>(along * step.x), middle.y + <int64_t>(along * step.y)
        if not stays_inside(&plane, ray, rows * fine):
            add_clamped(plane, ray, rows, fine, levels)
        elif fine == 2:  # as constants, so that its inner loop is unrolled
            add_nearest(plane, ray, rows, 2, levels)
        else:
            add_nearest(plane, ray, rows, FINEST, levels)
    for row in range(rows):
        out[<ptrdiff_t>row * stride] = <uint8_t>(levels[row] * share + <float>0.5)


cdef inline int32_t samples_a_side(float pixels, int32_t most) noexcept nogil:
    """Of a strip's pixel that spans so many of the plane's."""
    return <int32_t>clamp(pixels + <float>0.55, 1, most)


cdef inline int64_t fixed(double pixels) noexcept nogil:
    return <int64_t>(clamp(pixels, -1e9, 1e9) * 65536)


cdef inline bint stays_inside(const Plane *plane, Ray ray, int32_t steps) noexcept nogil:
    """With a pixel to spare, on the right and below."""
    cdef int64_t x = ray.x + steps * ray.dx, y = ray.y + steps * ray.dy
    return (
        min(ray.x, x, ray.y, y) >= 0
        and max(ray.x, x) >> 16 < plane.width - 1 and max(ray.y, y) >> 16 < plane.height - 1
    )


cdef inline void blend_column(
    Plane plane, Ray ray, int32_t rows, uint8_t *out, ptrdiff_t stride
) noexcept nogil:
    """The pixels are fetched first, so that compilers can blend them in vectors of 16 bits."""
    cdef Pair upper[MOST_ROWS]
    cdef Pair lower[MOST_ROWS]
    cdef uint16_t levels[MOST_ROWS]
    cdef uint16_t x = <uint16_t>ray.x, y = <uint16_t>ray.y  # only the fractions count
    cdef uint16_t dx = <uint16_t>ray.dx, dy = <uint16_t>ray.dy
    cdef int32_t row
    if plane.pixel_stride == 1 and not plane.channel_stride:  # as constants, a pair is one load
        fetch_pairs(Plane(plane.origin, plane.row_stride, 1, 0, 0, 0), ray, rows, upper, lower)
    else:
        fetch_pairs(plane, ray, rows, upper, lower)
    for row in range(rows):
        levels[row] = <uint16_t>(blended(upper[row], lower[row], x >> 12, y >> 12) + 128) >> 8
        x, y = x + dx, y + dy
    for row in range(rows):
        out[row * stride] = <uint8_t>levels[row]


cdef inline void fetch_pairs(
    Plane plane, Ray ray, int32_t rows, Pair *upper, Pair *lower
) noexcept nogil:
    cdef const uint8_t *pixel
    cdef int32_t row
    for row in range(rows):
        pixel = pixel_at(&plane, ray.x >> 16, ray.y >> 16)
        upper[row] = pair_at(&plane, pixel, plane.pixel_stride)
        lower[row] = pair_at(&plane, pixel + plane.row_stride, plane.pixel_stride)
        ray.x, ray.y = ray.x + ray.dx, ray.y + ray.dy


# Each of these adds `fine` samples to each row's level, in 256ths.

cdef inline void add_nearest(
    Plane plane, Ray ray, int32_t rows, int32_t fine, int32_t *levels
) noexcept nogil:
    cdef int64_t x = ray.x + 32768, y = ray.y + 32768
    cdef ptrdiff_t step = plane.channel_stride
    cdef const uint8_t *pixel
    cdef int32_t row, blue, green, red
    for row in range(rows):
        blue = green = red = 0
        for _ in range(fine):
            pixel, x, y = pixel_at(&plane, x >> 16, y >> 16), x + ray.dx, y + ray.dy
            blue += pixel[0]
            if step:
                green, red = green + pixel[step], red + pixel[2 * step]
        levels[row] += luma(blue, green, red) if step else blue << 8


cdef inline void add_clamped(
    Plane plane, Ray ray, int32_t rows, int32_t fine, int32_t *levels
) noexcept nogil:
    cdef int64_t half = 32768 * (fine > 1), whole = ~65535LL if fine > 1 else ~0LL  # to round with
    cdef int32_t row
    for row in range(rows):
        for _ in range(fine):
            levels[row] += level_near(&plane, (ray.x + half) & whole, (ray.y + half) & whole)
            ray.x, ray.y = ray.x + ray.dx, ray.y + ray.dy


cdef inline int32_t level_near(const Plane *plane, int64_t x, int64_t y) noexcept nogil:
    """In 256ths, at any place."""
    x = min(max(x, 0), <int64_t>(plane.width - 1) << 16)
    y = min(max(y, 0), <int64_t>(plane.height - 1) << 16)
    cdef const uint8_t *pixel = pixel_at(plane, x >> 16, y >> 16)
    if not (x | y) & 65535:
        return grey_at(plane, pixel) << 8
    cdef ptrdiff_t right = plane.pixel_stride if x & 65535 else 0  # the edge has no neighbour
    cdef ptrdiff_t down = plane.row_stride if y & 65535 else 0
    return blended(
        pair_at(plane, pixel, right), pair_at(plane, pixel + down, right), x >> 12 & 15,
        y >> 12 & 15,
    )


cdef inline Pair pair_at(const Plane *plane, const uint8_t *pixel, ptrdiff_t right) noexcept nogil:
    return grey_at(plane, pixel) | grey_at(plane, pixel + right) << 8


cdef inline uint16_t blended(Pair upper, Pair lower, uint16_t right, uint16_t down) noexcept nogil:
    """In 256ths, at a place between four pixels that is given in 16ths."""
    cdef uint16_t left = 16 - right, up = 16 - down
    cdef uint16_t above = (upper & 255) * left + (upper >> 8) * right
    cdef uint16_t below = (lower & 255) * left + (lower >> 8) * right
    return above * up + below * down
