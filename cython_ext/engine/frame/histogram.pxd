"""Quantiles of grey levels."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.frame.view cimport Plane, pixel_at


cdef enum:
    BLOCKS = 16
    BLOCK_LEVELS = 16


cdef struct Histogram:
    int32_t counts[256]
    int32_t blocks[BLOCKS]  # their sums, so that a quantile is found in few steps
    int32_t total


cdef inline void count_levels(Histogram *histogram, Plane grey, int32_t step) noexcept nogil:
    """Of every `step`th row and column."""
    cdef int32_t row, column, columns = (grey.width + step - 1) // step
    cdef int32_t rows = (grey.height + step - 1) // step
    memset(histogram, 0, sizeof(Histogram))
    histogram.total = rows * columns
    for row in range(rows):
        for column in range(columns):
            histogram.counts[pixel_at(&grey, step * column, step * row)[0]] += 1
    for row in range(BLOCKS):
        for column in range(BLOCK_LEVELS):
            histogram.blocks[row] += histogram.counts[row * BLOCK_LEVELS + column]


cdef inline int32_t nth_level(const Histogram *histogram, int32_t nth) noexcept nogil:
    """From 0, in ascending order."""
    cdef int32_t level = 0
    while nth >= histogram.blocks[level // BLOCK_LEVELS]:
        nth, level = nth - histogram.blocks[level // BLOCK_LEVELS], level + BLOCK_LEVELS
    while nth >= histogram.counts[level]:
        nth, level = nth - histogram.counts[level], level + 1
    return level
