"""Scan one picture: read it, and look at each likely site until its values are settled."""

from libc.stdint cimport int32_t
from libc.string cimport strcmp

from engine.detect cimport detect_lines
from engine.detect.band cimport Bands
from engine.recognize cimport recognize
from engine.recognize.attempt cimport Attempt, Attempts
from engine.scan.candidate cimport Candidate, Candidates, add_candidate
from engine.scan.look cimport has_time_to_look, look_at
from engine.scan.rows cimport Rows, add_piece, joined_rows
from engine.scan.sites cimport Site, Sites, find_sites
from engine.scan.strip cimport VIEW_COUNT
from engine.scan.tally cimport BEYOND_DOUBT, Tally, add_look, has_sighting, is_open, sure_values
from engine.scan.wanted cimport Wanted
from engine.support.arena cimport rewind_to
from engine.support.clock cimport keep_back
from engine.work cimport Work


cdef extern from *:
    const double FOR_LOOKS "0.4"  # of the time


cdef inline Candidates scan_still(Work *work, const Wanted *wanted) noexcept nogil:
    """A value that is printed twice is given once."""
    cdef Sites sites = find_sites(&work.kept, &work.model.alphabet, wanted, read_rows(work))
    cdef Candidates own, values = Candidates(NULL, 0)
    cdef Candidate value
    cdef int32_t at
    for at in range(sites.count):
        own = settle(work, wanted, sites.items + at)
        for value in own.items[: own.count]:
            if not is_among(&value, values):
                add_candidate(&work.kept, &values, &value)
    return values


cdef inline Rows read_rows(Work *work) noexcept nogil:
    cdef double deadline = work.clock.deadline
    cdef Rows pieces = Rows(NULL, 0)
    cdef Attempt made
    keep_back(&work.clock, FOR_LOOKS)
    cdef Bands bands = detect_lines(work)
    cdef Attempts attempts = recognize(work, bands).attempts
    work.clock.deadline = deadline
    for made in attempts.items[: attempts.count]:
        add_piece(&work.kept, &pieces, made.band, &made.line)
    return joined_rows(&work.kept, pieces)


cdef inline Candidates settle(Work *work, const Wanted *wanted, const Site *site) noexcept nogil:
    cdef void *mark = work.scratch.newest
    cdef Tally tally = Tally(NULL, 0, 0)
    cdef int32_t view
    for view in range(VIEW_COUNT):
        if not has_time_to_look(work, site, view):
            break
        add_look(&work.kept, &tally, look_at(work, wanted, site, view))
        rewind_to(&work.scratch, mark)
        if view and not is_open(&tally, BEYOND_DOUBT) and (
            has_sighting(&tally) or not tally.count or view == VIEW_COUNT - 2
        ):
            break
    return sure_values(&work.kept, &tally, False)


cdef inline bint is_among(const Candidate *value, Candidates values) noexcept nogil:
    cdef int32_t at
    for at in range(values.count):
        if not strcmp(values.items[at].text, value.text):
            return True
    return False
