"""A model's classes, and how text maps onto them."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from engine.header cimport EDGEOCR_BAD_MODEL
from engine.support.arena cimport Arena, allocate, fail, zeros
from engine.support.checksums cimport hash_of
from engine.text.text cimport SPACE_CODE, Text, copy_text
from engine.text.unicode cimport IS_DECIMAL, IS_LETTER, IS_UPPER, has, lower


cdef enum:  # the first two classes of every alphabet
    NOISE, SPACE

cdef enum:  # kinds of class
    MARK, LOWER, UPPER, DIGIT

cdef enum:
    MOST_CLASSES = 65535
    LOOKALIKE_GROUPS = 14
    MOST_LOOKALIKES = 32


cdef struct Lookalike:
    # Glyphs that only context tells apart form a group. A class may be in two.
    int32_t label, group
    float cost  # nats, to read one member of the group as another


cdef struct Alphabet:
    uint32_t *codes  # of each class
    int32_t count
    uint8_t *kinds
    uint16_t *folds  # for each class, the first that is the same in lower case
    uint16_t *next_case  # the next of those, in a ring
    uint16_t *classes  # by code point; NOISE for none
    uint16_t *folded_classes  # by the code point of the lower case
    uint32_t code_limit  # of those two
    Lookalike lookalikes[MOST_LOOKALIKES]
    int32_t lookalike_count
    uint64_t identity


cdef inline Alphabet make_alphabet(Arena *arena, Text characters) noexcept nogil:
    cdef Alphabet alphabet
    cdef int32_t label, count = characters.length
    if not 2 <= count <= MOST_CLASSES or characters.codes[0] or characters.codes[1] != SPACE_CODE:
        refuse_alphabet(arena)
    memset(&alphabet, 0, sizeof(Alphabet))
    alphabet.codes, alphabet.count = copy_text(arena, characters).codes, count
    alphabet.identity = hash_of(alphabet.codes, count)
    for label in range(count):
        alphabet.code_limit = max(
            alphabet.code_limit, alphabet.codes[label] + 1, lower(alphabet.codes[label]) + 1
        )
    alphabet.kinds = <uint8_t *>zeros(arena, count, 1)
    alphabet.folds = <uint16_t *>zeros(arena, count, sizeof(uint16_t))
    alphabet.next_case = <uint16_t *>zeros(arena, count, sizeof(uint16_t))
    alphabet.classes = <uint16_t *>zeros(arena, alphabet.code_limit, sizeof(uint16_t))
    alphabet.folded_classes = <uint16_t *>zeros(arena, alphabet.code_limit, sizeof(uint16_t))
    for label in range(1, count):
        if not alphabet.codes[label] or alphabet.classes[alphabet.codes[label]]:
            refuse_alphabet(arena)
        add_class(&alphabet, label)
    list_lookalikes(&alphabet)
    return alphabet


cdef inline void refuse_alphabet(Arena *arena) noexcept nogil:
    fail(
        arena, EDGEOCR_BAD_MODEL,
        "manifest.json is damaged: its alphabet must be noise, the space and distinct characters",
    )


cdef inline int32_t class_of(const Alphabet *alphabet, uint32_t code) noexcept nogil:
    return alphabet.classes[code] if code < alphabet.code_limit else NOISE


cdef inline int32_t folded_class_of(const Alphabet *alphabet, uint32_t code) noexcept nogil:
    """The first class that is this character in any case, or NOISE."""
    code = lower(code)
    return alphabet.folded_classes[code] if code < alphabet.code_limit else NOISE


cdef inline Text spell(
    Arena *arena, const Alphabet *alphabet, const int32_t *labels, int32_t length
) noexcept nogil:
    cdef Text text = Text(<uint32_t *>allocate(arena, length, sizeof(uint32_t)), length)
    cdef int32_t at
    for at in range(length):
        text.codes[at] = alphabet.codes[labels[at]]
    return text


cdef inline void add_class(Alphabet *alphabet, int32_t label) noexcept nogil:
    cdef uint32_t code = alphabet.codes[label]
    cdef int32_t first = folded_class_of(alphabet, code) or label
    alphabet.classes[code] = label
    alphabet.folded_classes[lower(code)] = alphabet.folds[label] = first
    alphabet.next_case[label] = alphabet.next_case[first] or label
    alphabet.next_case[first] = label
    if has(code, IS_DECIMAL):
        alphabet.kinds[label] = DIGIT
    elif has(code, IS_LETTER):
        alphabet.kinds[label] = UPPER if has(code, IS_UPPER) else LOWER


cdef inline void list_lookalikes(Alphabet *alphabet) noexcept nogil:
    cdef const char *groups = "0Oo 1Il| cC kK sS uU vV wW xX zZ pP 5S 8B 2Z"
    cdef int32_t label, group = 0
    while groups[0]:
        label = class_of(alphabet, groups[0])
        if label == SPACE:
            group += 1
        elif label != NOISE:
            alphabet.lookalikes[alphabet.lookalike_count] = Lookalike(
                label, group, 0.7 if group < 2 else 1.5 if group < 11 else 4.5
            )
            alphabet.lookalike_count += 1
        groups += 1
