"""The word bigram model."""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from engine.constraints.automaton cimport accepts
from engine.decode.reading cimport Reading
from engine.model.model cimport Model
from engine.model.ngram cimport find_cost
from engine.support.arena cimport Arena, allocate
from engine.support.checksums cimport crc32
from engine.text.text cimport Range, Text, count_with, next_word, part_of, write_utf8
from engine.text.unicode cimport IS_ALPHANUMERIC, IS_DIGIT, IS_LETTER, among, lower


cdef extern from *:
    const double BACKOFF "(-0.92)"  # ln 0.4


cdef struct Sentence:
    Arena *arena
    const Model *model
    double score
    uint64_t before  # the last word's checksum
    bint has_before


cdef inline double word_model_score(
    Arena *arena, const Model *model, const Reading *reading
) noexcept nogil:
    cdef Sentence sentence = Sentence(arena, model, 0, 0, False)
    cdef Range core, token = Range(0, 0)
    cdef Text text
    while next_word(reading.text, &token):
        core = without_edge_marks(reading.text, token)
        text = part_of(reading.text, core)
        if count_with(text, IS_LETTER) == text.length:
            add_word(&sentence, text)
        elif not count_with(text, IS_ALPHANUMERIC) or accepts(  # "&" is priced as "8" is
            &model.token_parsers, reading.labels + core.start, text.length
        ):
            sentence.score, sentence.has_before = sentence.score + parsed_score(text), False
        else:
            add_joined_words(&sentence, text)
    return sentence.score


cdef inline Range without_edge_marks(Text text, Range token) noexcept nogil:
    """Unless it is nothing else."""
    cdef Range core = token
    while core.start < core.end and is_edge_mark(text.codes[core.start]):
        core.start += 1
    while core.start < core.end and is_edge_mark(text.codes[core.end - 1]):
        core.end -= 1
    return core if core.start < core.end else token


cdef inline bint is_edge_mark(uint32_t code) noexcept nogil:
    return among(code, "\"'()[]{}<>.,:;!?*") or code in (ord("«"), ord("»"), ord("®"), ord("©"))


cdef inline void add_joined_words(Sentence *sentence, Text text) noexcept nogil:
    cdef int32_t at, start = 0, end = text.length
    if end >= 2 and text.codes[end - 2] == ord("'") and lower(text.codes[end - 1]) == ord("s"):
        end -= 2
    for at in range(end + 1):
        if at == end or among(text.codes[at], "-/&.,:"):
            if at > start:
                add_word(sentence, part_of(text, Range(start, at)))
            start = at + 1


cdef inline void add_word(Sentence *sentence, Text word) noexcept nogil:
    cdef const Model *model = sentence.model
    cdef char *utf8 = <char *>allocate(sentence.arena, word.length, 4)
    cdef int32_t at, size = 0
    for at in range(word.length):
        size += write_utf8(lower(word.codes[at]), utf8 + size)
    cdef uint64_t key = crc32(&model.crc, <const uint8_t *>utf8, size)
    cdef int32_t alone = find_cost(&model.language.words, key), paired = -1
    if sentence.has_before:
        paired = find_cost(&model.language.words, sentence.before << 32 | key)
    if paired >= 0:
        sentence.score -= paired / 16.0
    elif alone >= 0:
        sentence.score += BACKOFF * sentence.has_before - alone / 16.0
    else:
        sentence.score += unknown_score(word)
    sentence.before, sentence.has_before = key, True


cdef inline double parsed_score(Text token) noexcept nogil:
    return -6 - 0.6 * token.length


cdef inline double unknown_score(Text word) noexcept nogil:
    """Of a number, a word or a code."""
    if count_with(word, IS_DIGIT) == word.length:
        return parsed_score(word)
    if count_with(word, IS_LETTER) == word.length:
        return -11 - 0.9 * word.length
    return -9 - 0.6 * word.length
