"""What a caller scans for: kinds, a pattern and a check."""

from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t
from libc.string cimport memset, strcspn, strlen, strncmp, strspn

from engine.constraints.automaton cimport NO_STATE, Automaton, next_state
from engine.constraints.constraint cimport compile_constraint
from engine.constraints.lexer cimport refuse_pattern
from engine.header cimport EDGEOCR_BAD_INPUT, EDGEOCR_PATTERN, c_bool, edgeocr_bytes, edgeocr_wanted
from engine.model.alphabet cimport SPACE, Alphabet
from engine.scan.kinds cimport KIND_NAMES, PATTERN, kind_at
from engine.support.arena cimport Arena, allocate, fail, with_room, zeros


cdef enum:
    LONGEST_VALUE = 120  # bytes


cdef struct Successors:  # the states that one character can lead to
    int16_t *states
    int32_t count


cdef struct Pattern:
    const Automaton *automaton
    Successors *successors  # of each state
    int32_t shortest  # of its values
    bint has_spaces


cdef struct Wanted:
    uint32_t kinds  # a bit for each
    Pattern pattern
    c_bool (*check)(void *, const char *) noexcept nogil
    void *context


cdef inline Wanted compile_wanted(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, const edgeocr_wanted *given
) noexcept nogil:
    cdef Wanted wanted
    memset(&wanted, 0, sizeof(Wanted))
    if given and given.kinds:
        wanted.kinds = kinds_named(arena, given.kinds)
    if given and given.pattern:
        wanted.kinds |= 1 << PATTERN
        wanted.pattern = compile_value_pattern(arena, scratch, alphabet, given.pattern)
    if not wanted.kinds:
        fail(arena, EDGEOCR_BAD_INPUT, "a scanner needs a pattern, or a kind among %s", KIND_NAMES)
    wanted.check, wanted.context = given.check, given.context
    return wanted


cdef inline uint32_t kinds_named(Arena *arena, const char *names) noexcept nogil:
    cdef uint32_t kinds = 0
    cdef size_t length
    names += strspn(names, ", ")
    while names[0]:
        length = strcspn(names, ", ")
        kinds |= 1 << kind_named(arena, names, length)
        names += length + strspn(names + length, ", ")
    return kinds


cdef inline int32_t kind_named(Arena *arena, const char *name, size_t length) noexcept nogil:
    cdef int32_t kind
    for kind in range(PATTERN):
        if strlen(kind_at(kind).name) == length and not strncmp(kind_at(kind).name, name, length):
            return kind
    fail(
        arena, EDGEOCR_BAD_INPUT, "there is no kind '%.*s': the kinds are %s",
        <int>min(length, <size_t>80), name, KIND_NAMES,
    )
    return 0


cdef inline Pattern compile_value_pattern(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, const char *source
) noexcept nogil:
    cdef const Automaton *automaton = &compile_constraint(
        arena, scratch, alphabet, EDGEOCR_PATTERN, edgeocr_bytes(source, strlen(source))
    ).automaton
    cdef Pattern pattern = Pattern(automaton, successors_in(arena, scratch, automaton), 0, False)
    cdef int32_t state
    for state in range(automaton.states):
        pattern.has_spaces |= next_state(automaton, state, SPACE) != NO_STATE
    pattern.shortest = shortest_value(scratch, &pattern)
    if pattern.shortest > LONGEST_VALUE:
        refuse_pattern(arena, "a scanner's values are at most 120 bytes long")
    return pattern


cdef inline Successors *successors_in(
    Arena *arena, Arena *scratch, const Automaton *automaton
) noexcept nogil:
    cdef Successors *lists = <Successors *>zeros(arena, automaton.states, sizeof(Successors))
    cdef uint8_t *listed = <uint8_t *>allocate(scratch, automaton.states, 1)
    cdef int32_t state, label, target
    cdef Successors *own
    for state in range(automaton.states):
        own = lists + state
        memset(listed, 0, automaton.states)
        for label in range(automaton.classes):
            target = next_state(automaton, state, label)
            if target != NO_STATE and not listed[target]:
                own.states = <int16_t *>with_room(arena, own.states, own.count, sizeof(int16_t))
                own.states[own.count], listed[target] = target, True
                own.count += 1
    return lists


cdef inline int32_t shortest_value(Arena *scratch, const Pattern *pattern) noexcept nogil:
    """The states are numbered breadth first, so one pass finds each one's depth."""
    cdef int32_t *depths = <int32_t *>zeros(scratch, pattern.automaton.states, sizeof(int32_t))
    cdef int32_t state, target
    for state in range(pattern.automaton.states):
        if state and pattern.automaton.accepting[state]:
            return depths[state]
        for target in pattern.successors[state].states[: pattern.successors[state].count]:
            depths[target] = depths[target] or depths[state] + 1
    return 0
