"""Scores of the paths through a lattice, to and from each cut."""

from libc.math cimport INFINITY, expf, logf
from libc.stdint cimport int32_t

from engine.lattice.lattice cimport Lattice, Segment, log_add
from engine.support.arena cimport Arena, allocate


cdef extern from *:
    const float IMPOSSIBLE "(-1e30f)"  # in place of minus infinity, which sums would turn into NaN


cdef struct Paths:
    float *before  # each cut, from the start
    float *after  # each cut, to the end; the first is the score of the whole


cdef inline Paths best_paths(Arena *arena, const Lattice *lattice) noexcept nogil:
    """By the visual score, with each segment's best class."""
    cdef Paths paths = no_paths(arena, lattice, -INFINITY)
    cdef const Segment *segment
    cdef int32_t at
    for at in range(lattice.count):
        segment = lattice.segments + at
        paths.before[segment.end] = max(
            paths.before[segment.end], paths.before[segment.start] + (segment.peak + segment.score)
        )
    for at in range(lattice.count - 1, -1, -1):
        segment = lattice.segments + at
        paths.after[segment.start] = max(
            paths.after[segment.start], paths.after[segment.end] + (segment.peak + segment.score)
        )
    return paths


cdef inline Paths summed_paths(
    Arena *arena, const Lattice *lattice, bint normalized
) noexcept nogil:
    """The log of the odds of all ways. If `normalized`, each segment's classes count as 1."""
    cdef Paths paths = no_paths(arena, lattice, IMPOSSIBLE)
    cdef float *masses = <float *>allocate(arena, lattice.count, sizeof(float))
    cdef const Segment *segment
    cdef int32_t at
    for at in range(lattice.count):
        segment = lattice.segments + at
        masses[at] = segment.score + (0 if normalized else log_mass(segment, lattice.classes))
        paths.before[segment.end] = log_add(
            paths.before[segment.end], paths.before[segment.start] + masses[at]
        )
    for at in range(lattice.count - 1, -1, -1):
        segment = lattice.segments + at
        paths.after[segment.start] = log_add(
            paths.after[segment.start], paths.after[segment.end] + masses[at]
        )
    return paths


cdef inline float context_score(const Paths *paths, const Segment *segment) noexcept nogil:
    """With a class's log probability: its log posterior, or how far its best path lies behind."""
    return paths.before[segment.start] + segment.score + paths.after[segment.end] - paths.after[0]


cdef inline Paths no_paths(Arena *arena, const Lattice *lattice, float unreached) noexcept nogil:
    cdef float *scores = <float *>allocate(arena, 2 * lattice.cut_count, sizeof(float))
    cdef int32_t at
    for at in range(2 * lattice.cut_count):
        scores[at] = unreached
    scores[0] = scores[2 * lattice.cut_count - 1] = 0
    return Paths(scores, scores + lattice.cut_count)


cdef inline float log_mass(const Segment *segment, int32_t classes) noexcept nogil:
    cdef float total = 1e-30, peak = max(segment.peak, IMPOSSIBLE)
    cdef int32_t label
    for label in range(classes):
        total += expf(segment.log_probs[label] - peak)
    return peak + logf(total)
