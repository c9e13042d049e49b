"""Right-to-left text. The engine works in printed order, and callers see logical order.

This is the Unicode bidirectional algorithm for one line with no control characters. The same
reordering serves both ways, as it undoes itself wherever the print is unambiguous.
"""

from libc.stdint cimport int32_t, uint32_t

from engine.support.arena cimport Arena, allocate
from engine.text.text cimport Range, Text, code_at, copy_text, count_with, part_of
from engine.text.unicode cimport (
    BIDI_NUMBER, BIDI_SEPARATOR, BIDI_UNIT, RUNS_LEFT_TO_RIGHT, RUNS_RIGHT_TO_LEFT, has,
)


cdef struct Reordering:
    Text text
    int32_t *sources  # where each of its characters was


cdef inline bint runs_right_to_left(Text text) noexcept nogil:
    """By the majority of its letters, since print does not show which one comes first."""
    cdef int32_t leftward = count_with(text, RUNS_RIGHT_TO_LEFT)
    return leftward > 0 and leftward >= count_with(text, RUNS_LEFT_TO_RIGHT)


cdef inline Text reordered(Arena *arena, Text text) noexcept nogil:
    """Logical text as it is printed from left to right, or the reverse."""
    return reordering(arena, text).text if count_with(text, RUNS_RIGHT_TO_LEFT) else text


cdef inline Reordering reordering(Arena *arena, Text text) noexcept nogil:
    cdef Reordering order = Reordering(
        copy_text(arena, text), <int32_t *>allocate(arena, text.length, sizeof(int32_t))
    )
    cdef int32_t end, at
    for at in range(text.length):
        order.sources[at] = at
    if runs_right_to_left(text):
        reverse_run(&order, text, Range(0, text.length))
        return order
    at = 0
    while at < text.length:
        end = at + 1
        if has(text.codes[at], RUNS_RIGHT_TO_LEFT):
            end = end_of_last(text, at, RUNS_RIGHT_TO_LEFT, RUNS_LEFT_TO_RIGHT)
            reverse_run(&order, text, Range(at, end))
        at = end
    return order


cdef inline void reverse_run(Reordering *order, Text text, Range run) noexcept nogil:
    """Latin words and numbers inside it keep their own order."""
    cdef Text own = part_of(text, run)
    cdef int32_t end, at, target, start = 0
    while start < own.length:
        end = end_of_left_to_right(own, start)
        for at in range(start, max(end, start + 1)):
            target = run.end - max(end, start + 1) + at - start
            order.sources[target] = run.start + at
            order.text.codes[target] = own.codes[at] if end > start else mirrored(own.codes[at])
        start = max(end, start + 1)


cdef inline int32_t end_of_left_to_right(Text text, int32_t start) noexcept nogil:
    """Of the words or the number that begin at `start`. With none, `start` itself."""
    cdef int32_t end
    if has(text.codes[start], RUNS_LEFT_TO_RIGHT):
        end = end_of_last(text, start, RUNS_LEFT_TO_RIGHT | BIDI_NUMBER, RUNS_RIGHT_TO_LEFT)
        return skip(text, end, BIDI_UNIT) if has(text.codes[end - 1], BIDI_NUMBER) else end
    end = skip(text, start, BIDI_UNIT)
    if not has(code_at(text, end), BIDI_NUMBER):
        return start
    end = skip(text, end, BIDI_NUMBER)
    while has(code_at(text, end), BIDI_SEPARATOR) and has(code_at(text, end + 1), BIDI_NUMBER):
        end = skip(text, end + 1, BIDI_NUMBER)
    return skip(text, end, BIDI_UNIT)


cdef inline int32_t end_of_last(
    Text text, int32_t at, uint32_t wanted, uint32_t barrier
) noexcept nogil:
    cdef int32_t end = at
    while at < text.length and not has(text.codes[at], barrier):
        at += 1
        end = at if has(text.codes[at - 1], wanted) else end
    return end


cdef inline int32_t skip(Text text, int32_t at, uint32_t any_of) noexcept nogil:
    while at < text.length and has(text.codes[at], any_of):
        at += 1
    return at


cdef inline uint32_t mirrored(uint32_t code) noexcept nogil:
    cdef uint32_t[8] pairs = [
        ord("("), ord(")"), ord("["), ord("]"), ord("{"), ord("}"), ord("<"), ord(">")
    ]
    cdef int32_t at
    for at in range(8):
        if pairs[at] == code:
            return pairs[at ^ 1]
    return ord("»") if code == ord("«") else ord("«") if code == ord("»") else code
