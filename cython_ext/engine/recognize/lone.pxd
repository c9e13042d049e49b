"""A character alone on a plain frame has no line to be found by, so its ink is measured."""

from engine.detect.band cimport Band
from engine.detect.ink cimport find_lone_character
from engine.recognize.attempt cimport Attempt, Attempts, add_attempt
from engine.recognize.line cimport read_line
from engine.recognize.retry cimport DOUBTED, unread
from engine.work cimport Work


cdef inline Attempts or_lone_character(Work *work, Attempts attempts) noexcept nogil:
    """In place of the attempts, if those hold three characters at most and are no surer."""
    cdef double characters = 0, least = work.settings.judging.lone_character
    cdef Attempts alone = Attempts(NULL, 0)
    cdef Attempt made
    cdef Band band
    for made in attempts.items[: attempts.count]:
        if made.legibility.mean >= work.settings.judging.doubtful:
            characters += made.line.text.length
        else:
            characters += made.legibility.merit
        least = max(least, 0.9 * made.legibility.mean)
    if characters > 3 or not work.clock.complete or work.settings.without.lone_character:
        return attempts
    if find_lone_character(&work.kept, &work.frame, &band):
        made = read_line(work, unread(work, band, DOUBTED))
        if made.line.text.length and made.legibility.mean >= least:
            add_attempt(&work.kept, &alone, made)
    return alone if alone.count else attempts
