"""How the whole picture has moved since the anchor: the frame of the last search."""

from libc.math cimport rint
from libc.stdint cimport int32_t, int64_t, uint8_t

from engine.frame.resize cimport resize
from engine.frame.view cimport Box, Plane, cropped_plane, grey_at, new_plane, pixel_at
from engine.stream.matching cimport Peak, copy_picture, find_patch
from engine.support.arena cimport Arena, allocate
from engine.support.geometry cimport (
    Affine, Point, clamp, followed_by, inverted, mapped, norm, translation,
)
from engine.support.ranking cimport Key, sort_keys


cdef extern from *:
    const double WEAKEST_CORNER "0.02"  # of the strongest
    const double AGREEMENT "1.2"  # pixels between where a corner is and where a motion puts it


cdef enum:  # all in pixels of a thumbnail
    THUMBNAIL_SIDE = 256
    MOST_CORNERS = 24
    CELL = 16  # each has at most one corner
    PATCH_REACH = 4  # from a corner to its patch's sides; in the half-size copy too
    COARSE_REACH = 7  # that it may have moved, in that copy
    FINE_REACH = 2


cdef struct Thumbnail:
    Plane grey, half
    Affine from_frame


cdef struct Anchor:
    Thumbnail thumbnail  # its planes' origins are NULL for no anchor
    Point corners[MOST_CORNERS]
    int32_t count
    Affine motion  # from its thumbnail to the last frame's


cdef struct Move:
    Point before, after


