"""Which kinds a row may hold, by its plain reading. That may have a few errors."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memset

from engine.constraints.automaton cimport NO_STATE, next_state
from engine.model.alphabet cimport Alphabet, class_of
from engine.scan.kinds cimport MRZ, PATTERN, kind_at
from engine.scan.kinds.kind cimport (
    END, Cue, Kind, Prefix, as_capital, is_capital, is_digit, symbol_of,
)
from engine.scan.twins cimport Twins, plainest, twins_of
from engine.scan.wanted cimport Pattern, Wanted
from engine.support.arena cimport Arena, allocate
from engine.text.text cimport Range, Text, count_with, next_word, part_of
from engine.text.unicode cimport IS_DECIMAL, IS_LETTER, among, has


cdef enum:
    MOST_ERRORS = 2
    SHORTEST_HEAD = 4  # characters of a wrapped value, in its first row
    LONGEST_WRAPPED = 34
    TOO_MANY = 100  # errors


cdef inline uint32_t cued_kinds(
    Arena *scratch, const Alphabet *alphabet, const Wanted *wanted, Text text
) noexcept nogil:
    """A bit for each kind that lies in one row."""
    cdef uint32_t kinds = 0
    cdef int32_t kind
    for kind in range(MRZ):
        if wanted.kinds & 1 << kind and shows(
            symbols_in(scratch, text, kind_at(kind).separators), kind_at(kind).cue
        ):
            kinds |= 1 << kind
    if wanted.kinds & 1 << PATTERN and nearly_holds(scratch, alphabet, &wanted.pattern, text):
        kinds |= 1 << PATTERN
    return kinds


cdef inline Text symbols_in(Arena *scratch, Text text, const char *separators) noexcept nogil:
    """Its other characters, as "0" for a digit, "A" for a letter of a code, and "a"."""
    cdef Text symbols = Text(<uint32_t *>allocate(scratch, text.length, sizeof(uint32_t)), 0)
    cdef Range word = Range(0, 0)
    cdef uint32_t code
    cdef bint is_code
    while next_word(text, &word):
        is_code = count_with(part_of(text, word), IS_DECIMAL)
        for code in text.codes[word.start : word.end]:
            if not among(code, separators):
                symbols.codes[symbols.length] = (
                    ord("0") if is_code and is_digit(plainest(code))
                    else ord("A") if is_capital(code) or among(code, "cosuvwxz")
                    else ord("A") if is_code and has(code, IS_LETTER)
                    else ord("a")
                )
                symbols.length += 1
    return symbols


cdef inline bint shows(Text symbols, Cue cue) noexcept nogil:
    cdef int32_t at, digits = 0, capitals = 0
    for at in range(symbols.length):
        digits += symbols.codes[at] == ord("0")
        capitals += symbols.codes[at] == ord("A")
        if at >= cue.length:
            digits -= symbols.codes[at - cue.length] == ord("0")
            capitals -= symbols.codes[at - cue.length] == ord("A")
        if digits >= cue.digits and digits + capitals >= cue.length - MOST_ERRORS:
            return True
    return False


cdef inline bint wraps(Kind kind, Text upper, Text lower) noexcept nogil:
    """Whether a value starts in one row and, all but its last character, fits on into the next."""
    cdef char value[LONGEST_WRAPPED + 1]
    cdef int32_t at, head, length
    for at in range(upper.length):
        if at and has(upper.codes[at - 1], IS_LETTER | IS_DECIMAL):
            continue
        length = 0
        if (
            fits_on(kind, part_of(upper, Range(at, upper.length)), value, &length)
            and length >= SHORTEST_HEAD and kind.expects(Prefix(&value[0], length, NULL)) != END
        ):
            head = length
            fits_on(kind, lower, value, &length)
            value[length] = ord("0")  # past its end, a kind still expects the end
            if length > head + 1 and kind.expects(Prefix(&value[0], length + 1, NULL)) == END:
                return True
    return False


cdef inline bint fits_on(Kind kind, Text text, char *value, int32_t *length) noexcept nogil:
    """Append its characters to the value while they fit. Return whether all did."""
    cdef uint32_t code
    for code in text.codes[: text.length]:
        if not among(code, kind.separators):
            code = as_capital(code)
            if not kind.expects(Prefix(value, length[0], NULL)) & symbol_of(code):
                code = plainest(code)
            if not kind.expects(Prefix(value, length[0], NULL)) & symbol_of(code):
                return False
            value[length[0]] = code
            length[0] += 1
    return True


cdef inline bint nearly_holds(
    Arena *scratch, const Alphabet *alphabet, const Pattern *pattern, Text text
) noexcept nogil:
    """By the edit distance from some part of the text to a value, with twins for free."""
    cdef int32_t state, at, states = pattern.automaton.states
    cdef int32_t most = min(pattern.shortest // 4, <int32_t>MOST_ERRORS)
    cdef uint8_t *errors = <uint8_t *>allocate(scratch, states, 1)  # to reach each state
    cdef uint8_t *later = <uint8_t *>allocate(scratch, states, 1)
    cdef Twins twins
    memset(errors, TOO_MANY, states)
    for at in range(text.length + 1):
        errors[0] = 0
        memset(later, TOO_MANY, states)
        twins = twins_of(text.codes[at] if at < text.length else 0)
        for state in range(states):
            if errors[state] > most:
                continue
            if state and pattern.automaton.accepting[state]:
                return True
            err(pattern, state, errors, later)
            if at < text.length:
                if among(text.codes[at], " -"):  # it may be passed over
                    later[state] = min(later[state], errors[state])
                match(alphabet, pattern, state, text.codes[at], &twins, errors[state], later)
        errors, later = later, errors
    return False


cdef inline void err(
    const Pattern *pattern, int32_t state, uint8_t *errors, uint8_t *later
) noexcept nogil:
    """The next character is extra or wrong, or one is missing before it."""
    cdef uint8_t more = errors[state] + 1
    cdef int32_t target
    later[state] = min(later[state], more)
    for target in pattern.successors[state].states[: pattern.successors[state].count]:
        later[target], errors[target] = min(later[target], more), min(errors[target], more)


cdef inline void match(
    const Alphabet *alphabet, const Pattern *pattern, int32_t state, uint32_t code,
    const Twins *twins, uint8_t errors, uint8_t *later,
) noexcept nogil:
    cdef int32_t at, target
    for at in range(-1, twins.count):
        target = next_state(
            pattern.automaton, state,
            class_of(alphabet, code if at < 0 else <uint32_t>twins.items[at].meant),
        )
        if target != NO_STATE:
            later[target] = min(later[target], errors)
