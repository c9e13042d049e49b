"""A look at a value that goes on in the row below, such as a long IBAN or a container's number."""

from libc.stdint cimport int32_t

from engine.scan.candidate cimport Candidate, Candidates, Span, add_candidate, given_the_format
from engine.scan.chain cimport Chain, chain_of, followed_by_row
from engine.scan.kinds cimport CONTAINER, IBAN, kind_at
from engine.scan.kinds.kind cimport Kind
from engine.scan.search cimport Format, find_candidates
from engine.scan.sites cimport Site
from engine.scan.strip cimport Strip, View, quad_of, read_strip
from engine.scan.surroundings cimport is_clipped
from engine.support.geometry cimport Quad
from engine.work cimport Work


cdef inline Candidates look_at_wrap(Work *work, const Site *site, View view) noexcept nogil:
    cdef int32_t index = IBAN if site.kinds & 1 << IBAN else CONTAINER
    cdef Kind kind = kind_at(index)
    cdef Strip upper = read_strip(work, site.bands, view, 0, False)
    cdef Strip lower = read_strip(work, site.bands + 1, view, kind.reach, False)
    cdef Chain chain = chain_of(
        &work.scratch, followed_by_row(&work.scratch, upper.steps, lower.steps), False
    )
    cdef Candidates wrapped = Candidates(NULL, 0), found = find_candidates(
        &work.scratch, &work.model.alphabet, &chain, Format(&kind, NULL, NULL, False)
    )
    cdef Candidate own
    for own in found.items[: found.count]:
        if own.span.left < 1 < own.span.right:
            own.kind, own.valid = index, kind.passes(own.text)
            place(work, &upper, &lower, kind.margin, &own)
            add_candidate(&work.scratch, &wrapped, &own)
    return given_the_format(&work.scratch, wrapped, kind.misfit_odds)


cdef inline void place(
    Work *work, const Strip *upper, const Strip *lower, double margin, Candidate *own
) noexcept nogil:
    """Its quad runs around both parts, and so need not be a rectangle."""
    cdef double blank = work.settings.detection.end_margin * upper.band.height
    cdef Span first = Span(own.span.left * upper.band.length, upper.band.length - blank)
    cdef Span second = Span(lower.lead + blank, (own.span.right - 1) * lower.band.length)
    cdef Quad bottom = quad_of(lower, second)
    own.clipped = is_clipped(&work.frame.pixels, &upper.band, first, 0) or is_clipped(
        &work.frame.pixels, &lower.band, second, margin * lower.band.height
    )
    own.quad, own.span = quad_of(upper, first), Span(0, 1)
    own.quad.corners[2], own.quad.corners[3] = bottom.corners[2], bottom.corners[3]
