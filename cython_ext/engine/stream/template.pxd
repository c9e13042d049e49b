"""A small picture of a line, to tell where it is now and whether it still looks the same."""

from libc.math cimport fabs, rint, sqrt
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Rib, band_along, centre_of
from engine.frame.view cimport Box, Plane, cropped_plane, pixel_at
from engine.rectify.sample cimport Grid, sample_strip
from engine.stream.matching cimport Peak, blurred, copy_picture, find_patch, shifted
from engine.stream.strokes cimport Strokes, agreement, strokes_of
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.geometry cimport Point, clamp
from engine.support.ranking cimport Key, sort_keys


cdef extern from *:
    const double SNUG "0.985"  # correlation, above which a line has kept its size
    const double SOUND_HALF "0.8"  # correlation
    const double LEAST_SPREAD "0.2"  # pixels that its halves must have moved apart, or together


cdef enum:  # in the template's pixels
    TEMPLATE_ROWS = 12
    LONGEST_TEMPLATE = 4096
    STRAY = 3  # that a line may have strayed
    FAR_STRAY = 18  # or, if it moves by itself, as its middle is looked for
    MIDDLE_COLUMNS = 48
    WINDOW = 6  # columns: about a character
    TEMPLATE_SAMPLES = 3  # along each side of a pixel, at most


cdef struct Look:  # of a line in one frame. The one in which it was last read is its template.
    Plane view  # with STRAY rows above and below
    Strokes strokes


cdef struct Match:
    double correlation  # of the grey levels
    double agreement  # of the strokes
    Point shift  # to where the line is now, in the frame's pixels
    double zoom
    Plane searched  # the view that the template was looked for in
    Look look  # where it was found


cdef struct Mismatch:
    double worst  # of the character-sized window that differs most
    double typical  # and of an ordinary one
    bint at_an_end  # of the line, the worst lies


cdef inline Look template_of(Arena *arena, const Plane *pixels, const Band *band) noexcept nogil:
    cdef int32_t width = <int32_t>rint(
        clamp(TEMPLATE_ROWS * band.length / band.height, WINDOW, LONGEST_TEMPLATE)
    )
    return look_of(arena, view_of(arena, pixels, band, width, STRAY))


cdef inline Look copy_look(Arena *arena, Look look) noexcept nogil:
    look.view = copy_picture(arena, look.view)
    look.strokes.picture = copy_picture(arena, look.strokes.picture)
    return look


cdef inline Match match_near(
    Arena *scratch, const Look *template, const Plane *pixels, const Band *band
) noexcept nogil:
    cdef int32_t width = template.view.width, trim = STRAY if width > 3 * STRAY else 0
    cdef Plane view = view_of(scratch, pixels, band, width, STRAY)
    cdef Peak peak = find_patch(scratch, view, columns_of(template.view, trim, width - trim))
    cdef Point offset = Point(peak.x - trim, peak.y - STRAY)
    cdef Look look = look_of(scratch, shifted(scratch, view, offset))
    return Match(
        peak.correlation, agreement(scratch, template.strokes.picture, look.strokes.picture),
        shift_of(band, offset.x, offset.y), 1, view, look,
    )


cdef inline Match match_in_place(
    Arena *scratch, const Look *template, const Plane *pixels, const Band *band
) noexcept nogil:
    cdef Look look = look_of(scratch, view_of(scratch, pixels, band, template.view.width, STRAY))
    return Match(
        find_patch(scratch, line_in(look.view), line_in(template.view)).correlation,
        agreement(scratch, template.strokes.picture, look.strokes.picture),
        Point(0, 0), 1, look.view, look,
    )


cdef inline double zoom_of(Arena *scratch, const Look *template, const Match *match) noexcept nogil:
    """By how far the line's halves have moved apart. 1 if that cannot be told."""
    cdef int32_t side, half = template.view.width // 2
    cdef Peak halves[2]
    cdef Plane view = match.searched
    if half < 4 * STRAY or match.correlation >= SNUG:
        return 1
    for side in range(2):
        halves[side] = find_patch(
            scratch, cropped_plane(view, Box(side * half, 0, (side + 1) * half, view.height)),
            columns_of(template.view, side * half + STRAY, (side + 1) * half - STRAY),
        )
        if halves[side].correlation < SOUND_HALF:
            return 1
    cdef double spread = halves[1].x - halves[0].x
    return 1 + spread / half if fabs(spread) > LEAST_SPREAD else 1


