"""Read one line: make the attempts that retry.pxd asks for, while there is time."""

from libc.stdint cimport int32_t

from engine.constraints.constraint cimport Constraints, no_constraints
from engine.constraints.fit cimport stands
from engine.detect cimport trace_crop
from engine.detect.band cimport Band, turned
from engine.detect.ink cimport band_of_crop
from engine.frame.view cimport whole
from engine.lattice.lattice cimport Lattice
from engine.recognize.attempt cimport (
    Attempt, attempt, cost_of_attempt, interpret, is_sparse, reattempt,
)
from engine.recognize.retry cimport (
    ALIGNED, CAREFUL, COLOUR, CROP, FRAME, MAGNIFIED, MOST_ATTEMPTS, NO_ATTEMPT, QUICK, STRETCHED,
    TRACED, TURNED, Kind, Progress, Row, is_doubtful, is_likelier, next_attempt, unread,
)
from engine.rectify cimport Framing, at_pitch
from engine.rectify.hue cimport best_plane
from engine.rectify.overhang cimport around_ink
from engine.support.arena cimport rewind_to
from engine.support.clock cimport RECTIFY, allows, enter
from engine.work cimport Work


cdef struct Scored:  # what an attempt leaves behind, to be decoded again under constraints
    Row row
    Band band
    Lattice lattice


cdef inline Attempt read_line(Work *work, Progress line) noexcept nogil:
    """Its count is 0 if there was no time."""
    cdef void *mark = work.scratch.newest
    cdef Lattice lattice
    read_on(work, &line, &lattice)
    rewind_to(&work.scratch, mark)
    return line.best


cdef inline Attempt read_crop(Work *work, Lattice *lattice) noexcept nogil:
    cdef Band band = band_of_crop(&work.kept, &work.frame, whole(&work.frame))
    cdef Progress line = unread(work, band, CROP)
    line.framing = Framing(0.85, 0.95)  # narrower is quicker, and reads as well
    read_on(work, &line, lattice)
    return line.best


cdef inline void read_on(
    Work *work, Progress *line,
    Lattice *lattice,  # in and out: that of the best attempt, in the scratch arena
) noexcept nogil:
    """It is read freely first, so that constraints never change a reading that fits them."""
    cdef Constraints constraints = work.constraints
    cdef Scored scored[MOST_ATTEMPTS]
    work.constraints, lattice.count = no_constraints(), 0
    cdef int32_t count = make_attempts(work, line, lattice, scored)
    work.constraints, line.strict = constraints, constraints.strict
    cdef double rank = line.best.legibility.merit * line.best.legibility.mean
    if constraints.identity and lattice.count:
        if not stands(work, &line.best.line, line.source != CROP):
            read_under_constraints(work, line, lattice, scored, count)
    line.best.rank = rank


cdef inline void read_under_constraints(
    Work *work, Progress *line, Lattice *lattice, Scored *scored, int32_t count
) noexcept nogil:
    """The best lattice is decoded again. The attempts that are left follow, or else the others."""
    cdef Scored other
    cdef Attempt made = interpret(work, &line.best.band, lattice)
    made.count = line.best.count
    line.best = made
    if line.strict and made.count < MOST_ATTEMPTS:  # a careful lattice, with more ways to cut
        line.best.misfit &= made.quick and line.source != CROP
        line.best.quick = True
        line.tried = line.tried & ~(1 << CAREFUL) | work.settings.without.attempts
    elif line.strict and not made.misfit:
        for other in scored[:count]:
            if not other.lattice.quick and other.lattice.segments != lattice.segments:
                decode_again(work, line, &other)
    make_attempts(work, line, lattice, scored)


cdef inline void decode_again(Work *work, Progress *line, const Scored *other) noexcept nogil:
    cdef Attempt made = interpret(work, &other.band, &other.lattice)
    made.count = line.best.count
    if made.line.text.length and is_likelier(line, &made) and other.row.is_accepted(line, &made):
        line.best = made


cdef inline int32_t make_attempts(
    Work *work, Progress *line, Lattice *lattice,
    Scored *scored,  # out, one for each attempt; their count is returned
) noexcept nogil:
    cdef int32_t count = 0
    cdef Row row = next_attempt(line)
    cdef Lattice own
    cdef Framing framing
    cdef Band band
    cdef bint quick
    while row.kind != NO_ATTEMPT:
        band, framing = line.best.band, framing_for(line, row.kind)
        quick = line.best.quick and row.kind < CAREFUL
        if not allows(&work.clock, cost_of_attempt(work, &band, framing, quick)):
            break
        line.tried |= 1 << row.kind
        if row.kind == CAREFUL and line.best.count and not (line.strict and line.source == CROP):
            take(work, line, row, reattempt(work, &line.best, framing, lattice))
            scored[count], count = Scored(row, band, lattice[0]), count + 1
        elif find_band(work, line, row.kind, &band):
            if take(work, line, row, attempt(work, &band, framing, quick, &own)):
                lattice[0] = own
            scored[count], count = Scored(row, band, own), count + 1
        row = next_attempt(line)
    return count


cdef inline bint take(Work *work, Progress *line, Row row, Attempt made) noexcept nogil:
    """Count the attempt, and return whether it is now the best."""
    cdef bint accepted = row.is_accepted(line, &made)
    made.count = line.best.count = line.best.count + 1
    if accepted:
        line.best = made
    if made.count == 1 and line.source & (FRAME | CROP) and is_doubtful(line):
        enter(&work.clock, RECTIFY)
        line.plane = best_plane(&work.scratch, &work.frame, &made.band)
    return accepted


cdef inline bint find_band(Work *work, const Progress *line, Kind kind, Band *band) noexcept nogil:
    """False if there is none to read."""
    enter(&work.clock, RECTIFY)
    if kind == QUICK and line.source == FRAME and not work.settings.without.ink_widening:
        band[0] = around_ink(&work.kept, &work.scratch, &work.frame.pixels, band[0])
    elif kind == COLOUR:
        band.plane = line.plane
    elif kind == TURNED or kind == ALIGNED:
        band[0] = turned(&work.kept, band[0])
    elif kind == TRACED:  # in case the crop is tilted, curved or loose
        if not trace_crop(work, band):
            return False
        band.plane = best_plane(&work.scratch, &work.frame, band)
    return True


cdef inline Framing framing_for(const Progress *line, Kind kind) noexcept nogil:
    if kind == MAGNIFIED:  # also tighter, as the detector can take a border for text
        return Framing(0.8 * line.settings.detection.second_stretch, 0.8)
    if kind == STRETCHED:
        return Framing(1.4, 1)
    cdef const Attempt *best = &line.best
    if kind == CAREFUL and best.line.text.length and not is_sparse(best) and not line.strict:
        return at_pitch(&line.settings.detection, &best.band, line.framing, best.line.text.length)
    return Framing(1, 1) if kind == TRACED or line.strict and line.source == CROP else line.framing
