"""A constraint may not change a number, by dropping, adding or swapping its sign or a separator."""

from libc.math cimport INFINITY, fabsf
from libc.stdint cimport int32_t, uint32_t

from engine.decode.reading cimport Reading
from engine.lattice.lattice cimport Lattice, Segment, left_of
from engine.lattice.paths cimport Paths, context_score, summed_paths
from engine.rectify.sample cimport COLUMN_WIDTH
from engine.support.arena cimport Arena
from engine.text.text cimport SPACE_CODE, Text, code_at, count_with
from engine.text.unicode cimport IS_ALPHANUMERIC, IS_DECIMAL, among, has


cdef extern from *:
    const float PLAUSIBLE "(-1.0f)"  # the log posterior at which the print half shows a character


cdef inline bint keeps_numbers(
    Arena *arena, const Lattice *lattice, const Reading *seen, const Reading *reading
) noexcept nogil:
    """Whether `reading` drops no sign or separator that is `seen`, and adds only plausible ones."""
    cdef int32_t at, other
    if not count_with(reading.text, IS_DECIMAL):
        return True
    for at in range(seen.text.length):
        if is_sign_or_separator(seen.text, at):
            other = character_at(lattice, reading, left_of(lattice, seen.segments[at]))
            if code_at(reading.text, other) != seen.text.codes[at] and not (
                is_sign_or_separator(reading.text, other)
            ):
                return False
    for at in range(reading.text.length):
        if is_sign_or_separator(reading.text, at):
            other = character_at(lattice, seen, left_of(lattice, reading.segments[at]))
            if code_at(seen.text, other) != reading.text.codes[at] and not (
                is_plausible(arena, lattice, reading, at)
            ):
                return False
    return True


cdef inline bint has_signs_or_separators(Text text) noexcept nogil:
    cdef int32_t at
    for at in range(text.length):
        if is_sign_or_separator(text, at):
            return True
    return False


cdef inline bint joins_sign(Text text, Text other) noexcept nogil:
    """Whether it has a sign just where `other` first differs, by a space after it."""
    cdef int32_t at = 0
    while at < text.length and text.codes[at] == code_at(other, at):
        at += 1
    return code_at(other, at) == SPACE_CODE and is_sign_or_separator(text, at - 1)


cdef inline bint is_sign_or_separator(Text text, int32_t at) noexcept nogil:
    cdef uint32_t before = code_at(text, at - 1), code = code_at(text, at)
    cdef uint32_t after = code_at(text, at + 1)
    if has(before, IS_DECIMAL):
        return (
            (among(code, "-.,:/'") and has(after, IS_DECIMAL))
            or (code == ord("-") and after == SPACE_CODE)  # a minus after an amount
            or code in (ord("½"), ord("¼"), ord("¾"), ord("²"), ord("³"))
        )
    if has(before, IS_ALPHANUMERIC):  # as the hyphen of "A-12"
        return False
    if code == ord("."):  # with no units before it
        return not among(before, "._") and has(after, IS_DECIMAL)
    if after in (ord("$"), ord("€"), ord("£"), ord("¥"), ord("₹"), ord("₽"), ord("₩"), ord("₺")):
        at += 1
    at += 1 + (code_at(text, at + 1) == ord("."))
    return among(code, "-+") and has(code_at(text, at), IS_DECIMAL)


cdef inline int32_t character_at(
    const Lattice *lattice, const Reading *reading, float x
) noexcept nogil:
    """The nearest within a column, or -1."""
    cdef float distance, least = INFINITY
    cdef int32_t at, nearest = -1
    for at in range(reading.text.length):
        distance = fabsf(left_of(lattice, reading.segments[at]) - x)
        if distance < least and distance <= COLUMN_WIDTH:
            nearest, least = at, distance
    return nearest


cdef inline bint is_plausible(
    Arena *arena, const Lattice *lattice, const Reading *reading, int32_t character
) noexcept nogil:
    cdef Paths paths = summed_paths(arena, lattice, False)
    cdef float x = left_of(lattice, reading.segments[character])
    cdef const Segment *segment
    cdef int32_t at, label = reading.labels[character]
    for at in range(lattice.count):
        segment = lattice.segments + at
        if fabsf(left_of(lattice, at) - x) <= COLUMN_WIDTH and (
            segment.log_probs[label] + context_score(&paths, segment) > PLAUSIBLE
        ):
            return True
    return False
