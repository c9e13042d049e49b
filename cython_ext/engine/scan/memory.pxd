"""The values that have fired, so that none fires again while it is in view or briefly hidden."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport strcpy, strlen, strstr

from engine.scan.kinds.kind cimport as_capital
from engine.scan.twins cimport plainest
from engine.scan.wanted cimport LONGEST_VALUE
from engine.support.arena cimport Arena, with_room
from engine.text.text cimport SPACE_CODE, Text


cdef enum:
    REMEMBERED_FRAMES = 90  # after a value was last seen
    SHORTEST_GLIMPSE = 4  # characters
    MOST_MISREAD = 2


cdef struct Fired:
    char text[LONGEST_VALUE + 1]
    int32_t absence  # frames


cdef struct Memory:
    Fired *items
    int32_t count


cdef inline void add_fired(Arena *arena, Memory *memory, const Fired *fired) noexcept nogil:
    memory.items = <Fired *>with_room(arena, memory.items, memory.count, sizeof(Fired))
    memory.items[memory.count] = fired[0]
    memory.count += 1


cdef inline Memory one_frame_older(Arena *arena, Memory memory) noexcept nogil:
    cdef Memory older = Memory(NULL, 0)
    cdef Fired fired
    for fired in memory.items[: memory.count]:
        fired.absence += 1
        if fired.absence <= REMEMBERED_FRAMES:
            add_fired(arena, &older, &fired)
    return older


cdef inline bint note_value(Arena *arena, Memory *memory, const char *text) noexcept nogil:
    """Whether it is new. A part of one that has fired is that one, with an end hidden."""
    cdef Fired fired
    cdef int32_t at
    for at in range(memory.count):
        if strstr(memory.items[at].text, text):
            memory.items[at].absence = 0
            return False
    strcpy(fired.text, text)
    fired.absence = 0
    add_fired(arena, memory, &fired)
    return True


cdef inline bint resembles_fired(Memory memory, const char *text) noexcept nogil:
    """Whether it may be a misreading of one: all but a few characters in one place are the same."""
    cdef int32_t at, head, tail, own, length = <int32_t>strlen(text)
    cdef const char *fired
    cdef bint near = False
    for at in range(memory.count):
        fired = memory.items[at].text
        own, head, tail = <int32_t>strlen(fired), 0, 0
        while head < min(own, length) and fired[head] == text[head]:
            head += 1
        while head + tail < min(own, length) and fired[own - 1 - tail] == text[length - 1 - tail]:
            tail += 1
        if head == own == length:
            return False
        near |= min(own, length) - head - tail <= MOST_MISREAD
    return near


cdef inline void note_glimpse(Memory memory, Text text) noexcept nogil:
    """A row that shows a third of a value, though it cannot be scanned, keeps it in view."""
    cdef Fired *fired
    cdef int32_t at
    for at in range(memory.count):
        fired = memory.items + at
        if fired.absence and longest_shared(fired.text, text) >= max(
            <int32_t>SHORTEST_GLIMPSE, min(<int32_t>strlen(fired.text) // 3, 10)
        ):
            fired.absence = 0


cdef inline int32_t longest_shared(const char *value, Text text) noexcept nogil:
    """The length of the longest run that both have, but for spaces, case and twins."""
    cdef uint8_t runs[LONGEST_VALUE + 1]  # that end before each of the value's characters
    cdef uint8_t own[LONGEST_VALUE]
    cdef int32_t at, longest = 0, length = 0
    cdef uint32_t code
    for at in range(<int32_t>strlen(value)):
        if value[at] != SPACE_CODE:
            own[length], length = as_capital(plainest(<uint8_t>value[at])), length + 1
    for at in range(length + 1):
        runs[at] = 0
    for code in text.codes[: text.length]:
        code = as_capital(plainest(code))
        for at in range(length if code != SPACE_CODE else 0, 0, -1):
            runs[at] = runs[at - 1] + 1 if own[at - 1] == code else 0
            longest = max(longest, <int32_t>runs[at])
    return longest
