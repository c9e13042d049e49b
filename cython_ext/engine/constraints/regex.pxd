"""Parse a regular expression into a tree over an alphabet's classes.

It takes the syntax that Python and Java share, and refuses what they would read differently.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from engine.header cimport EDGEOCR_BAD_INPUT
from engine.model.alphabet cimport NOISE, Alphabet, class_of, folded_class_of
from engine.model.json cimport hex_digit
from engine.support.arena cimport Arena, fail, zeros
from engine.text.text cimport Text
from engine.text.unicode cimport (
    IS_ALPHANUMERIC, IS_DECIMAL, IS_SPACE, LAST_CODE_POINT, RUNS_RIGHT_TO_LEFT, among, has, lower,
)


cdef enum:
    MOST_NODES = 16000
    DEEPEST_GROUP = 400
    LARGEST_COUNT = 1 << 24  # a larger one is too large anyway
    UNBOUNDED = -1
    CATEGORY = -1  # in place of a character, for \d and its like
    END_OF_PATTERN = LAST_CODE_POINT + 1


cdef enum NodeKind:
    SEQUENCE, CHOICE, REPEAT, CHARACTER, LINE_START, LINE_END


cdef struct Node:
    NodeKind kind
    Node *child  # the first
    Node *sibling
    int32_t least, most  # repeats
    uint8_t *members  # a flag for each class


cdef struct Parser:
    Arena *arena
    const Alphabet *alphabet
    Text source
    int32_t at, nodes, depth
    bint any_case


cdef inline Node *parse_regex(Arena *arena, const Alphabet *alphabet, Text source) noexcept nogil:
    cdef Parser parser = Parser(arena, alphabet, source, 0, 0, 0, False)
    parser.any_case = take(&parser, "(?i)")
    cdef Node *tree = parse_choice(&parser)
    if parser.at < source.length:
        refuse_pattern(arena, "a parenthesis is unbalanced")
    return tree


cdef inline void refuse_pattern(Arena *arena, const char *cause) noexcept nogil:
    fail(arena, EDGEOCR_BAD_INPUT, "the pattern cannot be used: %s", cause)


cdef inline void refuse_length(Arena *arena) noexcept nogil:
    refuse_pattern(arena, "it is over 4,000 steps long, with repeats written out")


cdef inline void refuse_construct(Parser *parser) noexcept nogil:
    refuse_pattern(
        parser.arena,
        "look-arounds, back-references, atomic groups, \\b and \\p are not supported, "
        "and the only flag is a leading (?i)",
    )


cdef inline uint32_t ahead(const Parser *parser, int32_t offset) noexcept nogil:
    if parser.at + offset < parser.source.length:
        return parser.source.codes[parser.at + offset]
    return END_OF_PATTERN


cdef inline bint take(Parser *parser, const char *token) noexcept nogil:
    cdef int32_t length = 0
    while token[length]:
        if ahead(parser, length) != <uint32_t>token[length]:
            return False
        length += 1
    parser.at += length
    return True


cdef inline Node *new_node(Parser *parser, NodeKind kind, Node *child) noexcept nogil:
    parser.nodes += 1
    if parser.nodes > MOST_NODES:
        refuse_length(parser.arena)
    cdef Node *node = <Node *>zeros(parser.arena, 1, sizeof(Node))
    node.kind, node.child = kind, child
    return node


cdef inline Node *parse_choice(Parser *parser) noexcept nogil:
    cdef Node *first = parse_sequence(parser)
    cdef Node *last = first
    while take(parser, "|"):
        last.sibling = parse_sequence(parser)
        last = last.sibling
    return first if last == first else new_node(parser, CHOICE, first)


cdef inline Node *parse_sequence(Parser *parser) noexcept nogil:
    cdef Node *sequence = new_node(parser, SEQUENCE, NULL)
    cdef Node **link = &sequence.child
    while ahead(parser, 0) != END_OF_PATTERN and not among(ahead(parser, 0), "|)"):
        link[0] = parse_repeat(parser, parse_atom(parser))
        link = &link[0].sibling
    return sequence


cdef inline Node *parse_repeat(Parser *parser, Node *atom) noexcept nogil:
    if not among(ahead(parser, 0), "*+?{"):
        return atom
    cdef Node *repeat = new_node(parser, REPEAT, atom)
    if take(parser, "{"):
        repeat.least = repeat.most = parse_count(parser)
        if take(parser, ","):
            repeat.least, repeat.most = max(repeat.least, 0), parse_count(parser)
        if not take(parser, "}") or repeat.least < 0 or 0 <= repeat.most < repeat.least:
            refuse_pattern(parser.arena, "a repeat is {3}, {3,} or {3,5}; a brace is \\{")
    else:
        repeat.least = ahead(parser, 0) == ord("+")
        repeat.most = 1 if ahead(parser, 0) == ord("?") else UNBOUNDED
        parser.at += 1
    take(parser, "?")  # a lazy repeat matches the same lines
    return repeat


cdef inline int32_t parse_count(Parser *parser) noexcept nogil:
    cdef int32_t count = UNBOUNDED
    while among(ahead(parser, 0), "0123456789"):
        count = min(10 * max(count, 0) + hex_digit(ahead(parser, 0)), LARGEST_COUNT)
        parser.at += 1
    return count


cdef inline Node *parse_atom(Parser *parser) noexcept nogil:
    if take(parser, "("):
        return parse_group(parser)
    if take(parser, "^") or take(parser, "\\A"):
        return new_node(parser, LINE_START, NULL)
    if take(parser, "$") or take(parser, "\\Z") or take(parser, "\\z"):
        return new_node(parser, LINE_END, NULL)
    if among(ahead(parser, 0), "*+?{"):
        refuse_pattern(parser.arena, "a repeat has nothing to repeat")
    cdef Node *node = new_node(parser, CHARACTER, NULL)
    node.members = <uint8_t *>zeros(parser.arena, parser.alphabet.count, 1)
    if take(parser, "["):
        parse_set(parser, node.members)
    elif take(parser, "."):
        invert(parser, node.members)
    else:
        add_character(parser, node.members, parse_character(parser, node.members))
    return node


cdef inline Node *parse_group(Parser *parser) noexcept nogil:
    cdef bint outer_case = parser.any_case
    if take(parser, "?i:"):
        parser.any_case = True
    elif take(parser, "?<") or take(parser, "?P<"):
        while has(ahead(parser, 0), IS_ALPHANUMERIC) or ahead(parser, 0) == ord("_"):
            parser.at += 1
        if not take(parser, ">"):
            refuse_construct(parser)
    elif not take(parser, "?:") and take(parser, "?"):
        refuse_construct(parser)
    parser.depth += 1
    if parser.depth > DEEPEST_GROUP:
        refuse_pattern(parser.arena, "its groups are nested too deeply")
    cdef Node *inside = parse_choice(parser)
    if not take(parser, ")"):
        refuse_pattern(parser.arena, "a group is unterminated")
    parser.depth, parser.any_case = parser.depth - 1, outer_case
    return inside


cdef inline void parse_set(Parser *parser, uint8_t *members) noexcept nogil:
    cdef bint negated = take(parser, "^")
    cdef int32_t low, high, start = parser.at
    while parser.at == start or not take(parser, "]"):
        if ahead(parser, 0) == END_OF_PATTERN:
            refuse_pattern(parser.arena, "a character set is unterminated")
        if take(parser, "[") or take(parser, "&&"):
            refuse_pattern(parser.arena, "sets cannot be nested or intersected")
        low = parse_character(parser, members)
        if ahead(parser, 1) == ord("]") or not take(parser, "-"):
            add_character(parser, members, low)
            continue
        high = parse_character(parser, members)
        if low == CATEGORY or high < low:
            refuse_pattern(parser.arena, "a character range is not from low to high")
        add_range(parser, members, low, high)
    if negated:
        invert(parser, members)


cdef inline int32_t parse_character(Parser *parser, uint8_t *members) noexcept nogil:
    """Return its code point. A category is added to `members` instead."""
    cdef bint escaped = take(parser, "\\")
    cdef uint32_t code = ahead(parser, 0)
    if code == END_OF_PATTERN:
        refuse_pattern(parser.arena, "it ends too soon")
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
    if not among(code, "tnr"):
        refuse_construct(parser)
    return ord("\t") if code == ord("t") else ord("\n") if code == ord("n") else ord("\r")


cdef inline int32_t parse_hex(Parser *parser, int32_t digits) noexcept nogil:
    cdef int32_t code = 0
    for _ in range(digits):
        if hex_digit(ahead(parser, 0)) < 0 or code > LAST_CODE_POINT // 16:
            refuse_pattern(parser.arena, "an escape is no code point")
        code, parser.at = 16 * code + hex_digit(ahead(parser, 0)), parser.at + 1
    return code


cdef inline void add_character(const Parser *parser, uint8_t *members, int32_t code) noexcept nogil:
    if code == CATEGORY:
        return
    cdef int32_t first = folded_class_of(parser.alphabet, code) if parser.any_case else NOISE
    cdef int32_t label = parser.alphabet.next_case[first]
    members[class_of(parser.alphabet, code)] = members[first] = True
    while label != first:
        members[label], label = True, parser.alphabet.next_case[label]


cdef inline void add_range(
    const Parser *parser, uint8_t *members, uint32_t low, uint32_t high
) noexcept nogil:
    """By its own characters if it is short, as the alphabet may have one only in the other case."""
    cdef int32_t label, code
    if high - low < <uint32_t>parser.alphabet.count + 128:
        for code in range(<int32_t>low, <int32_t>high + 1):
            add_character(parser, members, code)
        return
    for label in range(parser.alphabet.count):
        if low <= parser.alphabet.codes[label] <= high:
            add_character(parser, members, parser.alphabet.codes[label])


cdef inline void add_category(
    const Parser *parser, uint8_t *members, uint32_t letter
) noexcept nogil:
    cdef int32_t label
    cdef uint32_t code
    cdef bint inside
    for label in range(parser.alphabet.count):
        code = parser.alphabet.codes[label]
        if lower(letter) == ord("w"):
            inside = has(code, IS_ALPHANUMERIC) or code == ord("_")
        else:
            inside = has(code, IS_DECIMAL if lower(letter) == ord("d") else IS_SPACE)
        members[label] |= inside == (letter == lower(letter))


cdef inline void invert(const Parser *parser, uint8_t *members) noexcept nogil:
    cdef int32_t label
    for label in range(parser.alphabet.count):
        members[label] = not members[label]
