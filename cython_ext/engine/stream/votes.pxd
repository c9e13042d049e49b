"""Fuse the readings of one line from several frames, word by word.

All positions are in the pixels of one frame, which the caller chooses.
"""

from libc.math cimport INFINITY, exp, log, pow
from libc.stdint cimport int32_t

from engine.detect.band cimport Band, Rib
from engine.detect.ink cimport Interval
from engine.support.arena cimport Arena, allocate
from engine.support.geometry cimport Point, norm, rounded
from engine.support.ranking cimport Key, sort_keys
from engine.text.line cimport (
    CONFIDENCE_STEPS, Alternative, Line, append_word, confidence_of, copy_alternatives, copy_line,
    legibility_of, new_line, share_out,
)
from engine.text.text cimport Range, next_word, same_text


cdef extern from *:
    const double FADING "0.9"  # of the votes so far, at each new reading
    const double LOYALTY "1.1"  # a word that is on show keeps its place until it is clearly beaten
    const double INDEPENDENCE "0.3"  # frames repeat each other's mistakes: 0 counts them as one
    const double FORGOTTEN "0.02"  # votes


cdef enum:
    MOST_ALTERNATIVES = 5


cdef struct Candidate:
    Line words  # its surest sighting: one word, or a line that must stay whole
    double votes  # the sum of -log(1 - legibility)
    double sureness  # the same, of its confidence
    double best_vote
    bint shown
    Interval place  # in pixels along the band


cdef struct Votes:  # all zeros at first
    Candidate *candidates
    int32_t count
    Alternative *texts  # of whole lines, with the sums of their confidences
    int32_t text_count
    double readings


cdef inline Line fuse(
    Arena *arena, Votes *votes, const Line *line, const Band *band, bint whole
) noexcept nogil:
    """`whole` keeps a reading in one piece, as a pattern needs."""
    cdef Range word = Range(0, 0)
    fade(arena, votes, band, line)
    cdef int32_t known = votes.count
    if whole and line.text.length:
        count_vote(votes, known, sighting(arena, line, Range(0, line.text.length), band))
    while not whole and next_word(line.text, &word):
        count_vote(votes, known, sighting(arena, line, word, band))
    cdef Line fused = elect(arena, votes, whole)
    count_texts(votes, line)
    list_rivals(arena, votes, &fused)
    return fused


cdef inline Votes copy_votes(Arena *arena, Votes votes) noexcept nogil:
    cdef Votes copy = votes
    cdef int32_t at
    copy.candidates = <Candidate *>allocate(arena, votes.count, sizeof(Candidate))
    for at in range(votes.count):
        copy.candidates[at] = votes.candidates[at]
        copy.candidates[at].words = copy_line(arena, &votes.candidates[at].words)
    copy.texts = copy_alternatives(arena, votes.texts, votes.text_count)
    return copy


cdef inline void fade(
    Arena *arena, Votes *votes, const Band *band, const Line *coming
) noexcept nogil:
    """And make room for what the coming line adds."""
    cdef Votes old = votes[0]
    cdef Candidate own
    cdef int32_t at
    votes[0] = Votes(
        <Candidate *>allocate(arena, old.count + coming.text.length, sizeof(Candidate)), 0,
        <Alternative *>allocate(
            arena, old.text_count + coming.alternative_count + 1, sizeof(Alternative)
        ),
        0,
        old.readings * FADING + 1,
    )
    for at in range(old.count):
        own = old.candidates[at]
        own.votes, own.place = own.votes * FADING, place_along(band, &own.words)
        own.sureness *= FADING
        if own.votes > FORGOTTEN:
            votes.candidates[votes.count] = own
            votes.count += 1
    for at in range(old.text_count):
        if old.texts[at].confidence > 1e-4:
            votes.texts[votes.text_count] = Alternative(
                old.texts[at].text, old.texts[at].confidence * FADING
            )
            votes.text_count += 1


cdef inline Candidate sighting(
    Arena *arena, const Line *line, Range part, const Band *band
) noexcept nogil:
    cdef Line words = new_line(arena, part.end - part.start)
    append_word(&words, line, part)
    cdef double vote = vote_of(legibility_of(&words).mean)
    cdef double sureness = vote_of(confidence_of(&words).mean)
    return Candidate(words, vote, sureness, vote, False, place_along(band, &words))


cdef inline double vote_of(double probability) noexcept nogil:
    return -log(1 - min(probability, 0.999))


cdef inline void count_vote(Votes *votes, int32_t known, Candidate seen) noexcept nogil:
    cdef Candidate *own
    cdef int32_t at
    for at in range(known):
        own = votes.candidates + at
        if same_text(own.words.text, seen.words.text) and clash(own.place, seen.place):
            own.votes, own.sureness = own.votes + seen.votes, own.sureness + seen.sureness
            if seen.votes > own.best_vote:
                own.words, own.best_vote = seen.words, seen.votes
            return
    votes.candidates[votes.count] = seen
    votes.count += 1


