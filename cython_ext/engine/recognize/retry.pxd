"""Spend more on a line only while it is in doubt."""

from engine.constraints.constraint cimport Constraints, no_constraints
from engine.decode.numbers cimport has_number_marks
from engine.detect.band cimport Band, turned
from engine.model.settings cimport Detection, Judging
from engine.recognize.attempt cimport (
    CAREFUL, QUICK, Attempt, Effort, affords, attempt, attempt_framed, interpret, is_sparse,
)
from engine.recognize.careful cimport carefully, is_plain
from engine.rectify cimport Framing
from engine.rectify.hue cimport HUE_GAIN, hue_gain
from engine.rectify.overhang cimport around_ink
from engine.support.clock cimport RECTIFY, enter
from engine.work cimport Work


cdef extern from *:
    const double TIGHTER "0.8"  # of the strip's height: the detector takes a border for text
    const double LENIENT "0.2"  # of the confidence that shows text, where the detector is sure


cdef inline Attempt read_band(Work *work, Band band) noexcept nogil:
    """Quickly; then by its hue, the other way up, carefully, and magnified."""
    cdef const Judging *judging = &work.settings.judging
    cdef bint sure_band = band.score > work.settings.detection.sure_score
    cdef bint sure_sense = band.sense >= work.settings.detection.sure_sense
    enter(&work.clock, RECTIFY)
    band = around_ink(&work.kept, &work.scratch, &work.frame.pixels, band)
    cdef Attempt best = attempt(work, &band, QUICK)
    if is_settled(work, &best, judging.doubtful) or says_otherwise(work, &best, judging.hopeless):
        return best
    if not clears(&best, judging.doubtful):
        best = or_by_hue(work, best)
        if not sure_sense:
            best = or_turned(work, best, QUICK)
    best = carefully_if_text(work, best)
    if says_otherwise(work, &best, judging.doubtful):
        return best
    if sure_band and sure_sense and not clears(&best, judging.doubtful):
        best = or_turned_against_sense(work, best)
    return or_magnified(work, best)


cdef inline Attempt carefully_if_text(Work *work, Attempt made) noexcept nogil:
    cdef double least = work.settings.judging.no_text
    if made.band.score > work.settings.detection.sure_score:
        least *= LENIENT
    if made.confidence.mean < least and not work.constraints.strict:
        return made
    return carefully(work, made)


cdef inline bint clears(const Attempt *made, double confidence) noexcept nogil:
    return made.confidence.mean >= confidence and not is_sparse(made)


cdef inline bint is_settled(Work *work, const Attempt *made, double enough) noexcept nogil:
    """Constraints could bend a quick lattice too cheaply, so under them it only rules lines out."""
    if made.lattice.quick:
        return not work.constraints.strict and is_plain(work, made)
    return clears(made, enough)


cdef inline bint says_otherwise(Work *work, const Attempt *made, double enough) noexcept nogil:
    """Whether the line plainly does not fit the constraints. Then a worse attempt may lie."""
    if made.line.text.length or not work.constraints.strict:
        return False
    cdef Constraints given = work.constraints
    work.constraints = no_constraints()
    cdef Attempt seen = interpret(work, &made.band, made.lattice)
    work.constraints = given
    if made.lattice.quick:
        return is_plain(work, &seen)
    return seen.confidence.mean >= enough or has_number_marks(seen.line.text)


cdef inline Attempt or_by_hue(Work *work, Attempt best) noexcept nogil:
    cdef Band band = best.band
    enter(&work.clock, RECTIFY)
    if (
        band.by_hue or hue_gain(&work.scratch, &work.frame, &band) < HUE_GAIN
        or not affords(work, &band, QUICK, 1)
    ):
        return best
    band.by_hue = True
    cdef Attempt coloured = attempt(work, &band, QUICK)
    return coloured if coloured.confidence.merit >= best.confidence.merit else best


cdef inline Attempt or_turned(Work *work, Attempt best, Effort effort) noexcept nogil:
    if not affords(work, &best.band, effort, 1):
        return best
    cdef Band band = turned(&work.kept, best.band)
    cdef Attempt over = attempt(work, &band, effort)
    return (
        over if over.confidence.merit > (1 + band.sense) * best.confidence.merit + band.sense
        else best
    )


cdef inline Attempt or_turned_against_sense(Work *work, Attempt best) noexcept nogil:
    """A fragment is not enough: upside down, another script can show a few Latin letters."""
    cdef Attempt other = carefully_if_text(work, or_turned(work, best, QUICK))
    return best if is_sparse(&other) else other


cdef inline Attempt or_magnified(Work *work, Attempt best) noexcept nogil:
    cdef const Detection *detection = &work.settings.detection
    cdef const Judging *judging = &work.settings.judging
    cdef double least = (
        judging.no_text if best.band.score > detection.likely_score else judging.hopeless
    )
    if not least <= best.confidence.mean < judging.doubtful or not affords(
        work, &best.band, CAREFUL, detection.second_stretch
    ):
        return best
    cdef Attempt closer = attempt_framed(
        work, &best.band, CAREFUL, Framing(detection.second_stretch * TIGHTER, TIGHTER)
    )
    return closer if closer.confidence.mean > best.confidence.mean else best
