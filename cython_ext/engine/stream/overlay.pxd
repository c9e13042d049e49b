"""Faint text that stands still while the picture moves behind it, as a watermark does.

Each frame hides other parts of it, so no single picture or reading of it can be trusted.
"""

from libc.math cimport fabs, sqrt
from libc.stdint cimport int32_t, uint8_t

from engine.detect.band cimport Band, Rib, centre_of, measure
from engine.frame.view cimport Plane, new_plane, pixel_at
from engine.stream.template cimport STRAY, Look
from engine.support.arena cimport Arena, allocate
from engine.support.geometry cimport Point, norm


cdef extern from *:
    const double STIRRED "0.7"  # change of the backdrop, over the contrast of the strokes
    const double PIECE_SIZE "1.4"  # times as high as another piece of its line, at most
    const double PIECE_OFFSET "0.35"  # heights from that one's axis
    const double PIECE_GAP "1.2"  # heights from its end


cdef enum:
    TELLING_STIRS = 2
    IMPRINT_FRAMES = 8  # that its mean is over, about


cdef struct Overlay:  # all zeros for any other line
    Plane imprint  # the mean of its strokes, in which the backdrop's cancel out
    int32_t frames  # in that mean
    int32_t stirs  # frames in which the backdrop moved
    bint stirred  # in this one
    bint recognized  # its strokes are clearly there, however it reads


cdef inline bint is_overlay(const Overlay *overlay) noexcept nogil:
    return overlay.stirs >= TELLING_STIRS


cdef inline bint backdrop_moved(const Look *before, const Look *after) noexcept nogil:
    """By the rows just above and below the line, which a change of its text leaves alone."""
    cdef int32_t x, y, side, width = before.view.width, count = (STRAY - 1) * width
    cdef double change, total, squares, spread = 0
    for side in range(2):
        total = squares = 0
        for y in range(STRAY - 1):
            y = before.view.height - 1 - y if side else y
            for x in range(width):
                change = pixel_at(&after.view, x, y)[0] - pixel_at(&before.view, x, y)[0]
                total, squares = total + change, squares + change * change
        spread += (squares - total * total / count) / (2 * count)  # a change of exposure aside
    return sqrt(max(spread, 0.0)) > STIRRED * before.strokes.contrast + 1


cdef inline void add_to_imprint(Arena *arena, Overlay *overlay, Plane strokes) noexcept nogil:
    cdef Plane old = overlay.imprint if overlay.frames else strokes
    cdef int32_t at, frames = min(overlay.frames + 1, IMPRINT_FRAMES)
    overlay.imprint, overlay.frames = new_plane(arena, strokes.width, strokes.height), frames
    for at in range(strokes.width * strokes.height):
        overlay.imprint.origin[at] = <uint8_t>(
            ((frames - 1) * old.origin[at] + strokes.origin[at] + frames // 2) // frames
        )


cdef inline Band joined_to(Arena *arena, const Band *overlay, Band band) noexcept nogil:
    """A straight band over both, if `band` carries the overlay's line on. Otherwise `band`."""
    cdef Rib first = overlay.ribs[0], last = overlay.ribs[overlay.count - 1]
    cdef double length = norm(last.x - first.x, last.y - first.y) + 1e-9, height = overlay.height
    cdef Point axis = Point((last.x - first.x) / length, (last.y - first.y) / length)
    cdef Point to_centre = Point(centre_of(&band).x - first.x, centre_of(&band).y - first.y)
    cdef double middle = to_centre.x * axis.x + to_centre.y * axis.y
    cdef double start = min(middle - band.length / 2, 0.0)
    cdef double along, span = max(middle + band.length / 2, length) - start
    if (
        not 1 / PIECE_SIZE < band.height / height < PIECE_SIZE
        or fabs(to_centre.y * axis.x - to_centre.x * axis.y) > PIECE_OFFSET * height
        or not max(length, band.length) + height < span < length + band.length + PIECE_GAP * height
    ):
        return band
    cdef int32_t at
    band.count += overlay.count
    band.ribs = <Rib *>allocate(arena, band.count, sizeof(Rib))
    for at in range(band.count):
        along = start + span * at / (band.count - 1)
        band.ribs[at] = Rib(
            first.x + along * axis.x, first.y + along * axis.y, -axis.y * height, axis.x * height
        )
    measure(&band)
    return band
