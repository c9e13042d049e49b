"""The digits under a bar code: GS1's trade item numbers of 8, 12, 13 and 14 digits."""

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport strlen, strncmp, strstr

from engine.scan.kinds.kind cimport (
    DIGITS, END, Cue, Fields, Kind, Neighbours, Prefix, Printing, Symbols, add_field, has_groups,
    number_of, value_of,
)
from engine.text.unicode cimport among


cdef inline Kind gtin_kind() noexcept nogil:
    return Kind(
        name="gtin", expects=&expects, passes=&passes, is_grouped=&is_grouped,
        stands_apart=&stands_apart, parse=&parse, separators=" -|'\"", cue=Cue(8, 7), reach=0.8,
        margin=0.5, open_below=13, misprint_odds=0.04, misfit_odds=0.02, sure=0.9,
    )


cdef inline Symbols expects(Prefix prefix) noexcept nogil:
    return DIGITS * (prefix.length < 14) | END * (prefix.length == 8 or prefix.length >= 12)


cdef inline bint passes(const char *text) noexcept nogil:
    """From the right, the weights are 1 and 3 in turn. Zeros alone are no number."""
    cdef int32_t at, total = 0, length = <int32_t>strlen(text)
    for at in range(length):
        total += value_of(text[length - 1 - at]) * (3 if at % 2 else 1)
    return total and total % 10 == 0


cdef inline bint is_grouped(Prefix whole, Printing printing) noexcept nogil:
    """Under bars the digits may stand far apart, but only a UPC-A has its last one set off."""
    cdef uint64_t last_gaps = printing.gaps >> whole.length - 3
    if printing.under_bars and printing.gaps:
        if last_gaps >= 4 if whole.length == 12 else last_gaps != 4:
            return True
    if whole.length == 8:
        return has_groups(printing, "4")
    if whole.length == 12:
        return has_groups(printing, "155")
    if whole.length == 14:
        return has_groups(printing, "1255")
    return has_groups(printing, "165") or 978 <= number_of(whole.text, 3) <= 979  # an ISBN


cdef inline bint stands_apart(
    const char *text, Printing printing, const Neighbours *neighbours
) noexcept nogil:
    """One in ten of all dates and phone numbers passes, so eight digits need more than that.

    Those that start with 0 or 2 are for use within one company.
    """
    if neighbours.continued:
        return False
    if strlen(text) > 8 or names_it(neighbours.label):
        return True
    return neighbours.alone and (printing.under_bars or not among(text[0], "02"))


cdef inline bint names_it(const char *label) noexcept nogil:
    return not strncmp(label, "EAN", 3) or not strncmp(label, "GTIN", 4) or (
        strstr(label, "BARCODE") != NULL
    )


cdef inline void parse(const char *text, Fields *fields) noexcept nogil:
    cdef int32_t at, length = <int32_t>strlen(text)
    cdef char *padded = add_field(fields, "gtin14", "00000000000000", 14)
    for at in range(length):
        padded[14 - length + at] = text[at]
