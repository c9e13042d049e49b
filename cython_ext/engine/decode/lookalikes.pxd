"""Glyphs that only context tells apart. A constraint is such context."""

from libc.math cimport expf, logf
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from engine.lattice.lattice cimport Lattice, editable, set_classes
from engine.model.alphabet cimport LOOKALIKE_GROUPS, MOST_LOOKALIKES, Alphabet, Lookalike
from engine.support.arena cimport Arena, copy_of


cdef inline Lattice with_shared_odds(
    Arena *arena, const Alphabet *alphabet, const Lattice *lattice, const uint8_t *allowed
) noexcept nogil:
    """Give each class part of its groups' odds, and the likeliest look-alike all of its group's.

    If the only constraint is that some classes are `allowed`, those keep their own odds, and
    share only what the others had.
    """
    cdef Lattice shared = editable(arena, lattice)
    cdef float *row
    cdef int32_t at
    for at in range(lattice.count):
        row = <float *>copy_of(
            arena, lattice.segments[at].log_probs, lattice.classes, sizeof(float)
        )
        share_odds(alphabet, lattice.segments[at].log_probs, allowed, row)
        set_classes(shared.segments + at, row, lattice.classes)
    return shared


cdef inline void share_odds(
    const Alphabet *alphabet, const float *log_probs, const uint8_t *allowed, float *shared
) noexcept nogil:
    cdef const Lookalike *members = &alphabet.lookalikes[0]
    cdef float totals[LOOKALIKE_GROUPS]
    cdef float shares[MOST_LOOKALIKES]
    cdef float odds, inherited, largest
    cdef int32_t at, other, label, best = members[0].label
    memset(totals, 0, sizeof(totals))
    for at in range(alphabet.lookalike_count):
        label = members[at].label
        if not allowed or not allowed[label]:
            totals[members[at].group] += expf(log_probs[label])
        best = label if log_probs[label] > log_probs[best] else best
    for at in range(alphabet.lookalike_count):
        shares[at] = totals[members[at].group] * expf(-members[at].cost)
    for at in range(alphabet.lookalike_count):
        label, inherited, largest = members[at].label, 0, 0
        for other in range(alphabet.lookalike_count):
            if members[other].label == label:
                inherited += shares[other]
                largest = max(largest, totals[members[other].group])
        odds = expf(log_probs[label])
        if allowed:
            odds = min(odds + (inherited if allowed[label] else 0), <float>1)
        else:
            odds = largest if label == best else max(odds, inherited)
        shared[label] = logf(min(odds, <float>1e30) + <float>1e-30)
