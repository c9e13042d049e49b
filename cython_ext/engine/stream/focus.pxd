"""Whether some part of the picture has come into focus, which a thumbnail is too small to show."""

from libc.stdint cimport int32_t
from libc.stdlib cimport abs
from libc.string cimport memset

from engine.frame.view cimport Plane, grey_at, pixel_at
from engine.stream.motion cimport Thumbnail
from engine.support.geometry cimport Affine, Point, followed_by, inverted, mapped


cdef extern from *:
    const double SHARPER "4.0"  # times a tile's steepness
    const double FEW_EDGES "15.0"  # steepness that proves nothing


cdef enum:
    TILES_A_SIDE = 6
    SAMPLES_A_SIDE = 24  # of a tile
    NOISE_STEP = 20  # grey levels between two samples, up to which it is no edge


cdef struct Focus:
    float steepness[TILES_A_SIDE * TILES_A_SIDE]  # the mean square of the steps beyond noise


cdef inline Focus focus_of(
    const Plane *frame, const Thumbnail *thumbnail, Affine motion
) noexcept nogil:
    """The tiles have moved with the picture, by `motion` in the thumbnail."""
    cdef Affine to_frame = followed_by(
        followed_by(thumbnail.from_frame, motion), inverted(thumbnail.from_frame)
    )
    cdef int32_t row, column, x, y, step, tile, side = TILES_A_SIDE * SAMPLES_A_SIDE
    cdef int32_t reach = max(max(frame.width, frame.height) // 480, 2)
    cdef Point place
    cdef Focus focus
    memset(&focus, 0, sizeof(Focus))
    for row in range(side):
        for column in range(row % 2, side, 2):  # staggered, so that no stroke is hit all along
            place = mapped(
                &to_frame, (column + row % 7 / 7.0) * frame.width / side,
                (row + column % 5 / 5.0) * frame.height / side,
            )
            if 0 <= place.x < frame.width - reach and 0 <= place.y < frame.height - reach:
                x, y = <int32_t>place.x, <int32_t>place.y
                step = grey_at(frame, pixel_at(frame, x, y))
                step -= grey_at(frame, pixel_at(frame, x + reach, y + reach * (row % 2)))
                step = max(abs(step) - NOISE_STEP, 0)
                tile = row // SAMPLES_A_SIDE * TILES_A_SIDE + column // SAMPLES_A_SIDE
                focus.steepness[tile] += 2.0 * step * step / (SAMPLES_A_SIDE * SAMPLES_A_SIDE)
    return focus


cdef inline bint is_sharper(Focus now, const Focus *before) noexcept nogil:
    cdef int32_t tile
    for tile in range(TILES_A_SIDE * TILES_A_SIDE):
        if now.steepness[tile] > SHARPER * before.steepness[tile] + FEW_EDGES:
            return True
    return False
