"""PhotoOCR's HOG features of the glyph in a segment of a strip."""

from libc.math cimport M_PI, fabsf, sqrtf
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from engine.frame.view cimport Box, Plane
from engine.rectify.sample cimport STRIP_HEIGHT
from engine.lattice.edges cimport edges_between

import numpy as np


cdef enum:
    SQUARE = 21  # side of the patch that the second descriptor is taken from
    SIGNED = 5 * 5 * 5
    UNSIGNED = 7 * 7 * 6
    FEATURES = SIGNED + UNSIGNED + 3


cdef inline float turns(float dx, float dy) noexcept nogil:
    """The direction from 0 to 1, within a thousandth, at a fraction of atan2's cost."""
    cdef float ratio = min(fabsf(dx), fabsf(dy)) / (max(fabsf(dx), fabsf(dy)) + <float>1e-9)
    cdef float angle = ratio * (<float>(M_PI / 4) + <float>0.273 * (1 - ratio)) / <float>(2 * M_PI)
    if fabsf(dy) > fabsf(dx):
        angle = <float>0.25 - angle
    if dx < 0:
        angle = <float>0.5 - angle
    return 1 - angle if dy < 0 else angle


cdef inline void vote(
    float *cells, int32_t grid, int32_t bins, float x, float y, float bin, float weight
) noexcept nogil:
    """Share a gradient among its two nearest bins and four nearest cells. x and y are 0 to 1."""
    x = min(max(x * grid - <float>0.5, <float>0), grid - <float>1.001)
    y = min(max(y * grid - <float>0.5, <float>0), grid - <float>1.001)
    cdef int32_t column = <int32_t>x, row = <int32_t>y, low = <int32_t>bin, corner
    x, y, bin = x - column, y - row, bin - low
    low %= bins
    cdef int32_t high = low + 1 if low + 1 < bins else 0
    cdef float share
    cdef float *cell
    for corner in range(4):
        share = weight * (x if corner & 1 else 1 - x) * (y if corner & 2 else 1 - y)
        cell = cells + ((row + (corner >> 1)) * grid + column + (corner & 1)) * bins
        cell[low] += share * (1 - bin)
        cell[high] += share * bin


cdef void rescale(float *values, int32_t count, float floor) noexcept nogil:
    """Square roots of the shares, which tames the strongest edges. A blank stays near zero."""
    cdef int32_t index
    for index in range(count):
        floor += values[index]
    for index in range(count):
        values[index] = sqrtf(values[index] * count / floor)


cdef void describe(
    const uint8_t *strip, int32_t width, int32_t left, int32_t right, float *features
) noexcept nogil:
    cdef float square[(SQUARE + 2) * (SQUARE + 2)]
    cdef int32_t x, y, column, row
    cdef float dx, dy, fx, fy
    cdef const uint8_t *at
    cdef const float *cell
    cdef Plane plane = Plane(<uint8_t *>strip, width, 1, 0, width, STRIP_HEIGHT)
    cdef Box glyph = edges_between(&plane, left, right)
    cdef int32_t top = max(glyph.top - 2, 0), tall = min(
        glyph.bottom + 2, <int32_t>STRIP_HEIGHT
    ) - top
    cdef int32_t first = max(left - 1, 0), wide = min(right + 1, width) - first
    memset(features, 0, FEATURES * sizeof(float))
    for y in range(top, top + tall):
        for x in range(first, first + wide):
            at = strip + <Py_ssize_t>y * width + x
            dx = at[1 if x + 1 < width else 0] - at[-1 if x else 0]
            dy = at[width if y + 1 < STRIP_HEIGHT else 0] - at[-width if y else 0]
            fx, fy = (x - first + <float>0.5) / wide, (y - top + <float>0.5) / tall
            vote(features, 5, 5, fx, fy, 5 * turns(dx, dy), sqrtf(dx * dx + dy * dy))
    rescale(features, SIGNED, 6 * wide * tall)

    for y in range(SQUARE + 2):
        fy = min(
            max(top + (y - <float>0.5) * tall / SQUARE - <float>0.5, <float>0),
            STRIP_HEIGHT - <float>1.001
        )
        row = <int32_t>fy
        fy -= row
        for x in range(SQUARE + 2):
            fx = max(first + (x - <float>0.5) * wide / SQUARE - <float>0.5, <float>0)
            column = min(<int32_t>fx, width - 2)
            fx = min(fx - column, <float>1)
            at = strip + <Py_ssize_t>row * width + column
            square[y * (SQUARE + 2) + x] = (
                (at[0] * (1 - fx) + at[1] * fx) * (1 - fy)
                + (at[width] * (1 - fx) + at[width + 1] * fx) * fy
            )
    for y in range(SQUARE):
        for x in range(SQUARE):
            cell = &square[(y + 1) * (SQUARE + 2) + x + 1]
            dx, dy = cell[1] - (cell - 1)[0], cell[SQUARE + 2] - (cell - SQUARE - 2)[0]
            fx, fy = (x + <float>0.5) / SQUARE, (y + <float>0.5) / SQUARE
            vote(features + SIGNED, 7, 6, fx, fy, 12 * turns(dx, dy), sqrtf(dx * dx + dy * dy))
    rescale(features + SIGNED, UNSIGNED, 6 * SQUARE * SQUARE)
    features[FEATURES - 3] = min(<float>2 * (right - left) / tall, <float>4)
    features[FEATURES - 2] = <float>4 * glyph.top / STRIP_HEIGHT
    features[FEATURES - 1] = <float>4 * glyph.bottom / STRIP_HEIGHT


cdef check(const uint8_t[:, ::1] strip, const int32_t[:, ::1] sides):
    cdef Py_ssize_t index
    if strip.shape[0] != STRIP_HEIGHT or not 2 <= strip.shape[1] <= 2**20 or sides.shape[1] != 2:
        raise ValueError("expected a strip 32 pixels high, and the left and right of each segment")
    for index in range(sides.shape[0]):
        if not 0 <= sides[index, 0] < sides[index, 1] <= strip.shape[1]:
            raise ValueError("a segment is empty, or lies outside the strip")


def hog_features(const uint8_t[:, ::1] strip not None, const int32_t[:, ::1] sides not None):
    """(segments, 422): 5x5x5 signed bins, 7x7x6 unsigned on a square, aspect, top and bottom."""
    check(strip, sides)
    array = np.empty((sides.shape[0], FEATURES), np.float32)
    cdef float[:, ::1] features = array
    cdef Py_ssize_t index
    with nogil:
        for index in range(sides.shape[0]):
            describe(
                &strip[0, 0], strip.shape[1], sides[index, 0], sides[index, 1], &features[index, 0]
            )
    return array