cdef inline Point find_far(
    Arena *scratch, const Look *template, const Plane *pixels, const Band *band
) noexcept nogil:
    """The shift at which its middle fits best."""
    cdef int32_t width = template.view.width, columns = min(width, MIDDLE_COLUMNS + width % 2)
    cdef int32_t trim = (width - columns) // 2
    cdef Point centre = centre_of(band), reach = shift_of(band, columns / 2.0 + FAR_STRAY, 0)
    cdef Rib ribs[2]
    ribs[0] = ribs[1] = band.ribs[band.count // 2]
    ribs[0].x, ribs[0].y = centre.x - reach.x, centre.y - reach.y
    ribs[1].x, ribs[1].y = centre.x + reach.x, centre.y + reach.y
    cdef Band around = band_along(ribs, 2)
    cdef Peak peak = find_patch(
        scratch, view_of(scratch, pixels, &around, columns + 2 * FAR_STRAY, FAR_STRAY),
        columns_of(template.view, trim, trim + columns),
    )
    return shift_of(band, peak.x - FAR_STRAY, peak.y - FAR_STRAY)


cdef inline Plane view_of(
    Arena *arena, const Plane *pixels, const Band *band, int32_t width, int32_t margin
) noexcept nogil:
    cdef int32_t rows = TEMPLATE_ROWS + 2 * margin
    cdef Grid grid = Grid(width, rows, <float>rows / TEMPLATE_ROWS, TEMPLATE_SAMPLES, 1)
    return blurred(arena, sample_strip(arena, pixels, band, grid))


cdef inline Look look_of(Arena *arena, Plane view) noexcept nogil:
    return Look(view, strokes_of(arena, line_in(view)))


cdef inline Plane line_in(Plane view) noexcept nogil:
    return columns_of(view, 0, view.width)


cdef inline Plane columns_of(Plane view, int32_t left, int32_t right) noexcept nogil:
    """Of the line itself, without the rows above and below."""
    return cropped_plane(view, Box(left, STRAY, right, STRAY + TEMPLATE_ROWS))


cdef inline Point shift_of(const Band *band, double columns, double rows) noexcept nogil:
    cdef Rib middle = band.ribs[band.count // 2]
    return Point(
        (rows * middle.down_x + columns * middle.down_y) / TEMPLATE_ROWS,
        (rows * middle.down_y - columns * middle.down_x) / TEMPLATE_ROWS,
    )


cdef inline Mismatch mismatch_of(
    Arena *scratch, const Look *template, const Match *match
) noexcept nogil:
    """Blur and noise change a whole line a little. A new digit changes one place a lot."""
    cdef const double *before = standardized(scratch, line_in(template.view))
    cdef const double *after = standardized(scratch, line_in(match.look.view))
    cdef int32_t at, width = template.view.width, count = width - WINDOW + 1
    cdef double *totals = <double *>zeros(scratch, width + 1, sizeof(double))  # before each column
    cdef double miss
    cdef Key *windows = <Key *>allocate(scratch, count, sizeof(Key))
    for at in range(width * TEMPLATE_ROWS):
        miss = before[at] - after[at]
        totals[at // TEMPLATE_ROWS + 1] += miss * miss * width
    for at in range(width):
        totals[at + 1] += totals[at]
    for at in range(count):
        windows[at] = Key((totals[at + WINDOW] - totals[at]) / WINDOW, at)
    sort_keys(windows, count)
    return Mismatch(
        windows[count - 1].value, windows[count // 3].value,
        not WINDOW // 2 <= windows[count - 1].index < count - WINDOW // 2,
    )


cdef inline double *standardized(Arena *arena, Plane line) noexcept nogil:
    """Column by column, with a mean of 0 and a norm of about 1."""
    cdef int32_t at, count = line.width * TEMPLATE_ROWS
    cdef double *levels = <double *>allocate(arena, count, sizeof(double))
    cdef double total = 0, squares = 0
    for at in range(count):
        levels[at] = pixel_at(&line, at // TEMPLATE_ROWS, at % TEMPLATE_ROWS)[0]
        total, squares = total + levels[at], squares + levels[at] * levels[at]
    cdef double mean = total / count, scale = 1 / (sqrt(max(squares - total * mean, 0.0)) + 1)
    for at in range(count):
        levels[at] = (levels[at] - mean) * scale
    return levels
