"""Rectify: cut a straight grey strip along a band."""

from libc.math cimport rint
from libc.stdint cimport int32_t

from engine.detect.band cimport Band
from engine.frame.view cimport Frame, Plane
from engine.rectify.hue cimport sample_hue
from engine.rectify.sample cimport FINEST, LONGEST_STRIP, STRIP_HEIGHT, Grid, sample_strip
from engine.support.arena cimport Arena
from engine.support.geometry cimport clamp


cdef struct Framing:
    double stretch  # of the strip's width
    double loosen  # its height, in the band's


cdef inline Plane rectify(
    Arena *arena, const Frame *frame, const Band *band, Framing framing
) noexcept nogil:
    cdef double width = (
        STRIP_HEIGHT * framing.stretch * band.length / (band.height * framing.loosen)
    )
    cdef Grid grid = Grid(
        <int32_t>rint(clamp(width, 8, LONGEST_STRIP)), STRIP_HEIGHT, framing.loosen, FINEST, 1
    )
    if band.by_hue:
        return sample_hue(arena, frame, band, grid)
    return sample_strip(arena, &frame.pixels, band, grid)
