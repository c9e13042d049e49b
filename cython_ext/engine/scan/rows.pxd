"""Join the lines that lie end to end, as a value's groups may have been traced apart."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t, uint8_t

from engine.detect.band cimport Band, Rib, band_along, centre_of
from engine.support.arena cimport Arena, allocate, with_room, zeros
from engine.support.geometry cimport Point, clamp, norm
from engine.support.ranking cimport Key, sort_keys
from engine.text.line cimport Line, legibility_of
from engine.text.text cimport SPACE_CODE, Text, append_code, code_at, count_with, new_text
from engine.text.unicode cimport IS_ALPHANUMERIC


cdef extern from *:  # heights
    const double WIDEST_GAP "3.5"
    const double OFF_COURSE "0.5"
    const double SHORT_PIECE "2.5"  # its own direction and height say little


cdef struct Row:
    Band band
    Text text  # as it was read with no format
    double merit


cdef struct Rows:
    Row *items
    int32_t count


cdef struct Axes:  # of a band, from its first rib to its last
    Point origin, along


cdef inline void add_row(Arena *arena, Rows *rows, Row row) noexcept nogil:
    rows.items = <Row *>with_room(arena, rows.items, rows.count, sizeof(Row))
    rows.items[rows.count] = row
    rows.count += 1


cdef inline void add_piece(Arena *arena, Rows *pieces, Band band, const Line *line) noexcept nogil:
    """Marks alone are none, unless they are a zone's fillers."""
    if count_with(line.text, IS_ALPHANUMERIC) or code_at(line.text, 1) == ord("<"):
        add_row(arena, pieces, Row(band, line.text, legibility_of(line).merit + line.text.length))


cdef inline Rows joined_rows(Arena *arena, Rows pieces) noexcept nogil:
    """Each grows from its best piece, which says which way up it is."""
    cdef Key *order = <Key *>allocate(arena, pieces.count, sizeof(Key))
    cdef uint8_t *taken = <uint8_t *>zeros(arena, pieces.count, 1)
    cdef Rows rows = Rows(NULL, 0)
    cdef int32_t at, index
    cdef Row row
    for at in range(pieces.count):
        order[at] = Key(-pieces.items[at].merit, at)
    sort_keys(order, pieces.count)
    for at in range(pieces.count):
        index = order[at].index
        if not taken[index]:
            row = pieces.items[index]
            while index >= 0:
                taken[index] = True
                index = nearest_piece(&row.band, pieces, taken)
                if index >= 0:
                    row = with_piece(arena, &row, pieces.items + index)
            add_row(arena, &rows, row)
    return rows


cdef inline int32_t nearest_piece(const Band *band, Rows pieces, uint8_t *taken) noexcept nogil:
    """Or -1, if none continues the band."""
    cdef Axes axes = axes_of(band)
    cdef double gap, least = WIDEST_GAP * band.height, end = chord_of(band)
    cdef int32_t at, nearest = -1
    cdef const Band *piece
    cdef Point first, last
    for at in range(pieces.count):
        piece = &pieces.items[at].band
        if taken[at] or not 0.55 < piece.height / band.height < 1.8:
            continue
        first, last = rib_in(axes, piece.ribs[0]), rib_in(axes, piece.ribs[piece.count - 1])
        if first.x > last.x:
            first, last = last, first
        gap = first.x - end if last.x > end else -last.x if first.x < 0 else INFINITY
        if gap < least and is_on_course(band, piece, first, last):
            least, nearest = gap, at
    return nearest


cdef inline bint is_on_course(
    const Band *band, const Band *piece, Point first, Point last
) noexcept nogil:
    if piece.length < SHORT_PIECE * piece.height:
        return fabs(first.y + last.y) / 2 < OFF_COURSE * band.height
    return (
        min(fabs(first.y), fabs(last.y)) < OFF_COURSE * band.height
        and fabs(last.y - first.y) < 0.25 * (last.x - first.x)
    )


cdef inline Row with_piece(Arena *arena, const Row *row, const Row *piece) noexcept nogil:
    cdef Axes axes = axes_of(&row.band)
    cdef double end = chord_of(&row.band)
    cdef Band own = laid_along(arena, &row.band, &piece.band)
    cdef bint follows = rib_in(axes, own.ribs[own.count - 1]).x > end
    cdef Rib *ribs = <Rib *>allocate(arena, row.band.count + own.count, sizeof(Rib))
    cdef int32_t count = 0
    cdef Rib rib
    for rib in own.ribs[: own.count]:
        if rib_in(axes, rib).x < 0:
            ribs[count], count = rib, count + 1
    for rib in row.band.ribs[: row.band.count]:
        ribs[count], count = rib, count + 1
    for rib in own.ribs[: own.count]:
        if rib_in(axes, rib).x > end:
            ribs[count], count = rib, count + 1
    cdef Text text = (
        spaced(arena, row.text, piece.text) if follows else spaced(arena, piece.text, row.text)
    )
    return Row(evenly(arena, &row.band, ribs, count), text, row.merit + piece.merit)


