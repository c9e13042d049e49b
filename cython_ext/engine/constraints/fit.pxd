"""Whether a line that was read without constraints already keeps to them."""

from libc.stdint cimport int32_t

from engine.constraints.automaton cimport accepts
from engine.constraints.constraint cimport Constraints
from engine.constraints.wordlist cimport respelled
from engine.model.alphabet cimport Alphabet, class_of
from engine.rerank.junk cimport without_junk
from engine.support.arena cimport Arena, allocate
from engine.text.line cimport Alternative, Line, append_characters, legibility_of, new_line
from engine.text.text cimport SPACE_CODE, Range, Text, count_with, next_word, same_text
from engine.text.unicode cimport IS_DECIMAL, IS_LETTER, has
from engine.work cimport Work


cdef inline bint stands(Work *work, Line *line, bint drops_junk) noexcept nogil:
    """Whether what would be reported of the line fits the constraints. It then becomes that."""
    cdef Line own = line[0]
    if drops_junk:
        own = without_junk(&work.kept, &work.settings.judging, own, False)
    cdef Line fit = if_fitting(&work.kept, &work.model.alphabet, &work.constraints, own)
    if not fit.text.length and work.constraints.lexicon and is_spaced_code(own.text):
        own = without_spaces(&work.kept, &own)
        fit = if_fitting(&work.kept, &work.model.alphabet, &work.constraints, own)
    if not fit.text.length or work.settings.without.free_reading:
        return False
    line[0] = fit
    return True


cdef inline bint is_spaced_code(Text text) noexcept nogil:
    """Such as a plate, which lists give without its spaces. No two numbers may run together."""
    cdef int32_t at
    for at in range(1, text.length - 1):
        if text.codes[at] == SPACE_CODE and not (
            has(text.codes[at - 1], IS_LETTER) or has(text.codes[at + 1], IS_LETTER)
        ):
            return False
    return count_with(text, IS_DECIMAL)


cdef inline Line without_spaces(Arena *arena, const Line *line) noexcept nogil:
    cdef Line joined = new_line(arena, line.text.length)
    cdef double legibility = legibility_of(line).mean
    cdef Range word = Range(0, 0)
    cdef int32_t at
    while next_word(line.text, &word):
        append_characters(&joined, line, word)
    for at in range(joined.text.length):
        joined.legibilities[at] = legibility
    return joined


cdef inline Line if_fitting(
    Arena *arena, const Alphabet *alphabet, const Constraints *constraints, Line line
) noexcept nogil:
    """As a lexicon spells it, with the alternatives that fit too. Empty if it does not fit."""
    cdef const Alternative *others = line.alternatives
    cdef int32_t at, count = line.alternative_count
    cdef Constraints rules = constraints[0]
    cdef Text text
    line.text = fitted(arena, alphabet, &rules, line.text)
    line.alternatives = <Alternative *>allocate(arena, count, sizeof(Alternative))
    line.alternative_count, rules.favourites = 0, NULL  # which rule nothing out
    for at in range(count if line.text.length else 0):
        text = fitted(arena, alphabet, &rules, others[at].text)
        if text.length and not has_text(&line, text):
            line.alternatives[line.alternative_count] = Alternative(text, others[at].confidence)
            line.alternative_count += 1
    return line


cdef inline Text fitted(
    Arena *arena, const Alphabet *alphabet, const Constraints *constraints, Text text
) noexcept nogil:
    """A text fits a list of favourite words if it has no others."""
    cdef int32_t *labels = <int32_t *>allocate(arena, text.length, sizeof(int32_t))
    cdef int32_t at
    for at in range(text.length):
        labels[at] = class_of(alphabet, text.codes[at])
        if constraints.allowed and not constraints.allowed[labels[at]]:
            return Text(NULL, 0)
    if (constraints.pattern and not accepts(constraints.pattern, labels, text.length)) or (
        constraints.favourites and not constraints.lexicon
        and not respelled(arena, constraints.favourites, text).length
    ):
        return Text(NULL, 0)
    return respelled(arena, constraints.lexicon, text) if constraints.lexicon else text


cdef inline bint has_text(const Line *line, Text text) noexcept nogil:
    """As its own, or as an alternative."""
    cdef int32_t at
    for at in range(line.alternative_count):
        if same_text(line.alternatives[at].text, text):
            return True
    return same_text(line.text, text)
