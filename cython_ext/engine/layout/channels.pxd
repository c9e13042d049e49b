"""Find the white space that runs down a region between its phrases."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t
from libc.stdlib cimport qsort

from engine.layout.page cimport MOST_BINS, Box, Channel, Page, Region
from engine.support.ranking cimport Key, compare_keys


cdef extern from *:
    const double BIN_WIDTH "0.125"  # text heights
    const double SHORTEST_CHANNEL "2.8"  # text heights: two rows between those that end it


cdef struct Sweep:
    # Down a region. Each of the page's bins holds the y at which text last covered it.
    double left, bin_width, shortest
    double top  # the y of a bin that nothing has covered
    int32_t bins  # numbered from 1; one more at each end stands for the margin
    int32_t found


cdef inline int32_t find_channels(Page *page, Region region, double height) noexcept nogil:
    """Write each channel that no taller one runs along, the tallest first, and count them."""
    cdef int32_t at
    cdef const Box *box
    cdef Sweep sweep = begin_sweep(page, region, height)
    for at in range(region.count):
        box = &region.phrases[at].box
        if region.phrases[at].solid:
            cover(page, &sweep, bin_at(&sweep, box.left), bin_at(&sweep, box.right), box.middle)
    cover(page, &sweep, 1, sweep.bins, region.phrases[region.count - 1].box.middle + 2 * height)
    rank_channels(page.channels, sweep.found)
    return sweep.found


cdef inline Sweep begin_sweep(Page *page, Region region, double height) noexcept nogil:
    cdef int32_t at
    cdef double left = INFINITY, right = -INFINITY
    for at in range(region.count):
        left = min(left, region.phrases[at].box.left)
        right = max(right, region.phrases[at].box.right)
    cdef Sweep sweep = Sweep(
        left, max(BIN_WIDTH * height, (right - left) / MOST_BINS), SHORTEST_CHANNEL * height,
        region.phrases[0].box.middle - 2 * height, 0, 0,
    )
    sweep.bins = bin_at(&sweep, right)
    for at in range(sweep.bins + 2):
        page.bins[at] = sweep.top
    return sweep


cdef inline int32_t bin_at(const Sweep *sweep, double x) noexcept nogil:
    return 1 + <int32_t>((x - sweep.left) / sweep.bin_width)


cdef inline void cover(
    Page *page, Sweep *sweep, int32_t first, int32_t last, double y
) noexcept nogil:
    """Text ends the white in some bins. Where that is taller than beside it, it is a channel."""
    cdef double *bins = page.bins
    cdef int32_t at, start = first
    cdef double x
    for at in range(first, last + 1):
        if at < last and bins[at + 1] == bins[at]:
            continue
        if bins[start - 1] > bins[at] < bins[at + 1] and y - bins[at] >= sweep.shortest:
            if sweep.found < page.capacity:
                x = sweep.left + sweep.bin_width * (start + at - 1) / 2
                page.channels[sweep.found] = Channel(Key(0, sweep.found), x, bins[at], y)
                sweep.found += 1
        start = at + 1
    for at in range(first, last + 1):
        bins[at] = y


cdef inline void rank_channels(Channel *channels, int32_t count) noexcept nogil:
    """Of equally tall ones the middle one comes first, which keeps the recursion shallow."""
    cdef int32_t at
    cdef double middle = 0, aside
    for at in range(count):
        middle += (channels[at].x + channels[at].top) / count
    for at in range(count):
        aside = fabs(channels[at].x + channels[at].top - middle)
        channels[at].rank.value = channels[at].top - channels[at].bottom + 1e-6 * aside
    qsort(channels, count, sizeof(Channel), compare_keys)
