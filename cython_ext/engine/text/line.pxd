"""A line that was read. Its words are what lies between its spaces.

A word's confidence is for the caller: the probability that it is right. Its legibility steers the
engine: whether to try again, which reading to keep, and what to drop as junk.
"""

from libc.math cimport pow
from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from engine.support.arena cimport Arena, allocate, copy_of, with_room, zeros
from engine.support.geometry cimport Affine, Point, Quad, mapped, rounded
from engine.text.bidi cimport Reordering, reordered, reordering
from engine.text.text cimport (
    SPACE_CODE, Range, Text, append_code, copy_text, count_with, new_text, next_word,
)
from engine.text.unicode cimport RUNS_RIGHT_TO_LEFT


cdef extern from *:
    const double CONFIDENCE_STEPS "1e5"
    const double STEPS_A_PIXEL "100.0"


cdef struct Alternative:
    Text text
    double confidence


cdef struct Line:
    Text text
    double *confidences  # of each character; a word's multiply to its own
    double *legibilities  # for each character, that of its word
    Quad *quads
    uint8_t *clipped  # for each character: the frame's edge may hide a part of its word
    Alternative *alternatives
    int32_t alternative_count
    int32_t track_id  # 0 outside a stream


cdef struct Lines:
    Line *items
    int32_t count


cdef inline void add_line(Arena *arena, Lines *lines, Line line) noexcept nogil:
    lines.items = <Line *>with_room(arena, lines.items, lines.count, sizeof(Line))
    lines.items[lines.count] = line
    lines.count += 1


cdef inline Line no_line() noexcept nogil:
    cdef Line line
    memset(&line, 0, sizeof(Line))
    return line


cdef inline Line new_line(Arena *arena, int32_t capacity) noexcept nogil:
    cdef Line line = no_line()
    line.text = new_text(arena, capacity)
    line.confidences = <double *>zeros(arena, capacity, sizeof(double))
    line.legibilities = <double *>zeros(arena, capacity, sizeof(double))
    line.quads = <Quad *>zeros(arena, capacity, sizeof(Quad))
    line.clipped = <uint8_t *>zeros(arena, capacity, 1)
    return line


cdef inline void append_word(Line *line, const Line *source, Range word) noexcept nogil:
    if line.text.length:
        append_code(&line.text, SPACE_CODE)
    append_characters(line, source, word)


cdef inline void append_characters(Line *line, const Line *source, Range part) noexcept nogil:
    cdef int32_t at
    for at in range(part.start, part.end):
        line.confidences[line.text.length] = source.confidences[at]
        line.legibilities[line.text.length] = source.legibilities[at]
        line.quads[line.text.length] = source.quads[at]
        line.clipped[line.text.length] = source.clipped[at]
        append_code(&line.text, source.text.codes[at])


cdef inline Line copy_line(Arena *arena, const Line *line) noexcept nogil:
    cdef Line copy = line[0]
    cdef int32_t length = line.text.length
    copy.text = copy_text(arena, line.text)
    copy.confidences = <double *>copy_of(arena, line.confidences, length, sizeof(double))
    copy.legibilities = <double *>copy_of(arena, line.legibilities, length, sizeof(double))
    copy.quads = <Quad *>copy_of(arena, line.quads, length, sizeof(Quad))
    copy.clipped = <uint8_t *>copy_of(arena, line.clipped, length, 1)
    copy.alternatives = copy_alternatives(arena, line.alternatives, line.alternative_count)
    return copy


cdef inline Alternative *copy_alternatives(
    Arena *arena, const Alternative *alternatives, int32_t count
) noexcept nogil:
    cdef Alternative *copies = <Alternative *>allocate(arena, count, sizeof(Alternative))
    cdef int32_t at
    for at in range(count):
        copies[at].text = copy_text(arena, alternatives[at].text)
        copies[at].confidence = alternatives[at].confidence
    return copies


cdef inline double word_confidence(const Line *line, Range word) noexcept nogil:
    return joint_confidence(line.confidences + word.start, word.end - word.start)


cdef inline double joint_confidence(const double *confidences, int32_t count) noexcept nogil:
    cdef double product = 1
    cdef int32_t at
    for at in range(count):
        product *= confidences[at]
    return product


cdef inline void share_out(
    double confidence, Range word, const double *doubts, double *confidences
) noexcept nogil:
    """Characters' confidences that multiply to their word's. The more doubtful get less."""
    cdef double total = 0
    cdef int32_t at
    for at in range(word.start, word.end):
        total += doubts[at]
    for at in range(word.start, word.end):
        confidences[at] = rounded(pow(confidence, doubts[at] / total), CONFIDENCE_STEPS)


cdef inline bint is_clipped(const Line *line, Range part) noexcept nogil:
    cdef int32_t at
    for at in range(part.start, part.end):
        if line.clipped[at]:
            return True
    return False


cdef inline bint has_clipped_word(const Line *line) noexcept nogil:
    return is_clipped(line, Range(0, line.text.length))


cdef struct Summary:  # of a line's confidences or legibilities; all 0 for an empty one
    double merit  # their sum over its characters
    double mean  # of its words, by length
    double best_word, worst_word


cdef inline Summary confidence_of(const Line *line) noexcept nogil:
    return summary_of(line, False)


cdef inline Summary legibility_of(const Line *line) noexcept nogil:
    return summary_of(line, True)


cdef inline Summary summary_of(const Line *line, bint of_legibility) noexcept nogil:
    cdef Summary summary = Summary(0, 0, 0, line.text.length > 0)
    cdef Range word = Range(0, 0)
    cdef int32_t characters = 0
    cdef double own
    while next_word(line.text, &word):
        own = line.legibilities[word.start] if of_legibility else word_confidence(line, word)
        characters += word.end - word.start
        summary.merit += own * (word.end - word.start)
        summary.best_word = max(summary.best_word, own)
        summary.worst_word = min(summary.worst_word, own)
    summary.mean = summary.merit / max(characters, 1)
    return summary


cdef inline Line moved_line(Arena *arena, Line line, Affine motion) noexcept nogil:
    cdef int32_t at
    cdef Point moved
    line.quads = <Quad *>copy_of(arena, line.quads, line.text.length, sizeof(Quad))
    cdef Point *points = <Point *>line.quads
    for at in range(4 * line.text.length):
        moved = mapped(&motion, points[at].x, points[at].y)
        points[at] = Point(rounded(moved.x, STEPS_A_PIXEL), rounded(moved.y, STEPS_A_PIXEL))
    return line


cdef inline Line in_logical_order(Arena *arena, Line printed) noexcept nogil:
    cdef Line line = printed
    cdef Reordering order
    cdef int32_t at
    if count_with(printed.text, RUNS_RIGHT_TO_LEFT):
        line, order = copy_line(arena, &printed), reordering(arena, printed.text)
        line.text = order.text
        for at in range(line.text.length):
            line.confidences[at] = printed.confidences[order.sources[at]]
            line.legibilities[at] = printed.legibilities[order.sources[at]]
            line.quads[at] = printed.quads[order.sources[at]]
            line.clipped[at] = printed.clipped[order.sources[at]]
    line.alternatives = copy_alternatives(arena, line.alternatives, line.alternative_count)
    for at in range(line.alternative_count):
        line.alternatives[at].text = reordered(arena, line.alternatives[at].text)
    return line
