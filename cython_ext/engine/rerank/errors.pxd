"""For each character of a reading, the probability that the lattice spells something else there.

It is given the characters before, and summed over every way to cut. So ways that differ by a column
count for the reading, and the probabilities of no error multiply to that of the whole text.
"""

from libc.math cimport expf
from libc.stdint cimport INT32_MAX, int32_t

from engine.decode.reading cimport Reading
from engine.lattice.lattice cimport Lattice, Segment
from engine.lattice.paths cimport Paths, summed_paths
from engine.model.alphabet cimport NOISE, SPACE, Alphabet
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.geometry cimport clamp


cdef extern from *:
    const float NEGLIGIBLE "1e-4f"


cdef struct Error:  # probabilities
    float exact  # that the character is not there, is another, or has an unread one before it
    float loose  # the same, if look-alikes count as one


cdef struct Step:  # a segment, as one of the ways on from its first cut
    const Segment *segment
    float prob  # of taking it
    Step *other


cdef struct Spread:  # where the text so far may have ended
    float *probs  # of each cut; 0 outside first to last
    int32_t first, last


cdef struct Match:  # probabilities that one character comes next
    float same, alike


cdef inline Error *find_errors(
    Arena *arena, const Alphabet *alphabet, const Lattice *lattice, const Reading *reading
) noexcept nogil:
    cdef int32_t at, cut, length = reading.text.length, end = lattice.cut_count - 1
    cdef Step **steps = steps_from_cuts(arena, lattice)
    cdef Spread before = Spread(<float *>zeros(arena, end + 1, sizeof(float)), INT32_MAX, 0)
    cdef Spread after = Spread(<float *>zeros(arena, end + 1, sizeof(float)), INT32_MAX, 0)
    cdef Error *errors = <Error *>allocate(arena, length, sizeof(Error))
    cdef Match match
    add_prob(&before, 0, 1)
    for at in range(length):
        pass_blanks(steps, &before, at == 0 or reading.labels[at - 1] == SPACE)
        match = spell(alphabet, steps, &before, reading.labels[at], &after)
        # The reading's own path goes on, however unlikely a constraint has made it.
        add_prob(&after, lattice.segments[reading.segments[at]].end, 10 * NEGLIGIBLE)
        for cut in range(after.first, after.last + 1):
            after.probs[cut] /= match.alike + 10 * NEGLIGIBLE
        errors[at] = Error(shortfall(match.same), shortfall(match.alike))
        before, after = after, before
    pass_blanks(steps, &before, True)
    errors[length - 1] = Error(
        shortfall(match.same * before.probs[end]), shortfall(match.alike * before.probs[end])
    )
    return errors


cdef inline Step **steps_from_cuts(Arena *arena, const Lattice *lattice) noexcept nogil:
    """For each cut, a list whose probabilities add up to 1."""
    cdef Paths paths = summed_paths(arena, lattice, True)
    cdef Step **lists = <Step **>zeros(arena, lattice.cut_count, sizeof(Step *))
    cdef Step *steps = <Step *>allocate(arena, lattice.count, sizeof(Step))
    cdef const Segment *segment
    cdef int32_t at
    for at in range(lattice.count):
        segment = lattice.segments + at
        steps[at] = Step(
            segment, expf(segment.score + paths.after[segment.end] - paths.after[segment.start]),
            lists[segment.start],
        )
        lists[segment.start] = steps + at
    return lists


cdef inline void pass_blanks(Step **steps, Spread *spread, bint spaces_too) noexcept nogil:
    """Also reach the cuts beyond segments that spell nothing."""
    cdef int32_t cut = spread.first
    cdef const Step *step
    cdef float blank
    while cut <= spread.last:
        step = steps[cut] if spread.probs[cut] > NEGLIGIBLE else NULL
        while step:
            blank = expf(step.segment.log_probs[<int>NOISE])
            if spaces_too:
                blank = min(blank + expf(step.segment.log_probs[<int>SPACE]), <float>1)
            add_prob(spread, step.segment.end, spread.probs[cut] * step.prob * blank)
            step = step.other
        cut += 1


cdef inline Match spell(
    const Alphabet *alphabet, Step **steps, Spread *before, int32_t label, Spread *after
) noexcept nogil:
    """Move the probabilities past one character, or its look-alikes. That empties `before`."""
    cdef int32_t at, cut, group = -1
    cdef Match own, total = Match(0, 0)
    cdef const Step *step
    cdef float prob
    for at in range(alphabet.lookalike_count):
        group = alphabet.lookalikes[at].group if alphabet.lookalikes[at].label == label else group
    for cut in range(before.first, before.last + 1):
        step = steps[cut] if before.probs[cut] > NEGLIGIBLE else NULL
        while step:
            prob = before.probs[cut] * step.prob
            own = match_of(alphabet, step.segment.log_probs, label, group)
            add_prob(after, step.segment.end, prob * own.alike)
            total = Match(total.same + prob * own.same, total.alike + prob * own.alike)
            step = step.other
        before.probs[cut] = 0
    before.first, before.last = INT32_MAX, 0
    return total


cdef inline Match match_of(
    const Alphabet *alphabet, const float *log_probs, int32_t label, int32_t group
) noexcept nogil:
    """In either case."""
    cdef int32_t at, other = alphabet.next_case[label]
    cdef float same = expf(log_probs[label]), alike = 0
    while other != label:
        same, other = same + expf(log_probs[other]), alphabet.next_case[other]
    for at in range(alphabet.lookalike_count if group >= 0 else 0):
        if alphabet.lookalikes[at].group == group:
            alike += expf(log_probs[alphabet.lookalikes[at].label])
    return Match(min(same, <float>1), min(max(alike, same), <float>1))


cdef inline void add_prob(Spread *spread, int32_t cut, float prob) noexcept nogil:
    spread.probs[cut] += prob
    spread.first, spread.last = min(spread.first, cut), max(spread.last, cut)


cdef inline float shortfall(float prob) noexcept nogil:
    return 1 - clamp(prob, 0, 1)
