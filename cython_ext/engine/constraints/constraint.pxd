"""One compiled constraint, and those of a read together."""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.stdio cimport snprintf
from libc.string cimport memset

from engine.constraints.automaton cimport Automaton, accepts_some_text, compile_pattern
from engine.constraints.lexer cimport refuse_pattern
from engine.constraints.wordlist cimport Unreadable, WordList, compile_word_list
from engine.header cimport (
    EDGEOCR_ALLOW, EDGEOCR_BAD_INPUT, EDGEOCR_CONSTRAINT_KINDS, EDGEOCR_LEXICON, EDGEOCR_PATTERN,
    EDGEOCR_WORDS, edgeocr_bytes, edgeocr_constraint_kind, edgeocr_options,
)
from engine.model.alphabet cimport NOISE, SPACE, Alphabet, class_of
from engine.support.arena cimport Arena, fail, zeros
from engine.support.checksums cimport hash_of, scramble
from engine.text.text cimport Text, append_code, from_utf8, new_text, quoted
from engine.text.unicode cimport IS_SPACE, has, plain_form


cdef enum:
    LARGEST_SOURCE = 1 << 25  # bytes


cdef struct Constraint:
    Arena arena  # holds the constraint itself too
    edgeocr_constraint_kind kind
    uint64_t alphabet_identity, identity
    uint8_t *allowed  # one of these three, by its kind
    Automaton automaton
    WordList words


cdef struct Constraints:  # all zeros for none
    const uint8_t *allowed  # a flag for each class
    const Automaton *pattern
    const WordList *favourites
    const WordList *lexicon
    bint prescribed  # the caller has described the text, so the language has no say
    bint strict  # some texts are ruled out
    uint64_t identity  # 0 for none


cdef inline Constraint *compile_constraint(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, edgeocr_constraint_kind kind,
    edgeocr_bytes utf8,
) noexcept nogil:
    if utf8.size > LARGEST_SOURCE:
        fail(arena, EDGEOCR_BAD_INPUT, "a constraint is over the limit of 32 MB")
    cdef Text source = from_utf8(scratch, <const uint8_t *>utf8.data, <int32_t>utf8.size)
    cdef Constraint *made = <Constraint *>zeros(arena, 1, sizeof(Constraint))
    made.kind, made.alphabet_identity = kind, alphabet.identity
    made.identity = hash_of(source.codes, source.length)
    if kind == EDGEOCR_ALLOW:
        made.allowed = compile_allowed(arena, scratch, alphabet, source)
    elif kind == EDGEOCR_PATTERN:
        made.automaton = compile_pattern(arena, scratch, alphabet, source)
        if not accepts_some_text(&made.automaton):
            refuse_pattern(arena, "it matches no text that this model can read")
    elif kind == EDGEOCR_WORDS or kind == EDGEOCR_LEXICON:
        made.words = compile_words(arena, scratch, alphabet, source, kind == EDGEOCR_LEXICON)
    else:
        fail(arena, EDGEOCR_BAD_INPUT, "there is no constraint of kind %d", <int>kind)
    return made


cdef inline uint8_t *compile_allowed(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, Text characters
) noexcept nogil:
    cdef uint8_t *allowed = <uint8_t *>zeros(arena, alphabet.count, 1)
    cdef Text unknown = new_text(scratch, characters.length)
    cdef int32_t at, label, count = 0
    for at in range(characters.length):
        if not has(characters.codes[at], IS_SPACE):
            label, count = class_of(alphabet, plain_form(characters.codes[at])), count + 1
            allowed[label] = True
            if label == NOISE:
                append_code(&unknown, characters.codes[at])
    if not count:
        fail(arena, EDGEOCR_BAD_INPUT, "allow is empty, so nothing could be read")
    if unknown.length:
        fail(
            arena, EDGEOCR_BAD_INPUT, "allow has characters that this model cannot read: '%s'",
            quoted(scratch, unknown),
        )
    allowed[<int>NOISE] = allowed[<int>SPACE] = True
    return allowed


cdef inline WordList compile_words(
    Arena *arena, Arena *scratch, const Alphabet *alphabet, Text source, bint is_lexicon
) noexcept nogil:
    """Entries that cannot be read are a warning, unless there are no others."""
    cdef Unreadable unreadable = Unreadable(0, Text(NULL, 0))
    cdef WordList words = compile_word_list(
        arena, scratch, alphabet, source, is_lexicon, &unreadable
    )
    cdef char problem[512]
    if unreadable.count:
        snprintf(
            problem, sizeof(problem),
            "%s has %d entries with characters that this model cannot read, such as '%s'",
            <const char *>"lexicon" if is_lexicon else <const char *>"words", unreadable.count,
            quoted(scratch, unreadable.first),
        )
        if not words.count:
            fail(arena, EDGEOCR_BAD_INPUT, "%s", problem)
        snprintf(arena.escape.error.message, sizeof(problem), "%s", problem)
    if is_lexicon and not words.count:
        fail(arena, EDGEOCR_BAD_INPUT, "the lexicon is empty, so nothing could be read")
    return words


cdef inline Constraints no_constraints() noexcept nogil:
    cdef Constraints none
    memset(&none, 0, sizeof(Constraints))
    return none


cdef inline Constraints constraints_of(
    Arena *arena, const Alphabet *alphabet, const edgeocr_options *options
) noexcept nogil:
    cdef Constraints together = no_constraints()
    cdef const Constraint *given
    cdef int32_t kind
    for kind in range(EDGEOCR_CONSTRAINT_KINDS):
        given = <const Constraint *>options.constraints[kind]
        if not given:
            continue
        if <int32_t>given.kind != kind or given.alphabet_identity != alphabet.identity:
            fail(arena, EDGEOCR_BAD_INPUT, "a constraint is of another kind, or for another model")
        together.identity = scramble(together.identity + given.identity + kind) | 1
        if kind == EDGEOCR_ALLOW:
            together.allowed = given.allowed
        elif kind == EDGEOCR_PATTERN:
            together.pattern = &given.automaton
        elif kind == EDGEOCR_LEXICON:
            together.lexicon = &given.words
        else:
            together.favourites = &given.words
    together.prescribed = together.pattern != NULL or together.lexicon != NULL
    together.strict = together.prescribed or together.allowed != NULL
    return together
