"""The evidence of several looks at one site, and the values that it makes sure.

Looks are averaged and not multiplied, so seeing the same doubt again does not lessen it.
"""

from libc.stdint cimport int32_t
from libc.string cimport strcmp, strstr

from engine.scan.candidate cimport (
    NEGLIGIBLE_SHARE, Candidate, Candidates, add_candidate, in_one_place, shared_part,
)
from engine.scan.kinds cimport kind_at
from engine.scan.twins cimport differ_by_twins
from engine.support.arena cimport Arena, allocate, with_room
from engine.support.ranking cimport Key, sort_keys


cdef extern from *:
    const double BEYOND_DOUBT "0.985"  # confidence, at which two looks are enough
    const double SIGHTED "0.05"  # probability, from which a look speaks for a value
    const double BLIND_LOOK "0.05"  # the weight of a look in which nothing fits
    const double TWIN_MISPRINT "0.2"  # the odds of a misprint in O and 0 or I and 1, against others


cdef enum:
    FEWEST_SIGHTINGS = 2


cdef struct Entry:
    Candidate candidate  # as it was last seen, but with its probability summed over the looks
    int32_t sightings
    bint current  # the last look was one of them


cdef struct Tally:  # all zeros at first
    Entry *entries
    int32_t count
    double weight  # of all the looks


cdef inline Tally faded(Arena *arena, Tally tally, double share) noexcept nogil:
    """A copy in which the looks so far count for less."""
    cdef Tally copy = Tally(NULL, 0, share * tally.weight)
    cdef Entry entry
    for entry in tally.entries[: tally.count]:
        entry.candidate.probability *= share
        if entry.candidate.probability > NEGLIGIBLE_SHARE:
            add_entry(arena, &copy, &entry)
    return copy


cdef inline Entry *add_entry(Arena *arena, Tally *tally, const Entry *entry) noexcept nogil:
    tally.entries = <Entry *>with_room(arena, tally.entries, tally.count, sizeof(Entry))
    tally.entries[tally.count] = entry[0]
    tally.count += 1
    return tally.entries + tally.count - 1


cdef inline void add_look(Arena *arena, Tally *tally, Candidates look) noexcept nogil:
    cdef Candidate seen
    cdef Entry *entry
    cdef int32_t at
    tally.weight += 1
    for at in range(tally.count):
        tally.entries[at].current = False
    for seen in look.items[: look.count]:
        entry = entry_for(arena, tally, &seen)
        if seen.probability >= SIGHTED or entry.candidate.probability < SIGHTED:
            entry.current = seen.probability >= SIGHTED and seen.valid and not seen.clipped
            entry.sightings += entry.current
            seen.probability += entry.candidate.probability
            entry.candidate = seen
        else:
            entry.candidate.probability += seen.probability


cdef inline Entry *entry_for(Arena *arena, Tally *tally, const Candidate *seen) noexcept nogil:
    cdef Entry new
    cdef const Candidate *known
    cdef int32_t at
    for at in range(tally.count):
        known = &tally.entries[at].candidate
        if are_rivals(known, seen) and not strcmp(known.text, seen.text):
            return tally.entries + at
    new.candidate, new.sightings, new.current = seen[0], 0, False
    new.candidate.probability = 0
    return add_entry(arena, tally, &new)


cdef inline bint are_rivals(const Candidate *a, const Candidate *b) noexcept nogil:
    return a.kind == b.kind and in_one_place(a.span, b.span)


cdef inline double confidence_in(const Tally *tally, const Candidate *own) noexcept nogil:
    """Its probability, against that of its rivals, each by its prior odds.

    A pattern can match a part of a longer match. Both are then certain, and the longer one wins.
    """
    cdef double misprint_odds = kind_at(own.kind).misprint_odds
    cdef double longer = 0, others = 0, fitting = 0, rest = tally.weight - own.probability
    cdef const Candidate *rival
    cdef int32_t at
    for at in range(tally.count):
        rival = &tally.entries[at].candidate
        if rival == own or not are_rivals(own, rival):
            continue
        fitting += rival.probability
        if not rival.valid:
            others += rival.probability * misprint_odds * (
                TWIN_MISPRINT if differ_by_twins(rival.text, own.text) else 1
            )
        elif strstr(rival.text, own.text):
            longer += rival.probability
        else:
            others += rival.probability
    return own.probability / (
        own.probability + longer + min(others, max(rest, 0.0))
        + BLIND_LOOK * max(rest - fitting, 0.0)
    )


cdef inline Candidates sure_values(Arena *arena, const Tally *tally, bint current) noexcept nogil:
    """With their confidences for probabilities, from left to right, and none over another.

    Those that are `current` were also sighted by the last look.
    """
    cdef Key *order = <Key *>allocate(arena, tally.count, sizeof(Key))
    cdef Candidates sure = Candidates(NULL, 0)
    cdef const Entry *entry
    cdef double confidence
    cdef int32_t at
    for at in range(tally.count):
        order[at] = Key(tally.entries[at].candidate.span.left, at)
    sort_keys(order, tally.count)
    for at in range(tally.count):
        entry = tally.entries + order[at].index
        if (
            entry.sightings >= FEWEST_SIGHTINGS and entry.candidate.valid
            and not entry.candidate.clipped and (entry.current or not current)
            and not (
                sure.count
                and shared_part(sure.items[sure.count - 1].span, entry.candidate.span) > 0.2
            )
        ):
            confidence = confidence_in(tally, &entry.candidate)
            if confidence >= kind_at(entry.candidate.kind).sure:
                add_candidate(arena, &sure, &entry.candidate).probability = confidence
    return sure


cdef inline bint is_open(const Tally *tally, double least) noexcept nogil:
    """Whether a value has been sighted that is not yet sure, or not this sure."""
    cdef const Entry *entry
    cdef int32_t at
    for at in range(tally.count):
        entry = tally.entries + at
        if entry.sightings and entry.candidate.probability >= SIGHTED * tally.weight and (
            entry.sightings < FEWEST_SIGHTINGS
            or confidence_in(tally, &entry.candidate)
            < max(least, kind_at(entry.candidate.kind).sure)
        ):
            return True
    return False


cdef inline bint has_clipped_value(const Tally *tally) noexcept nogil:
    cdef int32_t at
    for at in range(tally.count):
        if tally.entries[at].candidate.clipped and tally.entries[at].candidate.valid:
            return True
    return False


cdef inline bint has_sighting(const Tally *tally) noexcept nogil:
    cdef int32_t at
    for at in range(tally.count):
        if tally.entries[at].sightings:
            return True
    return False
