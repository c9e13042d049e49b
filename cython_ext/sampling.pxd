"""Sample a line of any shape into a straight grey strip, from pixels with any strides."""

from libc.math cimport sqrt, sqrtf
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset


cdef enum:
    MOST_ROWS = 64


cdef struct Image:
    const uint8_t *origin
    Py_ssize_t row_stride  # in bytes; negative in a turned view
    Py_ssize_t pixel_stride
    Py_ssize_t channel_stride  # from blue to green to red; 0 for grey
    int32_t height
    int32_t width


cdef inline int32_t grey_at(const Image *image, const uint8_t *pixel) noexcept nogil:
    cdef Py_ssize_t step = image.channel_stride
    if not step:
        return pixel[0]
    return (29 * pixel[0] + 150 * pixel[step] + 77 * pixel[2 * step] + 128) >> 8


cdef inline int32_t blended(const Image *image, int64_t x, int64_t y) noexcept nogil:
    """Grey between four pixels, times 256. Positions are in 65,536ths, from the first's centre."""
    cdef int32_t fx = (x >> 12) & 15, fy = (y >> 12) & 15
    cdef const uint8_t *pixel = (
        image.origin + (y >> 16) * image.row_stride + (x >> 16) * image.pixel_stride
    )
    cdef Py_ssize_t right = image.pixel_stride if fx else 0
    cdef const uint8_t *below = pixel + (image.row_stride if fy else 0)
    return (
        (grey_at(image, pixel) * (16 - fx) + grey_at(image, pixel + right) * fx) * (16 - fy)
        + (grey_at(image, below) * (16 - fx) + grey_at(image, below + right) * fx) * fy
    )


cdef inline void add_column(
    Image image, float x, float y, float dx, float dy, int32_t rows, int32_t fine, int32_t *levels
) noexcept nogil:
    """Add `fine` samples to each row's level. Beyond the image's edge, the edge continues."""
    cdef int64_t at_x = <int64_t>((x - 0.5) * 65536), at_y = <int64_t>((y - 0.5) * 65536)
    cdef int64_t step_x = <int64_t>(dx * 65536.0), step_y = <int64_t>(dy * 65536.0)
    cdef int64_t inside_x, inside_y
    cdef int64_t right = <int64_t>(image.width - 1) << 16
    cdef int64_t bottom = <int64_t>(image.height - 1) << 16
    cdef int32_t row
    for row in range(rows):
        for _ in range(fine):
            inside_x, inside_y = min(max(at_x, 0), right), min(max(at_y, 0), bottom)
            if fine == 1:
                levels[row] += blended(&image, inside_x, inside_y)
            else:
                levels[row] += grey_at(
                    &image,
                    image.origin
                    + ((inside_y + 32768) >> 16) * image.row_stride
                    + ((inside_x + 32768) >> 16) * image.pixel_stride,
                ) << 8
            at_x += step_x
            at_y += step_y


cdef inline void sample_strip(
    const Image *image,
    const float *ribs,  # (rib_count, 4) x and y of the centre, then the vector from top to bottom
    int32_t rib_count,
    uint8_t *strip,  # out (height, width); the ribs are evenly spaced along it
    int32_t height,
    int32_t width,
    int32_t finest,  # samples along each side of a strip pixel, at most
) noexcept nogil:
    cdef int32_t row, column, part, piece, fine
    cdef int32_t levels[MOST_ROWS]
    cdef const float *rib
    cdef float at, x, y, down_x, down_y, step_x, step_y, along, across, share
    cdef float pieces_a_column = <float>(rib_count - 1) / width
    for column in range(width):
        at = (column + <float>0.5) * pieces_a_column
        piece = min(<int32_t>at, rib_count - 2)
        at -= piece
        rib = ribs + 4 * piece
        x, y = rib[0] + at * (rib[4] - rib[0]), rib[1] + at * (rib[5] - rib[1])
        down_x = (rib[2] + at * (rib[6] - rib[2])) / height
        down_y = (rib[3] + at * (rib[7] - rib[3])) / height
        step_x, step_y = (rib[4] - rib[0]) * pieces_a_column, (rib[5] - rib[1]) * pieces_a_column
        # Large text is averaged over a grid of samples, against aliasing.
        fine = <int32_t>min(
            max(sqrtf(down_x * down_x + down_y * down_y) + <float>0.55, <float>1), <float>finest
        )
        across = <float>0.5 / fine - <float>0.5 * height
        memset(levels, 0, height * sizeof(int32_t))
        for part in range(fine):
            along = (part + <float>0.5) / fine - <float>0.5
            add_column(
                image[0],
                x + across * down_x + along * step_x,
                y + across * down_y + along * step_y,
                down_x / fine, down_y / fine, height, fine, levels,
            )
        share = <float>1 / (256 * fine * fine)
        for row in range(height):
            strip[<Py_ssize_t>row * width + column] = <uint8_t>(levels[row] * share + <float>0.5)


