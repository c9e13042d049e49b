"""A place in a regular expression, the flags in force there, and the refusals."""

from libc.stdint cimport int32_t, int64_t, uint32_t

from engine.header cimport EDGEOCR_BAD_INPUT
from engine.model.alphabet cimport Alphabet
from engine.support.arena cimport Arena, fail
from engine.text.text cimport Text, quoted
from engine.text.unicode cimport LAST_CODE_POINT, among


cdef enum:
    END_OF_PATTERN = LAST_CODE_POINT + 1
    MOST_COST = 1 << 26  # bytes allocated and characters listed, to parse one pattern

cdef enum:  # flags
    ANY_CASE = 1
    ASCII = 2
    UNICODE = 4
    VERBOSE = 8
    NO_EFFECT = 16  # m and s, within one line, and t, which Python 3.11 takes


cdef struct Parser:
    Arena *arena
    const Alphabet *alphabet
    Text source
    int32_t at, depth, flags
    int64_t cost
    bint as_python  # even where Java would read it otherwise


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


cdef inline bint is_white(uint32_t code) noexcept nogil:
    return among(code, " \t\n\r\f\v")


cdef inline void skip_comments(Parser *parser) noexcept nogil:
    """And white space, in a verbose pattern."""
    while True:
        if take(parser, "(?#"):
            if not skip_past(parser, ")"):
                refuse_pattern(parser.arena, "a comment is unterminated")
        elif not parser.flags & VERBOSE:
            return
        elif take(parser, "#"):
            skip_past(parser, "\n")
        elif is_white(ahead(parser, 0)):
            parser.at += 1
        else:
            return


cdef inline bint skip_past(Parser *parser, const char *end) noexcept nogil:
    """An escaped one does not count."""
    while not take(parser, end):
        take(parser, "\\")
        if ahead(parser, 0) == END_OF_PATTERN:
            return False
        parser.at += 1
    return True


cdef inline void spend(Parser *parser, int64_t cost) noexcept nogil:
    parser.cost += cost
    if parser.cost > MOST_COST:
        refuse_length(parser.arena)


cdef inline void refuse_pattern(Arena *arena, const char *cause) noexcept nogil:
    fail(arena, EDGEOCR_BAD_INPUT, "the pattern cannot be used: %s", cause)


cdef inline void refuse_length(Arena *arena) noexcept nogil:
    refuse_pattern(arena, "it is over 4,000 steps long, with repeats written out")


cdef inline void refuse_here(const Parser *parser, const char *cause) noexcept nogil:
    cdef Text rest = Text(parser.source.codes + parser.at, parser.source.length - parser.at)
    if not rest.length:
        refuse_pattern(parser.arena, cause)
    fail(
        parser.arena, EDGEOCR_BAD_INPUT, "the pattern cannot be used: %s, just before '%s'", cause,
        quoted(parser.arena, rest),
    )


cdef inline void refuse_construct(const Parser *parser) noexcept nogil:
    refuse_pattern(
        parser.arena,
        "look-arounds, back-references, atomic groups, possessive repeats, \\b and \\p "
        "are not supported",
    )


cdef inline void refuse_ambiguity(const Parser *parser, const char *cause) noexcept nogil:
    """Of what Python reads in one way and Java in another, unless the pattern says which."""
    if not parser.as_python:
        refuse_here(parser, cause)
