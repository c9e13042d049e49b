"""Find a line by its ink alone: in a crop that the caller made, or alone on a plain frame."""

from libc.stdint cimport int32_t, int64_t, uint8_t

from engine.detect.band cimport GREY, Area, Band, level_band
from engine.frame.resize cimport resized_to_grey
from engine.frame.view cimport Box, Frame, Plane, cropped_plane, grey_at, pixel_at, transposed
from engine.header cimport EDGEOCR_BAD_INPUT
from engine.rectify.hue cimport best_plane
from engine.rectify.sample cimport LONGEST_STRIP, STRIP_HEIGHT
from engine.support.arena cimport Arena, fail, zeros


cdef extern from *:
    const double BLANK "0.2"  # of the strongest row's contrast, in a crop
    const double FAINT "0.35"  # the same, around a lone character
    const double KEPT_MARGIN "0.15"  # text heights


cdef enum:
    CROP_ROWS = 32  # at which a crop's margins are measured
    THUMBNAIL_SIDE = 160  # in which a lone character is sought
    LOWEST_CHARACTER = 8  # pixels
    WIDEST_WORD = 8  # times its height


cdef struct Interval:
    double start, end


cdef inline Band band_of_crop(Arena *arena, const Frame *frame, Box box) noexcept nogil:
    """The whole box, less any wide blank margins."""
    cdef Plane crop = cropped_plane(frame.pixels, box)
    cdef int32_t width = crop.width, height = crop.height, rows = min(height, CROP_ROWS)
    cdef Band entire = level_band(arena, Area(box.left, box.top, box.right, box.bottom), 2)
    if width > height * (LONGEST_STRIP // STRIP_HEIGHT):
        fail(
            arena, EDGEOCR_BAD_INPUT,
            "the line is %dx%d pixels, and may be at most 1,024 times as wide as it is high",
            width, height,
        )
    cdef Interval down = inked_rows(arena, crop, rows, grid_columns(&crop, rows), BLANK)
    cdef double margin = KEPT_MARGIN * (down.end - down.start)
    if down.end - down.start + 2 * margin > 0.85 * height:
        return entire
    # Only the line's own rows, which are then sampled closely enough to meet a thin minus sign.
    cdef int32_t top = max(<int32_t>(down.start - margin), 0)
    crop = cropped_plane(crop, Box(0, top, width, min(<int32_t>(down.end + margin) + 1, height)))
    cdef Interval across = inked_rows(
        arena, transposed(crop), grid_columns(&crop, rows), min(crop.height, rows), BLANK
    )
    # A dash or a dot is not as tall as its line.
    margin = max(margin, 0.04 * height, (across.end - across.start) * STRIP_HEIGHT / LONGEST_STRIP)
    cdef Band trimmed = level_band(arena, padded(box, across, down, 2 * margin, margin), 2)
    # Brightness does not show where coloured text ends.
    return trimmed if best_plane(arena, frame, &trimmed) == GREY else entire


cdef inline bint find_lone_character(Arena *arena, const Frame *frame, Band *band) noexcept nogil:
    """The one character or short word on a plain frame, if that is all that the frame shows."""
    cdef int32_t width = frame.pixels.width, height = frame.pixels.height
    cdef double zoom = min(<double>THUMBNAIL_SIDE / max(width, height), 1.0)
    cdef Plane grey = resized_to_grey(
        arena, frame, max(<int32_t>(width * zoom), 1), max(<int32_t>(height * zoom), 1)
    )
    cdef Interval down = inked_rows(arena, grey, grey.height, grey.width, FAINT)
    cdef Interval across = inked_rows(arena, transposed(grey), grey.width, grey.height, FAINT)
    cdef double tall = down.end - down.start, wide = across.end - across.start
    if (
        (tall == grey.height and wide == grey.width) or tall < LOWEST_CHARACTER * zoom
        or not 0.05 < wide / tall < WIDEST_WORD
    ):
        return False
    cdef Area near = padded(Box(0, 0, grey.width, grey.height), across, down, tall, tall)
    cdef Box box = Box(
        <int32_t>near.left * width // grey.width, <int32_t>near.top * height // grey.height,
        <int32_t>near.right * width // grey.width, <int32_t>near.bottom * height // grey.height,
    )
    band[0] = band_of_crop(arena, frame, box)
    return True


cdef inline Area padded(Box box, Interval across, Interval down, double x, double y) noexcept nogil:
    """A part of the box with margins, as far as the box has room for them."""
    return Area(
        box.left + max(across.start - x, 0.0), box.top + max(down.start - y, 0.0),
        min(box.left + across.end + x, box.right), min(box.top + down.end + y, box.bottom),
    )


cdef inline int32_t grid_columns(const Plane *plane, int32_t rows) noexcept nogil:
    return min(plane.width, max(plane.width * rows // plane.height, CROP_ROWS))


cdef inline Interval inked_rows(
    Arena *arena, Plane plane, int32_t rows, int32_t columns, double share
) noexcept nogil:
    """Those with this share of the strongest's contrast, on a grid of so many rows and columns."""
    cdef uint8_t *contrasts = <uint8_t *>zeros(arena, rows, 1)
    cdef int64_t row, column, y, step = (<int64_t>plane.width << 8) // columns  # in 256ths
    cdef int32_t grey, low, high, strongest = 0, first = 0, end = rows
    for row in range(rows):
        low, high, y = 255, 0, (2 * row + 1) * plane.height // (2 * rows)
        for column in range(columns):
            grey = grey_at(&plane, pixel_at(&plane, (step // 2 + column * step) >> 8, y))
            low, high = min(low, grey), max(high, grey)
        contrasts[row], strongest = high - low, max(strongest, high - low)
    while contrasts[first] < share * strongest:
        first += 1
    while contrasts[end - 1] < share * strongest:
        end -= 1
    return Interval(<double>first * plane.height / rows, <double>end * plane.height / rows)
