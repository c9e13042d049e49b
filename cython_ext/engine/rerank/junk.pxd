"""Drop what is more likely a pattern in the scene than text."""

from libc.stdint cimport int32_t

from engine.model.settings cimport Judging
from engine.support.arena cimport Arena
from engine.text.line cimport Line, append_word, legibility_of, new_line, no_line
from engine.text.text cimport Range, Text, code_at, count_with, next_word, part_of
from engine.text.unicode cimport IS_ALPHANUMERIC, IS_LETTER, among


cdef inline Line without_junk(
    Arena *arena, const Judging *judging, Line line, bint whole
) noexcept nogil:
    """It may be empty. A line that fits a pattern stays `whole`, as a part might not fit."""
    if not judging.least_line_confidence:
        return line
    cdef double least = judging.least_line_confidence
    if not count_with(line.text, IS_ALPHANUMERIC):
        if not has_bracket(line.text):
            return no_line()
        least = max(least, judging.doubtful)
    if legibility_of(&line).best_word < least:
        return no_line()
    cdef Line kept = new_line(arena, line.text.length)
    cdef Range word = Range(0, 0)
    cdef Text text
    while next_word(line.text, &word):
        # "Room" would pass for a whole reading of "Room 1", so a doubtful number stays.
        text = part_of(line.text, word)
        if line.legibilities[word.start] >= judging.least_word_confidence or (
            count_with(text, IS_ALPHANUMERIC) and not count_with(text, IS_LETTER)
        ):
            append_word(&kept, &line, word)
    return line if kept.text.length == line.text.length or (whole and kept.text.length) else kept


cdef inline bint has_bracket(Text text) noexcept nogil:
    """Source code has lines of nothing else. Other marks alone are mostly specks and edges."""
    cdef int32_t at
    for at in range(text.length):
        if among(code_at(text, at), "()[]{}"):
            return True
    return False
