"""The parts of a quick reading that the careful recognizer should see."""

from libc.math cimport exp
from libc.stdint cimport int32_t

from engine.lattice.lattice cimport left_of
from engine.lattice.splice cimport Windows, add_window
from engine.model.settings cimport Settings
from engine.rerank.confidence cimport Evidence, Features, with_spaces
from engine.rerank.errors cimport Error
from engine.support.arena cimport Arena
from engine.text.line cimport Line, word_confidence
from engine.text.text cimport Range, next_word


cdef extern from *:  # times the probability of an error that a word may have
    const double WORD_LEEWAY "2.5"  # in a dictionary word, which is seldom corrected
    const double SPARED "0.25"  # at each end of a word, outside its window


cdef inline Windows doubtful_windows(
    Arena *arena, const Evidence *evidence, const Line *line, const Features *features
) noexcept nogil:
    """A confidence leaves case aside and trusts a dictionary word, so the classes count too."""
    cdef const Settings *settings = &evidence.model.settings
    cdef Windows windows = Windows(NULL, 0)
    cdef Range part, word = Range(0, 0)
    cdef double allowed = settings.judging.sure_error
    while next_word(line.text, &word):
        part = with_spaces(word, line.text.length)
        if (
            word_confidence(line, word) < settings.judging.sure
            or exp(features.worst_class_score) < settings.judging.sure_class
        ):
            add_window_around(arena, &windows, evidence, part)
        elif exp(features.error) > allowed * leeway(settings, features, word):
            if not settings.without.narrow_windows:
                part = doubtful_part(evidence.errors, part, SPARED * allowed)
            add_window_around(arena, &windows, evidence, part)
        features += 1
    return windows


cdef inline double leeway(const Settings *settings, const Features *own, Range word) noexcept nogil:
    """From four letters on, a misread word is seldom another word."""
    if own.known_word < 1 or own.has_punctuation or own.has_digit or settings.without.word_leeway:
        return 1
    return WORD_LEEWAY if word.end - word.start >= 4 else 1


cdef inline Range doubtful_part(const Error *errors, Range whole, double spared) noexcept nogil:
    """Less the characters at each end whose errors' probabilities add up to under `spared`."""
    cdef Range part = whole
    cdef double before = errors[part.start].exact, after = errors[part.end - 1].exact
    while before < spared and part.end - part.start > 1:
        part.start += 1
        before += errors[part.start].exact
    while after < spared and part.end - part.start > 1:
        part.end -= 1
        after += errors[part.end - 1].exact
    # What is unread before a character may lie in the segment of the one before.
    return Range(max(part.start - 1, whole.start), part.end)


cdef inline void add_window_around(
    Arena *arena, Windows *windows, const Evidence *evidence, Range part
) noexcept nogil:
    """At the line's ends, it takes in the margin."""
    cdef const int32_t *segments = evidence.readings.items.segments
    cdef int32_t width = evidence.lattice.strip.width, length = evidence.readings.items.text.length
    add_window(
        arena, windows, left_of(evidence.lattice, segments[part.start]) if part.start else 0,
        left_of(evidence.lattice, segments[part.end]) if part.end < length else width, width,
    )
