"""Follow a quick attempt with a careful one: of its doubtful words alone, where that will do."""

from libc.math cimport exp
from libc.stdint cimport int32_t

from engine.frame.view cimport Box, cropped_plane
from engine.lattice cimport score_strip
from engine.lattice.lattice cimport Lattice, left_of
from engine.lattice.splice cimport Window, Windows, add_window, splice
from engine.model.settings cimport Judging
from engine.recognize.attempt cimport (
    CALL_WIDTH, CAREFUL, Attempt, affords, interpret, is_sparse, read_strip,
)
from engine.rectify.sample cimport STRIP_HEIGHT
from engine.rerank.confidence cimport Features
from engine.support.clock cimport now
from engine.text.line cimport word_confidence
from engine.text.text cimport Range, next_word
from engine.work cimport Work


cdef extern from *:
    const double MOST_REVISED "0.85"  # of a strip's width; beyond it, the whole is read again


cdef inline Attempt carefully(Work *work, Attempt rough) noexcept nogil:
    if not rough.lattice.quick or not affords(work, &rough.band, CAREFUL, 1):
        return rough
    cdef Lattice revised = rough.lattice
    if not work.constraints.identity and not is_sparse(&rough) and revise(
        work, doubtful_windows(work, &rough), &revised
    ):
        return interpret(work, &rough.band, revised)
    return read_strip(work, &rough.band, rough.lattice.strip, CAREFUL, now(&work.clock))


cdef inline bint is_plain(const Work *work, const Attempt *rough) noexcept nogil:
    """Whether a quick attempt may stand."""
    cdef const Features *features = rough.features
    cdef Range word = Range(0, 0)
    while next_word(rough.line.text, &word):
        if not is_sure_word(work, rough, word, features):
            return False
        features += 1
    return rough.line.text.length > 0 and not is_sparse(rough)


cdef inline bint is_sure_word(
    const Work *work, const Attempt *rough, Range word, const Features *features
) noexcept nogil:
    """A confidence leaves case aside and trusts a dictionary word, so sight must be sure too."""
    cdef const Judging *judging = &work.settings.judging
    return (
        word_confidence(&rough.line, word) >= judging.sure
        and exp(features.worst_class_score) >= judging.sure_class
        and exp(features.fault) <= judging.sure_fault
    )


cdef inline Windows doubtful_windows(Work *work, const Attempt *rough) noexcept nogil:
    """Around each word that is not sure, with the space or the margin on each side."""
    cdef const Lattice *lattice = &rough.lattice
    cdef int32_t width = lattice.strip.width
    cdef Windows windows = Windows(NULL, 0)
    cdef const Features *features = rough.features
    cdef Range word = Range(0, 0)
    while next_word(rough.line.text, &word):
        if not is_sure_word(work, rough, word, features):
            add_window(
                &work.scratch, &windows,
                left_of(lattice, rough.segments[word.start - 1]) if word.start else 0,
                left_of(lattice, rough.segments[word.end + 1])
                if word.end + 1 < rough.line.text.length else width,
                width,
            )
        features += 1
    return windows


cdef inline bint revise(Work *work, Windows windows, Lattice *lattice) noexcept nogil:
    """Score the windows again. False if the whole line may as well be."""
    cdef int32_t at, total = 0
    cdef Window window
    cdef Lattice part
    for at in range(windows.count):
        total += CALL_WIDTH + windows.items[at].right - windows.items[at].left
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
