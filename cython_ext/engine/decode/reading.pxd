"""One text that a lattice can spell."""

from libc.stdint cimport int32_t, uint32_t

from engine.model.alphabet cimport Alphabet
from engine.support.arena cimport Arena, allocate, with_room
from engine.text.text cimport Text, append_code


cdef struct Reading:
    Text text  # what its labels spell, unless a lexicon has given it another case
    int32_t *labels  # each character's class
    int32_t *segments  # and its segment, on the likeliest path
    double score  # in nats, with the language terms
    double visual_score  # without them


cdef struct Readings:  # the best first
    Reading *items
    int32_t count


cdef inline Reading new_reading(Arena *arena, int32_t capacity) noexcept nogil:
    cdef int32_t *numbers = <int32_t *>allocate(arena, capacity, 3 * sizeof(int32_t))
    return Reading(Text(<uint32_t *>numbers, 0), numbers + capacity, numbers + 2 * capacity, 0, 0)


cdef inline void append_character(
    Reading *reading, const Alphabet *alphabet, int32_t label, int32_t segment
) noexcept nogil:
    reading.labels[reading.text.length], reading.segments[reading.text.length] = label, segment
    append_code(&reading.text, alphabet.codes[label])


cdef inline void add_reading(Arena *arena, Readings *readings, Reading reading) noexcept nogil:
    readings.items = <Reading *>with_room(arena, readings.items, readings.count, sizeof(Reading))
    readings.items[readings.count] = reading
    readings.count += 1
