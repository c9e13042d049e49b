"""Payment card numbers: ISO/IEC 7812, with the prefixes and lengths that the brands use."""

from libc.stdint cimport int32_t
from libc.string cimport strlen

from engine.scan.kinds.kind cimport (
    DIGITS, END, Cue, Fields, Kind, Neighbours, Prefix, Printing, Symbols, add_field, has_groups,
    number_of, value_of,
)


cdef enum:
    SHORTEST_CARD = 13


cdef struct Issuer:
    int32_t first, last  # of the first four digits
    int32_t shortest, longest
    const char *brand


cdef inline Kind card_kind() noexcept nogil:
    return Kind(
        name="card", expects=&expects, passes=&passes, is_grouped=&is_grouped,
        stands_apart=&stands_apart, parse=&parse, separators=" -", cue=Cue(SHORTEST_CARD, 11),
        reach=0.8, margin=0.5, open_below=19, misprint_odds=0.04, misfit_odds=0.02, sure=0.9,
    )


cdef inline Issuer issuer_of(const char *text) noexcept nogil:
    """A card that starts with 19 or 20 would be a row of years."""
    cdef Issuer[13] issuers = [
        Issuer(2200, 2204, 16, 19, "Mir"),
        Issuer(2221, 2720, 16, 16, "Mastercard"),
        Issuer(3000, 3059, 14, 19, "Diners Club"),
        Issuer(3400, 3499, 15, 15, "American Express"),
        Issuer(3528, 3589, 16, 19, "JCB"),
        Issuer(3600, 3699, 14, 19, "Diners Club"),
        Issuer(3700, 3799, 15, 15, "American Express"),
        Issuer(3800, 3999, 14, 19, "Diners Club"),
        Issuer(4000, 4999, 13, 19, "Visa"),
        Issuer(5100, 5599, 16, 16, "Mastercard"),
        Issuer(6011, 6011, 16, 19, "Discover"),
        Issuer(6200, 6299, 16, 19, "UnionPay"),
        Issuer(6440, 6599, 16, 19, "Discover"),
    ]
    cdef int32_t start = number_of(text, 4)
    cdef Issuer issuer
    for issuer in issuers[:13]:
        if issuer.first <= start <= issuer.last:
            return issuer
    return Issuer(0, 9999, 16, 0 if start < 2200 else 19 if 5000 <= start < 7000 else 16, "")


cdef inline Symbols expects(Prefix prefix) noexcept nogil:
    if prefix.length < SHORTEST_CARD:
        return DIGITS
    cdef Issuer issuer = issuer_of(prefix.text)
    cdef bint may_end = issuer.shortest <= prefix.length <= issuer.longest
    if prefix.text[0] == ord("4"):
        may_end = prefix.length in (13, 16, 19)
    return DIGITS * (prefix.length < issuer.longest) | END * may_end


cdef inline bint passes(const char *text) noexcept nogil:
    """Luhn's formula."""
    cdef int32_t at, digit, total = 0, length = <int32_t>strlen(text)
    for at in range(length):
        digit = value_of(text[length - 1 - at]) << at % 2
        total += digit // 10 + digit % 10
    return total % 10 == 0


cdef inline bint is_grouped(Prefix whole, Printing printing) noexcept nogil:
    """Thirteen digits in one piece are more often a GTIN, and in fours the end of an IBAN."""
    if printing.under_bars:
        return whole.length > 14 and has_groups(printing, "4444")
    if whole.length == SHORTEST_CARD:
        return printing.gaps and has_groups(printing, "433")
    return has_groups(printing, "4444") or has_groups(printing, "46" if whole.length < 16 else "6")


cdef inline bint stands_apart(
    const char *_text, Printing _printing, const Neighbours *neighbours
) noexcept nogil:
    return not neighbours.continued


cdef inline void parse(const char *text, Fields *fields) noexcept nogil:
    cdef const char *brand = issuer_of(text).brand
    add_field(fields, "brand", brand, <int32_t>strlen(brand))
