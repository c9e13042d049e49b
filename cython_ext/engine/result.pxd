"""The flat arrays that a host gets."""

from libc.stdint cimport int32_t, uint32_t

from engine.header cimport EDGEOCR_TIMINGS, c_bool, edgeocr_alternative, edgeocr_result
from engine.layout.lines cimport Blocks
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.clock cimport WAITING, Clock, enter
from engine.support.geometry cimport Quad
from engine.text.line cimport (
    Line, confidence_of, has_clipped_word, is_clipped, joint_confidence, word_confidence,
)
from engine.text.outline cimport quad_around, quad_around_lines
from engine.text.text cimport Range, Text, append_code, count_words, new_text, next_word, to_utf8


cdef struct Result:
    edgeocr_result flat  # first, so that a host's pointer is one to the whole
    Arena arena  # that holds it


cdef inline Result *flatten(Arena *arena, Blocks blocks) noexcept nogil:
    cdef int32_t at, characters = 0, words = 0, alternatives = 0
    cdef Line line
    for at in range(blocks.lines.count):
        characters += blocks.lines.items[at].text.length
        words += count_words(blocks.lines.items[at].text)
        alternatives += blocks.lines.items[at].alternative_count
    cdef Result *result = new_result(arena, characters, words, blocks.lines.count, alternatives)
    cdef Text text = new_text(arena, characters + blocks.lines.count)
    for at in range(blocks.lines.count):
        line = blocks.lines.items[at]
        write_alternatives(arena, &result.flat, &line)
        write_line(&result.flat, &line)
        append_line(&text, line.text)
    result.flat.text = to_utf8(arena, text)
    write_blocks(arena, &result.flat, blocks)
    return result


cdef inline double join_characters(
    const Quad *quads, const double *confidences, int32_t count, Quad *around
) noexcept nogil:
    """For any run of a line, such as a match. Return its confidence."""
    around[0] = quad_around(quads, max(count, 0))
    return joint_confidence(confidences, count)


cdef inline void write_timings(edgeocr_result *flat, Clock *clock) noexcept nogil:
    cdef int32_t stage
    flat.timings[EDGEOCR_TIMINGS - 1] = enter(clock, WAITING) - clock.start
    for stage in range(EDGEOCR_TIMINGS - 1):
        flat.timings[stage] = clock.spent[stage]
    flat.complete = clock.complete


cdef inline Result *new_result(
    Arena *arena, int32_t characters, int32_t words, int32_t lines, int32_t alternatives
) noexcept nogil:
    cdef Result *result = <Result *>zeros(arena, 1, sizeof(Result))
    result.flat.codes = <uint32_t *>allocate(arena, characters, sizeof(uint32_t))
    result.flat.confidences = <double *>allocate(arena, characters, sizeof(double))
    result.flat.quads = <double *>allocate(arena, characters, sizeof(Quad))
    result.flat.word_ends = <int32_t *>allocate(arena, words, sizeof(int32_t))
    result.flat.word_quads = <double *>allocate(arena, words, sizeof(Quad))
    result.flat.word_confidences = <double *>allocate(arena, words, sizeof(double))
    result.flat.word_clipped = <c_bool *>allocate(arena, words, sizeof(c_bool))
    result.flat.line_ends = <int32_t *>allocate(arena, lines, sizeof(int32_t))
    result.flat.line_quads = <double *>allocate(arena, lines, sizeof(Quad))
    result.flat.line_confidences = <double *>allocate(arena, lines, sizeof(double))
    result.flat.line_clipped = <c_bool *>allocate(arena, lines, sizeof(c_bool))
    result.flat.track_ids = <int32_t *>allocate(arena, lines, sizeof(int32_t))
    result.flat.alternatives = <edgeocr_alternative *>allocate(
        arena, alternatives, sizeof(edgeocr_alternative)
    )
    return result


# The header makes the arrays constant for hosts alone, hence the casts.

cdef inline void write_line(edgeocr_result *flat, const Line *line) noexcept nogil:
    cdef Range word = Range(0, 0)
    cdef int32_t at = flat.line_count, first = flat.char_count
    while next_word(line.text, &word):
        write_word(flat, line, word)
    (<int32_t *>flat.line_ends)[at] = flat.word_count
    (<Quad *>flat.line_quads)[at] = quad_around(<Quad *>flat.quads + first, flat.char_count - first)
    (<double *>flat.line_confidences)[at] = confidence_of(line).mean
    (<c_bool *>flat.line_clipped)[at] = has_clipped_word(line)
    (<int32_t *>flat.track_ids)[at] = line.track_id
    flat.line_count += 1


cdef inline void write_word(edgeocr_result *flat, const Line *line, Range word) noexcept nogil:
    cdef int32_t at
    for at in range(word.start, word.end):
        (<uint32_t *>flat.codes)[flat.char_count] = line.text.codes[at]
        (<double *>flat.confidences)[flat.char_count] = line.confidences[at]
        (<Quad *>flat.quads)[flat.char_count] = line.quads[at]
        flat.char_count += 1
    at = flat.word_count
    (<int32_t *>flat.word_ends)[at] = flat.char_count
    (<Quad *>flat.word_quads)[at] = quad_around(line.quads + word.start, word.end - word.start)
    (<double *>flat.word_confidences)[at] = word_confidence(line, word)
    (<c_bool *>flat.word_clipped)[at] = is_clipped(line, word)
    flat.word_count += 1


cdef inline void write_blocks(Arena *arena, edgeocr_result *flat, Blocks blocks) noexcept nogil:
    cdef Quad *quads = <Quad *>allocate(arena, blocks.count, sizeof(Quad))
    cdef int32_t at, start = 0
    for at in range(blocks.count):
        quads[at] = quad_around_lines(<Quad *>flat.line_quads + start, blocks.ends[at] - start)
        start = blocks.ends[at]
    flat.block_ends, flat.block_quads, flat.block_count = blocks.ends, <double *>quads, blocks.count


cdef inline void write_alternatives(
    Arena *arena, edgeocr_result *flat, const Line *line
) noexcept nogil:
    cdef int32_t at
    for at in range(line.alternative_count):
        (<edgeocr_alternative *>flat.alternatives)[flat.alternative_count] = edgeocr_alternative(
            flat.line_count, line.alternatives[at].confidence,
            to_utf8(arena, line.alternatives[at].text)
        )
        flat.alternative_count += 1


cdef inline void append_line(Text *text, Text line) noexcept nogil:
    cdef int32_t at
    if text.length:
        append_code(text, ord("\n"))
    for at in range(line.length):
        append_code(text, line.codes[at])
