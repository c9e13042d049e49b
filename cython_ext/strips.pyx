"""Sample a line of any shape into a straight grey strip, from pixels with any strides."""

from libc.math cimport hypotf, isfinite, sqrt
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset

import numpy as np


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


cdef void sample_strip(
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
        fine = <int32_t>min(max(hypotf(down_x, down_y) + <float>0.55, <float>1), <float>finest)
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


cdef void normalize_strip(const uint8_t *strip, Py_ssize_t count, uint8_t *out) noexcept nogil:
    """Move the mean to 128 and the standard deviation to about 40."""
    cdef int64_t level_sum = 0, square_sum = 0
    cdef Py_ssize_t index
    cdef uint8_t table[256]
    for index in range(count):
        level_sum += strip[index]
        square_sum += strip[index] * strip[index]
    cdef double mean = <double>level_sum / count
    cdef double gain = 40 / (sqrt(max(<double>square_sum / count - mean * mean, 0.0)) + 2)
    for index in range(256):
        table[index] = <uint8_t>min(max((index - mean) * gain + 128.5, 0.0), 255.0)
    for index in range(count):
        out[index] = table[strip[index]]


def cut(
    const uint8_t[:, :, :] pixels not None,
    const float[:, ::1] ribs not None,
    int height,
    int width,
    int finest=4,
):
    """Return the strip (height, width) of `pixels`, which are (rows, columns, 1) or BGR."""
    cdef Py_ssize_t index
    if not (0 < pixels.shape[0] <= 2**20 and 0 < pixels.shape[1] <= 2**20):
        raise ValueError("each side of the image must be from 1 to 1,048,576 pixels")
    if (
        pixels.shape[2] not in (1, 3)
        or not 0 < height <= MOST_ROWS
        or width < 1
        or not 1 <= finest <= 16
    ):
        raise ValueError("expected grey or BGR pixels, and a strip with an area")
    if not 2 <= ribs.shape[0] < 2**24 or ribs.shape[1] != 4:
        raise ValueError("expected at least two ribs of four numbers")
    for index in range(4 * ribs.shape[0]):
        if not isfinite(ribs[index // 4, index % 4]) or abs(ribs[index // 4, index % 4]) > 1e8:
            raise ValueError("a rib is not finite")
    cdef Image image = Image(
        &pixels[0, 0, 0], pixels.strides[0], pixels.strides[1],
        pixels.strides[2] if pixels.shape[2] == 3 else 0, pixels.shape[0], pixels.shape[1],
    )
    array = np.empty((height, width), np.uint8)
    cdef uint8_t[:, ::1] strip = array
    with nogil:
        sample_strip(&image, &ribs[0, 0], ribs.shape[0], &strip[0, 0], height, width, finest)
    return array


def normalize(const uint8_t[:, ::1] strip not None):
    """Return the strip at the brightness and contrast that the networks are trained on."""
    if not strip.shape[0] or not strip.shape[1]:
        raise ValueError("the strip is empty")
    array = np.empty((strip.shape[0], strip.shape[1]), np.uint8)
    cdef uint8_t[:, ::1] out = array
    normalize_strip(&strip[0, 0], strip.shape[0] * strip.shape[1], &out[0, 0])
    return array
