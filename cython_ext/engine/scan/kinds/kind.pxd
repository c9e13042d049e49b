"""What a kind of value is: the symbols that it may have, a check, and a parser."""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy

from engine.header cimport edgeocr_field
from engine.support.arena cimport Arena, allocate, with_room


ctypedef uint64_t Symbols  # a bit for each digit, each capital and the filler, and one for the end


cdef extern from *:
    const Symbols DIGITS "0x3FFULL"
    const Symbols CAPITALS "0xFFFFFFC00ULL"
    const Symbols FILLER "(1ULL << 36)"
    const Symbols END "(1ULL << 37)"


cdef enum:
    MOST_GROUPED = 64  # characters, for the bits of `gaps`


cdef struct Prefix:  # of a value, as far as it has been read
    const char *text
    int32_t length
    const char *shape  # of a line of a machine-readable zone


cdef struct Printing:  # how a value stands in its row
    uint64_t gaps  # bit n: a separator follows its first n characters
    bint under_bars  # of a bar code


cdef struct Neighbours:
    bint continued  # by more digits, as near as its own groups are
    bint alone  # in its row
    int32_t letters  # of its own, that were seen as letters and not as digits
    const char *label  # the word before it, in capitals


cdef struct Fields:
    Arena *arena
    edgeocr_field *items
    int32_t count


cdef struct Cue:  # what a plain reading must show for a row to be read again
    int32_t length  # a run of digits and capitals that is nearly this long,
    int32_t digits  # with this many digits


cdef struct Kind:  # a function that is NULL has no objection, or nothing to do
    const char *name
    Symbols (*expects)(Prefix prefix) noexcept nogil
    bint (*passes)(const char *text) noexcept nogil
    bint (*is_grouped)(Prefix whole, Printing printing) noexcept nogil
    bint (*stands_apart)(const char *text, Printing printing, const Neighbours *) noexcept nogil
    void (*parse)(const char *text, Fields *fields) noexcept nogil
    const char *separators  # that may stand between its groups
    Cue cue
    double reach  # heights past a row's ends, where the detector may have missed a character
    double margin  # heights that must show beyond each end
    int32_t open_below  # a shorter value may be part of a longer, so its margin must hold a gap
    # The prior odds, against one valid value, of one that fails the check and of all other text.
    double misprint_odds, misfit_odds
    double sure  # the least confidence of a scan


cdef inline int32_t value_of(uint32_t code) noexcept nogil:
    """From 0 for "0" to 35 for "Z"."""
    return code - ord("0") if code <= ord("9") else code - ord("A") + 10


cdef inline bint is_digit(uint32_t code) noexcept nogil:
    return ord("0") <= code <= ord("9")


cdef inline bint is_capital(uint32_t code) noexcept nogil:
    return ord("A") <= code <= ord("Z")


cdef inline uint32_t as_capital(uint32_t code) noexcept nogil:
    return code - (ord("a") - ord("A")) if ord("a") <= code <= ord("z") else code


cdef inline Symbols symbol_of(uint32_t code) noexcept nogil:
    if is_digit(code) or is_capital(code):
        return <Symbols>1 << value_of(code)
    return FILLER if code == ord("<") else 0


cdef inline Symbols symbols_of(const char *characters) noexcept nogil:
    cdef Symbols symbols = 0
    while characters[0]:
        symbols, characters = symbols | symbol_of(characters[0]), characters + 1
    return symbols


cdef inline int32_t number_of(const char *digits, int32_t count) noexcept nogil:
    cdef int32_t at, number = 0
    for at in range(count):
        number = 10 * number + value_of(digits[at])
    return number


cdef inline int32_t digits_in(const char *text, int32_t count) noexcept nogil:
    cdef int32_t at, digits = 0
    for at in range(count):
        digits += is_digit(text[at])
    return digits


cdef inline bint has_groups(Printing printing, const char *sizes) noexcept nogil:
    """Whether its gaps are among those of groups of these sizes, such as "465"."""
    cdef uint64_t gaps = 0
    cdef int32_t at = 0
    while sizes[0]:
        at, sizes = at + value_of(sizes[0]), sizes + 1
        gaps |= <uint64_t>1 << at
    return not printing.gaps & ~gaps


cdef inline char *add_field(
    Fields *fields, const char *name, const char *text, int32_t length
) noexcept nogil:
    """Return its value, which is a copy."""
    cdef char *value = <char *>allocate(fields.arena, length + 1, 1)
    memcpy(value, text, length)
    value[length] = 0
    fields.items = <edgeocr_field *>with_room(
        fields.arena, fields.items, fields.count, sizeof(edgeocr_field)
    )
    fields.items[fields.count] = edgeocr_field(name, value)
    fields.count += 1
    return value
