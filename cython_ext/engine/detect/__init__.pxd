"""Detect: look at a reduced frame, then further away for large text and closer for small."""

from libc.math cimport fabs

from engine.detect.band cimport Band, Bands, add_band, add_bands, centre_of
from engine.detect.closer cimport look_closer
from engine.detect.coverage cimport covered_share
from engine.detect.passes cimport DEADLINE_SHARE, Found, cost_of, run_pass, scale_for, scoring
from engine.frame.view cimport Box, whole
from engine.model.settings cimport Detection
from engine.support.clock cimport DETECT, allows, enter
from engine.work cimport Work


cdef extern from *:
    const double STEP_BACK "(1.0 / 3)"
    const double FAR_TEXT "30.0"  # pixels; the least that can be traced from further away
    const double SHORT_BAND "2.5"  # heights, with margins; a character may well have no sense
    const double SHORT_SCORE "0.8"  # of the least score: such a band is little but its fading ends


cdef enum:
    SMALLEST_PASS = 160 * 128  # pixels
    FIRST_STRIPES = 4  # rows of print in a tile, that ask for a closer pass
    CROP_SIDE = 56  # at which a caller's crop is traced,
    CROP_PIXELS = 56 * 224  # unless that is more than this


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
