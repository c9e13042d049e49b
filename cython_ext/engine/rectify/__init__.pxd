"""Rectify: cut a straight grey strip along a band."""

from libc.math cimport rint
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, is_detected
from engine.model.settings cimport Detection
from engine.rectify.sample cimport FINEST, LONGEST_STRIP, STRIP_HEIGHT, Grid
from engine.support.geometry cimport clamp


cdef extern from *:
    const double MOST_REFIT "1.25"  # of a strip's width, either way: a count may be wrong


cdef struct Framing:
    double stretch  # of the strip's width
    double loosen  # its height, in the band's


cdef inline Grid grid_for(const Detection *settings, const Band *band, Framing own) noexcept nogil:
    """A crop has its own margins, and a traced band has none."""
    if is_detected(band):
        own = Framing(own.stretch * settings.squeeze, own.loosen * settings.strip_height)
    cdef double width = STRIP_HEIGHT * own.stretch * band.length / (band.height * own.loosen)
    return Grid(<int32_t>rint(clamp(width, 8, LONGEST_STRIP)), STRIP_HEIGHT, own.loosen, FINEST, 1)


cdef inline Framing at_pitch(
    const Detection *settings, const Band *band, Framing own, int32_t characters
) noexcept nogil:
    """Wider for condensed type, as on a plate, and narrower for spaced type, as on a meter."""
    cdef double wanted = settings.pitch * characters / grid_for(settings, band, own).width
    if settings.pitch:
        own.stretch *= clamp(wanted, 1 / MOST_REFIT, MOST_REFIT)
    return own
