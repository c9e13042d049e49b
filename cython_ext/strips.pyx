"""Python's way into the sampling of strips."""

from libc.math cimport isfinite
from libc.stdint cimport uint8_t

from sampling cimport MOST_ROWS, Image, normalize_strip, resize_yuv, sample_strip

import numpy as np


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


def inked(const uint8_t[:, :] grey not None, double blank, double length):
    """From 0 to `length`: where the rows with a `blank` share of the most contrast start and end."""
    cdef Py_ssize_t row, column, first = 0, end = grey.shape[0]
    cdef uint8_t low, high, strongest = 0
    if not grey.shape[0] or not grey.shape[1] or not blank <= 1:
        raise ValueError("expected some pixels, and a share")
    cdef uint8_t[::1] contrasts = bytearray(grey.shape[0])
    for row in range(grey.shape[0]):
        low, high = 255, 0
        for column in range(grey.shape[1]):
            low, high = min(low, grey[row, column]), max(high, grey[row, column])
        contrasts[row] = high - low
        strongest = max(strongest, contrasts[row])
    while contrasts[first] < blank * strongest:
        first += 1
    while contrasts[end - 1] < blank * strongest:
        end -= 1
    return first * length / grey.shape[0], end * length / grey.shape[0]