cdef inline Thumbnail thumbnail_of(Arena *arena, const Plane *pixels) noexcept nogil:
    """From four pixels for each: rough, but quick whatever the frame's size."""
    cdef double zoom = min(<double>THUMBNAIL_SIDE / max(pixels.width, pixels.height), 1.0)
    cdef int32_t x, y, width = max(<int32_t>rint(pixels.width * zoom), 1)
    cdef int32_t height = max(<int32_t>rint(pixels.height * zoom), 1)
    cdef int64_t *columns = <int64_t *>allocate(arena, 2 * width, sizeof(int64_t))
    cdef Plane source = pixels[0], grey = new_plane(arena, width, height)
    cdef Plane half = new_plane(arena, (width + 1) // 2, (height + 1) // 2)
    cdef const uint8_t *upper
    cdef const uint8_t *lower
    for x in range(2 * width):
        columns[x] = (2 * x + 1) * source.width // (4 * width) * source.pixel_stride
    for y in range(height):
        upper = pixel_at(&source, 0, (4 * y + 1) * source.height // (4 * height))
        lower = pixel_at(&source, 0, (4 * y + 3) * source.height // (4 * height))
        for x in range(width):
            grey.origin[y * width + x] = (
                grey_at(&source, upper + columns[2 * x])
                + grey_at(&source, upper + columns[2 * x + 1])
                + grey_at(&source, lower + columns[2 * x])
                + grey_at(&source, lower + columns[2 * x + 1]) + 2
            ) >> 2
    resize(arena, grey, half)
    cdef Point scale = Point(<double>width / source.width, <double>height / source.height)
    return Thumbnail(grey, half, Affine(scale.x, 0, -0.5, 0, scale.y, -0.5))


cdef inline Anchor anchor_at(Arena *scratch, Thumbnail thumbnail) noexcept nogil:
    """With the strongest corners of its cells."""
    cdef int32_t at, columns = thumbnail.grey.width // CELL
    cdef int32_t cells = columns * (thumbnail.grey.height // CELL)
    cdef Point *places = <Point *>allocate(scratch, cells, sizeof(Point))
    cdef Key *order = <Key *>allocate(scratch, cells, sizeof(Key))
    cdef Anchor anchor
    for at in range(cells):
        order[at] = Key(
            -best_corner(&thumbnail.grey, at % columns * CELL, at // columns * CELL, places + at),
            at
        )
    sort_keys(order, cells)
    anchor.thumbnail, anchor.count, anchor.motion = thumbnail, 0, translation(0, 0)
    while (
        anchor.count < min(cells, MOST_CORNERS)
        and order[anchor.count].value < WEAKEST_CORNER * order[0].value
    ):
        anchor.corners[anchor.count] = places[order[anchor.count].index]
        anchor.count += 1
    return anchor


cdef inline Anchor copy_anchor(Arena *arena, Anchor anchor) noexcept nogil:
    anchor.thumbnail.grey = copy_picture(arena, anchor.thumbnail.grey)
    anchor.thumbnail.half = copy_picture(arena, anchor.thumbnail.half)
    return anchor


cdef inline Affine follow_motion(
    Arena *scratch, Anchor *anchor, const Thumbnail *current
) noexcept nogil:
    """The move since the last call, in the frame's pixels."""
    cdef Move moves[MOST_CORNERS]
    cdef Affine before = anchor.motion
    cdef int32_t at, count = 0
    for at in range(anchor.count):
        count += find_corner(scratch, anchor, current, anchor.corners[at], moves + count)
    fit_motion(moves, count, max(3, anchor.count // 3), &anchor.motion)
    cdef Affine step = followed_by(inverted(before), anchor.motion)
    return followed_by(followed_by(current.from_frame, step), inverted(current.from_frame))


cdef inline double best_corner(
    const Plane *grey, int32_t left, int32_t top, Point *place
) noexcept nogil:
    """Of four places in a cell, the one with the most gradient in its weakest direction."""
    cdef double strength, best = 0
    cdef int32_t at, x, y
    place[0] = Point(0, 0)
    for at in range(4):
        x, y = left + CELL // 4 + at % 2 * CELL // 2, top + CELL // 4 + at // 2 * CELL // 2
        if 2 * PATCH_REACH < min(x, y, grey.width - 2 - x, grey.height - 2 - y):
            strength = corner_strength(grey, x, y)
            if strength > best:
                best, place[0] = strength, Point(x, y)
    return best


cdef inline double corner_strength(const Plane *grey, int32_t x, int32_t y) noexcept nogil:
    cdef int32_t row, column, dx, dy, xx = 0, xy = 0, yy = 0
    cdef const uint8_t *pixel
    for row in range(y - PATCH_REACH, y + PATCH_REACH):
        for column in range(x - PATCH_REACH, x + PATCH_REACH):
            pixel = pixel_at(grey, column, row)
            dx = pixel[1] - (pixel - 1)[0]
            dy = pixel[grey.row_stride] - (pixel - grey.row_stride)[0]
            xx, xy, yy = xx + dx * dx, xy + dx * dy, yy + dy * dy
    return (xx + yy) / 2.0 - norm((xx - yy) / 2.0, xy)


cdef inline bint find_corner(
    Arena *scratch, const Anchor *anchor, const Thumbnail *current, Point corner, Move *move
) noexcept nogil:
    """Coarsely in the half-size copies, and then finely. False if it has left the frame."""
    cdef Point place = mapped(&anchor.motion, corner.x, corner.y)
    place = Point(place.x / 2, place.y / 2)
    if not search_near(
        scratch, anchor.thumbnail.half, Point(corner.x / 2, corner.y / 2), current.half,
        COARSE_REACH, &place
    ):
        return False
    move[0] = Move(corner, Point(2 * place.x, 2 * place.y))
    return search_near(
        scratch, anchor.thumbnail.grey, corner, current.grey, FINE_REACH, &move.after
    )


cdef inline bint search_near(
    Arena *scratch, Plane before, Point corner, Plane current, int32_t reach, Point *place
) noexcept nogil:
    """Move `place` to where the patch around the corner is now."""
    cdef Box patch = box_around(&before, corner, PATCH_REACH)
    cdef Box view = box_around(&current, place[0], PATCH_REACH + reach)
    if min(view.right - view.left, view.bottom - view.top) <= 2 * PATCH_REACH:
        return False
    cdef Peak peak = find_patch(scratch, cropped_plane(current, view), cropped_plane(before, patch))
    place[0] = Point(view.left + peak.x + PATCH_REACH, view.top + peak.y + PATCH_REACH)
    return peak.correlation > 0.5


cdef inline Box box_around(const Plane *plane, Point centre, int32_t reach) noexcept nogil:
    return Box(
        <int32_t>clamp(rint(centre.x) - reach, 0, plane.width),
        <int32_t>clamp(rint(centre.y) - reach, 0, plane.height),
        <int32_t>clamp(rint(centre.x) + reach, 0, plane.width),
        <int32_t>clamp(rint(centre.y) + reach, 0, plane.height),
    )


cdef inline void fit_motion(
    const Move *moves, int32_t count, int32_t least, Affine *motion
) noexcept nogil:
    """The shift, turn and zoom that most moves agree on, if at least so many do."""
    cdef Move agreeing[MOST_CORNERS]
    cdef Move pair[2]
    cdef int32_t first, second, agreed
    cdef Affine fitted
    for first in range(count):
        for second in range(first + 1, min(first + 4, count)):
            pair[0], pair[1] = moves[first], moves[second]
            agreed = select_agreeing(moves, count, similarity(pair, 2), agreeing)
            fitted = similarity(agreeing, agreed) if agreed >= least else translation(0, 0)
            if agreed >= least and 0.5 < norm(fitted.xx, fitted.yx) < 2:
                motion[0], least = fitted, agreed + 1


cdef inline int32_t select_agreeing(
    const Move *moves, int32_t count, Affine motion, Move *out
) noexcept nogil:
    cdef int32_t at, agreed = 0
    cdef Point expected
    for at in range(count):
        expected = mapped(&motion, moves[at].before.x, moves[at].before.y)
        if norm(expected.x - moves[at].after.x, expected.y - moves[at].after.y) < AGREEMENT:
            out[agreed], agreed = moves[at], agreed + 1
    return agreed


cdef inline Affine similarity(const Move *moves, int32_t count) noexcept nogil:
    """By least squares."""
    cdef Move mean = Move(Point(0, 0), Point(0, 0))
    cdef double x, y, along = 0, across = 0, spread = 1e-9
    cdef int32_t at
    for at in range(count):
        mean.before = Point(
            mean.before.x + moves[at].before.x / count, mean.before.y + moves[at].before.y / count
        )
        mean.after = Point(
            mean.after.x + moves[at].after.x / count, mean.after.y + moves[at].after.y / count
        )
    for at in range(count):
        x, y = moves[at].before.x - mean.before.x, moves[at].before.y - mean.before.y
        along += x * (moves[at].after.x - mean.after.x) + y * (moves[at].after.y - mean.after.y)
        across += x * (moves[at].after.y - mean.after.y) - y * (moves[at].after.x - mean.after.x)
        spread += x * x + y * y
    return followed_by(
        translation(-mean.before.x, -mean.before.y),
        Affine(
            along / spread, -across / spread, mean.after.x, across / spread, along / spread,
            mean.after.y
        ),
    )
