"""One attempt at a line: rectify, lattice, decode, rerank."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.decode cimport decode
from engine.decode.reading cimport Reading, Readings
from engine.detect.band cimport Band, is_detected
from engine.frame.view cimport Plane
from engine.lattice cimport has_quick_recognizer, score_strip
from engine.lattice.lattice cimport Lattice
from engine.model.settings cimport Detection
from engine.recognize.quads cimport place_characters
from engine.rectify cimport Framing, rectify
from engine.rectify.sample cimport STRIP_HEIGHT
from engine.rerank cimport rerank
from engine.rerank.confidence cimport Evidence, Features, shares_of, weigh_words
from engine.rerank.faults cimport Fault, fault_chances
from engine.support.arena cimport Arena, allocate
from engine.support.clock cimport RECTIFY, RERANK, Pace, allows, enter, now, predict, record
from engine.support.geometry cimport rounded
from engine.text.line cimport (
    CONFIDENCE_STEPS, Alternative, Confidence, Line, confidence_of, new_line,
)
from engine.text.text cimport copy_text, count_with
from engine.text.unicode cimport IS_SPACE
from engine.work cimport Work


cdef enum:
    CALL_WIDTH = 60  # a line's fixed cost, in strip pixels


cdef enum Effort:
    CAREFUL
    QUICK  # with the bundle's quick recognizer, if it has one


cdef struct Attempt:
    Band band
    Line line  # it may be empty
    Confidence confidence
    Features *features  # of each word
    # These point into the scratch arena, so they last only while the line is being read.
    Lattice lattice  # as it was scored
    const int32_t *segments  # of each character
    const Fault *faults  # the same


cdef inline Attempt attempt(Work *work, const Band *band, Effort effort) noexcept nogil:
    return attempt_framed(work, band, effort, Framing(1, 1))


cdef inline Attempt attempt_framed(
    Work *work, const Band *band, Effort effort, Framing framing
) noexcept nogil:
    cdef double start = enter(&work.clock, RECTIFY)
    cdef Plane strip = rectify(&work.scratch, &work.frame, band, framing_for(work, band, framing))
    return read_strip(work, band, strip, effort, start)


cdef inline Attempt read_strip(
    Work *work, const Band *band, Plane strip, Effort effort, double start
) noexcept nogil:
    cdef Attempt made = interpret(work, band, score_strip(work, strip, effort == QUICK))
    record(pace_of(work, made.lattice.quick), now(&work.clock) - start, CALL_WIDTH + strip.width)
    return made


cdef inline Attempt interpret(Work *work, const Band *band, Lattice lattice) noexcept nogil:
    cdef Attempt made
    memset(&made, 0, sizeof(Attempt))
    made.band, made.lattice = band[0], lattice
    cdef Readings readings = decode(work, &lattice)
    enter(&work.clock, RERANK)
    if not work.constraints.identity:  # otherwise, the caller's own knowledge stands
        readings = rerank(&work.scratch, work.model, &lattice, readings)
    if readings.count and readings.items[0].text.length:
        write_line(work, &lattice, readings, &made)
    return made


cdef inline bint is_sparse(const Attempt *made) noexcept nogil:
    """Whether so few characters were read that most of the line must have been missed."""
    return made.band.length > (1.6 * made.line.text.length + 1.2) * made.band.height


cdef inline bint affords(Work *work, const Band *band, Effort effort, double times) noexcept nogil:
    """Whether the deadline leaves time for an attempt that is so many `times` the usual."""
    cdef bint quick = effort == QUICK and has_quick_recognizer(work)
    cdef Framing framing = framing_for(work, band, Framing(1, 1))
    cdef double width = (
        CALL_WIDTH + STRIP_HEIGHT * framing.stretch * band.length / (band.height * framing.loosen)
    )
    cdef double cost = predict(pace_of(work, quick), width)
    if not cost:  # no constraint has been timed yet
        cost = 2 * predict(&work.reader.paces.recognizer[0][quick], width)
    return allows(&work.clock, times * cost)


cdef inline Pace *pace_of(const Work *work, bint quick) noexcept nogil:
    return &work.reader.paces.recognizer[work.constraints.strict][quick]


cdef inline Framing framing_for(const Work *work, const Band *band, Framing framing) noexcept nogil:
    """A crop has its own margins, and a traced band has none."""
    cdef const Detection *settings = &work.settings.detection
    if not is_detected(band):
        return framing
    return Framing(framing.stretch * settings.squeeze, framing.loosen * settings.strip_height)


cdef inline void write_line(
    Work *work, const Lattice *lattice, Readings readings, Attempt *made
) noexcept nogil:
    cdef const Reading *best = readings.items
    made.faults = fault_chances(&work.scratch, &work.model.alphabet, lattice, best)
    cdef Evidence evidence = Evidence(
        work.model, lattice, &made.band, readings, shares_of(&work.scratch, readings), made.faults,
        work.constraints.prescribed,
    )
    made.line, made.segments = new_line(&work.kept, best.text.length), best.segments
    made.line.text = copy_text(&work.kept, best.text)
    made.features = <Features *>allocate(
        &work.kept, count_with(best.text, IS_SPACE) + 1, sizeof(Features)
    )
    weigh_words(&work.scratch, &evidence, made.line.confidences, made.features)
    place_characters(&work.frame, &made.band, lattice, best, made.line.quads)
    made.confidence = confidence_of(&made.line)
    list_alternatives(&work.kept, &evidence, made.confidence.mean, &made.line)


cdef inline void list_alternatives(
    Arena *arena, const Evidence *evidence, double confidence, Line *line
) noexcept nogil:
    cdef double share
    cdef int32_t at
    line.alternatives = <Alternative *>allocate(arena, evidence.readings.count, sizeof(Alternative))
    for at in range(1, evidence.readings.count):
        if evidence.readings.items[at].text.length:
            share = evidence.shares[at]
            line.alternatives[line.alternative_count] = Alternative(
                copy_text(arena, evidence.readings.items[at].text),
                rounded(min(share, confidence * share / evidence.shares[0]), CONFIDENCE_STEPS),
            )
            line.alternative_count += 1
