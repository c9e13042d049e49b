"""Recognize: read a frame's bands, and settle what only the lines together can tell."""

from libc.math cimport pow
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Bands, add_band
from engine.recognize.direction cimport face_one_way
from engine.recognize.parallel cimport Recognized, read_each
from engine.recognize.repeats cimport without_repeats
from engine.support.arena cimport allocate
from engine.support.ranking cimport Key, sort_keys
from engine.work cimport Work


cdef inline Recognized recognize(Work *work, Bands bands) noexcept nogil:
    cdef Recognized recognized = read_each(work, by_prominence(work, bands))
    face_one_way(work, recognized.attempts)
    recognized.attempts = without_repeats(work, recognized.attempts)
    return recognized


cdef inline Bands by_prominence(Work *work, Bands bands) noexcept nogil:
    """Larger text first; of the same size, the longer and the surer."""
    cdef Key *order = <Key *>allocate(&work.scratch, bands.count, sizeof(Key))
    cdef Bands ranked = Bands(NULL, 0)
    cdef const Band *band
    cdef int32_t at
    for at in range(bands.count):
        band = bands.items + at
        order[at] = Key(-band.height * pow(band.length / band.height, 0.15) * band.score, at)
    sort_keys(order, bands.count)
    for at in range(bands.count):
        add_band(&work.scratch, &ranked, bands.items[order[at].index])
    return ranked
