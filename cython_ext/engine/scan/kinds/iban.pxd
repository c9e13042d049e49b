"""International bank account numbers: ISO 13616, and its registry of countries."""

from libc.stdint cimport int32_t
from libc.string cimport strlen

from engine.scan.kinds.kind cimport (
    CAPITALS, DIGITS, END, Cue, Fields, Kind, Neighbours, Prefix, Printing, Symbols, add_field,
    is_capital, is_digit, number_of, symbol_of, value_of,
)


cdef extern from *:
    """
    // Each country, and the runs of its accounts: n for digits, a for capitals and c for either.
    static const char *const IBAN_COUNTRIES[] = {
        "AD8n12c", "AE19n", "AL8n16c", "AT16n", "AZ4a20c", "BA16n", "BE12n", "BG4a6n8c", "BH4a14c",
        "BI23n", "BR23n1a1c", "BY4c4n16c", "CH5n12c", "CR18n", "CY8n16c", "CZ20n", "DE18n", "DJ23n",
        "DK14n", "DO4c20n", "EE16n", "EG25n", "ES20n", "FI14n", "FK2a12n", "FO14n", "FR10n11c2n",
        "GB4a14n", "GE2a16n", "GI4a15c", "GL14n", "GR7n16c", "GT24c", "HN4a20n", "HR17n", "HU24n",
        "IE4a14n", "IL19n", "IQ4a15n", "IS22n", "IT1a10n12c", "JO4a4n18c", "KW4a22c", "KZ3n13c",
        "LB4n20c", "LC4a24c", "LI5n12c", "LT16n", "LU3n13c", "LV4a13c", "LY21n", "MC10n11c2n",
        "MD20c", "ME18n", "MK3n10c2n", "MN16n", "MR23n", "MT4a5n18c", "MU4a19n3a", "NI4a20n",
        "NL4a10n", "NO11n", "OM3n16c", "PK4a16c", "PL24n", "PS4a21c", "PT21n", "QA4a21c",
        "RO4a16c", "RS18n", "RU14n15c", "SA2n18c", "SC4a20n3a", "SD14n", "SE20n", "SI15n", "SK20n",
        "SM1a10n12c", "SO19n", "ST21n", "SV4a20n", "TL19n", "TN20n", "TR6n16c", "UA6n19c", "VA18n",
        "VG4a16n", "XK16n", "YE4a4n18c", 0,
    };
    """
    const char **IBAN_COUNTRIES


cdef inline Kind iban_kind() noexcept nogil:
    return Kind(
        name="iban", expects=&expects, passes=&passes, is_grouped=NULL, stands_apart=&stands_apart,
        parse=&parse, separators=" -.|", cue=Cue(15, 3), reach=0.8, margin=0.25, open_below=0,
        misprint_odds=0.01, misfit_odds=0.001, sure=0.9,
    )


cdef inline Symbols expects(Prefix prefix) noexcept nogil:
    cdef Symbols following = 0
    cdef int32_t at = 0
    if not prefix.length:
        return CAPITALS
    while IBAN_COUNTRIES[at]:
        if IBAN_COUNTRIES[at][0] == prefix.text[0]:
            if prefix.length == 1:
                following |= symbol_of(IBAN_COUNTRIES[at][1])
            elif IBAN_COUNTRIES[at][1] == prefix.text[1]:
                return in_account(IBAN_COUNTRIES[at] + 2, prefix.length - 4)
        at += 1
    return following


cdef inline Symbols in_account(const char *runs, int32_t position) noexcept nogil:
    """The check digits have positions under 0."""
    cdef int32_t width
    if position < 0:
        return DIGITS
    while runs[0]:
        width = 1 + is_digit(runs[1])
        position -= number_of(runs, width)
        if position < 0:
            return DIGITS * (runs[width] != ord("a")) | CAPITALS * (runs[width] != ord("n"))
        runs += width + 1
    return END


cdef inline bint passes(const char *text) noexcept nogil:
    """MOD 97-10 of ISO 7064, with the first four characters taken last."""
    cdef int32_t at, remainder = 0, length = <int32_t>strlen(text)
    cdef char code
    for at in range(length):
        code = text[(at + 4) % length]
        remainder = (remainder * (100 if is_capital(code) else 10) + value_of(code)) % 97
    return remainder == 1 and 2 <= number_of(text + 2, 2) <= 98


cdef inline bint stands_apart(
    const char *_text, Printing _printing, const Neighbours *neighbours
) noexcept nogil:
    """From a long number that starts with twins of letters."""
    return neighbours.letters >= 1


cdef inline void parse(const char *text, Fields *fields) noexcept nogil:
    add_field(fields, "country", text, 2)
    add_field(fields, "check_digits", text + 2, 2)
    add_field(fields, "bban", text + 4, <int32_t>strlen(text) - 4)
