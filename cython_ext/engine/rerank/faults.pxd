"""How much of a lattice's probability speaks against each character of a reading.

Ways to cut that differ by a column spell the same text, so they count for it and not against it.
"""

from libc.math cimport expf, fabsf
from libc.stdint cimport int32_t

from engine.decode.reading cimport Reading
from engine.lattice.lattice cimport Lattice, left_of
from engine.lattice.paths cimport Paths, context_score, summed_paths
from engine.model.alphabet cimport NOISE, SPACE, Alphabet
from engine.support.arena cimport Arena, allocate, zeros


cdef struct Fault:  # chances
    float exact  # that the character is not there, is another, or has an unread one beside it
    float loose  # the same, if look-alikes count as one


cdef struct Tally:  # expected numbers of characters at one place
    float all, same, alike


cdef inline Fault *fault_chances(
    Arena *arena, const Alphabet *alphabet, const Lattice *lattice, const Reading *reading
) noexcept nogil:
    cdef int32_t index, at, length = reading.text.length
    cdef Paths paths = summed_paths(arena, lattice, True)
    cdef Tally *tallies = <Tally *>zeros(arena, length, sizeof(Tally))
    cdef Fault *faults = <Fault *>allocate(arena, length, sizeof(Fault))
    cdef const float *log_probs
    cdef float chance
    for index in range(lattice.count):
        chance = expf(context_score(&paths, lattice.segments + index))
        if chance > 1e-3:
            at = nearest_character(lattice, reading, middle_of(lattice, index))
            log_probs = lattice.segments[index].log_probs
            count_segment(alphabet, log_probs, reading.labels[at], chance, tallies + at)
            if at == 0 or at == length - 1:  # a space beyond the line's end changes nothing
                tallies[at].all -= chance * expf(log_probs[<int>SPACE])
    for at in range(length):
        faults[at] = Fault(
            shortfall(tallies[at].same, tallies[at].all),
            shortfall(tallies[at].alike, tallies[at].all)
        )
    return faults


cdef inline float middle_of(const Lattice *lattice, int32_t segment) noexcept nogil:
    """Of its first few columns. It wavers less than its start does."""
    cdef float left = left_of(lattice, segment)
    return (left + min(lattice.cuts[lattice.segments[segment].end], left + 16)) / 2


cdef inline int32_t nearest_character(
    const Lattice *lattice, const Reading *reading, float x
) noexcept nogil:
    cdef int32_t middle, low = 0, high = reading.text.length - 1
    while low < high:
        middle = (low + high) // 2
        if (
            2 * x > middle_of(lattice, reading.segments[middle])
            + middle_of(lattice, reading.segments[middle + 1])
        ):
            low = middle + 1
        else:
            high = middle
    return low


cdef inline void count_segment(
    const Alphabet *alphabet, const float *log_probs, int32_t label, float chance, Tally *tally
) noexcept nogil:
    cdef int32_t at, group = -1, other = alphabet.next_case[label]
    cdef float same = expf(log_probs[label]), alike = 0
    while other != label:
        same, other = same + expf(log_probs[other]), alphabet.next_case[other]
    for at in range(alphabet.lookalike_count):
        if alphabet.lookalikes[at].label == label:
            group = alphabet.lookalikes[at].group
    for at in range(alphabet.lookalike_count if group >= 0 else 0):
        if alphabet.lookalikes[at].group == group:
            alike += expf(log_probs[alphabet.lookalikes[at].label])
    tally.all += chance * (1 - expf(log_probs[<int>NOISE]))
    tally.same += chance * min(same, <float>1)
    tally.alike += chance * min(max(alike, same), <float>1)


cdef inline float shortfall(float agreeing, float all) noexcept nogil:
    cdef float doubt = max(fabsf(<float>1 - agreeing), all - agreeing)
    return doubt if doubt < 1 else 1
