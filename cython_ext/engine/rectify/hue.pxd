"""Text that differs from its ground more in hue than in brightness."""

from libc.math cimport fabs, sqrt
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from engine.detect.band cimport Band
from engine.frame.view cimport NEUTRAL, Frame, Plane
from engine.rectify.sample cimport Grid, sample_strip
from engine.support.arena cimport Arena, allocate, rewind_to
from engine.support.geometry cimport clamp


cdef extern from *:
    const double LEAST_HUE_CONTRAST "6.0"  # levels of standard deviation
    const double HUE_GAIN "1.3"  # in contrast over grey, that is worth another attempt


cdef enum:
    HUE_ROWS = 12
    HUE_COLUMNS = 96
    SQUARINGS = 24


cdef struct Colours:
    Plane planes[3]
    int32_t count  # pixels in each


cdef struct Matrix:
    double at[3][3]


cdef inline double hue_gain(Arena *scratch, const Frame *frame, Band *band) noexcept nogil:
    """In contrast over grey, along the main axis of the band's colours. The band keeps both."""
    if not band.hue_gain:
        band.hue_gain = 1
        if frame.pixels.channel_stride or frame.u.origin:
            measure_hue(scratch, frame, band)
    return band.hue_gain


cdef inline void measure_hue(Arena *scratch, const Frame *frame, Band *band) noexcept nogil:
    cdef void *mark = scratch.newest
    cdef Colours colours = sample_colours(scratch, frame, band, HUE_COLUMNS, HUE_ROWS, 1)
    cdef Matrix spread = covariance(&colours)
    cdef double[3] luma_of_bgr = [0.114, 0.587, 0.299]
    cdef double[3] luma_of_yuv = [1, 0, 0]
    cdef double axis[3]
    cdef int32_t plane
    rewind_to(scratch, mark)
    cdef double variance = main_axis(&spread, axis)
    cdef double by_brightness = variance_along(
        &spread, &luma_of_yuv[0] if frame.u.origin else &luma_of_bgr[0]
    )
    if variance >= LEAST_HUE_CONTRAST * LEAST_HUE_CONTRAST:
        band.hue_gain = sqrt(variance_along(&spread, axis) / max(by_brightness, 1e-6))
    for plane in range(3):
        band.hue[plane] = axis[plane]


cdef inline Plane sample_hue(
    Arena *arena, const Frame *frame, const Band *band, Grid grid
) noexcept nogil:
    cdef Colours colours = sample_colours(arena, frame, band, grid.width, grid.height, grid.loosen)
    cdef float *mixed = <float *>allocate(arena, colours.count, sizeof(float))
    cdef Plane strip = colours.planes[0]
    cdef int32_t at, plane
    cdef double total = 0
    for at in range(colours.count):
        mixed[at] = 0
        for plane in range(3):
            mixed[at] += band.hue[plane] * colours.planes[plane].origin[at]
        total += mixed[at]
    cdef float mean = total / colours.count
    for at in range(colours.count):
        strip.origin[at] = <uint8_t>clamp(mixed[at] - mean + NEUTRAL, 0, 255)
    return strip


cdef inline Colours sample_colours(
    Arena *arena, const Frame *frame, const Band *band, int32_t width, int32_t height, float loosen
) noexcept nogil:
    """Blue, green and red, or Y, U and V."""
    cdef Colours colours
    cdef Grid grid = Grid(width, height, loosen, 2, 1)
    cdef Plane plane
    cdef int32_t at
    colours.count = width * height
    for at in range(3):
        plane = frame.pixels
        plane.origin, plane.channel_stride = plane.origin + at * plane.channel_stride, 0
        if at and frame.u.origin:
            plane, grid.scale = frame.u if at == 1 else frame.v, 0.5
        colours.planes[at] = sample_strip(arena, &plane, band, grid)
    return colours


cdef inline Matrix covariance(const Colours *colours) noexcept nogil:
    cdef double[3] means = [0, 0, 0]
    cdef int32_t a, b, at, total
    cdef Matrix spread
    for a in range(3):
        total = 0
        for at in range(colours.count):
            total += colours.planes[a].origin[at]
        means[a] = <double>total / colours.count
        for b in range(a + 1):
            total = 0
            for at in range(colours.count):
                total += colours.planes[a].origin[at] * colours.planes[b].origin[at]
            spread.at[a][b] = spread.at[b][a] = <double>total / colours.count - means[a] * means[b]
    return spread


cdef inline double main_axis(const Matrix *spread, double *axis) noexcept nogil:
    """Return the variance along it. As grey's do, its weights' sizes add up to 1."""
    cdef Matrix power = spread[0]
    cdef int32_t at, widest = 0
    cdef double size = 1e-30, square = 1e-30
    for _ in range(SQUARINGS):  # in a high power, every column lies along the main axis
        power = squared(&power)
    for at in range(3):
        widest = at if power.at[at][at] > power.at[widest][widest] else widest
    for at in range(3):
        size += fabs(power.at[widest][at])
    for at in range(3):
        axis[at] = power.at[widest][at] / size
        square += axis[at] * axis[at]
    return variance_along(spread, axis) / square


cdef inline Matrix squared(const Matrix *m) noexcept nogil:
    """Scaled, so that it neither overflows nor vanishes."""
    cdef double trace = fabs(m.at[0][0]) + fabs(m.at[1][1]) + fabs(m.at[2][2]) + 1e-9
    cdef int32_t a, b, through
    cdef Matrix product
    memset(&product, 0, sizeof(Matrix))
    for a in range(3):
        for b in range(3):
            for through in range(3):
                product.at[a][b] += m.at[a][through] * m.at[through][b] / (trace * trace)
    return product


cdef inline double variance_along(const Matrix *spread, const double *axis) noexcept nogil:
    cdef double total = 0
    cdef int32_t a, b
    for a in range(3):
        for b in range(3):
            total += axis[a] * spread.at[a][b] * axis[b]
    return total
