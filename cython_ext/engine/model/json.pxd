"""Read JSON in one pass, with no tree. It does not depend on the C locale, as strtod does."""

from libc.math cimport pow
from libc.stdint cimport int32_t, uint8_t, uint32_t

from engine.header cimport EDGEOCR_BAD_MODEL, edgeocr_bytes
from engine.support.arena cimport Arena, fail
from engine.text.text cimport Text, append_code, from_utf8, new_text, to_utf8
from engine.text.unicode cimport among


cdef enum:
    LARGEST_JSON = 1 << 24  # bytes
    DEEPEST_JSON = 64
    BYTE_ORDER_MARK = 0xFEFF


cdef struct Json:
    Arena *arena
    Text text
    int32_t at
    bint first  # nothing has been read yet of the object or array that was opened last


cdef inline Json open_json(Arena *arena, edgeocr_bytes content) noexcept nogil:
    if content.size > LARGEST_JSON:
        fail(arena, EDGEOCR_BAD_MODEL, "manifest.json is over the limit of 16 MB")
    cdef Text text = from_utf8(arena, <const uint8_t *>content.data, <int32_t>content.size)
    return Json(arena, text, text.length and text.codes[0] == BYTE_ORDER_MARK, True)


cdef inline void refuse(Json *json) noexcept nogil:
    fail(json.arena, EDGEOCR_BAD_MODEL, "manifest.json is damaged at character %d", json.at + 1)


cdef inline uint32_t current(const Json *json) noexcept nogil:
    return json.text.codes[json.at] if json.at < json.text.length else 0


cdef inline uint32_t peek(Json *json) noexcept nogil:
    """The next character but for white space; 0 at the end."""
    while among(current(json), " \t\r\n"):
        json.at += 1
    return current(json)


cdef inline bint accept(Json *json, uint32_t code) noexcept nogil:
    cdef bint found = peek(json) == code
    json.at += found
    return found


cdef inline void expect(Json *json, uint32_t code) noexcept nogil:
    if not accept(json, code):
        refuse(json)
    json.first = code in (ord("{"), ord("["))


cdef inline bint next_item(Json *json, uint32_t closing) noexcept nogil:
    """Move to the next item of an array or object. False after its last."""
    cdef bint more = not accept(json, closing)
    if more and not json.first:
        expect(json, ord(","))
    json.first = False
    return more


cdef inline bint next_member(Json *json, const char **name) noexcept nogil:
    if not next_item(json, ord("}")):
        return False
    name[0] = to_utf8(json.arena, read_string(json))
    expect(json, ord(":"))
    return True


cdef inline Text read_string(Json *json) noexcept nogil:
    expect(json, ord('"'))
    cdef int32_t end = json.at
    while end < json.text.length and json.text.codes[end] != ord('"'):
        end += 2 if json.text.codes[end] == ord("\\") else 1
    cdef Text text = new_text(json.arena, end - json.at)
    cdef uint32_t code
    while json.at < min(end, json.text.length):
        code, json.at = current(json), json.at + 1
        code = read_escape(json) if code == ord("\\") else code
        if code >> 10 == 0x37 and text.length and text.codes[text.length - 1] >> 10 == 0x36:
            text.length -= 1  # the two halves of a surrogate pair
            code = 0x10000 + ((text.codes[text.length] & 0x3FF) << 10) + (code & 0x3FF)
        append_code(&text, code)
    expect(json, ord('"'))
    return text


cdef inline uint32_t read_escape(Json *json) noexcept nogil:
    cdef const char *pairs = "b\bf\fn\nr\rt\t//\\\\\"\""
    cdef uint32_t letter = current(json), code = 0
    json.at += 1
    if letter == ord("u"):
        for _ in range(4):
            if hex_digit(current(json)) < 0:
                refuse(json)
            code, json.at = 16 * code + hex_digit(current(json)), json.at + 1
        return code
    while pairs[0] and <uint32_t>pairs[0] != letter:
        pairs += 2
    if not pairs[0]:
        refuse(json)
    return pairs[1]


cdef inline int32_t hex_digit(uint32_t code) noexcept nogil:
    if ord("0") <= code <= ord("9"):
        return code - ord("0")
    return (code | 32) - ord("a") + 10 if among(code, "abcdefABCDEF") else -1


cdef inline bint at_number(Json *json) noexcept nogil:
    return among(peek(json), "-0123456789")


cdef inline double read_number(Json *json) noexcept nogil:
    """Exact up to 15 digits."""
    cdef double sign = -1 if accept(json, ord("-")) else 1, exponent = 0
    cdef double digits = read_digits(json, 0)
    cdef int32_t point
    if accept(json, ord(".")):
        point = json.at
        digits = read_digits(json, digits)
        exponent = point - json.at
    if accept(json, ord("e")) or accept(json, ord("E")):
        if accept(json, ord("-")):
            exponent -= read_digits(json, 0)
        else:
            accept(json, ord("+"))
            exponent += read_digits(json, 0)
    return sign * (digits / pow(10, -exponent) if exponent < 0 else digits * pow(10, exponent))


cdef inline double read_digits(Json *json, double number) noexcept nogil:
    if not among(current(json), "0123456789"):
        refuse(json)
    while among(current(json), "0123456789"):
        number, json.at = 10 * number + (current(json) - ord("0")), json.at + 1
    return number


cdef inline void skip_value(Json *json, int32_t depth) noexcept nogil:
    cdef const char *name = NULL
    cdef uint32_t opening = peek(json)
    if depth > DEEPEST_JSON or not among(opening, '{["tfn-0123456789'):
        refuse(json)
    if opening == ord("{"):
        expect(json, opening)
        while next_member(json, &name):
            skip_value(json, depth + 1)
    elif opening == ord("["):
        expect(json, opening)
        while next_item(json, ord("]")):
            skip_value(json, depth + 1)
    elif opening == ord('"'):
        read_string(json)
    else:
        while among(current(json), "truefalsn-+.E0123456789"):
            json.at += 1
