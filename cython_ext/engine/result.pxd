"""The flat arrays that a host gets."""

from libc.stdint cimport int32_t, uint32_t

from engine.header cimport EDGEOCR_TIMINGS, edgeocr_alternative, edgeocr_result
from engine.layout.lines cimport Blocks
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.clock cimport WAITING, Clock, enter
from engine.support.geometry cimport Quad
from engine.text.line cimport Line
from engine.text.text cimport Range, Text, append_code, new_text, next_word, to_utf8


cdef struct Result:
    edgeocr_result flat  # first, so that a host's pointer is one to the whole
    Arena arena  # that holds it


cdef inline Result *flatten(Arena *arena, Blocks blocks) noexcept nogil:
    cdef int32_t at, characters = 0, alternatives = 0
    cdef Line line
    for at in range(blocks.lines.count):
        characters += blocks.lines.items[at].text.length
        alternatives += blocks.lines.items[at].alternative_count
    cdef Result *result = new_result(arena, characters, blocks.lines.count, alternatives)
    cdef Text text = new_text(arena, characters + blocks.lines.count)
    for at in range(blocks.lines.count):
        line = blocks.lines.items[at]
        write_alternatives(arena, &result.flat, &line)
        write_line(&result.flat, &line)
        append_line(&text, line.text)
    result.flat.text = to_utf8(arena, text)
    result.flat.block_ends, result.flat.block_count = blocks.ends, blocks.count
    return result


cdef inline void write_timings(edgeocr_result *flat, Clock *clock) noexcept nogil:
    cdef int32_t stage
    flat.timings[EDGEOCR_TIMINGS - 1] = enter(clock, WAITING) - clock.start
    for stage in range(EDGEOCR_TIMINGS - 1):
        flat.timings[stage] = clock.spent[stage]
    flat.complete = clock.complete


cdef inline Result *new_result(
    Arena *arena, int32_t characters, int32_t lines, int32_t alternatives
) noexcept nogil:
    cdef Result *result = <Result *>zeros(arena, 1, sizeof(Result))
    result.flat.codes = <uint32_t *>allocate(arena, characters, sizeof(uint32_t))
    result.flat.confidences = <double *>allocate(arena, characters, sizeof(double))
    result.flat.quads = <double *>allocate(arena, characters, sizeof(Quad))
    result.flat.word_ends = <int32_t *>allocate(arena, characters, sizeof(int32_t))
    result.flat.line_ends = <int32_t *>allocate(arena, lines, sizeof(int32_t))
    result.flat.track_ids = <int32_t *>allocate(arena, lines, sizeof(int32_t))
    result.flat.alternatives = <edgeocr_alternative *>allocate(
        arena, alternatives, sizeof(edgeocr_alternative)
    )
    return result


cdef inline void write_line(edgeocr_result *flat, const Line *line) noexcept nogil:
    """The header makes the arrays constant for hosts alone, hence the casts."""
    cdef Range word = Range(0, 0)
    cdef int32_t at
    while next_word(line.text, &word):
        for at in range(word.start, word.end):
            (<uint32_t *>flat.codes)[flat.char_count] = line.text.codes[at]
            (<double *>flat.confidences)[flat.char_count] = line.confidences[at]
            (<Quad *>flat.quads)[flat.char_count] = line.quads[at]
            flat.char_count += 1
        (<int32_t *>flat.word_ends)[flat.word_count] = flat.char_count
        flat.word_count += 1
    (<int32_t *>flat.line_ends)[flat.line_count] = flat.word_count
    (<int32_t *>flat.track_ids)[flat.line_count] = line.track_id
    flat.line_count += 1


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
