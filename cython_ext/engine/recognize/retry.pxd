"""Which attempt a line gets next, and whether it replaces the best so far. Nothing here reads."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.detect.band cimport GREY, Band, is_detected
from engine.model.settings cimport Judging, Settings
from engine.recognize.attempt cimport Attempt, is_plain, is_sparse
from engine.rectify cimport Framing
from engine.text.line cimport Alternative, confidence_of
from engine.text.text cimport same_text
from engine.work cimport Work


cdef extern from *:
    const double LENIENT "0.2"  # of the legibility that shows text, where the detector is sure
    const double SURE_CROP "0.8"  # a crop is one line, so more attempts cost its caller little


cdef enum:
    MOST_ATTEMPTS = 4

cdef enum Kind:  # line.pxd says how each is made
    QUICK, COLOUR, TURNED, CAREFUL, TRACED, STRETCHED, MAGNIFIED, ALIGNED, NO_ATTEMPT

cdef enum Source:  # of a line
    FRAME = 1
    CROP = 2
    TRACK = 4  # it has changed since the last video frame
    DOUBTED = 8  # it gets one careful attempt: a lone character, or a track that has not settled
    OPPOSED = 16  # it was read, and runs against the frame's other lines


cdef struct Progress:
    const Settings *settings
    Source source
    bint strict  # its free reading did not fit constraints that rule some texts out
    Framing framing
    Attempt best  # empty at first
    int32_t plane  # in which it has the most contrast; measured if the first attempt is in doubt
    int32_t tried  # a bit for each kind


cdef struct Row:
    Kind kind
    int32_t sources
    bint (*is_tried)(const Progress *line) noexcept nogil
    bint (*is_accepted)(const Progress *line, const Attempt *made) noexcept nogil


cdef inline Row next_attempt(const Progress *line) noexcept nogil:
    """The first row that applies, of a kind that has not been tried."""
    cdef Row[9] table = [
        #   name       for lines of                    tried when          accepted when
        Row(QUICK,     FRAME | CROP | TRACK,           is_unread,          always),
        Row(COLOUR,    FRAME | CROP,                   is_faint_in_grey,   reads_as_much),
        Row(TURNED,    FRAME,                          may_be_upside_down, reads_far_more),
        Row(CAREFUL,   FRAME | CROP | TRACK | DOUBTED, may_be_text,        always),
        Row(TRACED,    CROP,                           is_read,            is_likelier_and_whole),
        Row(TURNED,    CROP,                           is_illegible,       reads_far_more),
        Row(STRETCHED, CROP,                           is_untraced,        is_likelier),
        Row(MAGNIFIED, FRAME | CROP,                   is_half_legible,    is_likelier),
        Row(ALIGNED,   OPPOSED,                        is_read,            reads_nearly_as_much),
    ]
    cdef Row row
    for row in table[: 0 if is_finished(line) else 9]:
        if row.sources & line.source and not line.tried & 1 << row.kind and row.is_tried(line):
            return row
    return Row(NO_ATTEMPT, 0, NULL, NULL)


cdef inline Progress unread(const Work *work, Band band, Source source) noexcept nogil:
    cdef Progress line
    memset(&line, 0, sizeof(Progress))
    line.settings, line.source = work.settings, source
    line.framing, line.tried = Framing(1, 1), work.settings.without.attempts
    line.best.band, line.best.quick = band, True
    return line


cdef inline bint is_finished(const Progress *line) noexcept nogil:
    """Constraints could bend a quick lattice too cheaply, so under them it only rules lines out."""
    cdef const Attempt *best = &line.best
    if best.count == MOST_ATTEMPTS or best.misfit or line.source == OPPOSED:
        return best.count == MOST_ATTEMPTS or best.misfit
    if line.source == CROP and best.legibility.worst_word < SURE_CROP:
        return False
    if best.quick:
        return is_plain(best) and not line.strict
    if line.source == CROP:
        return best.legibility.worst_word >= line.settings.judging.sure and not is_sparse(best)
    return not is_doubtful(line)


cdef inline bint is_doubtful(const Progress *line) noexcept nogil:
    return line.best.legibility.mean < line.settings.judging.doubtful or is_sparse(&line.best)


# When a row is tried

cdef inline bint is_unread(const Progress *line) noexcept nogil:
    return not line.best.count


cdef inline bint is_faint_in_grey(const Progress *line) noexcept nogil:
    return line.plane != GREY


cdef inline bint may_be_upside_down(const Progress *line) noexcept nogil:
    """The detector can be sure of the wrong way, but then little is read."""
    if line.best.band.sense < line.settings.detection.sure_sense:
        return is_doubtful(line)
    return line.best.band.score > line.settings.detection.sure_score and is_illegible(line)


cdef inline bint may_be_text(const Progress *line) noexcept nogil:
    cdef double least = line.settings.judging.no_text if line.source == FRAME else 0
    if line.best.band.score > line.settings.detection.sure_score:
        least *= LENIENT
    return line.best.quick and (line.strict or line.best.legibility.mean >= least)


cdef inline bint is_read(const Progress *line) noexcept nogil:
    return line.best.count


cdef inline bint is_illegible(const Progress *line) noexcept nogil:
    """A crop has no attempt to spare, unless nothing at all was read."""
    if not line.best.tagged:
        return is_doubtful(line)
    if line.source == CROP:
        return line.best.free_legibility < LENIENT * line.settings.judging.hopeless
    return line.best.free_legibility < line.settings.judging.hopeless or is_sparse(&line.best)


cdef inline bint is_untraced(const Progress *line) noexcept nogil:
    return not is_detected(&line.best.band)


cdef inline bint is_half_legible(const Progress *line) noexcept nogil:
    """The caller vouches that a crop holds text."""
    cdef const Judging *judging = &line.settings.judging
    cdef bint likely = line.best.band.score > line.settings.detection.likely_score
    cdef double least = judging.no_text if likely else judging.hopeless
    return line.source == CROP or least <= line.best.legibility.mean < judging.doubtful


# When its attempt is accepted

cdef inline bint always(const Progress *_line, const Attempt *_made) noexcept nogil:
    return True


cdef inline bint reads_as_much(const Progress *line, const Attempt *made) noexcept nogil:
    return made.legibility.merit >= line.best.legibility.merit


cdef inline bint reads_nearly_as_much(const Progress *line, const Attempt *made) noexcept nogil:
    return made.legibility.merit > 0.6 * line.best.legibility.merit


cdef inline bint reads_far_more(const Progress *line, const Attempt *made) noexcept nogil:
    """Upside down, another script can show a few Latin letters, so a fragment is not enough."""
    cdef double sense = made.band.sense
    return made.legibility.merit > (1 + sense) * line.best.legibility.merit + sense and (
        sense < line.settings.detection.sure_sense or not is_sparse(made)
    )


cdef inline bint is_likelier(const Progress *line, const Attempt *made) noexcept nogil:
    return probability_given(made, &line.best) >= probability_given(&line.best, made)


cdef inline bint is_likelier_and_whole(const Progress *line, const Attempt *made) noexcept nogil:
    """An empty one may be only a part of the crop, or another line, so it settles nothing."""
    return made.line.text.length and is_likelier(line, made) and reads_as_much(line, made)


cdef inline double probability_given(const Attempt *made, const Attempt *other) noexcept nogil:
    """Its own legibility, plus its text's share of the other attempt's as an alternative."""
    cdef Alternative alternative
    for alternative in other.line.alternatives[: other.line.alternative_count]:
        if same_text(alternative.text, made.line.text):
            return made.legibility.mean + other.legibility.mean * (
                alternative.confidence / (confidence_of(&other.line).mean + 1e-9)
            )
    return made.legibility.mean
