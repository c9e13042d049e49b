"""Freight container numbers: ISO 6346."""

from libc.stdint cimport int32_t

from engine.scan.kinds.kind cimport (
    CAPITALS, DIGITS, END, Cue, Fields, Kind, Neighbours, Prefix, Printing, Symbols, add_field,
    symbols_of, value_of,
)


cdef enum:
    CONTAINER_LENGTH = 11


cdef inline Kind container_kind() noexcept nogil:
    """The box around the check digit may be read as brackets."""
    return Kind(
        name="container", expects=&expects, passes=&passes, is_grouped=&is_grouped,
        stands_apart=&stands_apart, parse=&parse, separators=" -.|[]()",
        cue=Cue(CONTAINER_LENGTH, 5), reach=2.5, margin=0.25, open_below=0, misprint_odds=0.04,
        misfit_odds=0.03, sure=0.9,
    )


cdef inline Symbols expects(Prefix prefix) noexcept nogil:
    if prefix.length <= 3:
        return CAPITALS if prefix.length < 3 else symbols_of("UJZ")
    return DIGITS if prefix.length < CONTAINER_LENGTH else END


cdef inline bint passes(const char *text) noexcept nogil:
    """The letters' values skip the multiples of 11."""
    cdef int32_t at, value, total = 0
    for at in range(CONTAINER_LENGTH - 1):
        value = value_of(text[at])
        total += (value + max(value - 1, 0) // 10) << at
    return total % 11 % 10 == value_of(text[CONTAINER_LENGTH - 1])


cdef inline bint is_grouped(Prefix _whole, Printing printing) noexcept nogil:
    """No word such as "No." starts the owner's code, though all its letters may stand apart."""
    cdef int32_t inside = printing.gaps >> 1 & 3
    return inside == 0 or inside == 3


cdef inline bint stands_apart(
    const char *_text, Printing _printing, const Neighbours *neighbours
) noexcept nogil:
    """From a long number that starts with twins of letters."""
    return neighbours.letters >= 2


cdef inline void parse(const char *text, Fields *fields) noexcept nogil:
    add_field(fields, "owner", text, 3)
    add_field(fields, "category", text + 3, 1)
    add_field(fields, "serial_number", text + 4, 6)
    add_field(fields, "check_digit", text + 10, 1)
