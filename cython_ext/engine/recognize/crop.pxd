"""Read a crop of one line. Nobody knows how a caller crops, so several framings vote."""

from libc.math cimport fabs
from libc.stdint cimport int32_t

from engine.detect cimport detect_in_crop
from engine.detect.band cimport Band, Bands, centre_of
from engine.detect.ink cimport band_of_crop
from engine.frame.view cimport Frame
from engine.recognize.attempt cimport (
    CAREFUL, QUICK, Attempt, affords, attempt, attempt_framed, is_sparse,
)
from engine.recognize.retry cimport is_settled, or_by_hue, or_turned, read_band, says_otherwise
from engine.rectify cimport Framing
from engine.rectify.hue cimport HUE_GAIN, hue_gain
from engine.support.geometry cimport Point, clamp
from engine.text.line cimport Line
from engine.text.text cimport Text, contains, same_text
from engine.work cimport Work


cdef extern from *:
    const double PLAIN_CROP "0.6"  # the confidence at which a crop plainly says something
    const double ONLY_HUE "4.0"  # times the contrast of grey, whose traces would only mislead
    const double AGREED "1.05"  # votes for one text at which further attempts stop


cdef enum:
    MOST_FRAMINGS = 6


cdef struct Plan:
    Framing framings[MOST_FRAMINGS]
    int32_t count
    double upright  # the confidence below which the crop may be upside down


cdef struct Ballot:
    Attempt attempts[MOST_FRAMINGS + 1]
    int32_t count


cdef inline Attempt read_crop(Work *work) noexcept nogil:
    cdef Plan plan = plan_for(work.constraints.strict)
    cdef Band band = band_of_crop(&work.kept, &work.frame)
    band.by_hue = hue_gain(&work.scratch, &work.frame, &band) >= ONLY_HUE
    cdef Attempt first = attempt_framed(work, &band, QUICK, plan.framings[0])
    if is_decided(work, &first):
        return first
    first = or_by_hue(work, first)
    if first.lattice.quick and affords(work, &band, CAREFUL, 1):
        first = attempt_framed(work, &first.band, CAREFUL, plan.framings[0])
        if is_decided(work, &first):
            return first
    if is_sparse(&first) or first.confidence.mean < plan.upright:
        first = or_turned(work, first, CAREFUL)
    return put_to_vote(work, &plan, &first)


cdef inline Plan plan_for(bint strict) noexcept nogil:
    """With constraints to go by, even a bad blur can be read."""
    cdef Plan plan
    if strict:
        plan.framings[0], plan.framings[1] = Framing(1, 1), Framing(1.4, 1)
        plan.framings[2], plan.framings[3] = Framing(1, 0.82), Framing(0.75, 1)
        plan.framings[4], plan.framings[5] = Framing(1, 1.2), Framing(1.3, 0.7)
        plan.count, plan.upright = 6, 0.2
    else:
        plan.framings[0], plan.framings[1] = Framing(0.85, 0.95), Framing(1.2, 1)
        plan.count, plan.upright = 2, 0.05
    return plan


cdef inline bint is_decided(Work *work, const Attempt *made) noexcept nogil:
    cdef double enough = work.settings.judging.sure_crop
    return (
        (is_settled(work, made, enough) and made.confidence.worst_word >= enough)
        or says_otherwise(work, made, PLAIN_CROP)
    )


cdef inline Attempt put_to_vote(Work *work, const Plan *plan, const Attempt *first) noexcept nogil:
    cdef Ballot ballot
    cdef int32_t at
    ballot.attempts[0], ballot.count = first[0], 1
    if affords(work, &first.band, CAREFUL, 3):
        ballot.count += read_traced(work, first, &ballot.attempts[1])
    for at in range(1, plan.count):
        if most_votes(&ballot) >= AGREED or not affords(work, &first.band, CAREFUL, 2):
            break
        ballot.attempts[ballot.count] = attempt_framed(
            work, &first.band, CAREFUL, plan.framings[at]
        )
        ballot.count += 1
    return winner_of(&ballot)


cdef inline bint read_traced(Work *work, const Attempt *whole, Attempt *traced) noexcept nogil:
    """The crop's main line, in case it is tilted, curved or loose. False if that shows less."""
    cdef Bands bands = detect_in_crop(work)
    if not bands.count:
        return False
    cdef Band band = main_line(&work.frame, bands)
    band.by_hue = hue_gain(&work.scratch, &work.frame, &band) >= HUE_GAIN
    traced[0] = read_band(work, band)
    if traced.lattice.quick:
        traced[0] = attempt(work, &traced.band, CAREFUL)
    cdef Text text = traced.line.text
    cdef bint piece = text.length < whole.line.text.length - 1 and contains(whole.line.text, text)
    return not piece and traced.confidence.merit >= whole.confidence.merit


cdef inline Band main_line(const Frame *crop, Bands bands) noexcept nogil:
    """The line that a crop was made for is large, and lies around its middle."""
    cdef double offset, claim, strongest = -1
    cdef int32_t at, best = 0
    cdef const Band *band
    cdef Point centre
    for at in range(bands.count):
        band = bands.items + at
        centre = centre_of(band)
        offset = max(
            fabs(centre.x / crop.pixels.width - 0.5), fabs(centre.y / crop.pixels.height - 0.5)
        )
        claim = band.height * band.length * band.score * max(0.5 - offset, 0.01)
        if claim > strongest:
            best, strongest = at, claim
    return bands.items[best]


cdef inline double votes_for(const Ballot *ballot, Text text) noexcept nogil:
    """Each attempt votes for its text and its alternatives, by their confidences."""
    cdef const Line *line
    cdef double own, votes = 0
    cdef int32_t at, other
    for at in range(ballot.count):
        line = &ballot.attempts[at].line
        own = ballot.attempts[at].confidence.mean * same_text(line.text, text)
        for other in range(line.alternative_count):
            own += (
                line.alternatives[other].confidence * same_text(line.alternatives[other].text, text)
            )
        votes += own * weight_of(&ballot.attempts[at], &ballot.attempts[0])
    return votes


cdef inline double weight_of(const Attempt *made, const Attempt *whole) noexcept nogil:
    """In a loose crop, the traced line is seen far larger than in any framing of the whole."""
    return clamp(0.8 * whole.band.height / made.band.height, 1, 2)


cdef inline double most_votes(const Ballot *ballot) noexcept nogil:
    cdef const Line *line
    cdef double most = 0
    cdef int32_t at, other
    for at in range(ballot.count):
        line = &ballot.attempts[at].line
        most = max(most, votes_for(ballot, line.text))
        for other in range(line.alternative_count):
            most = max(most, votes_for(ballot, line.alternatives[other].text))
    return most


cdef inline Attempt winner_of(const Ballot *ballot) noexcept nogil:
    cdef const Attempt *best = &ballot.attempts[0]
    cdef const Attempt *other
    cdef double lead
    cdef int32_t at
    for at in range(1, ballot.count):
        other = &ballot.attempts[at]
        lead = votes_for(ballot, other.line.text) - votes_for(ballot, best.line.text)
        if lead > 0 or (lead == 0 and other.confidence.mean > best.confidence.mean):
            best = other
    return best[0]
