"""Where a line of text lies in the upright frame. It can take any curve."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.support.arena cimport Arena, allocate, copy_of, with_room
from engine.support.geometry cimport Affine, Point, mapped, norm


cdef enum:
    NOT_DETECTED = -1  # the score of a crop that the caller made
    GREY = 0


cdef struct Rib:
    float x, y  # on the centre line
    float down_x, down_y  # from the text's top to its bottom


cdef struct Area:
    double left, top, right, bottom


cdef struct Band:
    Rib *ribs  # evenly spaced, in reading order
    int32_t count  # at least 2
    double height, length
    Area bounds
    double score  # the detector's belief, from 0 to 1
    double sense  # how sure it is that the line runs this way and not the other, from 0 to 1
    int32_t plane  # that it is read in: GREY, or from 1 to 3 for B, G and R, or Y, U and V


cdef struct Bands:
    Band *items
    int32_t count


cdef inline void add_band(Arena *arena, Bands *bands, Band band) noexcept nogil:
    bands.items = <Band *>with_room(arena, bands.items, bands.count, sizeof(Band))
    bands.items[bands.count] = band
    bands.count += 1


cdef inline void add_bands(Arena *arena, Bands *bands, Bands more) noexcept nogil:
    cdef int32_t at
    for at in range(more.count):
        add_band(arena, bands, more.items[at])


cdef inline Band band_along(Rib *ribs, int32_t count) noexcept nogil:
    cdef Band band
    memset(&band, 0, sizeof(Band))
    band.ribs, band.count, band.score, band.sense = ribs, count, NOT_DETECTED, 1
    measure(&band)
    return band


cdef inline Band level_band(Arena *arena, Area area, int32_t count) noexcept nogil:
    cdef Rib *ribs = <Rib *>allocate(arena, count, sizeof(Rib))
    cdef int32_t at
    for at in range(count):
        ribs[at] = Rib(
            area.left + (area.right - area.left) * at / (count - 1), (area.top + area.bottom) / 2,
            0, area.bottom - area.top,
        )
    return band_along(ribs, count)


cdef inline void measure(Band *band) noexcept nogil:
    """After its ribs have changed."""
    cdef Area bounds = Area(INFINITY, INFINITY, -INFINITY, -INFINITY)
    cdef double height
    cdef int32_t at
    cdef Rib rib
    band.height = band.length = 0
    for at in range(band.count):
        rib = band.ribs[at]
        height = norm(rib.down_x, rib.down_y)
        band.height += height / band.count
        if at:
            band.length += norm(rib.x - band.ribs[at - 1].x, rib.y - band.ribs[at - 1].y)
        bounds = Area(
            min(bounds.left, rib.x - height / 2), min(bounds.top, rib.y - height / 2),
            max(bounds.right, rib.x + height / 2), max(bounds.bottom, rib.y + height / 2),
        )
    band.height, band.bounds = max(band.height, 1e-3), bounds


cdef inline Band copy_band(Arena *arena, Band band) noexcept nogil:
    band.ribs = <Rib *>copy_of(arena, band.ribs, band.count, sizeof(Rib))
    return band


cdef inline bint is_detected(const Band *band) noexcept nogil:
    return band.score != NOT_DETECTED


cdef inline bint meet(const Area *a, const Area *b) noexcept nogil:
    return a.left <= b.right and b.left <= a.right and a.top <= b.bottom and b.top <= a.bottom


cdef inline Point centre_of(const Band *band) noexcept nogil:
    cdef Point total = Point(0, 0)
    cdef int32_t at
    for at in range(band.count):
        total = Point(total.x + band.ribs[at].x, total.y + band.ribs[at].y)
    return Point(total.x / band.count, total.y / band.count)


cdef inline Band turned(Arena *arena, Band band) noexcept nogil:
    """The same place, read the other way up."""
    cdef Band over = copy_band(arena, band)
    cdef int32_t at
    cdef Rib rib
    for at in range(band.count):
        rib = band.ribs[band.count - 1 - at]
        over.ribs[at] = Rib(rib.x, rib.y, -rib.down_x, -rib.down_y)
    return over


cdef inline Band moved_band(Arena *arena, Band band, Affine motion) noexcept nogil:
    cdef Point centre, down
    cdef Affine turn = Affine(motion.xx, motion.xy, 0, motion.yx, motion.yy, 0)
    cdef int32_t at
    band = copy_band(arena, band)
    for at in range(band.count):
        centre = mapped(&motion, band.ribs[at].x, band.ribs[at].y)
        down = mapped(&turn, band.ribs[at].down_x, band.ribs[at].down_y)
        band.ribs[at] = Rib(centre.x, centre.y, down.x, down.y)
    measure(&band)
    return band
