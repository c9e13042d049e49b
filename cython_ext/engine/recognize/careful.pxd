"""Follow a quick attempt with a careful one: of its doubtful parts alone, where that will do."""

from libc.math cimport exp
from libc.stdint cimport int32_t

from engine.frame.view cimport Box, cropped_plane
from engine.lattice cimport score_strip
from engine.lattice.lattice cimport Lattice, left_of
from engine.lattice.splice cimport Window, Windows, add_window, splice
from engine.model.settings cimport Judging
from engine.recognize.attempt cimport CAREFUL, Attempt, affords, interpret, is_sparse, read_strip
from engine.rectify.sample cimport STRIP_HEIGHT
from engine.rerank.confidence cimport Features, with_spaces
from engine.rerank.faults cimport Fault
from engine.support.clock cimport now
from engine.text.line cimport word_confidence
from engine.text.text cimport Range, next_word
from engine.work cimport Work


cdef extern from *:
    const double MOST_REVISED "0.85"  # of a strip's width; beyond it, the whole is read again
    const double WORD_LEEWAY "2.5"  # times the chance of a fault that other words may have
    const double SPARED "0.25"  # of the chance of a fault that a word may have, at each of its ends


cdef enum:
    WINDOW_CALL = 25  # a window's fixed cost, in strip pixels
    TELLING_LENGTH = 4  # letters, from which a misread word is seldom another word
    USUAL_MARGIN = 26  # strip pixels at most, beside the text


cdef inline Attempt carefully(Work *work, Attempt rough) noexcept nogil:
    if not rough.lattice.quick or not affords(work, &rough.band, CAREFUL, 1):
        return rough
    cdef Lattice revised = rough.lattice
    if not work.constraints.identity and not is_sparse(&rough) and revise(
        work, doubtful_windows(work, &rough), &revised
    ):
        return interpret(work, &rough.band, revised)
    return read_strip(work, &rough.band, rough.lattice.strip, CAREFUL, now(&work.clock))


cdef inline bint is_plain(Work *work, const Attempt *rough) noexcept nogil:
    """Whether a quick attempt may stand."""
    return (
        rough.line.text.length and not is_sparse(rough) and not doubtful_windows(work, rough).count
    )


cdef inline Windows doubtful_windows(Work *work, const Attempt *rough) noexcept nogil:
    """A confidence leaves case aside and trusts a dictionary word, so sight must be sure too."""
    cdef const Judging *judging = &work.settings.judging
    cdef Windows windows = Windows(NULL, 0)
    cdef const Features *features = rough.features
    cdef Range part, word = Range(0, 0)
    while next_word(rough.line.text, &word):
        part = with_spaces(word, rough.line.text.length)
        if (
            word_confidence(&rough.line, word) < judging.sure
            or exp(features.worst_class_score) < judging.sure_class
            or leaves_room(rough, word)
        ):
            add_window_around(work, &windows, rough, part)
        elif exp(features.fault) > judging.sure_fault * leeway_of(features, word):
            part = faulty_part(rough.faults, part, SPARED * judging.sure_fault)
            add_window_around(work, &windows, rough, part)
        features += 1
    return windows


cdef inline double leeway_of(const Features *features, Range word) noexcept nogil:
    """The careful recognizer seldom corrects a dictionary word with no mark or digit."""
    if features.known_word < 1 or features.has_mark or features.has_digit:
        return 1
    return WORD_LEEWAY if word.end - word.start >= TELLING_LENGTH else 1


cdef inline bint leaves_room(const Attempt *rough, Range word) noexcept nogil:
    """For a character, at an end of the line. A rare one may have been taken for noise."""
    cdef const Lattice *lattice = &rough.lattice
    if word.start == 0 and left_of(lattice, rough.segments[0]) > USUAL_MARGIN:
        return True
    return word.end == rough.line.text.length and (
        lattice.strip.width - lattice.segments[rough.segments[word.end - 1]].ink_end > USUAL_MARGIN
    )


cdef inline Range faulty_part(const Fault *faults, Range whole, double spared) noexcept nogil:
    """Less the characters at each end whose chances of a fault add up to no more than `spared`."""
    cdef Range part = whole
    cdef double before = faults[part.start].exact, after = faults[part.end - 1].exact
    while before < spared and part.end - part.start > 1:
        part.start += 1
        before += faults[part.start].exact
    while after < spared and part.end - part.start > 1:
        part.end -= 1
        after += faults[part.end - 1].exact
    # What is unread before a character may lie in the segment of the one before.
    return Range(max(part.start - 1, whole.start), part.end)


cdef inline void add_window_around(
    Work *work, Windows *windows, const Attempt *rough, Range part
) noexcept nogil:
    """At the line's ends, it takes in the margin."""
    cdef const Lattice *lattice = &rough.lattice
    cdef int32_t width = lattice.strip.width
    add_window(
        &work.scratch, windows, left_of(lattice, rough.segments[part.start]) if part.start else 0,
        left_of(lattice, rough.segments[part.end]) if part.end < rough.line.text.length else width,
        width,
    )


cdef inline bint revise(Work *work, Windows windows, Lattice *lattice) noexcept nogil:
    """Score the windows again. False if the whole line may as well be."""
    cdef int32_t at, total = 0
    cdef Window window
    cdef Lattice part
    for at in range(windows.count):
        total += WINDOW_CALL + windows.items[at].right - windows.items[at].left
    if total > MOST_REVISED * lattice.strip.width:
        return False
    for at in range(windows.count):
        window = windows.items[at]
        part = score_strip(
            work, cropped_plane(lattice.strip, Box(window.left, 0, window.right, STRIP_HEIGHT)),
            False
        )
        if not splice(&work.scratch, lattice, &part, window):
            return False
    return True
