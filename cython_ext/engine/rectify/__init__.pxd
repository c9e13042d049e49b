"""Rectify: cut a straight grey strip along a band."""

from libc.math cimport rint
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, is_detected
from engine.model.settings cimport Detection
from engine.rectify.sample cimport FINEST, LONGEST_STRIP, STRIP_HEIGHT, Grid
from engine.support.geometry cimport clamp


cdef struct Framing:
    double stretch  # of the strip's width
    double loosen  # its height, in the band's


cdef inline Grid grid_for(const Detection *settings, const Band *band, Framing own) noexcept nogil:
    """A crop has its own margins, and a traced band has none."""
    if is_detected(band):
        own = Framing(own.stretch * settings.squeeze, own.loosen * settings.strip_height)
    cdef double width = STRIP_HEIGHT * own.stretch * band.length / (band.height * own.loosen)
    return Grid(<int32_t>rint(clamp(width, 8, LONGEST_STRIP)), STRIP_HEIGHT, own.loosen, FINEST, 1)
