"""The machine-readable zones of travel documents: ICAO Doc 9303, parts 3 to 7.

A zone's text is its lines, joined by newlines.
"""

from libc.stdint cimport int32_t
from libc.string cimport memcpy, strchr, strlen

from engine.scan.kinds.kind cimport (
    CAPITALS, DIGITS, END, FILLER, Cue, Fields, Kind, Prefix, Symbols, add_field, is_digit,
    number_of, symbols_of, value_of,
)
from engine.text.text cimport Range


cdef enum:
    LAYOUT_COUNT = 5
    MOST_LINES = 3
    NUMBER_LENGTH = 9  # of a document's number, or of its first part


cdef struct Layout:
    const char *name
    int32_t lines
    const char *shape  # a letter for each character: see `expects`


cdef struct Places:  # in a zone's text
    Range names, optional, more_optional
    int32_t number, nationality, birth, sex, expiry


cdef inline Kind mrz_kind() noexcept nogil:
    return Kind(
        name="mrz", expects=&expects, passes=&passes, is_grouped=NULL, stands_apart=NULL,
        parse=&parse, separators=" ", cue=Cue(0, 0), reach=0.8, margin=0.3, open_below=0,
        misprint_odds=0.03, misfit_odds=1e-4, sure=0.9,
    )


cdef inline Layout layout_at(int32_t index) noexcept nogil:
    cdef Layout[5] layouts = [
        Layout("TD1", 3, (
            "IkaAAcCCCCCCCCNCCCCCCCCCCCCCCC\n"
            "NNmNdNNsNNmNdNNAAACCCCCCCCCCCn\n"
            "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"
        )),
        Layout("TD2", 2, (
            "IkaAAxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx\n"
            "cCCCCCCCCNAAANNmNdNNsNNmNdNNCCCCCCCn"
        )),
        Layout("TD3", 2, (
            "PAaAAxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx\n"
            "cCCCCCCCCnAAANNmNdNNsNNmNdNNCCCCCCCCCCCCCCNn"
        )),
        Layout("MRV-A", 2, (
            "VAaAAxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx\n"
            "cCCCCCCCCnAAANNmNdNNsNNmNdNNCCCCCCCCCCCCCCCC"
        )),
        Layout("MRV-B", 2, (
            "VAaAAxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx\n"
            "cCCCCCCCCnAAANNmNdNNsNNmNdNNCCCCCCCC"
        )),
    ]
    return layouts[index]


cdef inline Symbols expects(Prefix prefix) noexcept nogil:
    """In a shape, n is a digit, a a capital and c either; N, A and C may also be the filler."""
    cdef char letter = prefix.shape[prefix.length]
    if not letter or letter == ord("\n"):
        return END
    if letter == ord("x"):  # a name, which three fillers end
        return FILLER if has_ended(prefix) else CAPITALS | FILLER
    return (
        DIGITS if letter == ord("n")
        else DIGITS | FILLER if letter == ord("N")
        else CAPITALS if letter == ord("a")
        else CAPITALS | FILLER if letter == ord("A")
        else DIGITS | CAPITALS if letter == ord("c")
        else DIGITS | CAPITALS | FILLER if letter == ord("C")
        else symbols_of("01<") if letter == ord("m")  # the tens of a month
        else symbols_of("0123<") if letter == ord("d")  # and of a day
        else symbols_of("FMX<") if letter == ord("s")
        else symbols_of("IAC") if letter == ord("I")  # the code of a card,
        else CAPITALS | symbols_of("12<") if letter == ord("k")  # and its second character
        else symbols_of("P") if letter == ord("P")
        else symbols_of("V")
    )


cdef inline bint has_ended(Prefix prefix) noexcept nogil:
    cdef int32_t at
    for at in range(prefix.length - 3, prefix.length):
        if at < 0 or prefix.shape[at] != ord("x") or prefix.text[at] != ord("<"):
            return False
    return True


cdef inline int32_t width_of(const char *text) noexcept nogil:
    return <int32_t>(strchr(text, ord("\n")) - text)


cdef inline Layout layout_of(const char *text) noexcept nogil:
    cdef int32_t width = width_of(text)
    if text[0] == ord("V"):
        return layout_at(3 if width == 44 else 4)
    return layout_at(0 if width == 30 else 1 if width == 36 else 2)


cdef inline Places places_in(const char *text) noexcept nogil:
    cdef int32_t width = width_of(text), second = width + 1
    if width == 30:
        return Places(
            names=Range(2 * second, 2 * second + width), optional=Range(15, width),
            more_optional=Range(second + 18, second + 29), number=5, nationality=second + 15,
            birth=second, sex=second + 7, expiry=second + 8,
        )
    cdef int32_t check_digits = 0 if text[0] == ord("V") else 1 if width == 36 else 2
    return Places(
        names=Range(5, width), optional=Range(second + 28, second + width - check_digits),
        more_optional=Range(0, 0), number=second, nationality=second + 10, birth=second + 13,
        sex=second + 20, expiry=second + 21,
    )


