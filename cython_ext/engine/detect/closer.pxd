"""Closer passes, over text that was too small to trace well."""

from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Bands, add_band, add_bands
from engine.detect.coverage cimport covered_share, crossings
from engine.detect.passes cimport DEADLINE_SHARE, NEARLY_FULL, Found, cost_of, run_pass, scoring
from engine.detect.small_text cimport Boxes, boxes_around
from engine.frame.view cimport Box, whole
from engine.model.settings cimport Detection
from engine.support.arena cimport allocate, copy_of
from engine.support.clock cimport allows
from engine.support.geometry cimport clamp
from engine.support.ranking cimport Key, weighted_median
from engine.work cimport Work


cdef extern from *:
    const double ZOOM_STEP "2.2"
    const double LEAST_ZOOM "1.45"
    const double MOST_ZOOM "3.0"
    const double TELLING_SHARE "0.3"  # of the flagged area, that must be traced to go by its height
    const double BLIND_SCALE "0.25"  # below it, legible text may leave no trace at all
    const double TINY_TEXT "9.0"  # pixels; worth enlarging beyond the frame's own size
    const double PLAIN_TEXT "12.0"  # pixels; enough for a long line that the detector is sure of
    const double LONG_BAND "8.0"  # heights


cdef enum:
    CLOSER_STRIPES = 5  # rows of print in a tile; with fewer, large letters would pass for them
    COLUMN_ROWS = 4  # small lines across what seemed a large one, that show it to be a column


cdef struct Limit:  # the height in the frame under which a line is traced again, larger
    double height
    double plain_height, plain_score  # for a long line with more than this score


cdef inline Bands look_closer(Work *work, Found found, double scale) noexcept nogil:
    """Trace the small lines and the flagged patches again, larger, until none is left."""
    cdef Bands large, settled = Bands(NULL, 0)
    cdef double closer
    cdef Limit limit
    cdef Boxes boxes
    while scale < 1.5:
        limit = limit_at(work, scale)
        closer = 2 * scale if scale > NEARLY_FULL else scale * zoom_for(work, found, scale, limit)
        closer = 1 if scale <= NEARLY_FULL < closer else closer
        large = with_tall_lines(work, settled, found.lines, limit)
        boxes = boxes_to_search(work, found, large, limit, scale)
        if not search_boxes(work, boxes, closer, &found):
            break
        settled, scale = without_columns(work, large, found.lines), closer
        found.lines = uncovered(work, found.lines, settled, 2 * limit.height)
    add_bands(&work.kept, &settled, found.lines)
    return settled


cdef inline Limit limit_at(const Work *work, double scale) noexcept nogil:
    cdef const Detection *settings = &work.settings.detection
    cdef double height = TINY_TEXT if scale > NEARLY_FULL else settings.small_text
    cdef double plain = height if work.settings.without.long_bands else min(height, PLAIN_TEXT)
    return Limit(height / scale, plain / scale, settings.sure_score)


cdef inline bint is_small(const Band *band, Limit limit) noexcept nogil:
    cdef bint plain = band.score > limit.plain_score and band.length > LONG_BAND * band.height
    return band.height < (limit.plain_height if plain else limit.height)


cdef inline double zoom_for(Work *work, Found found, double scale, Limit limit) noexcept nogil:
    """No closer than most of the small text needs, if enough of it was traced to tell."""
    cdef double wanted = work.settings.detection.closer_text, traced = 0
    if not wanted or scale < BLIND_SCALE:
        return ZOOM_STEP
    cdef Key *heights = <Key *>allocate(&work.scratch, found.lines.count, sizeof(Key))
    cdef double *areas = <double *>allocate(&work.scratch, found.lines.count, sizeof(double))
    cdef int32_t count = 0
    cdef Band band
    for band in found.lines.items[: found.lines.count]:
        if is_small(&band, limit):
            heights[count], areas[count] = Key(band.height, count), band.height * band.length
            traced, count = traced + areas[count], count + 1
    for band in found.flagged.items[: found.flagged.count]:
        traced -= TELLING_SHARE * band.height * band.length
    if traced <= 0:
        return ZOOM_STEP
    return clamp(wanted / (scale * weighted_median(heights, count, areas)), LEAST_ZOOM, MOST_ZOOM)


cdef inline Bands with_tall_lines(Work *work, Bands bands, Bands more, Limit limit) noexcept nogil:
    cdef Bands joined = Bands(NULL, 0)
    cdef Band band
    add_bands(&work.kept, &joined, bands)
    for band in more.items[: more.count]:
        if not is_small(&band, limit):
            add_band(&work.kept, &joined, band)
    return joined


cdef inline Boxes boxes_to_search(
    Work *work, Found found, Bands large, Limit limit, double scale
) noexcept nogil:
    cdef Box frame = whole(&work.frame)
    if scale < BLIND_SCALE:
        return Boxes(<Box *>copy_of(&work.kept, &frame, 1, sizeof(Box)), 1)
    cdef Bands hiding = scoring(work, large, work.settings.detection.hiding_score)
    cdef Bands small = Bands(NULL, 0)
    cdef Band band
    for band in found.lines.items[: found.lines.count]:
        if is_small(&band, limit):
            add_band(&work.kept, &small, band)
    for band in found.flagged.items[: found.flagged.count]:
        if band.height > 2 * limit.height or covered_share(&work.scratch, &band, hiding) < 0.7:
            add_band(&work.kept, &small, band)
    return boxes_around(&work.kept, small, frame, scale)


cdef inline bint search_boxes(Work *work, Boxes boxes, double scale, Found *found) noexcept nogil:
    """All of them, or none if there is no time for that."""
    cdef double cost = 0
    cdef Found own
    cdef Box box
    for box in boxes.items[: boxes.count]:
        cost += cost_of(work, box, scale)
    if not boxes.count or not allows(&work.clock, cost / DEADLINE_SHARE):
        return False
    found[0] = Found(Bands(NULL, 0), Bands(NULL, 0))
    for box in boxes.items[: boxes.count]:
        own = run_pass(work, box, scale, CLOSER_STRIPES)
        add_bands(&work.kept, &found.flagged, own.flagged)
        add_bands(&work.kept, &found.lines, own.lines)
    return True


cdef inline Bands without_columns(Work *work, Bands large, Bands closer) noexcept nogil:
    cdef Bands kept = Bands(NULL, 0)
    cdef Bands sure = scoring(work, closer, work.settings.detection.least_score)
    cdef Band band
    for band in large.items[: large.count]:
        if crossings(&band, sure) < COLUMN_ROWS:
            add_band(&work.kept, &kept, band)
    return kept


cdef inline Bands uncovered(Work *work, Bands closer, Bands large, double tallest) noexcept nogil:
    cdef Bands kept = Bands(NULL, 0)
    cdef Bands hiding = scoring(work, large, work.settings.detection.hiding_score)
    cdef Band band
    for band in closer.items[: closer.count]:
        if band.height < tallest and covered_share(&work.scratch, &band, hiding) < 0.5:
            add_band(&work.kept, &kept, band)
    return kept
