"""Two passes of the detector may find one line. The better reading stays."""

from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Bands, add_band
from engine.detect.coverage cimport covered_share
from engine.recognize.attempt cimport Attempt, Attempts, add_attempt
from engine.support.arena cimport Arena, allocate
from engine.support.ranking cimport Key, sort_keys
from engine.work cimport Work


cdef struct Claim:  # of a reading, to its place in the frame
    const Band *band  # NULL for none
    double rank
    bint excludes  # the lesser claims that it covers


cdef struct Upheld:
    int32_t *indices  # of claims, from the highest rank down
    int32_t count


cdef inline Upheld upheld_among(Arena *scratch, const Claim *claims, int32_t count) noexcept nogil:
    cdef Key *order = <Key *>allocate(scratch, count, sizeof(Key))
    cdef Upheld upheld = Upheld(<int32_t *>allocate(scratch, count, sizeof(int32_t)), 0)
    cdef Bands taken = Bands(NULL, 0)
    cdef Claim claim
    cdef int32_t at
    for at in range(count):
        order[at] = Key(-claims[at].rank, at)
    sort_keys(order, count)
    for at in range(count):
        claim = claims[order[at].index]
        if claim.band and covered_share(scratch, claim.band, taken) < 0.5:
            upheld.indices[upheld.count], upheld.count = order[at].index, upheld.count + 1
            if claim.excludes:
                add_band(scratch, &taken, claim.band[0])
    return upheld


cdef inline Attempts without_repeats(Work *work, Attempts attempts) noexcept nogil:
    cdef Claim *claims = <Claim *>allocate(&work.scratch, attempts.count, sizeof(Claim))
    cdef Attempts kept = Attempts(NULL, 0)
    cdef const Attempt *made
    cdef bint is_text
    cdef int32_t at
    for at in range(attempts.count):
        made = attempts.items + at
        is_text = made.legibility.mean >= work.settings.judging.least_word_confidence
        claims[at] = Claim(&made.band, made.rank, is_text and not work.settings.without.repeats)
    cdef Upheld upheld = upheld_among(&work.scratch, claims, attempts.count)
    for at in upheld.indices[: upheld.count]:
        add_attempt(&work.kept, &kept, attempts.items[at])
    return kept
