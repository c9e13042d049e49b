"""Parse a regular expression into a tree over an alphabet's classes.

The syntax is that of Python's `re`. What Java would read differently is refused, unless the
pattern starts with the comment (?#python).
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcmp

from engine.constraints.charset cimport parse_members
from engine.constraints.lexer cimport (
    ANY_CASE, ASCII, END_OF_PATTERN, NO_EFFECT, UNICODE, VERBOSE, Parser, ahead,
    refuse_ambiguity, refuse_construct, refuse_here, refuse_pattern, skip_comments, spend, take,
)
from engine.model.alphabet cimport Alphabet
from engine.model.json cimport hex_digit
from engine.support.arena cimport Arena, zeros
from engine.text.text cimport Text
from engine.text.unicode cimport IS_ALPHANUMERIC, among, has


cdef enum:
    NODE_COST = 128  # bytes, with its allocation's own
    DEEPEST_GROUP = 500
    LARGEST_COUNT = 1 << 24  # a larger one is too large anyway
    UNBOUNDED = -1


cdef enum NodeKind:
    SEQUENCE, CHOICE, REPEAT, CHARACTER, LINE_START, LINE_END


cdef struct Node:
    NodeKind kind
    Node *child  # the first
    Node *sibling
    int32_t least, most  # repeats
    uint8_t *members  # a flag for each class


cdef inline Node *parse_regex(Arena *arena, const Alphabet *alphabet, Text source) noexcept nogil:
    cdef Parser parser = Parser(arena, alphabet, source, 0, 0, 0, 0, False)
    parser.as_python = take(&parser, "(?#python)")
    parse_global_flags(&parser)
    cdef Node *tree = parse_choice(&parser)
    if parser.at < source.length:
        refuse_here(&parser, "a parenthesis is unbalanced")
    return tree


cdef inline void parse_global_flags(Parser *parser) noexcept nogil:
    cdef int32_t start, flags
    while True:
        skip_comments(parser)
        start = parser.at
        flags = parse_flags(parser) if take(parser, "(?") else 0
        if not flags or not take(parser, ")"):
            parser.at = start
            return
        parser.flags |= flags
        check_flags(parser, parser.flags, 0)


cdef inline int32_t parse_flags(Parser *parser) noexcept nogil:
    cdef int32_t flags = 0
    cdef uint32_t letter
    while among(ahead(parser, 0), "aimstux"):
        letter, parser.at = ahead(parser, 0), parser.at + 1
        flags |= (
            ASCII if letter == ord("a") else ANY_CASE if letter == ord("i")
            else UNICODE if letter == ord("u") else VERBOSE if letter == ord("x") else NO_EFFECT
        )
    return flags


cdef inline void check_flags(const Parser *parser, int32_t on, int32_t off) noexcept nogil:
    if on & ASCII and on & UNICODE or off & (ASCII | UNICODE) or on & off & ~NO_EFFECT:
        refuse_here(parser, "its flags contradict each other")


cdef inline Node *new_node(Parser *parser, NodeKind kind, Node *child) noexcept nogil:
    spend(parser, NODE_COST + parser.alphabet.count * (kind == CHARACTER))
    cdef Node *node = <Node *>zeros(parser.arena, 1, sizeof(Node))
    node.kind, node.child = kind, child
    if kind == CHARACTER:
        node.members = <uint8_t *>zeros(parser.arena, parser.alphabet.count, 1)
    return node


cdef inline Node *parse_choice(Parser *parser) noexcept nogil:
    """A sequence: what all of its ways start with, and then the choice.

    So a list of serial numbers takes few steps.
    """
    cdef Node *first = parse_sequence(parser)
    cdef Node *way = first
    while take(parser, "|"):
        way.sibling = parse_sequence(parser)
        way = way.sibling
    if way == first:
        return first
    cdef Node *sequence = new_node(parser, SEQUENCE, NULL)
    cdef Node **link = &sequence.child
    while start_alike(parser, first):
        link[0], way = first.child, first
        link = &link[0].sibling
        while way:
            way.child, way = way.child.sibling, way.sibling
    link[0] = as_one_set(parser, first)
    if not link[0]:
        link[0] = new_node(parser, CHOICE, first)
    return sequence


cdef inline bint start_alike(const Parser *parser, const Node *way) noexcept nogil:
    cdef const Node *start = way.child
    if not start or start.child:
        return False
    while way and way.child and way.child.kind == start.kind:
        if start.members and memcmp(start.members, way.child.members, parser.alphabet.count):
            return False
        way = way.sibling
    return not way


cdef inline Node *as_one_set(Parser *parser, const Node *ways) noexcept nogil:
    """NULL unless each way is one character."""
    cdef const Node *way = ways
    cdef int32_t label
    while way:
        if not way.child or way.child.kind != CHARACTER or way.child.sibling:
            return NULL
        way = way.sibling
    cdef Node *joined = new_node(parser, CHARACTER, NULL)
    while ways:
        for label in range(parser.alphabet.count):
            joined.members[label] |= ways.child.members[label]
        ways = ways.sibling
    return joined


cdef inline Node *parse_sequence(Parser *parser) noexcept nogil:
    """A group that is not repeated gives it its own parts."""
    cdef Node *sequence = new_node(parser, SEQUENCE, NULL)
    cdef Node **link = &sequence.child
    cdef Node *part
    skip_comments(parser)
    while ahead(parser, 0) != END_OF_PATTERN and not among(ahead(parser, 0), "|)"):
        part = parse_repeat(parser, parse_atom(parser))
        link[0] = part.child if part.kind == SEQUENCE else part
        while link[0]:
            link = &link[0].sibling
        skip_comments(parser)
    return sequence


cdef inline Node *parse_repeat(Parser *parser, Node *atom) noexcept nogil:
    cdef int32_t least = 0, most = 0
    skip_comments(parser)
    if not take_repeat(parser, &least, &most):
        return atom
    if take(parser, "+"):
        refuse_construct(parser)
    take(parser, "?")  # a lazy repeat matches the same lines
    cdef Node *repeat = new_node(parser, REPEAT, atom)
    repeat.least, repeat.most = least, most
    return repeat


cdef inline bint take_repeat(Parser *parser, int32_t *least, int32_t *most) noexcept nogil:
    """A brace that starts none is a plain character."""
    cdef int32_t start = parser.at
    if among(ahead(parser, 0), "*+?"):
        least[0] = ahead(parser, 0) == ord("+")
        most[0] = 1 if ahead(parser, 0) == ord("?") else UNBOUNDED
        parser.at += 1
        return True
    if not take(parser, "{"):
        return False
    least[0] = most[0] = parse_count(parser)
    if take(parser, ","):
        least[0] = max(least[0], 0)
        most[0] = parse_count(parser)
    if least[0] < 0 or not take(parser, "}"):
        parser.at = start
        refuse_ambiguity(parser, "a repeat is {3}, {3,} or {3,5}, and a brace is \\{")
        return False
    if 0 <= most[0] < least[0]:
        refuse_here(parser, "a repeat is not from low to high")
    return True


cdef inline int32_t parse_count(Parser *parser) noexcept nogil:
    cdef int32_t count = UNBOUNDED
    while among(ahead(parser, 0), "0123456789"):
        count = min(10 * max(count, 0) + hex_digit(ahead(parser, 0)), LARGEST_COUNT)
        parser.at += 1
    return count


cdef inline Node *parse_atom(Parser *parser) noexcept nogil:
    cdef int32_t least, most
    if take(parser, "("):
        return parse_group(parser)
    if take(parser, "^") or take(parser, "\\A"):
        return new_node(parser, LINE_START, NULL)
    if take(parser, "$") or take(parser, "\\Z") or take(parser, "\\z"):
        return new_node(parser, LINE_END, NULL)
    if take_repeat(parser, &least, &most):
        refuse_here(parser, "a repeat has nothing to repeat")
    cdef Node *node = new_node(parser, CHARACTER, NULL)
    parse_members(parser, node.members)
    return node


cdef inline Node *parse_group(Parser *parser) noexcept nogil:
    cdef int32_t outer_flags = parser.flags
    if take(parser, "?P<") or take(parser, "?<"):
        skip_name(parser)
    elif take(parser, "?"):
        parse_group_flags(parser)
    parser.depth += 1
    if parser.depth > DEEPEST_GROUP:
        refuse_pattern(parser.arena, "its groups are nested too deeply")
    cdef Node *inside = parse_choice(parser)
    if not take(parser, ")"):
        refuse_pattern(parser.arena, "a group is unterminated")
    parser.depth, parser.flags = parser.depth - 1, outer_flags
    return inside


cdef inline void skip_name(Parser *parser) noexcept nogil:
    cdef uint32_t code = ahead(parser, 0)
    if among(code, "=!"):
        refuse_construct(parser)
    while has(code, IS_ALPHANUMERIC) or code == ord("_") or 127 < code < END_OF_PATTERN:
        parser.at += 1
        code = ahead(parser, 0)
    if not take(parser, ">"):
        refuse_here(parser, "a group's name is unterminated")


cdef inline void parse_group_flags(Parser *parser) noexcept nogil:
    """Up to the colon, as in (?i-x:...)."""
    if among(ahead(parser, 0), "=!>(P"):
        refuse_construct(parser)
    cdef int32_t on = parse_flags(parser)
    cdef bint has_minus = take(parser, "-")
    cdef int32_t off = parse_flags(parser)
    if has_minus and not off or not take(parser, ":"):
        refuse_here(parser, "flags are as (?i:...) is, or as (?i) is at the very start")
    check_flags(parser, on, off)
    if on & (ASCII | UNICODE):
        off |= ASCII | UNICODE
    parser.flags = parser.flags & ~off | on
