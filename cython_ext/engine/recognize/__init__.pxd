"""Recognize: read a frame's bands, and settle what only the lines together can tell."""

from libc.math cimport atan2, cos, pow
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Bands, add_band, turned
from engine.detect.coverage cimport covered_share
from engine.detect.ink cimport find_lone_mark
from engine.layout.direction cimport main_angle
from engine.recognize.attempt cimport CAREFUL, Attempt, affords, attempt
from engine.recognize.parallel cimport Attempts, Recognized, add_attempt, read_each
from engine.support.arena cimport allocate, rewind_to
from engine.support.geometry cimport Point, norm
from engine.support.ranking cimport Key, sort_keys
from engine.text.line cimport Line
from engine.work cimport Work


cdef extern from *:
    const double SETTLED_SHARE "0.6"  # of a spare band, that sure lines must cover
    const double LONE_MARK_LENGTH "3.0"  # characters


cdef inline Recognized recognize(Work *work, Bands bands) noexcept nogil:
    """The most prominent first. Of two lines in one place, the better stays."""
    cdef Recognized recognized = Recognized(Attempts(NULL, 0), Bands(NULL, 0))
    read_each(work, by_prominence(work, bands, False), &recognized)
    read_each(
        work, over_doubt(work, by_prominence(work, bands, True), recognized.attempts), &recognized
    )
    face_one_way(work, recognized.attempts)
    recognized.attempts = without_repeats(work, recognized.attempts)
    return recognized


cdef inline Attempts or_lone_mark(Work *work, Attempts attempts) noexcept nogil:
    """A character alone has no line to be found by, so its ink is measured directly."""
    cdef double merit = 0, best = 0, least = work.settings.judging.lone_mark
    cdef Attempts alone = Attempts(NULL, 0)
    cdef int32_t at
    cdef const Attempt *made
    cdef bint sure
    cdef Band band
    for at in range(attempts.count):
        made = attempts.items + at
        sure = made.confidence.mean >= work.settings.judging.doubtful
        merit += made.line.text.length if sure else made.confidence.merit
        best = max(best, made.confidence.mean)
    if merit > LONE_MARK_LENGTH or not work.clock.complete:
        return attempts
    if (
        not find_lone_mark(&work.scratch, &work.frame, &band)
        or not affords(work, &band, CAREFUL, 1)
    ):
        return attempts
    cdef Attempt lone = attempt(work, &band, CAREFUL)
    if not lone.line.text.length or lone.confidence.mean < max(least, 0.9 * best):
        return attempts
    add_attempt(&work.kept, &alone, lone)
    return alone


cdef inline Bands by_prominence(Work *work, Bands bands, bint spare) noexcept nogil:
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
        if bands.items[order[at].index].spare == spare:
            add_band(&work.scratch, &ranked, bands.items[order[at].index])
    return ranked


cdef inline Bands over_doubt(Work *work, Bands spares, Attempts attempts) noexcept nogil:
    cdef Bands sure = Bands(NULL, 0), needed = Bands(NULL, 0)
    cdef int32_t at
    for at in range(attempts.count):
        if attempts.items[at].confidence.mean >= work.settings.judging.doubtful:
            add_band(&work.scratch, &sure, attempts.items[at].band)
    for at in range(spares.count):
        if covered_share(&work.scratch, spares.items + at, sure) < SETTLED_SHARE:
            add_band(&work.scratch, &needed, spares.items[at])
    return needed


cdef inline void face_one_way(Work *work, Attempts attempts) noexcept nogil:
    """Text such as "NO" or "906" reads both ways up. The other lines say which is meant."""
    cdef Key *angles = <Key *>allocate(&work.scratch, attempts.count, sizeof(Key))
    cdef double *lengths = <double *>allocate(&work.scratch, attempts.count, sizeof(double))
    cdef int32_t at, sure = 0
    cdef Point way
    for at in range(attempts.count):
        if attempts.items[at].confidence.mean >= work.settings.judging.doubtful:
            way = direction_of(&attempts.items[at].line)
            angles[sure], lengths[sure] = Key(atan2(way.y, way.x), sure), norm(way.x, way.y)
            sure += 1
    cdef double angle = main_angle(angles, sure, lengths)
    for at in range(attempts.count if sure else 0):
        way = direction_of(&attempts.items[at].line)
        if cos(atan2(way.y, way.x) - angle) < -0.8:
            try_the_other_way(work, attempts.items + at)


cdef inline void try_the_other_way(Work *work, Attempt *made) noexcept nogil:
    if not affords(work, &made.band, CAREFUL, 1):
        return
    cdef void *mark = work.scratch.newest
    cdef Band band = turned(&work.kept, made.band)
    cdef Attempt over = attempt(work, &band, CAREFUL)
    if over.confidence.merit > 0.6 * made.confidence.merit:
        made[0] = over
    rewind_to(&work.scratch, mark)


cdef inline Point direction_of(const Line *line) noexcept nogil:
    cdef Point start = line.quads[0].corners[0], end = line.quads[line.text.length - 1].corners[1]
    return Point(end.x - start.x, end.y - start.y)


cdef inline Attempts without_repeats(Work *work, Attempts attempts) noexcept nogil:
    cdef Key *order = <Key *>allocate(&work.scratch, attempts.count, sizeof(Key))
    cdef Attempts kept = Attempts(NULL, 0)
    cdef Bands taken = Bands(NULL, 0)
    cdef const Attempt *made
    cdef int32_t at
    for at in range(attempts.count):
        order[at] = Key(
            -attempts.items[at].confidence.merit * attempts.items[at].confidence.mean, at
        )
    sort_keys(order, attempts.count)
    for at in range(attempts.count):
        made = attempts.items + order[at].index
        if covered_share(&work.scratch, &made.band, taken) < 0.5:
            add_attempt(&work.kept, &kept, made[0])
            if made.confidence.mean >= work.settings.judging.least_word_confidence:
                add_band(&work.scratch, &taken, made.band)
    return kept
