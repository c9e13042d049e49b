"""Detect: look at a reduced frame, then further away for large text and closer for small."""

from libc.math cimport fabs, sqrt
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Bands, add_band, add_bands, centre_of
from engine.detect.coverage cimport covered_share, crossings
from engine.detect.maps cimport Maps, Size, effort, predict_maps, scaled_size
from engine.detect.small_text cimport Boxes, boxes_around, flagged_patches
from engine.detect.stripes cimport flag_stripes
from engine.detect.trace cimport trace_lines
from engine.frame.view cimport Box, whole
from engine.model.settings cimport Detection
from engine.support.arena cimport allocate, copy_of, rewind_to
from engine.support.clock cimport DETECT, allows, enter, now, predict, record
from engine.support.geometry cimport clamp
from engine.support.ranking cimport Key, weighted_median
from engine.work cimport Work


cdef extern from *:
    const double DEADLINE_SHARE "0.55"  # of the time left, that one pass may take
    const double ZOOM_STEP "2.2"
    const double LEAST_ZOOM "1.45"
    const double MOST_ZOOM "3.0"
    const double TELLING_SHARE "0.3"  # of the flagged area, that must be traced to go by its height
    const double STEP_BACK "(1.0 / 3)"
    const double BLIND_SCALE "0.25"  # below it, legible text may leave no trace at all
    const double NEARLY_FULL "0.87"  # a closer pass at this scale may as well skip the resizing
    const double TINY_TEXT "9.0"  # pixels; worth enlarging beyond the frame's own size
    const double PLAIN_TEXT "12.0"  # pixels; enough for a long line that the detector is sure of
    const double LONG_BAND "8.0"  # heights
    const double FAR_TEXT "30.0"  # pixels; the least that can be traced from further away
    const double SHORT_BAND "2.5"  # heights, with margins; a character may well have no sense
    const double SHORT_SCORE "0.8"  # of the least score: such a band is little but its fading ends


cdef enum:
    SMALLEST_PASS = 160 * 128  # pixels
    FIRST_STRIPES = 4  # rows of print in a tile, that ask for a closer pass
    CLOSER_STRIPES = 5  # more, or the letters of lines that are large enough by now would
    COLUMN_ROWS = 4  # small lines across what seemed a large one, that show it to be a column
    CROP_SIDE = 56  # at which a caller's crop is traced,
    CROP_PIXELS = 56 * 224  # unless that is more than this


cdef struct Found:
    Bands lines
    Bands flagged  # level boxes around text that is too small to trace


cdef struct Limit:  # the height in the frame under which a line is traced again, larger
    double height
    double plain_height, plain_score  # for a long line with more than this score


cdef inline Bands detect_lines(Work *work) noexcept nogil:
    """Very large text may be found twice: reading it settles which is right."""
    enter(&work.clock, DETECT)
    cdef double scale = min(1.0, scale_for(work, work.settings.detection.first_look_pixels))
    cdef double smallest = min(scale, scale_for(work, SMALLEST_PASS))
    cdef Box frame = whole(&work.frame)
    cdef bint hurried = False
    while not allows(&work.clock, cost_of(work, frame, scale) / DEADLINE_SHARE):
        scale, hurried = max(0.9 * scale, smallest), True
        if scale == smallest:
            break
    cdef Found first = run_pass(work, frame, scale, 0 if hurried else FIRST_STRIPES)
    if hurried:
        return worth_reading(work, first.lines)
    cdef Bands bands = step_back(work, scale, first.lines)
    add_bands(&work.kept, &bands, look_closer(work, first, scale))
    return worth_reading(work, bands)


