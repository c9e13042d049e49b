"""Python's way into the sampling of strips."""

from libc.math cimport isfinite
from libc.stdint cimport int32_t, uint8_t

from sampling cimport MOST_ROWS, Image, grey_at, normalize_strip, resize_yuv, sample_strip
from scratch cimport scratch

import numpy as np


cdef Image image_of(const uint8_t[:, :, :] pixels) except *:
    if not (0 < pixels.shape[0] <= 2**20 and 0 < pixels.shape[1] <= 2**20):
        raise ValueError("each side of the image must be from 1 to 1,048,576 pixels")
    if pixels.shape[2] not in (1, 3):
        raise ValueError("expected grey or BGR pixels")
    return Image(
        &pixels[0, 0, 0], pixels.strides[0], pixels.strides[1],
        pixels.strides[2] if pixels.shape[2] == 3 else 0, pixels.shape[0], pixels.shape[1],
    )


def cut(
    const uint8_t[:, :, :] pixels not None,
    const float[:, ::1] ribs not None,
    int height,
    int width,
    int finest=4,
    float loosen=1,
):
    """Return the strip (height, width) of `pixels`, which are (rows, columns, 1) or BGR."""
    cdef Py_ssize_t index
    cdef Image image = image_of(pixels)
    if not 0 < height <= MOST_ROWS or width < 1 or not 1 <= finest <= 16:
        raise ValueError("expected a strip with an area")
    if not 2 <= ribs.shape[0] < 2**24 or ribs.shape[1] != 4:
        raise ValueError("expected at least two ribs of four numbers")
    storage = scratch(4 * ribs.shape[0] * sizeof(float))
    cdef float *loose = <float *><char *>storage
    for index in range(4 * ribs.shape[0]):
        loose[index] = ribs[index // 4, index % 4] * (loosen if index % 4 >= 2 else 1)
        if not isfinite(loose[index]) or abs(loose[index]) > 1e8:
            raise ValueError("a rib is not finite")
    array = np.empty((height, width), np.uint8)
    cdef uint8_t[:, ::1] strip = array
    with nogil:
        sample_strip(&image, loose, ribs.shape[0], &strip[0, 0], height, width, finest)
    return array


def normalize(const uint8_t[:, ::1] strip not None, int margin=0, int multiple=1):
    """Return the strip at the brightness and contrast that the networks are trained on.

    It gains a neutral `margin` at each end, and its width is made up to a `multiple`.
    """
    if not strip.shape[0] or not 0 < strip.shape[1] <= 2**20:
        raise ValueError("the strip is empty or too long")
    if not (0 <= margin <= 64 and 0 < multiple <= 64):
        raise ValueError("the margin or the multiple is out of range")
    cdef int width = (strip.shape[1] + multiple - 1) // multiple * multiple + 2 * margin
    array = np.empty((strip.shape[0], width), np.uint8)
    cdef uint8_t[:, ::1] out = array
    normalize_strip(&strip[0, 0], strip.shape[0], strip.shape[1], margin, &out[0, 0], width)
    return array


cdef Image plane_of(const uint8_t[:, :] plane) except *:
    if not (0 < plane.shape[0] <= 2**20 and 0 < plane.shape[1] <= 2**20):
        raise ValueError("each side of a plane must be from 1 to 1,048,576 pixels")
    return Image(&plane[0, 0], plane.strides[0], plane.strides[1], 0, plane.shape[0], plane.shape[1])


def yuv_to_bgr(y not None, u not None, v not None, int width, int height):
    """Resize and convert in one pass, from planes with any strides."""
    cdef Image planes[3]
    planes[0], planes[1], planes[2] = plane_of(y), plane_of(u), plane_of(v)
    if (planes[1].width, planes[1].height) != (planes[2].width, planes[2].height):
        raise ValueError("U and V must be of one size")
    if not (0 < width <= 2**20 and 0 < height <= 2**20):
        raise ValueError("each side of the result must be from 1 to 1,048,576 pixels")
    array = np.empty((height, width, 3), np.uint8)
    cdef uint8_t[:, :, ::1] out = array
    with nogil:
        resize_yuv(planes, &out[0, 0, 0], width, height, 3 * <Py_ssize_t>width)
    return array


def inked(const uint8_t[:, :, :] pixels not None, int rows, int columns, double blank):
    """Where the rows with a `blank` share of the most contrast start and end, on a grid."""
    cdef Image image = image_of(pixels)
    cdef Py_ssize_t row, column, first = 0, end = rows, x, step
    cdef int32_t grey, low, high, strongest = 0
    cdef const uint8_t *line
    if not (0 < rows <= image.height and 0 < columns <= image.width and blank <= 1):
        raise ValueError("expected a grid within the image, and a share")
    storage = scratch(rows)
    cdef uint8_t *contrasts = <uint8_t *><char *>storage
    step = (<Py_ssize_t>image.width << 8) // columns  # in 256ths of a pixel
    for row in range(rows):
        line = image.origin + (2 * row + 1) * image.height // (2 * rows) * image.row_stride
        low, high, x = 255, 0, step // 2
        for column in range(columns):
            grey = grey_at(&image, line + (x >> 8) * image.pixel_stride)
            low, high, x = min(low, grey), max(high, grey), x + step
        contrasts[row] = high - low
        strongest = max(strongest, high - low)
    while contrasts[first] < blank * strongest:
        first += 1
    while contrasts[end - 1] < blank * strongest:
        end -= 1
    return <double>first * image.height / rows, <double>end * image.height / rows
