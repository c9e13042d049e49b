"""Weinman et al.'s dynamic programme: characters and words are segmented together.

Each cut keeps the best parse for every last character (their table S) and the best few parses
that are inside a lexicon word (their table C).
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memset

from edgeocr_runtime.native.language cimport NgramTable, WordTrie
from engine.model.alphabet cimport LOWER, MARK, NOISE, SPACE, UPPER
from engine.model.ngram cimport Context, Ngrams, advance
from engine.model.trie cimport Trie, follow, tier

import numpy as np


cdef struct Terms:  # edgeocr_runtime.settings.SemiMarkov explains each
    float bigram
    float character_bonus
    float lexicon_bias
    float case_change
    float overlap
    float gap


cdef struct Parse:
    float score
    uint32_t arc  # 0 outside a lexicon word
    int32_t last  # the last character's class
    int32_t parent
    int32_t choice  # index of the candidate that led here


cdef struct Table:
    Parse *parses  # (cuts, free_slots + word_slots)
    int32_t free_slots
    int32_t word_slots


cdef struct Model:
    const uint8_t *kinds
    Ngrams ngrams
    const uint8_t *ngram_symbols
    Trie lexicon
    bint closed
    Terms terms


cdef enum:
    FREE_OVERLAP = 2  # pixels, as in the paper
    MOST_OVERLAP = 7


cdef inline void keep(Table *table, int32_t cut, Parse parse) noexcept nogil:
    cdef int32_t index, worst = 0, count = table.word_slots if parse.arc else table.free_slots
    cdef Parse *slots = table.parses + <Py_ssize_t>cut * (table.free_slots + table.word_slots)
    if parse.arc:
        slots += table.free_slots
    for index in range(count):
        if slots[index].arc == parse.arc and slots[index].last == parse.last:
            worst = index
            break
        if slots[index].score < slots[worst].score:
            worst = index
    if parse.score > slots[worst].score:
        slots[worst] = parse


cdef inline float bigram(const Model *model, int32_t last, int32_t label) noexcept nogil:
    if not model.ngrams.order:
        return 0
    cdef Context context
    context.symbols, context.length = model.ngram_symbols[last], 1
    cdef float score = advance(&model.ngrams, &context, model.ngram_symbols[label])
    return model.terms.bigram * score + model.terms.character_bonus


cdef void append(
    const Model *model, Table *table, int32_t cut, Parse parse, int32_t label, float weight
) noexcept nogil:
    """`parse` already has the appearance score. `weight` is the share of a width-weighted term."""
    cdef int32_t last = parse.last
    cdef uint32_t arc = parse.arc
    cdef bint separator = model.kinds[label] == MARK
    cdef Parse inside
    if label == NOISE or label == last == SPACE:
        keep(table, cut, parse)
        return
    if model.kinds[last] == LOWER and model.kinds[label] == UPPER:
        parse.score -= model.terms.case_change
    parse.last = label
    if model.lexicon.arc_count and (arc or model.kinds[last] == MARK):
        inside = parse
        inside.arc = follow(
            &model.lexicon, arc or model.lexicon.arcs[0], model.lexicon.symbols[label]
        )
        inside.score += weight * model.terms.lexicon_bias
        if inside.arc:
            keep(table, cut, inside)
    if (separator and (tier(arc) or not arc)) or not (arc or model.closed):
        parse.arc = 0
        parse.score += weight * bigram(model, last, label)
        keep(table, cut, parse)


cdef void fill(
    const Model *model,
    Table *table,
    const float *cuts,
    const int32_t *choices,  # (count, 3) start cut, end cut and class, sorted by end
    const float *scores,  # (count, 2) appearance, and weight by width
    int32_t count,
) noexcept nogil:
    cdef int32_t index, slot, before, start, end, label, slots = table.free_slots + table.word_slots
    cdef float score, overlap
    cdef Parse parse
    for index in range(count):
        start, end, label = choices[3 * index], choices[3 * index + 1], choices[3 * index + 2]
        for before in range(start, end):  # where the previous character ends
            overlap = cuts[before] - cuts[start]
            if before > start and (overlap > MOST_OVERLAP or label == NOISE):
                break
            overlap = max(overlap - FREE_OVERLAP, <float>0) / (MOST_OVERLAP - FREE_OVERLAP)
            score = (
                scores[2 * index] * (model.terms.gap if label == NOISE else scores[2 * index + 1])
            )
            score -= model.terms.overlap * overlap * overlap
            for slot in range(before * slots, (before + 1) * slots):
                parse = table.parses[slot]
                if parse.score > -INFINITY:
                    parse.score += score
                    parse.parent, parse.choice = slot, index
                    append(model, table, end, parse, label, scores[2 * index + 1])


def best_parses(
    const float[::1] cuts not None,
    const int32_t[:, ::1] choices not None,
    const float[:, ::1] scores not None,
    const uint8_t[::1] kinds not None,
    Terms terms,
    NgramTable ngrams,
    WordTrie dictionary,
    WordTrie lexicon,
    bint closed,
    int word_slots,
):
    """Return (score, indices into `choices`) for each way to end, best first.

    `dictionary` only lends the n-grams its symbols. With no `lexicon` the vocabulary is open.
    """
    cdef Py_ssize_t index, classes = kinds.shape[0]
    cdef int32_t end = 0, free_slots = min(classes, 32)
    cdef Model model
    if (
        classes < 2
        or choices.shape[1] != 3
        or (scores.shape[0], scores.shape[1]) != (choices.shape[0], 2)
    ):
        raise ValueError("expected choices (n, 3), scores (n, 2) and an alphabet")
    if (
        not 0 < word_slots < 2**12
        or not 1 < cuts.shape[0] < 2**18
        or not 0 < choices.shape[0] < 2**24
    ):
        raise ValueError("the problem's size is out of range")
    for index in range(choices.shape[0]):
        if (
            not 0 <= choices[index, 0] < choices[index, 1] < cuts.shape[0]
            or choices[index, 1] < end
        ):
            raise ValueError("choices must run forward between the cuts, sorted by their ends")
        if not 0 <= choices[index, 2] < classes:
            raise ValueError("a class is not in the alphabet")
        end = choices[index, 1]
    memset(&model, 0, sizeof(Model))
    model.kinds, model.closed, model.terms = &kinds[0], closed, terms
    if ngrams is not None:
        if dictionary is None or dictionary.classes != classes:
            raise ValueError("n-grams need the symbols of a dictionary for this alphabet")
        model.ngrams, model.ngram_symbols = ngrams.table, dictionary.trie.symbols
    if lexicon is not None:
        if lexicon.classes != classes:
            raise ValueError("the lexicon was made for another alphabet")
        model.lexicon = lexicon.trie

    cdef Py_ssize_t slots = free_slots + word_slots, total = cuts.shape[0] * slots
    cdef int32_t[::1] storage = np.empty(total * sizeof(Parse) // 4, np.int32)
    cdef Table table = Table(<Parse *>&storage[0], free_slots, word_slots)
    for index in range(total):
        table.parses[index] = Parse(-INFINITY, 0, -1, -1, -1)
    table.parses[0] = Parse(0, 0, SPACE, -1, -1)
    with nogil:
        fill(&model, &table, &cuts[0], &choices[0, 0], &scores[0, 0], choices.shape[0])

    cdef Parse parse
    found = []
    for index in range(total - slots, total):
        parse = table.parses[index]
        if parse.score > -INFINITY and (tier(parse.arc) or not parse.arc):
            score, path = parse.score, []
            if parse.last != SPACE:
                score += bigram(&model, parse.last, SPACE)
            while parse.parent >= 0:
                path.append(parse.choice)
                parse = table.parses[parse.parent]
            found.append((score, path[::-1]))
    return sorted(found, reverse=True)
