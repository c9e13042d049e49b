"""Python's way into the layout."""

from libc.stdint cimport int32_t

from engine.arena cimport Arena, allocate, release
from engine.layout cimport lay_out
from engine.layout.page cimport MOST_WORDS, Layout, Line, Text, Word


def arrange(list words not None, list lines not None, bint right_to_left):
    """Return the words' indices in reading order, where each line ends, and where each block does.

    `words` has each word's text, corners and confidence, line by line.
    `lines` has each line's number of words, and whether it must stay whole.
    """
    cdef Arena arena = Arena(NULL, False)
    cdef Text text
    cdef Layout layout
    try:
        text = text_of(&arena, tuple(words), tuple(lines))
        text.right_to_left = right_to_left
        with nogil:
            layout = lay_out(&arena, &text)
        if arena.failed:
            raise MemoryError
        return (
            [index for index in layout.words[: layout.word_count]],
            [end for end in layout.line_ends[: layout.line_count]],
            [end for end in layout.block_ends[: layout.block_count]],
        )
    finally:
        release(&arena)


cdef Text text_of(Arena *arena, tuple words, tuple lines) except *:
    if max(len(words), len(lines)) > MOST_WORDS:
        raise ValueError("there are too many words to lay out")
    cdef Word *own_words = <Word *>allocate(arena, len(words), sizeof(Word))
    cdef Line *own_lines = <Line *>allocate(arena, len(lines), sizeof(Line))
    cdef int32_t at, count, first = 0
    if arena.failed:
        raise MemoryError
    for at in range(len(words)):
        own_words[at] = word_of(words[at])
    for at in range(len(lines)):
        count, whole = lines[at]
        if not 0 <= count <= len(words) - first:
            raise ValueError("the lines hold more words than were given")
        own_lines[at] = Line(first, first + count, whole)
        first += count
    return Text(own_words, own_lines, len(words), len(lines), False)


cdef Word word_of(given) except *:
    cdef Word word
    cdef str text
    cdef Py_UCS4 character
    cdef int32_t at
    text, quad, word.confidence = given
    for at in range(4):
        word.corners[2 * at], word.corners[2 * at + 1] = quad[at]
    word.length = word.letters = word.digits = word.last = word.lowercase = 0
    for character in text[:MOST_WORDS]:
        if not word.length:
            word.lowercase = character.isalpha() and not character.isupper()
        word.length += 1
        word.letters += character.isalpha()
        word.digits += character.isdigit()
        word.last = character
    return word