cdef inline bint passes(const char *text) noexcept nogil:
    cdef Places places = places_in(text)
    return (
        has_valid_number(text, &places) and is_date(text + places.birth)
        and is_date(text + places.expiry)
        and (text[0] != ord("P") or is_checked(text + places.optional.start, 14))
        and (text[0] == ord("V") or has_valid_composite(text, &places))
    )


cdef inline bint is_checked(const char *field, int32_t length) noexcept nogil:
    """By the digit after it, which may be a filler if the field is empty."""
    cdef const char *weights = "731"
    cdef int32_t at, total = 0, filled = 0
    for at in range(length):
        if field[at] != ord("<"):
            total, filled = total + value_of(field[at]) * value_of(weights[at % 3]), filled + 1
    return field[length] == ord("0") + total % 10 or (field[length] == ord("<") and not filled)


cdef inline bint is_date(const char *field) noexcept nogil:
    """What is unknown of it is fillers or zeros."""
    return is_checked(field, 6) and is_at_most(field + 2, 12) and is_at_most(field + 4, 31)


cdef inline bint is_at_most(const char *pair, int32_t most) noexcept nogil:
    if is_digit(pair[0]) and is_digit(pair[1]):
        return number_of(pair, 2) <= most
    return pair[0] == pair[1]


cdef inline int32_t overflow_of(const char *text, const Places *places) noexcept nogil:
    """How much of the optional data is the rest of a long number, and its check digit."""
    cdef int32_t at = places.optional.start
    if text[places.number + NUMBER_LENGTH] == ord("<"):
        while at < places.optional.end and text[at] != ord("<"):
            at += 1
    return at - places.optional.start


cdef inline bint has_valid_number(const char *text, const Places *places) noexcept nogil:
    """Some states count the filler that stands in the place of a long number's check digit."""
    cdef int32_t first, overflow = overflow_of(text, places)
    cdef char joined[32]
    if overflow < 2:
        return is_checked(text + places.number, NUMBER_LENGTH)
    for first in range(NUMBER_LENGTH, NUMBER_LENGTH + 2):
        memcpy(joined, text + places.number, first)
        memcpy(joined + first, text + places.optional.start, overflow)
        if is_checked(joined, first + overflow - 1):
            return True
    return False


cdef inline bint has_valid_composite(const char *text, const Places *places) noexcept nogil:
    """It is the second line's last digit, and is of the number, the dates and the optional data."""
    cdef int32_t width = width_of(text), length = 0
    cdef Range part
    cdef char joined[64]
    cdef Range[4] parts = [
        Range(places.number, width if width == 30 else places.number + NUMBER_LENGTH + 1),
        Range(places.birth, places.birth + 7), Range(places.expiry, places.expiry + 7),
        Range(places.more_optional.start if width == 30 else places.optional.start, 2 * width + 1),
    ]
    for part in parts[:4]:
        memcpy(joined + length, text + part.start, part.end - part.start)
        length += part.end - part.start
    return is_checked(joined, length - 1)


cdef inline void parse(const char *text, Fields *fields) noexcept nogil:
    cdef Places places = places_in(text)
    cdef const char *name = layout_of(text).name
    cdef int32_t overflow = overflow_of(text, &places), split = places.names.start
    cdef char number[32]
    while split < places.names.end and not (text[split] == text[split + 1] == ord("<")):
        split += 1
    memcpy(number, text + places.number, NUMBER_LENGTH)
    memcpy(number + NUMBER_LENGTH, text + places.optional.start, overflow)
    add_field(fields, "format", name, <int32_t>strlen(name))
    add_words(fields, "document_type", text, Range(0, 2))
    add_words(fields, "issuing_state", text, Range(2, 5))
    add_words(fields, "surname", text, Range(places.names.start, split))
    add_words(fields, "given_names", text, Range(split, places.names.end))
    add_words(fields, "document_number", number, Range(0, NUMBER_LENGTH + max(overflow - 1, 0)))
    add_words(fields, "nationality", text, Range(places.nationality, places.nationality + 3))
    add_field(fields, "birth_date", text + places.birth, 6)
    add_words(fields, "sex", text, Range(places.sex, places.sex + 1))
    add_field(fields, "expiry_date", text + places.expiry, 6)
    places.optional.start += overflow
    add_words(fields, "optional_data", text, places.optional)
    if places.more_optional.end:
        add_words(fields, "optional_data_2", text, places.more_optional)


cdef inline void add_words(
    Fields *fields, const char *name, const char *text, Range part
) noexcept nogil:
    """With no fillers at the ends, and spaces for the others."""
    cdef int32_t at
    while part.start < part.end and text[part.start] == ord("<"):
        part.start += 1
    while part.start < part.end and text[part.end - 1] == ord("<"):
        part.end -= 1
    cdef char *value = add_field(fields, name, text + part.start, part.end - part.start)
    for at in range(part.end - part.start):
        if value[at] == ord("<"):
            value[at] = ord(" ")
