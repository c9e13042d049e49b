"""Text that differs from its ground more in hue than in brightness is read in one colour plane."""

from libc.stdint cimport int32_t

from engine.detect.band cimport GREY, Band
from engine.frame.view cimport Frame, Plane
from engine.rectify.sample cimport Grid, sample_strip
from engine.support.arena cimport Arena


cdef extern from *:  # of a plane's variance
    const double LEAST_VARIANCE "36.0"
    const double HUE_GAIN "4.0"  # times that of grey


cdef inline int32_t best_plane(Arena *arena, const Frame *frame, const Band *band) noexcept nogil:
    """GREY, unless the band has far more contrast in another."""
    cdef Grid grid = Grid(96, 12, 1, 2, 1)
    cdef int32_t plane, best = GREY
    cdef double own, most = LEAST_VARIANCE
    for plane in range(4 if frame.pixels.channel_stride or frame.u.origin else 0):
        own = variance(sample_plane(arena, frame, band, plane, grid))
        own *= HUE_GAIN if plane == GREY else 1
        if own > most:
            best, most = plane, own
    return best


cdef inline Plane sample_plane(
    Arena *arena, const Frame *frame, const Band *band, int32_t plane, Grid grid
) noexcept nogil:
    cdef Plane source = frame.pixels
    if plane > 1 and frame.u.origin:
        source, grid.scale = frame.u if plane == 2 else frame.v, 0.5
    elif plane != GREY:
        source.origin += (plane - 1) * source.channel_stride
        source.channel_stride = 0
    return sample_strip(arena, &source, band, grid)


cdef inline double variance(Plane strip) noexcept nogil:
    cdef int32_t at, total = 0, squares = 0, count = strip.width * strip.height
    for at in range(count):
        total, squares = total + strip.origin[at], squares + strip.origin[at] * strip.origin[at]
    return (squares - <double>total * total / count) / count
