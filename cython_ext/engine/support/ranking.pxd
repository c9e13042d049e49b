"""Sorting and quantiles. Ties go by index, so every C library gives the same order."""

from libc.stdint cimport int32_t
from libc.stdlib cimport qsort


cdef struct Key:
    double value  # never NaN
    int32_t index


cdef inline int compare_keys(const void *first, const void *second) noexcept nogil:
    cdef const Key *a = <const Key *>first
    cdef const Key *b = <const Key *>second
    if a.value != b.value:
        return -1 if a.value < b.value else 1
    return (a.index > b.index) - (a.index < b.index)


cdef inline void sort_keys(Key *keys, int32_t count) noexcept nogil:
    qsort(keys, count, sizeof(Key), compare_keys)


cdef inline int32_t count_below(const Key *sorted, int32_t count, double value) noexcept nogil:
    cdef int32_t middle, low = 0, high = count
    while low < high:
        middle = (low + high) // 2
        if sorted[middle].value < value:
            low = middle + 1
        else:
            high = middle
    return low


cdef inline double quantile(Key *keys, int32_t count, double share) noexcept nogil:
    """The value that a share of the keys lie below, or 0 if there are none. It sorts them."""
    sort_keys(keys, count)
    return keys[<int32_t>(share * (count - 1) + 0.5)].value if count else 0


cdef inline double weighted_median(Key *keys, int32_t count, const double *weights) noexcept nogil:
    """`weights` go by the keys' indices. It sorts the keys."""
    cdef int32_t at
    cdef double remaining = 0
    sort_keys(keys, count)
    for at in range(count):
        remaining += weights[keys[at].index] / 2
    for at in range(count):
        remaining -= weights[keys[at].index]
        if remaining <= 0:
            return keys[at].value
    return 0
