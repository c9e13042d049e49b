"""One attempt at a line: rectify, lattice, decode, rerank."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.constraints.constraint cimport Constraints, no_constraints
from engine.decode cimport decode
from engine.decode.numbers cimport has_signs_or_separators
from engine.decode.reading cimport Readings
from engine.detect.band cimport Band
from engine.frame.view cimport Plane
from engine.lattice cimport has_quick_recognizer, rescore_windows, score_strip
from engine.lattice.lattice cimport Lattice
from engine.lattice.splice cimport Windows
from engine.recognize.doubts cimport doubtful_windows
from engine.recognize.quads cimport place_characters
from engine.rectify cimport Framing, grid_for
from engine.rectify.hue cimport sample_plane
from engine.rectify.sample cimport Grid
from engine.rerank cimport evidence_for, weighed_line
from engine.rerank.confidence cimport Evidence, Features
from engine.support.arena cimport Arena, with_room
from engine.support.clock cimport RECTIFY, RERANK, enter, now, predict, record
from engine.text.line cimport Line, Summary, legibility_of
from engine.work cimport Work


cdef enum:
    CALL_WIDTH = 60  # a line's fixed cost, in strip pixels


cdef struct Attempt:  # all that it points to is in the kept arena
    Band band
    Line line  # it may be empty
    Summary legibility
    Features *features  # of each word
    bint quick  # by the quick recognizer alone,
    Windows doubts  # which is in doubt here
    double free_legibility  # its mean; if constraints leave the line empty, that without them
    double rank  # among readings of the same place; by its free reading, which constraints keep
    bint tagged  # its network can tag text as foreign, which includes text that is upside down
    bint misfit  # it plainly does not fit the constraints, so a worse attempt could only lie
    int32_t count  # of the attempts at its line so far


cdef struct Attempts:
    Attempt *items
    int32_t count


cdef inline void add_attempt(Arena *arena, Attempts *attempts, Attempt made) noexcept nogil:
    attempts.items = <Attempt *>with_room(arena, attempts.items, attempts.count, sizeof(Attempt))
    attempts.items[attempts.count] = made
    attempts.count += 1


cdef inline Attempt attempt(
    Work *work, const Band *band, Framing framing, bint quick,
    Lattice *lattice,  # out, in the scratch arena
) noexcept nogil:
    cdef double start = enter(&work.clock, RECTIFY)
    cdef Grid grid = grid_for(&work.settings.detection, band, framing)
    cdef Plane strip = sample_plane(&work.scratch, &work.frame, band, band.plane, grid)
    return read_strip(work, band, strip, quick, start, lattice)


cdef inline Attempt reattempt(
    Work *work, const Attempt *quick, Framing framing, Lattice *lattice
) noexcept nogil:
    """Carefully, and only where it is in doubt if that will do. It changes its `lattice`."""
    if work.constraints.identity:  # the free attempts have found the strip that reads best
        return read_strip(work, &quick.band, lattice.strip, False, now(&work.clock), lattice)
    if not is_sparse(quick) and rescore_windows(work, quick.doubts, lattice):
        return interpret(work, &quick.band, lattice)
    if grid_for(&work.settings.detection, &quick.band, framing).width == lattice.strip.width:
        return read_strip(work, &quick.band, lattice.strip, False, now(&work.clock), lattice)
    return attempt(work, &quick.band, framing, False, lattice)


cdef inline Attempt read_strip(
    Work *work, const Band *band, Plane strip, bint quick, double start, Lattice *lattice
) noexcept nogil:
    lattice[0] = score_strip(work, strip, quick)
    cdef Attempt made = interpret(work, band, lattice)
    record(
        &work.reader.paces.recognizer[work.constraints.strict][lattice.quick],
        now(&work.clock) - start, CALL_WIDTH + strip.width,
    )
    return made


cdef inline double cost_of_attempt(
    const Work *work, const Band *band, Framing framing, bint quick
) noexcept nogil:
    """Until a constrained one has been timed, it is taken for twice a free one."""
    cdef double width = CALL_WIDTH + grid_for(&work.settings.detection, band, framing).width
    quick = quick and has_quick_recognizer(work)
    cdef double cost = predict(&work.reader.paces.recognizer[work.constraints.strict][quick], width)
    return cost if cost else 2 * predict(&work.reader.paces.recognizer[0][quick], width)


cdef inline Attempt interpret(Work *work, const Band *band, const Lattice *lattice) noexcept nogil:
    cdef Attempt free, made = interpret_under(work, band, lattice[0], work.constraints)
    if work.constraints.strict and not made.line.text.length:
        free = interpret_under(work, band, lattice[0], no_constraints())
        made.free_legibility = free.free_legibility
        made.misfit = is_plain(&free) if free.quick else (
            free.free_legibility >= work.settings.judging.doubtful
            or has_signs_or_separators(free.line.text)
        )
    return made


cdef inline Attempt interpret_under(
    Work *work, const Band *band, Lattice lattice, Constraints constraints
) noexcept nogil:
    cdef Attempt made
    memset(&made, 0, sizeof(Attempt))
    made.band, made.quick, made.tagged = band[0], lattice.quick, lattice.foreign != NULL
    cdef Readings readings = decode(work, &lattice, constraints)
    enter(&work.clock, RERANK)
    if not readings.count or not readings.items[0].text.length:
        return made
    cdef Evidence evidence = evidence_for(work, &lattice, band, readings, constraints.prescribed)
    made.line = weighed_line(work, &evidence, &made.features)
    place_characters(&work.frame, band, &lattice, readings.items, made.line.quads)
    made.legibility = legibility_of(&made.line)
    made.free_legibility = made.legibility.mean
    if made.quick:
        made.doubts = doubtful_windows(&work.kept, &evidence, &made.line, made.features)
    return made


cdef inline bint is_sparse(const Attempt *made) noexcept nogil:
    """Whether so few characters were read that most of the line must have been missed."""
    return made.band.length > (1.6 * made.line.text.length + 1.2) * made.band.height


cdef inline bint is_plain(const Attempt *quick) noexcept nogil:
    return quick.line.text.length and not is_sparse(quick) and not quick.doubts.count
