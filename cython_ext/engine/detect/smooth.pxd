"""Take the wobble out of a traced line, which otherwise follows its ascenders and descenders."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.detect.band cimport Band, Rib, measure
from engine.support.geometry cimport Point, norm


cdef extern from *:
    const double WOBBLE "0.08"  # text heights by which a line may stray from a smooth one at random


cdef enum:
    BOWING_RIBS = 14  # about 9 heights; a longer line may bow, as on a bent page
    STEADYING_RIBS = 4  # against taking a short line's capital letter for perspective


cdef struct Curve:  # over t, which runs from -1 to 1 along the band
    Point terms[3]  # of 1, t, and t² less its mean
    double mean_square
    double taper  # how much taller the band is at its end than at its middle


cdef inline void smooth(Band *band) noexcept nogil:
    """Lay it along a straight or bowed line, if it is near one."""
    cdef Curve curve = fit_curve(band)
    cdef double t, tall
    cdef Point centre, way
    cdef int32_t at
    if not follows(band, &curve):
        return
    for at in range(band.count):
        t = place_of(at, band.count)
        centre = point_at(&curve, t)
        way = Point(
            curve.terms[1].x + 2 * t * curve.terms[2].x, curve.terms[1].y + 2 * t * curve.terms[2].y
        )
        tall = max(band.height + curve.taper * t, band.height / 4) / (norm(way.x, way.y) + 1e-9)
        band.ribs[at] = Rib(centre.x, centre.y, -way.y * tall, way.x * tall)
    measure(band)


cdef inline double place_of(int32_t at, int32_t count) noexcept nogil:
    return 2.0 * at / (count - 1) - 1


cdef inline double weight_of(int32_t at, int32_t count) noexcept nogil:
    """The outer ribs lie beyond the text, so they are guesses."""
    cdef int32_t inside = min(at, count - 1 - at)
    return 1 if count <= 4 or inside > 1 else 0.25 if inside else 0.01


cdef inline Point point_at(const Curve *curve, double t) noexcept nogil:
    cdef double bow = t * t - curve.mean_square
    return Point(
        curve.terms[0].x + curve.terms[1].x * t + curve.terms[2].x * bow,
        curve.terms[0].y + curve.terms[1].y * t + curve.terms[2].y * bow,
    )


cdef inline Curve fit_curve(const Band *band) noexcept nogil:
    """The terms are orthogonal, so each is fitted alone."""
    cdef double t, weight, value, squares = 0, total = 0
    cdef int32_t at, term
    cdef Point fitted
    cdef Curve curve
    memset(&curve, 0, sizeof(Curve))
    for at in range(band.count):
        t, weight = place_of(at, band.count), weight_of(at, band.count)
        curve.mean_square, total = curve.mean_square + weight * t * t, total + weight
        curve.taper += t * norm(band.ribs[at].down_x, band.ribs[at].down_y)
        squares += t * t
    curve.mean_square /= total
    curve.taper = curve.taper / squares * band.count / (band.count + STEADYING_RIBS)
    for term in range(3 if band.count >= BOWING_RIBS else 2):
        fitted, squares = Point(0, 0), 0
        for at in range(band.count):
            t, weight = place_of(at, band.count), weight_of(at, band.count)
            value = 1 if term == 0 else t if term == 1 else t * t - curve.mean_square
            squares += weight * value * value
            fitted.x += weight * value * band.ribs[at].x
            fitted.y += weight * value * band.ribs[at].y
        curve.terms[term] = Point(fitted.x / squares, fitted.y / squares)
    return curve


cdef inline bint follows(const Band *band, const Curve *curve) noexcept nogil:
    cdef double miss, misses = 0, total = 0
    cdef Point fitted
    cdef int32_t at
    for at in range(band.count):
        fitted = point_at(curve, place_of(at, band.count))
        miss = norm(fitted.x - band.ribs[at].x, fitted.y - band.ribs[at].y) / band.height
        misses += weight_of(at, band.count) * miss * miss
        total += weight_of(at, band.count)
    return misses <= WOBBLE * WOBBLE * total and norm(curve.terms[1].x, curve.terms[1].y) > 0
