"""Find a line by its ink alone: in a crop that the caller made, or alone on a plain frame."""

from libc.math cimport rint
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.stdlib cimport abs

from engine.detect.band cimport Area, Band, level_band
from engine.frame.histogram cimport Histogram, count_levels, nth_level
from engine.frame.resize cimport resized_to_grey
from engine.frame.view cimport (
    Box, Frame, Plane, cropped, cropped_plane, grey_at, pixel_at, transposed,
)
from engine.header cimport EDGEOCR_BAD_INPUT
from engine.rectify.hue cimport HUE_GAIN, hue_gain
from engine.rectify.sample cimport LONGEST_STRIP, STRIP_HEIGHT
from engine.support.arena cimport Arena, fail, zeros


cdef extern from *:
    const double BLANK "0.2"  # of the strongest row's contrast, in a crop
    const double FAINT "0.35"  # the same, around a lone mark
    const double KEPT_MARGIN "0.15"  # text heights


cdef enum:
    CROP_ROWS = 32  # at which a crop's margins are measured
    LONE_MARK_SIDE = 160  # and a lone mark's
    LEAST_CONTRAST = 30
    LOWEST_MARK = 8  # pixels
    WIDEST_MARK = 8  # times its height


cdef struct Interval:
    double start, end


cdef inline Band band_of_crop(Arena *arena, const Frame *crop) noexcept nogil:
    """The whole crop, less any wide blank margins."""
    cdef int32_t width = crop.pixels.width, height = crop.pixels.height
    cdef int32_t rows = min(height, CROP_ROWS)
    cdef Band entire = level_band(arena, Area(0, 0, width, height), 2)
    if width > height * (LONGEST_STRIP // STRIP_HEIGHT):
        fail(
            arena, EDGEOCR_BAD_INPUT,
            "the line is %dx%d pixels, and may be at most 1,024 times as wide as it is high",
            width, height,
        )
    cdef Interval down = inked_rows(arena, crop.pixels, rows, grid_columns(&crop.pixels, rows))
    cdef double margin = KEPT_MARGIN * (down.end - down.start)
    if down.end - down.start + 2 * margin > 0.85 * height:
        return entire
    # Only the line's own rows, which are then sampled closely enough to meet a thin minus sign.
    cdef Plane line = cropped_plane(
        crop.pixels,
        Box(
            0, max(<int32_t>(down.start - margin), 0), width,
            min(<int32_t>(down.end + margin) + 1, height)
        ),
    )
    cdef Interval across = inked_rows(
        arena, transposed(line), grid_columns(&line, rows), min(line.height, rows)
    )
    # A dash or a dot is not as tall as its line.
    margin = max(margin, 0.04 * height, (across.end - across.start) * STRIP_HEIGHT / LONGEST_STRIP)
    cdef Area inked = Area(
        max(across.start - 2 * margin, 0.0), max(down.start - margin, 0.0),
        min(across.end + 2 * margin, <double>width), min(down.end + margin, <double>height),
    )
    cdef Band trimmed = level_band(arena, inked, 2)
    # Brightness does not show where coloured text ends.
    return entire if hue_gain(arena, crop, &trimmed) >= HUE_GAIN else trimmed


cdef inline bint find_lone_mark(Arena *arena, const Frame *frame, Band *band) noexcept nogil:
    """The one character or short word on a plain frame, if that is all that the frame shows."""
    cdef int32_t width = frame.pixels.width, height = frame.pixels.height
    cdef Area ink
    if not find_ink(arena, frame, Box(0, 0, width, height), &ink):
        return False
    cdef double room = max(ink.bottom - ink.top, ink.right - ink.left)
    cdef Box near = Box(
        max(<int32_t>(ink.left - room), 0), max(<int32_t>(ink.top - room), 0),
        min(<int32_t>(ink.right + room) + 1, width), min(<int32_t>(ink.bottom + room) + 1, height),
    )
    # It may be too small to be measured well from so far away.
    if 6 * room < max(width, height) and not find_ink(arena, frame, near, &ink):
        return False
    cdef double tall = ink.bottom - ink.top, wide = ink.right - ink.left
    cdef double margin = KEPT_MARGIN * tall
    if (
        (tall >= height and wide >= width) or tall < LOWEST_MARK
        or not 0.05 < wide / tall < WIDEST_MARK
    ):
        return False
    ink = Area(ink.left - 2 * margin, ink.top - margin, ink.right + 2 * margin, ink.bottom + margin)
    band[0] = level_band(arena, ink, 2)
    return True


cdef inline int32_t grid_columns(const Plane *plane, int32_t rows) noexcept nogil:
    return min(plane.width, max(plane.width * rows // plane.height, CROP_ROWS))


cdef inline Interval inked_rows(
    Arena *arena, Plane plane, int32_t rows, int32_t columns
) noexcept nogil:
    """Measured on a grid of so many rows and columns."""
    cdef uint8_t *contrasts = <uint8_t *>zeros(arena, rows, 1)
    cdef int64_t row, column, y, step = (<int64_t>plane.width << 8) // columns  # in 256ths
    cdef int32_t grey, low, high
    for row in range(rows):
        low, high, y = 255, 0, (2 * row + 1) * plane.height // (2 * rows)
        for column in range(columns):
            grey = grey_at(&plane, pixel_at(&plane, (step // 2 + column * step) >> 8, y))
            low, high = min(low, grey), max(high, grey)
        contrasts[row] = high - low
    return strong_part(contrasts, rows, BLANK, plane.height)


cdef inline bint find_ink(Arena *arena, const Frame *frame, Box box, Area *ink) noexcept nogil:
    """The area around everything in the box that stands out from its usual shade."""
    cdef Frame part = cropped(frame[0], box)
    cdef int32_t width = part.pixels.width, height = part.pixels.height
    cdef double zoom = min(<double>LONE_MARK_SIDE / max(width, height), 1.0)
    cdef Plane grey = resized_to_grey(
        arena, &part, max(<int32_t>rint(width * zoom), 1), max(<int32_t>rint(height * zoom), 1)
    )
    cdef uint8_t *by_row = <uint8_t *>zeros(arena, grey.height, 1)
    cdef uint8_t *by_column = <uint8_t *>zeros(arena, grey.width, 1)
    cdef int32_t x, y, contrast, strongest = 0
    cdef Histogram levels
    count_levels(&levels, grey, 4)
    cdef int32_t usual = (
        nth_level(&levels, (levels.total - 1) // 2) + nth_level(&levels, levels.total // 2)
    ) // 2
    for y in range(grey.height):
        for x in range(grey.width):
            contrast = abs(pixel_at(&grey, x, y)[0] - usual)
            by_row[y], by_column[x] = max(by_row[y], contrast), max(by_column[x], contrast)
            strongest = max(strongest, contrast)
    cdef Interval down = strong_part(by_row, grey.height, FAINT, height)
    cdef Interval across = strong_part(by_column, grey.width, FAINT, width)
    ink[0] = Area(
        box.left + across.start, box.top + down.start, box.left + across.end, box.top + down.end
    )
    return strongest >= LEAST_CONTRAST


cdef inline Interval strong_part(
    const uint8_t *contrasts, int32_t count, double share, double length
) noexcept nogil:
    """From the first with this share of the strongest to the last, where all take up `length`."""
    cdef int32_t at, strongest = 0, first = 0, end = count
    for at in range(count):
        strongest = max(strongest, contrasts[at])
    while contrasts[first] < share * strongest:
        first += 1
    while contrasts[end - 1] < share * strongest:
        end -= 1
    return Interval(first * length / count, end * length / count)
