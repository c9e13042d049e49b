"""The words of a quick reading that the careful recognizer should see."""

from libc.math cimport exp
from libc.stdint cimport int32_t

from engine.lattice.lattice cimport Lattice, left_of
from engine.lattice.splice cimport Windows, add_window
from engine.model.settings cimport Settings
from engine.rerank.confidence cimport Evidence, Features, with_spaces
from engine.support.arena cimport Arena
from engine.text.line cimport Line
from engine.text.text cimport Range, next_word


cdef extern from *:
    const double WORD_LEEWAY "2.5"  # times the probability of an error that other words may have


cdef inline Windows doubtful_windows(
    Arena *arena, const Evidence *evidence, const Line *line, const Features *features
) noexcept nogil:
    """Legibility leaves case aside and trusts a dictionary word, so the classes count too."""
    cdef const Settings *settings = &evidence.model.settings
    cdef const Lattice *lattice = evidence.lattice
    cdef const int32_t *segments = evidence.readings.items.segments
    cdef int32_t width = lattice.strip.width
    cdef Windows windows = Windows(NULL, 0)
    cdef Range part, word = Range(0, 0)
    while next_word(line.text, &word):
        part = with_spaces(word, line.text.length)
        if (
            line.legibilities[word.start] < settings.judging.sure
            or exp(features.worst_class_score) < settings.judging.sure_class
            or exp(features.error) > settings.judging.sure_error * leeway(settings, features, word)
        ):
            add_window(  # at the line's ends, it takes in the margin
                arena, &windows, left_of(lattice, segments[part.start]) if part.start else 0,
                left_of(lattice, segments[part.end]) if part.end < line.text.length else width,
                width,
            )
        features += 1
    return windows


cdef inline double leeway(const Settings *settings, const Features *own, Range word) noexcept nogil:
    """The careful recognizer seldom corrects a dictionary word of four letters or more."""
    if own.known_word < 1 or own.has_punctuation or own.has_digit or settings.without.word_leeway:
        return 1
    return WORD_LEEWAY if word.end - word.start >= 4 else 1
