"""Put the lines that were read through the layout."""

from libc.stdint cimport int32_t

from engine.header cimport EDGEOCR_BAD_INPUT
from engine.layout cimport lay_out
from engine.layout.page cimport MOST_WORDS, Layout, PageLine, PageText, Word
from engine.support.arena cimport Arena, allocate, fail
from engine.text.bidi cimport runs_right_to_left
from engine.text.line cimport Line, Lines, add_line, append_word, new_line
from engine.text.text cimport Range, Text, append_code, count_with, new_text, next_word, part_of
from engine.text.unicode cimport IS_DIGIT, IS_LETTER, IS_UPPER, has


cdef struct Blocks:
    Lines lines  # in reading order
    int32_t *ends  # into those
    int32_t count


cdef struct Source:  # of a word
    const Line *line
    Range word


cdef inline Blocks arrange(Arena *arena, Lines lines, bint whole) noexcept nogil:
    """Unless lines must stay `whole`, they are split at gutters and joined in running text."""
    cdef Text joined = all_text(arena, lines)
    cdef Source *sources = <Source *>allocate(arena, joined.length, sizeof(Source))
    cdef PageText text = page_text(arena, lines, joined.length, whole, sources)
    text.right_to_left = runs_right_to_left(joined)
    cdef Layout layout = lay_out(arena, &text)
    cdef Blocks blocks = Blocks(Lines(NULL, 0), layout.block_ends, layout.block_count)
    cdef int32_t at, start = 0
    for at in range(layout.line_count):
        add_line(
            arena, &blocks.lines,
            piece_of(arena, sources, layout.words + start, layout.line_ends[at] - start)
        )
        start = layout.line_ends[at]
    return blocks


cdef inline Text all_text(Arena *arena, Lines lines) noexcept nogil:
    cdef size_t length = 0
    cdef int32_t line, at
    for line in range(lines.count):
        length += lines.items[line].text.length
    if max(length, <size_t>lines.count) > MOST_WORDS:
        fail(arena, EDGEOCR_BAD_INPUT, "there is too much text to lay out")
    cdef Text joined = new_text(arena, length)
    for line in range(lines.count):
        for at in range(lines.items[line].text.length):
            append_code(&joined, lines.items[line].text.codes[at])
    return joined


cdef inline PageText page_text(
    Arena *arena, Lines lines, int32_t characters, bint whole, Source *sources
) noexcept nogil:
    cdef Word *words = <Word *>allocate(arena, (characters + lines.count) // 2, sizeof(Word))
    cdef PageLine *runs = <PageLine *>allocate(arena, lines.count, sizeof(PageLine))
    cdef int32_t at, first, count = 0
    cdef Range word
    for at in range(lines.count):
        first, word = count, Range(0, 0)
        while next_word(lines.items[at].text, &word):
            words[count], sources[count] = describe(
                lines.items + at, word
            ), Source(lines.items + at, word)
            count += 1
        runs[at] = PageLine(first, count, whole)
    return PageText(words, runs, count, lines.count, False)


cdef inline Word describe(const Line *line, Range place) noexcept nogil:
    """Its corners are those of its first and last characters, so they follow a curve."""
    cdef Word word = word_of(part_of(line.text, place))
    cdef int32_t corner, at
    for corner in range(4):
        at = place.end - 1 if corner in (1, 2) else place.start
        word.corners[2 * corner] = line.quads[at].corners[corner].x
        word.corners[2 * corner + 1] = line.quads[at].corners[corner].y
    return word


cdef inline Word word_of(Text text) noexcept nogil:
    """All but its corners. The text may not be empty."""
    cdef Word word
    word.length = text.length
    word.letters, word.digits = count_with(text, IS_LETTER), count_with(text, IS_DIGIT)
    word.lowercase = has(text.codes[0], IS_LETTER) and not has(text.codes[0], IS_UPPER)
    word.last = text.codes[text.length - 1]
    return word


cdef inline Line piece_of(
    Arena *arena, const Source *sources, const int32_t *words, int32_t count
) noexcept nogil:
    """Some words of one line, or of several. Alternatives hold only for a line as it was read."""
    cdef const Line *line = sources[words[0]].line
    cdef int32_t at, length = count - 1
    cdef bint one_line = True
    for at in range(count):
        length += sources[words[at]].word.end - sources[words[at]].word.start
        one_line = one_line and sources[words[at]].line == line
    if one_line and length == line.text.length:
        return line[0]
    cdef Line piece = new_line(arena, length)
    for at in range(count):
        append_word(&piece, sources[words[at]].line, sources[words[at]].word)
    piece.track_id = line.track_id
    return piece
