"""Points, quads and maps of the plane."""

from libc.math cimport floor, sqrt


cdef struct Point:
    double x, y


cdef struct Quad:
    Point corners[4]  # clockwise from the text's own top left


cdef struct Affine:
    # x becomes xx * x + xy * y + x0, and y likewise.
    double xx, xy, x0, yx, yy, y0


cdef inline double clamp(double value, double low, double high) noexcept nogil:
    """NaN becomes `low`, so the result is always safe to cast."""
    return high if value > high else value if value > low else low


cdef inline double rounded(double value, double steps) noexcept nogil:
    return floor(steps * value + 0.5) / steps


cdef inline double norm(double x, double y) noexcept nogil:
    return sqrt(x * x + y * y)


cdef inline Affine translation(double x, double y) noexcept nogil:
    return Affine(1, 0, x, 0, 1, y)


cdef inline Point mapped(const Affine *m, double x, double y) noexcept nogil:
    return Point(m.xx * x + m.xy * y + m.x0, m.yx * x + m.yy * y + m.y0)


cdef inline Affine followed_by(Affine first, Affine then) noexcept nogil:
    cdef Point origin = mapped(&then, first.x0, first.y0)
    return Affine(
        then.xx * first.xx + then.xy * first.yx, then.xx * first.xy + then.xy * first.yy, origin.x,
        then.yx * first.xx + then.yy * first.yx, then.yx * first.xy + then.yy * first.yy, origin.y,
    )


cdef inline Affine inverted(Affine m) noexcept nogil:
    cdef double scale = 1 / (m.xx * m.yy - m.xy * m.yx)
    cdef Affine back = Affine(m.yy * scale, -m.xy * scale, 0, -m.yx * scale, m.xx * scale, 0)
    cdef Point origin = mapped(&back, -m.x0, -m.y0)
    back.x0, back.y0 = origin.x, origin.y
    return back
