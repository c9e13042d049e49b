"""Lattice: one pass of the segmenter over a strip, and the character network on each segment."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.frame.view cimport Box, Plane, cropped_plane
from engine.header cimport EDGEOCR_BAD_MODEL
from engine.lattice.lattice cimport Lattice, Segment, only_noise, set_classes
from engine.lattice.segments cimport POOLED_COLUMNS, Cutting, Tag, pool_features, propose_segments
from engine.lattice.splice cimport Window, Windows, splice
from engine.model.settings cimport Decoding
from engine.network cimport Output, pixel_input, row_input, run_network
from engine.rectify.sample cimport COLUMN_WIDTH, STRIP_MARGIN, normalized
from engine.support.arena cimport allocate, fail
from engine.support.clock cimport LATTICE, enter
from engine.work cimport Recognizer, Work


cdef extern from *:
    const double THOROUGH "3.0"  # nats; a constraint may need cuts that a free reading would not
    const double QUICK_MARGIN "0.7"  # of the usual: a quick reading stands only far from any doubt
    const double MOST_RESCORED "0.85"  # of a strip's width; beyond it, the whole is scored again


cdef enum:
    WINDOW_CALL = 25  # a window's fixed cost, in strip pixels


cdef inline bint has_quick_recognizer(const Work *work) noexcept nogil:
    return work.reader.quick.segmenter.handle != NULL


cdef inline Lattice score_strip(Work *work, Plane strip, bint quick) noexcept nogil:
    enter(&work.clock, LATTICE)
    if work.reader.plugins.score:
        return score_by_plugin(work, strip)
    quick = quick and has_quick_recognizer(work)
    cdef const Recognizer *networks = &work.reader.quick if quick else &work.reader.careful
    cdef Plane given = normalized(&work.scratch, strip, STRIP_MARGIN, COLUMN_WIDTH)
    cdef int32_t columns = given.width // COLUMN_WIDTH
    cdef Output outputs[3]
    outputs[0] = Output("features", columns, 0, False, NULL)
    outputs[1] = Output("tags", columns, 2, False, NULL)
    outputs[2] = Output("foreign", columns, 1, True, NULL)
    run_network(
        work, &networks.segmenter, pixel_input(given.origin, given.width, given.height, 1), outputs,
        3
    )
    cdef Lattice lattice = propose_segments(
        &work.scratch, <const Tag *>outputs[1].values, columns, cutting_for(work, quick)
    )
    lattice.strip, lattice.foreign, lattice.quick = strip, outputs[2].values, quick
    classify_segments(work, networks, &outputs[0], &lattice)
    return lattice


cdef inline bint rescore_windows(Work *work, Windows windows, Lattice *lattice) noexcept nogil:
    """With the careful recognizer. False if the whole strip may as well be scored again."""
    cdef int32_t total = 0
    cdef Window window
    cdef Lattice part
    cdef Box box
    for window in windows.items[: windows.count]:
        total += WINDOW_CALL + window.right - window.left
    if not 0 < total <= MOST_RESCORED * lattice.strip.width:
        return False
    for window in windows.items[: windows.count]:
        box = Box(window.left, 0, window.right, lattice.strip.height)
        part = score_strip(work, cropped_plane(lattice.strip, box), False)
        if not splice(&work.scratch, lattice, &part, window):
            return False
    return True


cdef inline Cutting cutting_for(const Work *work, bint quick) noexcept nogil:
    cdef const Decoding *settings = &work.settings.decoding
    cdef double extra = THOROUGH * work.constraints.strict
    cdef double margin = settings.cut_margin * (QUICK_MARGIN if quick else 1) + 2 * extra
    return Cutting(settings.least_cut_logit - extra, margin, settings.shared_start)


cdef inline void classify_segments(
    Work *work, const Recognizer *networks, const Output *features, Lattice *lattice
) noexcept nogil:
    """A blank before the text can only be noise, so the network is not asked."""
    cdef int32_t at, rows = 0, depth = 3 * <int32_t>features.depth + POOLED_COLUMNS
    cdef float *pooled = <float *>allocate(&work.scratch, lattice.count, depth * sizeof(float))
    cdef Segment *segment
    memset(pooled, 0, depth * sizeof(float))  # the network needs one row, even for a blank strip
    for at in range(lattice.count):
        if lattice.segments[at].start:
            pool_features(
                lattice, lattice.segments + at, features.values, features.depth,
                pooled + <size_t>rows * depth,
            )
            rows += 1
    lattice.classes = work.model.alphabet.count
    cdef Output outputs[2]
    outputs[0] = Output("log_probs", max(rows, 1), lattice.classes, False, NULL)
    outputs[1] = Output("fit", max(rows, 1), 1, True, NULL)
    run_network(work, &networks.characters, row_input(pooled, max(rows, 1), depth), outputs, 2)
    cdef float *noise = only_noise(&work.scratch, lattice.classes)
    cdef const float *fits = outputs[1].values
    cdef size_t row = 0
    for at in range(lattice.count):
        segment = lattice.segments + at
        segment.log_probs, segment.peak = noise, 0
        if segment.start:
            set_classes(segment, outputs[0].values + row * lattice.classes, lattice.classes)
            segment.score += fits[row] if fits else 0
            row += 1


cdef inline Lattice score_by_plugin(Work *work, Plane strip) noexcept nogil:
    cdef Lattice lattice
    if not work.reader.plugins.score(work.reader.host.context, &work.scratch, strip, &lattice):
        fail(&work.scratch, EDGEOCR_BAD_MODEL, "the scorer failed")
    return lattice
