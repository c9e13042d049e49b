"""The word model's parsers, for the tokens that no word list holds."""

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport strlen

from engine.constraints.automaton cimport Automaton, compile_pattern
from engine.model.alphabet cimport Alphabet
from engine.support.arena cimport Arena
from engine.text.text cimport from_utf8


cdef inline Automaton compile_token_parsers(
    Arena *arena, Arena *scratch, const Alphabet *alphabet
) noexcept nogil:
    cdef const char *pattern = (
        rb"(?i)(https?://|www\.)[\w-]+(\.[\w-]+)+(/\S*)?"  # a URL
        rb"|[\w.+-]+@[\w-]+(\.[\w-]+)+"  # an e-mail address
        rb"|[\w-]+\.(com|org|net|edu|gov|co\.\w\w)"
        rb"|[-+#$\u20ac\xa3\xa5]?\d+([.,:/-]\d+)*"  # a number, perhaps of euros, pounds or yen
        rb"(%|\u20ac|\xb0[cf]?|st|nd|rd|th|[ap]m|[kmc]?[glm]|p|s|x)?"
    )
    return compile_pattern(
        arena, scratch, alphabet,
        from_utf8(scratch, <const uint8_t *>pattern, <int32_t>strlen(pattern)),
    )
