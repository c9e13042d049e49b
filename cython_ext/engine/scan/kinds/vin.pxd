"""Vehicle identification numbers: ISO 3779, and the check digit of 49 CFR 565 and GB 16735."""

from libc.stdint cimport int32_t
from libc.string cimport strncmp

from engine.scan.kinds.kind cimport (
    CAPITALS, DIGITS, END, Cue, Fields, Kind, Neighbours, Prefix, Printing, Symbols, add_field,
    digits_in, has_groups, symbol_of, symbols_of, value_of,
)
from engine.text.unicode cimport among


cdef enum:
    VIN_LENGTH = 17
    CHECK_POSITION = 8


cdef inline Kind vin_kind() noexcept nogil:
    """It must be surer than other kinds, as it often has no check digit."""
    return Kind(
        name="vin", expects=&expects, passes=&passes, is_grouped=&is_grouped,
        stands_apart=&stands_apart, parse=&parse, separators=" -", cue=Cue(VIN_LENGTH, 2),
        reach=0.8, margin=0.25, open_below=0, misprint_odds=0.04, misfit_odds=0.05, sure=0.96,
    )


cdef inline Symbols expects(Prefix prefix) noexcept nogil:
    if prefix.length == VIN_LENGTH:
        return END
    if prefix.length == CHECK_POSITION and must_be_checked(prefix.text):
        return DIGITS | symbol_of(ord("X"))
    return (DIGITS | CAPITALS) & ~symbols_of("IOQ") & ~(0 if prefix.length else symbol_of(ord("0")))


cdef inline bint must_be_checked(const char *text) noexcept nogil:
    """It was made in North America or China. From 7A to 7E is New Zealand."""
    return among(text[0], "12345L") or (text[0] == ord("7") and not among(text[1], "ABCDE"))


cdef inline bint passes(const char *text) noexcept nogil:
    return has_check_digit(text) or not must_be_checked(text)


cdef inline bint stands_apart(
    const char *text, Printing _printing, const Neighbours *neighbours
) noexcept nogil:
    """From other long codes: by its label, or by letters and a serial number at its end."""
    if not strncmp(neighbours.label, "VIN", 3):
        return True
    return neighbours.letters >= 2 and (digits_in(text + 13, 4) == 4 or has_check_digit(text))


cdef inline bint has_check_digit(const char *text) noexcept nogil:
    cdef const char *values = "0123456789" "12345678-12345-7-923456789"  # from 0 to Z
    cdef const char *weights = "8765432A098765432"  # A is 10
    cdef int32_t at, total = 0
    for at in range(VIN_LENGTH):
        total += value_of(values[value_of(text[at])]) * value_of(weights[at])
    return text[<int>CHECK_POSITION] == (ord("X") if total % 11 == 10 else ord("0") + total % 11)


cdef inline bint is_grouped(Prefix whole, Printing printing) noexcept nogil:
    """Its sections may stand apart, but a word such as "REF" before a long number is none."""
    cdef int32_t at, gaps = 0
    for at in range(VIN_LENGTH):
        gaps += printing.gaps >> at & 1
    if not gaps or gaps > VIN_LENGTH // 2:  # stamped characters stand apart
        return True
    return digits_in(whole.text + 3, 8) < 8 and has_groups(printing, "332111")


cdef inline void parse(const char *text, Fields *fields) noexcept nogil:
    add_field(fields, "wmi", text, 3)
    add_field(fields, "vds", text + 3, 6)
    add_field(fields, "vis", text + 9, 8)
