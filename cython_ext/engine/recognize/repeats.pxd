"""Two passes of the detector may find one line. The better reading stays."""

from libc.stdint cimport int32_t

from engine.detect.band cimport Bands, add_band
from engine.detect.coverage cimport covered_share
from engine.recognize.attempt cimport Attempt, Attempts, add_attempt
from engine.support.arena cimport allocate
from engine.support.ranking cimport Key, sort_keys
from engine.work cimport Work


cdef inline Attempts without_repeats(Work *work, Attempts attempts) noexcept nogil:
    cdef Key *order = <Key *>allocate(&work.scratch, attempts.count, sizeof(Key))
    cdef Attempts kept = Attempts(NULL, 0)
    cdef Bands taken = Bands(NULL, 0)
    cdef const Attempt *made
    cdef int32_t at
    for at in range(attempts.count):
        order[at] = Key(-attempts.items[at].rank, at)
    sort_keys(order, attempts.count)
    for at in range(attempts.count):
        made = attempts.items + order[at].index
        if work.settings.without.repeats or covered_share(&work.scratch, &made.band, taken) < 0.5:
            add_attempt(&work.kept, &kept, made[0])
            if made.legibility.mean >= work.settings.judging.least_word_confidence:
                add_band(&work.scratch, &taken, made.band)
    return kept
