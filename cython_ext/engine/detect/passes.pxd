"""One pass of the detector over a box of the frame, and what it costs."""

from libc.math cimport sqrt
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Bands, add_band
from engine.detect.maps cimport Maps, Size, effort, predict_maps, scaled_size
from engine.detect.small_text cimport flagged_patches
from engine.detect.stripes cimport flag_stripes
from engine.detect.trace cimport trace_lines
from engine.frame.view cimport Box
from engine.model.settings cimport Detection
from engine.support.arena cimport rewind_to
from engine.support.clock cimport now, predict, record
from engine.work cimport Work


cdef extern from *:
    const double DEADLINE_SHARE "0.55"  # of the time left, that one pass may take
    const double NEARLY_FULL "0.87"  # a closer pass at this scale may as well skip the resizing


cdef struct Found:
    Bands lines
    Bands flagged  # level boxes around text that is too small to trace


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