cdef inline Band laid_along(Arena *arena, const Band *band, const Band *piece) noexcept nogil:
    """The piece's place, with the band's direction and height."""
    cdef Axes axes = axes_of(band)
    cdef Point first = rib_in(axes, piece.ribs[0]), last = rib_in(axes, piece.ribs[piece.count - 1])
    cdef Rib *ribs = <Rib *>allocate(arena, piece.count, sizeof(Rib))
    cdef Rib end = band.ribs[band.count - 1 if first.x > 0 else 0]
    cdef Point centre = centre_of(piece)
    cdef double offset
    cdef int32_t at
    for at in range(piece.count):
        ribs[at] = piece.ribs[at if first.x < last.x else piece.count - 1 - at]
        if piece.length < SHORT_PIECE * piece.height:
            offset = piece.length * (<double>at / (piece.count - 1) - 0.5)
            ribs[at].x = centre.x + offset * axes.along.x
            ribs[at].y = centre.y + offset * axes.along.y
        ribs[at].down_x, ribs[at].down_y = end.down_x, end.down_y
    return band_along(ribs, piece.count)


cdef inline Text spaced(Arena *arena, Text first, Text second) noexcept nogil:
    cdef Text text = new_text(arena, first.length + 1 + second.length)
    cdef int32_t at
    for at in range(first.length):
        append_code(&text, first.codes[at])
    append_code(&text, SPACE_CODE)
    for at in range(second.length):
        append_code(&text, second.codes[at])
    return text


cdef inline Band extended(
    Arena *arena, const Band *band, double before, double after
) noexcept nogil:
    """Straight on, by so many pixels."""
    cdef Point along = axes_of(band).along
    cdef Rib *ribs = <Rib *>allocate(arena, band.count + 2, sizeof(Rib))
    cdef Rib first = band.ribs[0], last = band.ribs[band.count - 1]
    cdef int32_t at
    for at in range(band.count):
        ribs[1 + at] = band.ribs[at]
    first.x, first.y = first.x - before * along.x, first.y - before * along.y
    last.x, last.y = last.x + after * along.x, last.y + after * along.y
    ribs[0], ribs[band.count + 1] = first, last
    return evenly(arena, band, ribs, band.count + 2)


cdef inline Band evenly(Arena *arena, const Band *like, Rib *ribs, int32_t count) noexcept nogil:
    """A band through these ribs, with its own evenly spaced."""
    cdef double length = band_along(ribs, count).length, passed = 0, stride, place, share
    cdef int32_t at, piece = 0, total = 2 + <int32_t>clamp(2 * length / like.height, 0, 4096)
    cdef Rib *even = <Rib *>allocate(arena, total, sizeof(Rib))
    for at in range(total):
        place = length * at / (total - 1)
        while True:
            stride = norm(ribs[piece + 1].x - ribs[piece].x, ribs[piece + 1].y - ribs[piece].y)
            if passed + stride >= place or piece == count - 2:
                break
            passed, piece = passed + stride, piece + 1
        share = clamp((place - passed) / max(stride, 1e-9), 0, 1)
        even[at] = rib_between(ribs[piece], ribs[piece + 1], share)
    cdef Band band = band_along(even, total)
    band.score, band.sense, band.plane = like.score, like.sense, like.plane
    return band


cdef inline Rib rib_between(Rib a, Rib b, double share) noexcept nogil:
    return Rib(
        a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share,
        a.down_x + (b.down_x - a.down_x) * share, a.down_y + (b.down_y - a.down_y) * share,
    )


cdef inline Point point_in(const Band *band, double along, double down) noexcept nogil:
    """At so many pixels along it and heights below its centre, even past its ends."""
    cdef double place = along / max(band.length, 1e-3) * (band.count - 1)
    cdef int32_t piece = <int32_t>clamp(place, 0, band.count - 2)
    cdef Rib rib = rib_between(band.ribs[piece], band.ribs[piece + 1], place - piece)
    return Point(rib.x + down * rib.down_x, rib.y + down * rib.down_y)


cdef inline Axes axes_of(const Band *band) noexcept nogil:
    cdef Rib first = band.ribs[0], last = band.ribs[band.count - 1]
    cdef double chord = max(chord_of(band), 1e-3)
    return Axes(
        Point(first.x, first.y), Point((last.x - first.x) / chord, (last.y - first.y) / chord)
    )


cdef inline double chord_of(const Band *band) noexcept nogil:
    cdef Rib first = band.ribs[0], last = band.ribs[band.count - 1]
    return norm(last.x - first.x, last.y - first.y)


cdef inline Point rib_in(Axes axes, Rib rib) noexcept nogil:
    """How far along it lies, and how far below."""
    cdef double x = rib.x - axes.origin.x, y = rib.y - axes.origin.y
    return Point(x * axes.along.x + y * axes.along.y, y * axes.along.x - x * axes.along.y)
