"""A lattice as the decoders see it."""

from libc.math cimport INFINITY, expf, fabsf, log1pf
from libc.stdint cimport int32_t, uint8_t


cdef struct Lattice:
    const int32_t *spans  # (segments, 2), sorted by end
    const float *span_scores  # (segments,)
    const float *log_probs  # (segments, classes)
    int32_t cuts
    int32_t segments
    int32_t classes


cdef struct Print:  # where a lattice's segments lie
    const float *cuts  # (cuts,) x in the strip
    const float *ink_ends  # (segments,)
    const uint8_t *strip  # (32, width)
    int32_t width


cdef struct Readings:  # the best first
    const int32_t *labels  # of all their characters, end to end
    const int32_t *segments
    const int32_t *starts  # (count + 1,) into those
    const double *scores  # (count,)
    int32_t count


cdef inline Lattice checked_lattice(
    const int32_t[:, ::1] spans, const float[::1] span_scores, const float[:, ::1] log_probs,
    Py_ssize_t classes,
) except *:
    cdef Py_ssize_t index, count = spans.shape[0]
    cdef int32_t end = 0
    if not 0 < count < 2**24 or spans.shape[1] != 2 or span_scores.shape[0] != count:
        raise ValueError("a lattice needs segments, each with two cuts and a score")
    if log_probs.shape[0] != count or log_probs.shape[1] != classes:
        raise ValueError("a lattice needs a score for each segment and class")
    for index in range(count):
        if not 0 <= spans[index, 0] < spans[index, 1] < 2**24 or spans[index, 1] < end:
            raise ValueError("a lattice's spans must run forward, sorted by their ends")
        end = spans[index, 1]
    return Lattice(&spans[0, 0], &span_scores[0], &log_probs[0, 0], end + 1, count, classes)


cdef inline float log_add(float a, float b) noexcept nogil:
    return max(a, b) + log1pf(expf(-fabsf(a - b)))


cdef inline float peak_of(const float *row, int32_t count) noexcept nogil:
    """In lanes, which compilers turn into vector instructions."""
    cdef float lanes[8]
    cdef float peak = -INFINITY
    cdef int32_t block, lane
    for lane in range(8):
        lanes[lane] = -INFINITY
    for block in range(count // 8):
        for lane in range(8):
            lanes[lane] = max(lanes[lane], row[8 * block + lane])
    for lane in range(8):
        peak = max(peak, lanes[lane])
    for lane in range(count - count % 8, count):
        peak = max(peak, row[lane])
    return peak


cdef inline float look_ahead(
    const Lattice *lattice,
    float *from_start,  # out (cuts,)
    float *to_end,  # out (cuts,)
    float *peaks,  # out (segments,) with the best class
) noexcept nogil:
    """Fill in the best scores by sight to and from each cut, and return the best of all."""
    cdef int32_t index, start, end
    cdef float peak
    for index in range(lattice.cuts):
        from_start[index] = to_end[index] = -INFINITY
    from_start[0] = to_end[lattice.cuts - 1] = 0
    for index in range(lattice.segments):
        peak = peak_of(lattice.log_probs + <Py_ssize_t>index * lattice.classes, lattice.classes)
        peaks[index] = peak = peak + lattice.span_scores[index]
        start, end = lattice.spans[2 * index], lattice.spans[2 * index + 1]
        from_start[end] = max(from_start[end], from_start[start] + peak)
    for index in range(lattice.segments - 1, -1, -1):
        start, end = lattice.spans[2 * index], lattice.spans[2 * index + 1]
        to_end[start] = max(to_end[start], to_end[end] + peaks[index])
    return to_end[0]
