"""The way of a frame: frame → detect → rectify → lattice → decode → rerank → layout.

The middle four are each attempt at a line, in engine/recognize/attempt.pxd.
"""

from libc.stdint cimport int32_t

from engine.detect cimport detect_lines
from engine.detect.band cimport Bands
from engine.frame.view cimport Plane, pixel_at
from engine.lattice.lattice cimport Lattice
from engine.layout.clipping cimport mark_all_clipped
from engine.layout.initials cimport with_initials
from engine.layout.lines cimport Blocks, arrange
from engine.recognize cimport recognize
from engine.recognize.attempt cimport Attempts
from engine.recognize.line cimport read_crop
from engine.recognize.lone cimport or_lone_character
from engine.rerank.junk cimport without_junk
from engine.support.arena cimport copy_of
from engine.support.clock cimport RERANK, enter, keep_back
from engine.text.line cimport Line, Lines, add_line
from engine.work cimport Work


cdef extern from *:
    # of the time for reading lines: for their layout, and the host's objects
    const double FINISHING "0.1"


cdef inline Blocks read_frame(Work *work) noexcept nogil:
    cdef Bands bands = detect_lines(work)
    keep_back(&work.clock, FINISHING)
    cdef Attempts attempts = or_lone_character(work, recognize(work, bands).attempts)
    enter(&work.clock, RERANK)
    cdef Lines lines = with_initials(work, drop_junk(work, attempts))
    mark_all_clipped(&work.scratch, &work.frame.pixels, lines)
    return arrange(&work.kept, lines, work.constraints.prescribed)


cdef inline Blocks read_single_line(Work *work) noexcept nogil:
    """One block of one line, or nothing. A crop is meant to be tight, so it is never clipped."""
    cdef Lattice lattice
    cdef Line line = read_crop(work, &lattice).line
    cdef Lines lines = Lines(NULL, 0)
    if line.text.length and not is_flat(lattice.strip):
        add_line(&work.kept, &lines, line)
    return Blocks(
        lines, <int32_t *>copy_of(&work.kept, &lines.count, 1, sizeof(int32_t)), lines.count
    )


cdef inline bint is_flat(Plane strip) noexcept nogil:
    """A crop has no junk filter, and a network may see a character in nothing at all."""
    cdef int32_t x, y
    for y in range(strip.height):
        for x in range(strip.width):
            if pixel_at(&strip, x, y)[0] != strip.origin[0]:
                return False
    return True


cdef inline Lines drop_junk(Work *work, Attempts attempts) noexcept nogil:
    cdef Lines lines = Lines(NULL, 0)
    cdef int32_t at
    cdef Line line
    for at in range(attempts.count):
        line = without_junk(
            &work.kept, &work.settings.judging, attempts.items[at].line, work.constraints.prescribed
        )
        if line.text.length:
            add_line(&work.kept, &lines, line)
    return lines
