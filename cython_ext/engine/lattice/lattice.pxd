"""The seam between scorers and decoders: every way to cut one strip into characters."""

from libc.math cimport INFINITY, expf, fabsf, log1pf
from libc.stdint cimport int32_t

from engine.frame.view cimport Plane
from engine.support.arena cimport Arena, allocate, copy_of


cdef struct Segment:
    int32_t start, end  # cuts
    float score  # the log odds of cutting just so
    float ink_end  # x where the glyph ends and the gap begins
    const float *log_probs  # of each class; noise spells nothing
    float peak  # the largest of those


cdef struct Lattice:  # a path runs from its first cut to its last
    float *cuts  # x in the strip, ascending
    Segment *segments  # sorted by their ends
    int32_t cut_count, count, classes
    Plane strip
    float *foreign  # for each column, the logit of text that is not ours; may be NULL
    int32_t columns
    bint quick  # made by a bundle's quick recognizer


cdef inline float left_of(const Lattice *lattice, int32_t segment) noexcept nogil:
    return lattice.cuts[lattice.segments[segment].start]


cdef inline void set_classes(
    Segment *segment, const float *log_probs, int32_t classes
) noexcept nogil:
    segment.log_probs, segment.peak = log_probs, peak_of(log_probs, classes)


cdef inline Lattice editable(Arena *arena, const Lattice *lattice) noexcept nogil:
    """A copy whose segments can be given other classes."""
    cdef Lattice copy = lattice[0]
    copy.segments = <Segment *>copy_of(arena, lattice.segments, lattice.count, sizeof(Segment))
    return copy


cdef inline float *only_noise(Arena *arena, int32_t classes) noexcept nogil:
    cdef float *log_probs = <float *>allocate(arena, classes, sizeof(float))
    cdef int32_t label
    for label in range(classes):
        log_probs[label] = -INFINITY if label else 0
    return log_probs


cdef inline Lattice between_cuts(
    Arena *arena, const Lattice *lattice, int32_t first, int32_t last,
    int32_t *sources,  # out, unless NULL: where each of its segments was
) noexcept nogil:
    cdef Lattice part = editable(arena, lattice)
    cdef Segment segment
    cdef int32_t at
    part.cuts, part.cut_count, part.count = lattice.cuts + first, last - first + 1, 0
    for at in range(lattice.count):
        segment = lattice.segments[at]
        if first <= segment.start and segment.end <= last:
            segment.start, segment.end = segment.start - first, segment.end - first
            if sources:
                sources[part.count] = at
            part.segments[part.count] = segment
            part.count += 1
    return part


cdef inline float log_add(float a, float b) noexcept nogil:
    return max(a, b) + log_one_plus(expf(-fabsf(a - b)))


cdef inline float log_one_plus(float x) noexcept nogil:
    """Most odds are so small that three terms of the series fill a float, and log1pf is slow."""
    if fabsf(x) < <float>0.005:
        return x * (1 - x * (<float>0.5 - x * <float>(1.0 / 3)))
    return log1pf(x)


cdef inline float peak_of(const float *row, int32_t count) noexcept nogil:
    """In lanes, which compilers turn into vector instructions."""
    cdef float lanes[16]
    cdef float peak = -INFINITY
    cdef int32_t block, lane
    for lane in range(16):
        lanes[lane] = -INFINITY
    for block in range(count // 16):
        for lane in range(16):
            lanes[lane] = max(lanes[lane], row[16 * <size_t>block + lane])
    for lane in range(16):
        peak = max(peak, lanes[lane])
    for lane in range(count - count % 16, count):
        peak = max(peak, row[lane])
    return peak
