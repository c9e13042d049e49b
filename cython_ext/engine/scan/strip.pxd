"""Read a row carefully, in one of several views."""

from libc.stdint cimport int32_t

from engine.detect.band cimport Band
from engine.frame.view cimport Plane
from engine.lattice cimport score_strip
from engine.lattice.lattice cimport Lattice
from engine.rectify cimport Framing, grid_for
from engine.rectify.hue cimport sample_plane
from engine.rectify.sample cimport Grid
from engine.scan.bars cimport without_guards
from engine.scan.candidate cimport Span
from engine.scan.chain cimport Steps, sharpened, steps_of
from engine.scan.rows cimport extended, point_in
from engine.support.clock cimport DECODE, RECTIFY, enter
from engine.support.geometry cimport Quad
from engine.work cimport Work


cdef extern from *:
    const double OUTER_DIGIT "2.0"  # heights from the others, under a bar code


cdef enum:
    VIEW_COUNT = 4


cdef struct View:  # each look sees a site a little differently, so that it errs differently
    Framing framing
    double reach  # of the kind's


cdef struct Strip:
    Band band  # the row's, reaching further
    double lead  # pixels before the row's start
    Steps steps


cdef inline View view_at(int32_t index) noexcept nogil:
    cdef View[4] views = [
        View(Framing(1.2, 1), 1), View(Framing(1.25, 1.15), 0.4),
        View(Framing(1.5, 1.05), 0.7), View(Framing(1, 0.95), 0.4),
    ]
    return views[index % VIEW_COUNT]


cdef inline Strip read_strip(
    Work *work, const Band *row, View view, double reach, bint under_bars
) noexcept nogil:
    enter(&work.clock, RECTIFY)
    cdef double lead = row.height * (OUTER_DIGIT if under_bars else view.reach * reach)
    cdef Band band = extended(&work.scratch, row, lead, lead)
    cdef Grid grid = grid_for(&work.settings.detection, &band, view.framing)
    cdef Plane pixels
    if under_bars:
        pixels = without_guards(&work.scratch, &work.frame.pixels, &band, grid)
    else:
        pixels = sample_plane(&work.scratch, &work.frame, &band, band.plane, grid)
    cdef Lattice lattice = score_strip(work, pixels, False)
    enter(&work.clock, DECODE)
    cdef Steps steps = steps_of(&work.scratch, &work.model.alphabet, &lattice)
    return Strip(band, lead, sharpened(&work.scratch, steps, lead / band.length))


cdef inline Span in_pixels(const Strip *strip, Span shares) noexcept nogil:
    return Span(shares.left * strip.band.length, shares.right * strip.band.length)


cdef inline Quad quad_of(const Strip *strip, Span pixels) noexcept nogil:
    cdef Quad quad
    quad.corners[0] = point_in(&strip.band, pixels.left, -0.5)
    quad.corners[1] = point_in(&strip.band, pixels.right, -0.5)
    quad.corners[2] = point_in(&strip.band, pixels.right, 0.5)
    quad.corners[3] = point_in(&strip.band, pixels.left, 0.5)
    return quad
