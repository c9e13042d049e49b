"""Read a row carefully, in one of several views."""

from libc.stdint cimport int32_t

from engine.detect.band cimport Band
from engine.frame.view cimport Plane
from engine.lattice cimport score_strip
from engine.lattice.lattice cimport Lattice
from engine.rectify cimport Framing, grid_for
from engine.rectify.hue cimport sample_plane
from engine.scan.candidate cimport Span
from engine.scan.chain cimport Chain, chain_of
from engine.scan.rows cimport extended, point_in
from engine.support.clock cimport DECODE, RECTIFY, enter
from engine.support.geometry cimport Quad
from engine.work cimport Work


cdef enum:
    VIEW_COUNT = 4


cdef struct View:  # each look sees a site a little differently, so that it errs differently
    Framing framing
    double reach  # of the kind's


cdef struct Strip:
    Band band  # the row's, reaching further
    double lead  # pixels before the row's start
    Chain chain


cdef inline View view_at(int32_t index) noexcept nogil:
    cdef View[4] views = [
        View(Framing(1.15, 1), 1), View(Framing(1.2, 0.85), 0.3),
        View(Framing(1.5, 1.1), 1), View(Framing(0.95, 0.92), 0.6),
    ]
    return views[index % VIEW_COUNT]


cdef inline Strip read_strip(
    Work *work, const Band *row, View view, double reach, bint has_fillers
) noexcept nogil:
    enter(&work.clock, RECTIFY)
    cdef double lead = view.reach * reach * row.height
    cdef Band band = extended(&work.scratch, row, lead, lead)
    cdef Plane pixels = sample_plane(
        &work.scratch, &work.frame, &band, band.plane,
        grid_for(&work.settings.detection, &band, view.framing),
    )
    cdef Lattice lattice = score_strip(work, pixels, False)
    enter(&work.clock, DECODE)
    return Strip(band, lead, chain_of(
        &work.scratch, &work.model.alphabet, &lattice, lead / band.length, has_fillers
    ))


cdef inline Span in_pixels(const Strip *strip, Span shares) noexcept nogil:
    return Span(shares.left * strip.band.length, shares.right * strip.band.length)


cdef inline Quad quad_of(const Strip *strip, Span pixels) noexcept nogil:
    cdef Quad quad
    quad.corners[0] = point_in(&strip.band, pixels.left, -0.5)
    quad.corners[1] = point_in(&strip.band, pixels.right, -0.5)
    quad.corners[2] = point_in(&strip.band, pixels.right, 0.5)
    quad.corners[3] = point_in(&strip.band, pixels.left, 0.5)
    return quad
