"""Sample a line of any shape into a straight grey strip, from pixels with any strides."""

from libc.math cimport hypotf, isfinite, sqrt
from libc.stdint cimport int32_t, int64_t, uint8_t

import numpy as np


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


cdef inline int32_t sample(const Image *image, float x, float y, bint smooth) noexcept nogil:
    """Grey at (x, y), times 256. Beyond the edge, the edge continues."""
    cdef int32_t fx = <int32_t>(min(max(x - <float>0.5, <float>0), image.width - 1) * 16)
    cdef int32_t fy = <int32_t>(min(max(y - <float>0.5, <float>0), image.height - 1) * 16)
    cdef const uint8_t *pixel = image.origin
    if not smooth:
        pixel += ((fy + 8) >> 4) * image.row_stride + ((fx + 8) >> 4) * image.pixel_stride
        return grey_at(image, pixel) << 8
    pixel += (fy >> 4) * image.row_stride + (fx >> 4) * image.pixel_stride
    fx &= 15
    fy &= 15
    cdef Py_ssize_t right = image.pixel_stride if fx else 0
    cdef const uint8_t *below = pixel + (image.row_stride if fy else 0)
    return (
        (grey_at(image, pixel) * (16 - fx) + grey_at(image, pixel + right) * fx) * (16 - fy)
        + (grey_at(image, below) * (16 - fx) + grey_at(image, below + right) * fx) * fy
    )


cdef void sample_strip(
    const Image *image,
    const float *ribs,  # (rib_count, 4) x and y of the centre, then the vector from top to bottom
    int32_t rib_count,
    uint8_t *strip,  # out (height, width); the ribs are evenly spaced along it
    int32_t height,
    int32_t width,
    int32_t finest,  # samples along each side of a strip pixel, at most
) noexcept nogil:
    cdef int32_t row, column, i, j, piece, fine, level
    cdef const float *rib
    cdef float at, x, y, down_x, down_y, step_x, step_y, along, across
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
        for row in range(height):
            level = 0
            for i in range(fine):
                across = row + (i + <float>0.5) / fine - <float>0.5 * height
                for j in range(fine):
                    along = (j + <float>0.5) / fine - <float>0.5
                    level += sample(
                        image,
                        x + across * down_x + along * step_x,
                        y + across * down_y + along * step_y,
                        fine < min(finest, 3),
                    )
            strip[<Py_ssize_t>row * width + column] = (level // (fine * fine) + 128) >> 8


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
    int finest=5,
):
    """Return the strip (height, width) of `pixels`, which are (rows, columns, 1) or BGR."""
    cdef Py_ssize_t index
    if not (0 < pixels.shape[0] <= 2**20 and 0 < pixels.shape[1] <= 2**20):
        raise ValueError("each side of the image must be from 1 to 1,048,576 pixels")
    if pixels.shape[2] not in (1, 3) or height < 1 or width < 1 or not 1 <= finest <= 16:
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
