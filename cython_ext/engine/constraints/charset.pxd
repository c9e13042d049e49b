"""Which of an alphabet's classes a character, an escape or a set in a pattern stands for.

`members` is always a flag for each class.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from engine.constraints.lexer cimport (
    ANY_CASE, ASCII, END_OF_PATTERN, VERBOSE, Parser, ahead, is_white, refuse_ambiguity,
    refuse_construct, refuse_here, refuse_pattern, spend, take,
)
from engine.model.alphabet cimport Alphabet, class_of, folded_class_of
from engine.model.json cimport hex_digit
from engine.text.unicode cimport (
    IS_ALPHANUMERIC, IS_DECIMAL, IS_LETTER, IS_SPACE, LAST_CODE_POINT, RUNS_RIGHT_TO_LEFT, among,
    has, lower,
)


cdef extern from *:
    """
    // Lower-case letters that share a capital, as "ı" and "i" do: each variant, and the usual one.
    static const uint32_t CASE_VARIANTS[][2] = {
        {0xB5, 0x3BC}, {0x131, 'i'}, {0x17F, 's'}, {0x345, 0x3B9}, {0x3C2, 0x3C3}, {0x3D0, 0x3B2},
        {0x3D1, 0x3B8}, {0x3D5, 0x3C6}, {0x3D6, 0x3C0}, {0x3F0, 0x3BA}, {0x3F1, 0x3C1},
        {0x3F5, 0x3B5}, {0x1C80, 0x432}, {0x1C81, 0x434}, {0x1C82, 0x43E}, {0x1C83, 0x441},
        {0x1C84, 0x442}, {0x1C85, 0x442}, {0x1C86, 0x44A}, {0x1C87, 0x463}, {0x1C88, 0xA64B},
        {0x1E9B, 0x1E61}, {0x1FBE, 0x3B9}, {0x1FD3, 0x390}, {0x1FE3, 0x3B0}, {0xFB05, 0xFB06},
    };
    """
    const uint32_t CASE_VARIANTS[][2]
    const int32_t VARIANT_COUNT "((int32_t)(sizeof CASE_VARIANTS / sizeof *CASE_VARIANTS))"


cdef enum:
    CATEGORY = -1  # in place of a character, for \d and its like
    END_OF_CASES = 0x20000  # no later letter has another case


cdef inline void parse_members(Parser *parser, uint8_t *members) noexcept nogil:
    if take(parser, "["):
        parse_set(parser, members)
    elif take(parser, "."):
        invert(parser, members)
    else:
        add_character(parser, members, parse_character(parser, members, False))


cdef inline void parse_set(Parser *parser, uint8_t *members) noexcept nogil:
    cdef bint negated = take(parser, "^")
    cdef int32_t low, high, start = parser.at
    while parser.at == start or not take(parser, "]"):
        check_member(parser)
        low = parse_character(parser, members, True)
        if ahead(parser, 1) in (ord("]"), END_OF_PATTERN) or not take(parser, "-"):
            add_character(parser, members, low)
            continue
        high = parse_character(parser, members, True)
        if low == CATEGORY or high < low:
            refuse_here(parser, "a character range is not from low to high")
        add_range(parser, members, low, high)
    if negated:
        invert(parser, members)


cdef inline void check_member(const Parser *parser) noexcept nogil:
    cdef uint32_t code = ahead(parser, 0)
    if code == END_OF_PATTERN:
        refuse_pattern(parser.arena, "a character set is unterminated")
    if code == ord("[") or code == ord("&") == ahead(parser, 1):
        refuse_ambiguity(parser, "sets cannot be nested or intersected")
    if parser.flags & VERBOSE and (is_white(code) or code == ord("#")):
        refuse_ambiguity(parser, "under (?x), a space or # in a set needs a backslash")


cdef inline int32_t parse_character(Parser *parser, uint8_t *members, bint in_set) noexcept nogil:
    """Return its code point. A category is added to `members` instead."""
    cdef bint escaped = take(parser, "\\")
    cdef uint32_t code = ahead(parser, 0)
    if code == END_OF_PATTERN:
        refuse_pattern(parser.arena, "it ends too soon")
    if escaped and is_octal(code):
        return parse_octal(parser, in_set)
    parser.at += 1
    if has(code, RUNS_RIGHT_TO_LEFT):  # the beam walks the print, and not the logical order
        refuse_pattern(parser.arena, "patterns match left-to-right text only; a lexicon takes any")
    if not escaped or code > 127 or not has(code, IS_ALPHANUMERIC):
        return code
    if among(code, "dDsSwW"):
        add_category(parser, members, code)
        return CATEGORY
    if among(code, "xuU"):
        return parse_hex(parser, 2 if code == ord("x") else 4 if code == ord("u") else 8)
    if not in_set and among(code, "bB89") or among(code, "pP"):
        refuse_construct(parser)
    return control_character(parser, code)


cdef inline int32_t control_character(const Parser *parser, uint32_t letter) noexcept nogil:
    cdef const char *letters = "abtnvfr"  # in the order of their codes
    cdef int32_t at = 0
    while <uint32_t>letters[at] != letter:
        at += 1
        if not letters[at]:
            refuse_here(parser, "an escape is unknown")
    return ord("\a") + at


cdef inline bint is_octal(uint32_t code) noexcept nogil:
    return among(code, "01234567")


cdef inline int32_t parse_octal(Parser *parser, bint in_set) noexcept nogil:
    """Outside a set, it has three digits or starts with 0. Other numbers refer to a group."""
    cdef bint is_code = in_set or ahead(parser, 0) == ord("0")
    cdef int32_t code = 0, digits = 0
    while digits < 3 and is_octal(ahead(parser, 0)):
        code, digits = 8 * code + hex_digit(ahead(parser, 0)), digits + 1
        parser.at += 1
    if not is_code and digits < 3:
        refuse_construct(parser)
    refuse_ambiguity(parser, "an escape is octal, and should be as \\x41 is")
    if code > 0xFF:
        refuse_here(parser, "an octal escape is over \\377")
    return code


cdef inline int32_t parse_hex(Parser *parser, int32_t digits) noexcept nogil:
    cdef int32_t code = 0
    for _ in range(digits):
        if hex_digit(ahead(parser, 0)) < 0 or code > LAST_CODE_POINT // 16:
            refuse_here(parser, "an escape is no code point")
        code, parser.at = 16 * code + hex_digit(ahead(parser, 0)), parser.at + 1
    return code


cdef inline void add_character(const Parser *parser, uint8_t *members, int32_t code) noexcept nogil:
    if code == CATEGORY:
        return
    members[class_of(parser.alphabet, code)] = True
    if not parser.flags & ANY_CASE:
        return
    if not parser.flags & ASCII:
        add_variants(parser.alphabet, members, lower(code))
    elif code < 128 and has(code, IS_LETTER):
        members[class_of(parser.alphabet, code ^ (ord("a") - ord("A")))] = True


cdef inline void add_variants(
    const Alphabet *alphabet, uint8_t *members, uint32_t usual
) noexcept nogil:
    cdef int32_t at
    for at in range(VARIANT_COUNT):
        if CASE_VARIANTS[at][0] == usual:
            usual = CASE_VARIANTS[at][1]
    add_cases(alphabet, members, usual)
    for at in range(VARIANT_COUNT):
        if CASE_VARIANTS[at][1] == usual:
            add_cases(alphabet, members, CASE_VARIANTS[at][0])


cdef inline void add_cases(
    const Alphabet *alphabet, uint8_t *members, uint32_t code
) noexcept nogil:
    cdef int32_t first = folded_class_of(alphabet, code)
    cdef int32_t label = alphabet.next_case[first]
    members[first] = True
    while label != first:
        members[label], label = True, alphabet.next_case[label]


cdef inline void add_range(
    Parser *parser, uint8_t *members, int32_t low, int32_t high
) noexcept nogil:
    """By its own characters, as the alphabet may have one only in the other case."""
    cdef int32_t code, end = parser.alphabet.code_limit, cost = 1
    if parser.flags & ANY_CASE:
        end, cost = max(end, <int32_t>END_OF_CASES), 8
    end = min(end, high + 1)
    spend(parser, cost * max(end - low, 0))
    for code in range(low, end):
        add_character(parser, members, code)


cdef inline void add_category(Parser *parser, uint8_t *members, uint32_t letter) noexcept nogil:
    cdef int32_t label
    cdef uint32_t code
    cdef bint inside, only_ascii = parser.flags & ASCII
    spend(parser, parser.alphabet.count)
    for label in range(parser.alphabet.count):
        code = parser.alphabet.codes[label]
        if lower(letter) == ord("w"):
            inside = has(code, IS_ALPHANUMERIC) or code == ord("_")
        elif lower(letter) == ord("d"):
            inside = has(code, IS_DECIMAL)
        else:
            inside = is_white(code) if only_ascii else has(code, IS_SPACE)
        if only_ascii and code > 127:
            inside = False
        members[label] |= inside == (letter == lower(letter))


cdef inline void invert(const Parser *parser, uint8_t *members) noexcept nogil:
    cdef int32_t label
    for label in range(parser.alphabet.count):
        members[label] = not members[label]
