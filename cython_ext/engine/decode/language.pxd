"""What the language expects of a text, one character at a time: n-grams, words and case."""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from engine.model.alphabet cimport DIGIT, LOWER, MARK, SPACE, UPPER
from engine.model.ngram cimport Context, Ngrams, advance
from engine.model.settings cimport Weights
from engine.model.trie cimport Trie, follow, root_of, tier


cdef enum:
    UPPERS = 4  # in place of a kind of class: two capitals or more


cdef struct LanguageTerms:  # a part that is all zeros is left out
    const uint8_t *kinds  # of each class
    int32_t hyphen  # its class
    Ngrams ngrams
    Trie dictionary  # its symbols are also the n-grams'
    Trie favourites
    Weights weights
    bint letters_only  # to the language, a digit or punctuation ends a word at no cost


cdef struct Walk:
    uint32_t arc  # 0 once the path has left the trie
    int32_t letters


cdef struct LanguageState:
    Context context
    Walk dictionary, favourites
    int32_t kind, last, second_last  # of the last character, and the last two classes
    bint in_run  # of letters
    float word  # the score of the characters since the last space
    float floor  # the least that they can score together


cdef inline LanguageState first_state(const LanguageTerms *terms) noexcept nogil:
    cdef LanguageState state = LanguageState(
        Context(0, 0), Walk(root_of(&terms.dictionary), 0), Walk(root_of(&terms.favourites), 0),
        MARK, SPACE, SPACE, False, 0, -terms.weights.oddity_cost,
    )
    if terms.ngrams.order:
        advance(&terms.ngrams, &state.context, terms.dictionary.symbols[<int>SPACE])
    return state


cdef inline float extend(
    const LanguageTerms *terms, LanguageState *state, int32_t label
) noexcept nogil:
    """Return the score of appending `label`, and move `state` past it."""
    cdef const Weights *weights = &terms.weights
    cdef int32_t kind = terms.kinds[label], before = state.kind
    cdef float score, gain = 0, mixing = 0
    if (before == LOWER and kind == UPPER) or (before == UPPERS and kind == LOWER):
        gain -= weights.case_change
    elif before != MARK and kind != MARK and (before == DIGIT) != (kind == DIGIT):
        if terms.letters_only:  # outside the word's floor, or a digit would free a word of its cost
            mixing = weights.digit_mix
        else:
            gain -= weights.digit_mix
    elif before != MARK and kind == MARK and label != SPACE:
        gain += weights.punctuation_bonus
    state.kind = (
        <int32_t>UPPERS if kind == UPPER and (before == UPPER or before == UPPERS) else kind
    )
    if terms.ngrams.order:
        gain += (
            letters_gain(terms, state, label) if terms.letters_only
            else ngram_gain(terms, state, label)
        )
    if terms.dictionary.arc_count:
        gain += walk_on(
            terms, &terms.dictionary, &state.dictionary, label, weights.word_bonus,
            weights.letter_bonus
        )
    score = max(state.word, state.floor)
    state.word += gain
    if kind == DIGIT:
        state.floor = max(state.floor, <float>-weights.code_cost)
    gain = max(state.word, state.floor) - score - mixing
    if state.last == SPACE and state.second_last == terms.hyphen:
        gain -= weights.loose_hyphen
    state.second_last, state.last = state.last, label
    if label == SPACE:
        gain += weights.space_bonus
        state.word, state.floor = 0, -weights.oddity_cost
    if terms.favourites.arc_count:
        gain += walk_on(
            terms, &terms.favourites, &state.favourites, label,
            weights.favourite_bonus, weights.favourite_bonus / 5,
        )
    return gain


cdef inline float walk_on(
    const LanguageTerms *terms, const Trie *trie, Walk *walk, int32_t label, float bonus,
    float per_letter,
) noexcept nogil:
    """A prefix earns part of its word's bonus, and gives that back if it leads to no word."""
    cdef float advance_pay = terms.weights.prefix_share * per_letter
    cdef float gain = -advance_pay * walk.letters
    cdef uint32_t arc = follow(trie, walk.arc, trie.symbols[label])
    if arc and label != SPACE:
        walk[0] = Walk(arc, walk.letters + 1)
        return advance_pay
    if terms.kinds[label] == MARK and tier(walk.arc):
        gain += bonus + per_letter * walk.letters + terms.weights.tier_bonus * (tier(walk.arc) - 1)
    walk[0] = Walk(root_of(trie) if terms.kinds[label] == MARK else 0, 0)
    return gain


cdef inline float ngram_gain(
    const LanguageTerms *terms, LanguageState *state, int32_t label
) noexcept nogil:
    cdef const Weights *weights = &terms.weights
    cdef double score = advance(&terms.ngrams, &state.context, terms.dictionary.symbols[label])
    if label == SPACE:  # packs are built from words, so a longer context would only back off
        state.context.length = min(state.context.length, 1)
    return weights.ngram * max(score, -weights.ngram_floor) + weights.character_bonus


cdef inline float letters_gain(
    const LanguageTerms *terms, LanguageState *state, int32_t label
) noexcept nogil:
    """As `ngram_gain`, for runs of letters and the apostrophes inside known words."""
    cdef const Trie *words = &terms.dictionary
    cdef bint letter = terms.kinds[label] == LOWER or terms.kinds[label] == UPPER
    cdef bint in_run = state.in_run
    state.in_run = letter or (
        in_run and terms.kinds[label] == MARK and label != SPACE
        and follow(words, state.dictionary.arc, words.symbols[label]) != 0
    )
    if state.in_run or in_run:
        return ngram_gain(terms, state, label if state.in_run else SPACE)
    return 0
