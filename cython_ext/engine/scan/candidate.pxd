"""A text that fits a kind's format, at some place in a row."""

from libc.stdint cimport int32_t, uint64_t

from engine.scan.wanted cimport LONGEST_VALUE
from engine.support.arena cimport Arena, with_room
from engine.support.geometry cimport Quad


cdef extern from *:
    const double NEGLIGIBLE_SHARE "1e-4"  # probability


cdef struct Span:  # along a row
    double left, right


cdef struct Candidate:
    char text[LONGEST_VALUE + 4]  # with room to write a character before it proves too long
    int32_t kind
    double probability
    Span span
    uint64_t gaps  # as in `Printing`
    Quad quad
    bint valid  # no check and no neighbour speaks against it
    bint clipped


cdef struct Candidates:
    Candidate *items
    int32_t count


cdef inline Candidate *add_candidate(
    Arena *arena, Candidates *candidates, const Candidate *candidate
) noexcept nogil:
    candidates.items = <Candidate *>with_room(
        arena, candidates.items, candidates.count, sizeof(Candidate)
    )
    candidates.items[candidates.count] = candidate[0]
    candidates.count += 1
    return candidates.items + candidates.count - 1


cdef inline double shared_part(Span a, Span b) noexcept nogil:
    """Of the shorter one. It is not over 0 if they lie apart."""
    cdef double shorter = min(a.right - a.left, b.right - b.left)
    return (min(a.right, b.right) - max(a.left, b.left)) / max(shorter, 1e-9)


cdef inline bint in_one_place(Span a, Span b) noexcept nogil:
    return shared_part(a, b) > 0.5


cdef inline Candidates given_the_format(
    Arena *arena, Candidates candidates, double misfit_odds
) noexcept nogil:
    """Those that matter, once the texts that do not fit the format count for less."""
    cdef Candidates kept = Candidates(NULL, 0)
    cdef double fitting, probability
    cdef int32_t at, other
    for at in range(candidates.count):
        fitting = 0
        for other in range(candidates.count):
            if in_one_place(candidates.items[at].span, candidates.items[other].span):
                fitting = min(fitting + candidates.items[other].probability, 1.0)
        probability = candidates.items[at].probability / (fitting + misfit_odds * (1 - fitting))
        if probability > NEGLIGIBLE_SHARE:
            add_candidate(arena, &kept, candidates.items + at).probability = min(probability, 1.0)
    return kept