cdef inline bint trace_crop(Work *work, Band *line) noexcept nogil:
    """Find the line that a crop was made for: it is large, and lies around the middle.

    The pass has a small size that does not depend on the crop's own, which keeps it cheap.
    """
    cdef Box crop = whole(&work.frame)
    cdef double offset, claim, strongest = 0, side = min(crop.right, crop.bottom)
    cdef double scale = min(CROP_SIDE / side, scale_for(work, CROP_PIXELS))
    cdef Band band
    enter(&work.clock, DETECT)
    if not allows(&work.clock, cost_of(work, crop, scale) / DEADLINE_SHARE):
        return False
    cdef Bands bands = run_pass(work, crop, scale, 0).lines
    for band in bands.items[: bands.count]:
        offset = fabs(centre_of(&band).x / crop.right - 0.5)
        offset = max(offset, fabs(centre_of(&band).y / crop.bottom - 0.5))
        claim = band.height * band.length * band.score * max(0.5 - offset, 0.01)
        if claim > strongest:
            line[0], strongest = band, claim
    return strongest > 0


cdef inline Found run_pass(Work *work, Box box, double scale, int32_t stripes) noexcept nogil:
    cdef const Detection *settings = &work.settings.detection
    cdef void *mark = work.scratch.newest
    cdef double start = now(&work.clock)
    cdef Size size = scaled_size(box, scale)
    cdef Maps maps = predict_maps(work, box, size)
    if maps.small != NULL and stripes and scale < NEARLY_FULL and not work.settings.without.stripes:
        flag_stripes(&work.scratch, &maps, stripes)
    cdef Found found = Found(
        trace_lines(&work.kept, &work.scratch, &maps, work.settings),
        flagged_patches(&work.kept, &work.scratch, &maps, settings.small_text_threshold),
    )
    rewind_to(&work.scratch, mark)
    record(&work.reader.paces.detector, now(&work.clock) - start, effort(size))
    return found


cdef inline Bands step_back(Work *work, double scale, Bands near) noexcept nogil:
    """Large lines, and missed ones: from afar, the dots of a dot-matrix letter run together."""
    cdef const Detection *settings = &work.settings.detection
    cdef Box frame = whole(&work.frame)
    cdef Bands large = Bands(NULL, 0)
    if min(frame.right, frame.bottom) * scale < settings.large_text or not allows(
        &work.clock, 2 * cost_of(work, frame, scale * STEP_BACK)
    ):
        return large
    cdef Bands far = run_pass(work, frame, scale * STEP_BACK, 0).lines
    cdef Bands sure = scoring(work, near, settings.least_score)
    cdef Band band
    for band in far.items[: far.count]:
        if band.height * scale > settings.large_text or (
            band.height * scale > FAR_TEXT and covered_share(&work.scratch, &band, sure) < 0.4
        ):
            add_band(&work.kept, &large, band)
    return large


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


cdef inline Bands worth_reading(Work *work, Bands bands) noexcept nogil:
    """Bricks and windows pass for text, but not for text that runs a certain way."""
    cdef const Detection *settings = &work.settings.detection
    cdef Bands kept = Bands(NULL, 0)
    cdef double least
    cdef Band band
    for band in bands.items[: bands.count]:
        least = settings.sure_score if band.sense < settings.least_sense else settings.least_score
        if band.length <= SHORT_BAND * band.height and not work.settings.without.short_bands:
            least = SHORT_SCORE * settings.least_score
        if band.score >= least:
            add_band(&work.kept, &kept, band)
    return kept


cdef inline Bands scoring(Work *work, Bands bands, double least) noexcept nogil:
    cdef Bands kept = Bands(NULL, 0)
    cdef Band band
    for band in bands.items[: bands.count]:
        if band.score >= least:
            add_band(&work.kept, &kept, band)
    return kept


cdef inline double scale_for(const Work *work, double pixels) noexcept nogil:
    return sqrt(pixels / (<double>work.frame.pixels.width * work.frame.pixels.height))


cdef inline double cost_of(const Work *work, Box box, double scale) noexcept nogil:
    return predict(&work.reader.paces.detector, effort(scaled_size(box, scale)))
