"""How much of a lattice's probability speaks against each character of a reading.

Ways to cut that differ by a column spell the same text, so they count for it and not against it.
"""

from libc.math cimport expf, fabsf
from libc.stdint cimport int32_t
from libc.string cimport memset

from lattice cimport Lattice, Print, Readings, log_add
from prior cimport NOISE, SPACE


cdef struct Kinship:
    const int32_t *folds  # (classes,) equal for the two cases of a letter
    const int32_t *lookalikes  # (lookalike_count, 2) a class, and a group that it is in
    int32_t lookalike_count


cdef struct Doubt:  # each from 0 to 1
    float exact  # that the character is not there, is another, or has an unread one beside it
    float loose  # the same, if look-alikes count as one


cdef struct Tally:  # expected numbers of characters at one place
    float all
    float same
    float alike


cdef inline void sum_cuts(const Lattice *lattice, float *before, float *after) noexcept nogil:
    """Log odds of all ways to and from each cut. A segment's classes add up to 1."""
    cdef int32_t index, start, end
    for index in range(lattice.cuts):
        before[index] = after[index] = -1e30
    before[0] = after[lattice.cuts - 1] = 0
    for index in range(lattice.segments):
        start, end = lattice.spans[2 * index], lattice.spans[2 * index + 1]
        before[end] = log_add(before[end], before[start] + lattice.span_scores[index])
    for index in range(lattice.segments - 1, -1, -1):
        start, end = lattice.spans[2 * index], lattice.spans[2 * index + 1]
        after[start] = log_add(after[start], after[end] + lattice.span_scores[index])


cdef inline float start_of(
    const Lattice *lattice, const Print *printed, int32_t segment
) noexcept nogil:
    return printed.cuts[lattice.spans[2 * segment]]


cdef inline int32_t nearest_character(
    const Lattice *lattice, const Print *printed, const Readings *readings, float x
) noexcept nogil:
    cdef int32_t middle, low = 0, high = readings.starts[1] - 1
    while low < high:
        middle = (low + high) // 2
        if 2 * x > (
            start_of(lattice, printed, readings.segments[middle])
            + start_of(lattice, printed, readings.segments[middle + 1])
        ):
            low = middle + 1
        else:
            high = middle
    return low


cdef inline void count_segment(
    const Kinship *kinship, const float *log_probs, int32_t classes, int32_t label, float chance,
    Tally *tally,
) noexcept nogil:
    cdef int32_t other, index, group = -1
    cdef float same = 0, alike = 0
    for other in range(classes):
        if kinship.folds[other] == kinship.folds[label]:
            same += expf(log_probs[other])
    for index in range(kinship.lookalike_count):
        if kinship.lookalikes[2 * index] == label:
            group = kinship.lookalikes[2 * index + 1]
    for index in range(kinship.lookalike_count):
        if kinship.lookalikes[2 * index + 1] == group:
            alike += expf(log_probs[kinship.lookalikes[2 * index]])
    tally.all += chance * (1 - expf(log_probs[<int>NOISE]))
    tally.same += chance * min(same, <float>1)
    tally.alike += chance * min(max(alike, same), <float>1)


cdef inline float shortfall(float agreeing, float all) noexcept nogil:
    cdef float doubt = max(fabsf(1 - agreeing), all - agreeing)
    return doubt if doubt < 1 else 1


cdef inline void doubt_characters(
    const Kinship *kinship,
    const Lattice *lattice,
    const Print *printed,
    const Readings *readings,  # the first has some characters
    float *sides,  # scratch (2 * cuts,)
    Tally *tallies,  # scratch (characters,)
    Doubt *doubts,  # out (characters,)
) noexcept nogil:
    cdef int32_t index, at, length = readings.starts[1]
    cdef float *after = sides + lattice.cuts
    cdef const float *log_probs
    cdef float chance, x
    sum_cuts(lattice, sides, after)
    memset(tallies, 0, length * sizeof(Tally))
    for index in range(lattice.segments):
        chance = expf(
            sides[lattice.spans[2 * index]] + lattice.span_scores[index]
            + after[lattice.spans[2 * index + 1]] - after[0]
        )
        if not chance > 1e-3:
            continue
        x = start_of(lattice, printed, index)
        at = nearest_character(lattice, printed, readings, x)
        log_probs = lattice.log_probs + <Py_ssize_t>index * lattice.classes
        count_segment(kinship, log_probs, lattice.classes, readings.labels[at], chance, tallies + at)
        if at == 0 or at == length - 1:  # a space beyond the line's end changes nothing
            tallies[at].all -= chance * expf(log_probs[<int>SPACE])
    for at in range(length):
        doubts[at].exact = shortfall(tallies[at].same, tallies[at].all)
        doubts[at].loose = shortfall(tallies[at].alike, tallies[at].all)
