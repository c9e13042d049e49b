"""Text such as "NO" or "906" reads both ways up. The other lines say which is meant."""

from libc.math cimport atan2, cos
from libc.stdint cimport int32_t

from engine.detect.band cimport Band
from engine.layout.direction cimport main_angle
from engine.recognize.attempt cimport Attempt, Attempts
from engine.recognize.line cimport read_line
from engine.recognize.retry cimport OPPOSED, Progress, unread
from engine.support.arena cimport allocate
from engine.support.ranking cimport Key
from engine.work cimport Work


cdef inline void face_one_way(Work *work, Attempts attempts) noexcept nogil:
    cdef Key *angles = <Key *>allocate(&work.scratch, attempts.count, sizeof(Key))
    cdef double *lengths = <double *>allocate(&work.scratch, attempts.count, sizeof(double))
    cdef int32_t at, sure = 0
    cdef Attempt made
    cdef Progress line
    for made in attempts.items[: attempts.count]:
        if made.legibility.mean >= work.settings.judging.doubtful:
            angles[sure], lengths[sure] = Key(angle_of(&made.band), sure), made.band.length
            sure += 1
    cdef double angle = main_angle(angles, sure, lengths)
    for at in range(attempts.count if sure else 0):
        if cos(angle_of(&attempts.items[at].band) - angle) < -0.8:
            line = unread(work, attempts.items[at].band, OPPOSED)
            line.best = attempts.items[at]
            attempts.items[at] = read_line(work, line)


cdef inline double angle_of(const Band *band) noexcept nogil:
    cdef int32_t last = band.count - 1
    return atan2(band.ribs[last].y - band.ribs[0].y, band.ribs[last].x - band.ribs[0].x)