cdef inline void normalize_strip(
    const uint8_t *strip,
    Py_ssize_t height,
    Py_ssize_t width,
    Py_ssize_t margin,
    uint8_t *out,  # out (height, out_width), neutral beside the strip
    Py_ssize_t out_width,
) noexcept nogil:
    """Move the mean to 128 and the standard deviation to about 40."""
    cdef int64_t level_sum = 0, square_sum = 0
    cdef Py_ssize_t index, row, count = height * width
    cdef uint8_t table[256]
    for index in range(count):
        level_sum += strip[index]
        square_sum += strip[index] * strip[index]
    cdef double mean = <double>level_sum / count
    cdef double gain = 40 / (sqrt(max(<double>square_sum / count - mean * mean, 0.0)) + 2)
    for index in range(256):
        table[index] = <uint8_t>min(max((index - mean) * gain + 128.5, 0.0), 255.0)
    memset(out, 128, height * out_width)
    for row in range(height):
        for index in range(width):
            out[row * out_width + margin + index] = table[strip[row * width + index]]


cdef inline uint8_t to_byte(int32_t level) noexcept nogil:
    return min(max(level, 0), 255)


cdef inline int32_t averaged(
    const Image *image, int64_t x, int64_t y, int64_t reach_x, int64_t reach_y
) noexcept nogil:
    """One blended sample, or with a reach, the mean of four around the place."""
    cdef int64_t right = <int64_t>(image.width - 1) << 16
    cdef int64_t bottom = <int64_t>(image.height - 1) << 16
    cdef int64_t x0 = min(max(x - reach_x, 0), right), y0 = min(max(y - reach_y, 0), bottom)
    if not reach_x:
        return (blended(image, x0, y0) + 128) >> 8
    cdef int64_t x1 = min(max(x + reach_x, 0), right), y1 = min(max(y + reach_y, 0), bottom)
    return (
        blended(image, x0, y0) + blended(image, x1, y0)
        + blended(image, x0, y1) + blended(image, x1, y1) + 512
    ) >> 10


cdef inline void resize_plane(
    Image image, uint8_t *out, int32_t width, int32_t height, Py_ssize_t step, Py_ssize_t row_step
) noexcept nogil:
    """The cost follows the result's size, not the source's."""
    cdef int64_t dx = (<int64_t>image.width << 16) // width
    cdef int64_t dy = (<int64_t>image.height << 16) // height
    cdef bint coarse = dx > 144179  # 2.2 pixels
    cdef int64_t reach_x = dx // 4 * coarse, reach_y = dy // 4 * coarse
    cdef int32_t row, column
    for row in range(height):
        for column in range(width):
            out[row * row_step + column * step] = averaged(
                &image, column * dx + dx // 2 - 32768, row * dy + dy // 2 - 32768, reach_x, reach_y
            )


cdef inline void resize_yuv(
    const Image *planes,  # Y, U and V, of any sizes; U and V of the same
    uint8_t *out,  # out (height, width, 3) BGR
    int32_t width,
    int32_t height,
    Py_ssize_t row_step,
) noexcept nogil:
    """Colour comes from the nearest sample: the detector needs it only roughly."""
    cdef Image blue = planes[1], red = planes[2]
    cdef int64_t dx = (<int64_t>blue.width << 16) // width
    cdef int64_t dy = (<int64_t>blue.height << 16) // height
    cdef Py_ssize_t x, y
    cdef int32_t row, column, luma, u, v
    cdef uint8_t *pixel
    resize_plane(planes[0], out, width, height, 3, row_step)
    for row in range(height):
        y, pixel = (row * dy + dy // 2) >> 16, out + row * row_step
        for column in range(width):
            x, luma = (column * dx + dx // 2) >> 16, pixel[0]
            u = blue.origin[y * blue.row_stride + x * blue.pixel_stride] - 128
            v = red.origin[y * red.row_stride + x * red.pixel_stride] - 128
            pixel[0] = to_byte(luma + ((454 * u + 128) >> 8))
            pixel[1] = to_byte(luma - ((88 * u + 183 * v + 128) >> 8))
            pixel[2] = to_byte(luma + ((359 * v + 128) >> 8))
            pixel += 3