cdef inline Line elect(Arena *arena, Votes *votes, bint whole) noexcept nogil:
    """The candidates with the most votes, of those that do not clash."""
    cdef Key *order = <Key *>allocate(arena, votes.count, sizeof(Key))
    cdef Key *chosen = <Key *>allocate(arena, votes.count, sizeof(Key))
    cdef int32_t at, other, count = 0, length = 0
    cdef Candidate *own
    for at in range(votes.count):
        order[at] = Key(
            -votes.candidates[at].votes * (LOYALTY if votes.candidates[at].shown else 1), at
        )
    sort_keys(order, votes.count)
    for at in range(votes.count):
        own = votes.candidates + order[at].index
        own.shown = True
        for other in range(count):
            own.shown &= (
                not whole and not clash(own.place, votes.candidates[chosen[other].index].place)
            )
        if own.shown:
            chosen[count] = Key(own.place.start, order[at].index)
            count, length = count + 1, length + own.words.text.length + 1
    sort_keys(chosen, count)
    cdef Line fused = new_line(arena, length)
    for at in range(count):
        append_elected(
            arena, &fused, votes.candidates + chosen[at].index,
            pow(votes.readings, 1 - INDEPENDENCE),
        )
    return fused


cdef inline void append_elected(
    Arena *arena, Line *fused, const Candidate *elected, double voters
) noexcept nogil:
    cdef Line own = copy_line(arena, &elected.words)
    cdef double *doubts = <double *>allocate(arena, own.text.length, sizeof(double))
    cdef Range word = Range(0, 0)
    cdef int32_t at
    for at in range(own.text.length):
        doubts[at] = 1e-4 - log(max(own.confidences[at], 1e-9))
        own.legibilities[at] = 1 - exp(-elected.votes / voters)
    while next_word(own.text, &word):
        share_out(1 - exp(-elected.sureness / voters), word, doubts, own.confidences)
        append_word(fused, &own, word)


cdef inline void count_texts(Votes *votes, const Line *line) noexcept nogil:
    cdef int32_t at
    count_text(votes, Alternative(line.text, confidence_of(line).mean))
    for at in range(line.alternative_count):
        count_text(votes, line.alternatives[at])


cdef inline void count_text(Votes *votes, Alternative seen) noexcept nogil:
    cdef int32_t at
    for at in range(votes.text_count):
        if same_text(votes.texts[at].text, seen.text):
            votes.texts[at].confidence += seen.confidence
            return
    votes.texts[votes.text_count] = seen
    votes.text_count += 1


cdef inline void list_rivals(Arena *arena, const Votes *votes, Line *fused) noexcept nogil:
    cdef Key *order = <Key *>allocate(arena, votes.text_count, sizeof(Key))
    cdef double most = confidence_of(fused).mean
    cdef Alternative rival
    cdef int32_t at
    for at in range(votes.text_count):
        order[at] = Key(-votes.texts[at].confidence, at)
    sort_keys(order, votes.text_count)
    fused.alternatives = <Alternative *>allocate(arena, MOST_ALTERNATIVES, sizeof(Alternative))
    for at in range(votes.text_count):
        rival = votes.texts[order[at].index]
        if (
            rival.text.length and not same_text(rival.text, fused.text)
            and fused.alternative_count < MOST_ALTERNATIVES
        ):
            rival.confidence = rounded(
                min(rival.confidence / votes.readings, most), CONFIDENCE_STEPS
            )
            fused.alternatives[fused.alternative_count] = rival
            fused.alternative_count += 1


cdef inline bint clash(Interval a, Interval b) noexcept nogil:
    return min(a.end, b.end) - max(a.start, b.start) >= 0.3 * min(a.end - a.start, b.end - b.start)


cdef inline Interval place_along(const Band *band, const Line *words) noexcept nogil:
    cdef const Point *first = &words.quads[0].corners[0]
    cdef const Point *last = &words.quads[words.text.length - 1].corners[0]
    cdef double start = distance_along(
        band, (first[0].x + first[3].x) / 2, (first[0].y + first[3].y) / 2
    )
    cdef double end = distance_along(band, (last[1].x + last[2].x) / 2, (last[1].y + last[2].y) / 2)
    return Interval(min(start, end), max(start, end))


cdef inline double distance_along(const Band *band, double x, double y) noexcept nogil:
    cdef double distance, least = INFINITY
    cdef int32_t at, nearest = 0
    for at in range(band.count):
        distance = norm(x - band.ribs[at].x, y - band.ribs[at].y)
        if distance < least:
            nearest, least = at, distance
    cdef Rib rib = band.ribs[nearest]
    cdef double beyond = (
        (
            (x - rib.x) * rib.down_y - (y - rib.y) * rib.down_x
        ) / (norm(rib.down_x, rib.down_y) + 1e-9)
    )
    return nearest * band.length / (band.count - 1) + beyond
