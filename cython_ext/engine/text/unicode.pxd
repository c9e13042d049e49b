"""What Unicode says of a character, from the table that generate.py writes."""

from libc.stdint cimport int32_t, uint32_t


cdef extern from "unicode_table.h" nogil:
    ctypedef struct UnicodeRun:  # of code points that are alike
        uint32_t first
        int32_t to_lower  # added to the code point
        uint32_t properties

    const UnicodeRun *UNICODE_RUNS
    enum:
        UNICODE_RUN_COUNT
        # As Python's `str` methods have them. A DIGIT may be raised, as "²" is; a DECIMAL is not.
        IS_LETTER, IS_UPPER, IS_DECIMAL, IS_DIGIT, IS_ALPHANUMERIC, IS_SPACE
        # The bidirectional classes that matter. The rest are neutral.
        RUNS_LEFT_TO_RIGHT, RUNS_RIGHT_TO_LEFT, BIDI_NUMBER, BIDI_UNIT, BIDI_SEPARATOR


cdef enum:
    LAST_CODE_POINT = 0x10FFFF


cdef inline const UnicodeRun *run_of(uint32_t code) noexcept nogil:
    """The first 128 runs are of one character each."""
    if code < 128:
        return UNICODE_RUNS + code
    cdef int32_t middle, low = 128, high = UNICODE_RUN_COUNT - 1
    while low < high:
        middle = (low + high + 1) // 2
        if UNICODE_RUNS[middle].first <= code:
            low = middle
        else:
            high = middle - 1
    return UNICODE_RUNS + low


cdef inline bint has(uint32_t code, uint32_t any_of) noexcept nogil:
    return run_of(code).properties & any_of != 0


cdef inline uint32_t lower(uint32_t code) noexcept nogil:
    return code + run_of(code).to_lower


cdef inline uint32_t plain_form(uint32_t code) noexcept nogil:
    """Curly quotes and long dashes are read as plain ones."""
    if code in (ord("’"), ord("‘"), ord("´")):
        return ord("'")
    if code in (ord("“"), ord("”")):
        return ord('"')
    return ord("-") if code in (ord("–"), ord("—"), ord("−"), ord("‐"), ord("‑")) else code


cdef inline bint among(uint32_t code, const char *ascii_characters) noexcept nogil:
    while ascii_characters[0] and <uint32_t>ascii_characters[0] != code:
        ascii_characters += 1
    return ascii_characters[0] != 0
