"""Texts as code points, and their words."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcmp

from engine.support.arena cimport Arena, allocate, copy_of
from engine.text.unicode cimport LAST_CODE_POINT, has


cdef enum:
    SPACE_CODE = 32
    REPLACEMENT_CODE = 0xFFFD
    LONGEST_QUOTE = 80  # characters, in a message


cdef struct Text:
    uint32_t *codes
    int32_t length


cdef struct Range:
    int32_t start, end


cdef inline Text new_text(Arena *arena, size_t capacity) noexcept nogil:
    return Text(<uint32_t *>allocate(arena, capacity, sizeof(uint32_t)), 0)


cdef inline void append_code(Text *text, uint32_t code) noexcept nogil:
    text.codes[text.length] = code
    text.length += 1


cdef inline Text copy_text(Arena *arena, Text text) noexcept nogil:
    return Text(<uint32_t *>copy_of(arena, text.codes, text.length, sizeof(uint32_t)), text.length)


cdef inline Text part_of(Text text, Range part) noexcept nogil:
    return Text(text.codes + part.start, part.end - part.start)


cdef inline uint32_t code_at(Text text, int32_t at) noexcept nogil:
    """A space beyond either end."""
    return text.codes[at] if 0 <= at < text.length else <uint32_t>SPACE_CODE


cdef inline bint next_word(Text text, Range *word) noexcept nogil:
    """Move `word`, which begins as (0, 0), on to the next. False after the last."""
    word.start = word.end
    while word.start < text.length and text.codes[word.start] == SPACE_CODE:
        word.start += 1
    word.end = word.start
    while word.end < text.length and text.codes[word.end] != SPACE_CODE:
        word.end += 1
    return word.end > word.start


cdef inline int32_t count_words(Text text) noexcept nogil:
    cdef Range word = Range(0, 0)
    cdef int32_t count = 0
    while next_word(text, &word):
        count += 1
    return count


cdef inline bint same_text(Text a, Text b) noexcept nogil:
    return a.length == b.length and (
        not a.length or memcmp(a.codes, b.codes, a.length * sizeof(uint32_t)) == 0
    )


cdef inline int compare_texts(Text a, Text b) noexcept nogil:
    cdef int32_t at
    for at in range(min(a.length, b.length)):
        if a.codes[at] != b.codes[at]:
            return -1 if a.codes[at] < b.codes[at] else 1
    return (a.length > b.length) - (a.length < b.length)


cdef inline bint contains(Text text, Text part) noexcept nogil:
    cdef int32_t at
    for at in range(text.length - part.length + 1):
        if same_text(Text(text.codes + at, part.length), part):
            return True
    return False


cdef inline int32_t count_with(Text text, uint32_t any_of) noexcept nogil:
    cdef int32_t at, count = 0
    for at in range(text.length):
        count += has(text.codes[at], any_of)
    return count


cdef inline int32_t write_utf8(uint32_t code, char *out) noexcept nogil:
    """Return its size, which is at most 4."""
    cdef int32_t at, size = 1 if code < 0x80 else 2 if code < 0x800 else 3 if code < 0x10000 else 4
    for at in range(size - 1, 0, -1):
        out[at], code = <char>(0x80 | code & 0x3F), code >> 6
    out[0] = <char>(code if size == 1 else (0xF00 >> size) | code)
    return size


cdef inline char *to_utf8(Arena *arena, Text text) noexcept nogil:
    cdef char *out = <char *>allocate(arena, 4 * <size_t>text.length + 1, 1)
    cdef size_t size = 0
    cdef int32_t at
    for at in range(text.length):
        size += write_utf8(text.codes[at], out + size)
    out[size] = 0
    return out


cdef inline char *quoted(Arena *arena, Text text) noexcept nogil:
    """Its beginning, for a message of one line."""
    cdef Text shown = copy_text(arena, Text(text.codes, min(text.length, LONGEST_QUOTE)))
    cdef int32_t at
    for at in range(shown.length):
        shown.codes[at] = max(shown.codes[at], <uint32_t>SPACE_CODE)
    return to_utf8(arena, shown)


cdef inline Text from_utf8(Arena *arena, const uint8_t *data, int32_t size) noexcept nogil:
    """What is not UTF-8 becomes the replacement character, which no model reads."""
    cdef Text text = new_text(arena, size)
    cdef int32_t more, at = 0
    cdef uint32_t code
    while at < size:
        code, at = data[at], at + 1
        more = 0 if code < 0x80 else -1 if code < 0xC2 else 1 + (code >= 0xE0) + (code >= 0xF0)
        if more > 0:
            code &= 0x3F >> more
        while more > 0 and at < size and data[at] & 0xC0 == 0x80:
            code, at, more = code << 6 | data[at] & 0x3F, at + 1, more - 1
        append_code(&text, REPLACEMENT_CODE if more or code > LAST_CODE_POINT else code)
    return text
