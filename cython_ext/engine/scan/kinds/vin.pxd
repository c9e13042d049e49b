"""Vehicle identification numbers: ISO 3779, and the check digit of 49 CFR 565 and GB 16735."""

from libc.stdint cimport int32_t

from engine.scan.kinds.kind cimport (
    CAPITALS, DIGITS, END, Cue, Fields, Kind, Prefix, Printing, Symbols, add_field, digits_in,
    has_groups, symbol_of, symbols_of, value_of,
)
from engine.text.unicode cimport among


cdef enum:
    VIN_LENGTH = 17
    CHECK_POSITION = 8


cdef inline Kind vin_kind() noexcept nogil:
    return Kind(
        name="vin", expects=&expects, passes=&passes, is_grouped=&is_grouped, stands_apart=NULL,
        parse=&parse, separators=" -", cue=Cue(VIN_LENGTH, 2), reach=0.8, margin=0.25,
        open_ended=False, misprint_odds=0.1, misfit_odds=0.05,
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
    """With no check digit, only the four digits at its end tell it from other codes."""
    if digits_in(text, VIN_LENGTH) == VIN_LENGTH:
        return False
    return has_check_digit(text) or (not must_be_checked(text) and digits_in(text + 13, 4) == 4)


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
