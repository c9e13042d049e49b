"""What the language expects of a text, one character at a time: n-grams, words and case."""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from ngram cimport Context, Ngrams, advance
from trie cimport Trie, follow, tier


cdef enum:
    NOISE = 0  # classes
    SPACE = 1

cdef enum:  # kinds of class, as edgeocr_runtime.alphabet numbers them
    MARK = 0
    LOWER = 1
    UPPER = 2
    DIGIT = 3
    UPPERS = 4  # only as a state: two capitals or more


cdef struct Weights:  # in nats; edgeocr_runtime.settings explains each
    float ngram
    float ngram_floor
    float character_bonus
    float word_bonus
    float letter_bonus
    float tier_bonus
    float prefix_share
    float favourite_bonus
    float case_change
    float digit_mix
    float space_bonus
    float mark_bonus
    float code_cost
    float oddity_cost


cdef struct Prior:
    const uint8_t *kinds  # (alphabet,)
    Ngrams ngrams
    Trie dictionary  # its symbols are also the n-grams'
    Trie favourites
    Weights weights
    bint letters_only  # digits and marks are left to sight: to the language, they end a word


cdef struct Walk:
    uint32_t arc  # 0 once the path has left the trie
    int32_t letters


cdef struct PriorState:
    Context context
    Walk dictionary
    Walk favourites
    int32_t kind
    bint in_run  # of letters
    float word  # the score of the characters since the last space
    float floor  # the least that they can score together


cdef inline PriorState first_state(const Prior *prior) noexcept nogil:
    cdef PriorState state
    state.context.symbols = 0
    state.context.length = 0
    state.dictionary.arc = prior.dictionary.arcs[0] if prior.dictionary.arc_count else 0
    state.favourites.arc = prior.favourites.arcs[0] if prior.favourites.arc_count else 0
    state.dictionary.letters = state.favourites.letters = 0
    state.kind, state.in_run = MARK, False
    state.word, state.floor = 0, -prior.weights.oddity_cost
    if prior.ngrams.order:
        advance(&prior.ngrams, &state.context, prior.dictionary.symbols[<int>SPACE])
    return state


cdef inline float walk_on(
    const Prior *prior, const Trie *trie, Walk *walk, int32_t label, float bonus, float per_letter
) noexcept nogil:
    """A prefix earns part of its word's bonus, and gives that back if it leads to no word."""
    cdef float advance_pay = prior.weights.prefix_share * per_letter
    cdef float gain = -advance_pay * walk.letters
    cdef uint32_t arc = follow(trie, walk.arc, trie.symbols[label])
    if arc and label != SPACE:
        walk.arc = arc
        walk.letters += 1
        return advance_pay
    if prior.kinds[label] == MARK and tier(walk.arc):
        gain += bonus + per_letter * walk.letters + prior.weights.tier_bonus * (tier(walk.arc) - 1)
    walk.arc = trie.arcs[0] if prior.kinds[label] == MARK else 0
    walk.letters = 0
    return gain


cdef inline float ngram_gain(const Prior *prior, PriorState *state, int32_t label) noexcept nogil:
    cdef const Weights *weights = &prior.weights
    cdef float score = advance(&prior.ngrams, &state.context, prior.dictionary.symbols[label])
    if label == SPACE:  # packs are built from words, so a longer context would only back off
        state.context.length = min(state.context.length, 1)
    return weights.ngram * max(score, -weights.ngram_floor) + weights.character_bonus


cdef inline float letters_gain(const Prior *prior, PriorState *state, int32_t label) noexcept nogil:
    """As `ngram_gain`, for runs of letters and the apostrophes inside known words."""
    cdef const Trie *words = &prior.dictionary
    cdef bint letter = prior.kinds[label] == LOWER or prior.kinds[label] == UPPER
    cdef bint in_run = state.in_run
    state.in_run = letter or (
        in_run and prior.kinds[label] == MARK and label != SPACE
        and follow(words, state.dictionary.arc, words.symbols[label]) != 0
    )
    if state.in_run or in_run:
        return ngram_gain(prior, state, label if state.in_run else SPACE)
    return 0


cdef inline float extend(const Prior *prior, PriorState *state, int32_t label) noexcept nogil:
    """Return the score of appending `label`, and move `state` past it."""
    cdef const Weights *weights = &prior.weights
    cdef int32_t kind = prior.kinds[label], before = state.kind
    cdef float score, gain = 0, mixing = 0
    if (before == LOWER and kind == UPPER) or (before == UPPERS and kind == LOWER):
        gain -= weights.case_change
    elif before != MARK and kind != MARK and (before == DIGIT) != (kind == DIGIT):
        if prior.letters_only:  # outside the word's floor, or a digit would free a word of its cost
            mixing = weights.digit_mix
        else:
            gain -= weights.digit_mix
    elif before != MARK and kind == MARK and label != SPACE:
        gain += weights.mark_bonus
    state.kind = UPPERS if kind == UPPER and (before == UPPER or before == UPPERS) else kind
    if prior.ngrams.order and prior.letters_only:
        gain += letters_gain(prior, state, label)
    elif prior.ngrams.order:
        gain += ngram_gain(prior, state, label)
    if prior.dictionary.arc_count:
        gain += walk_on(
            prior, &prior.dictionary, &state.dictionary, label,
            weights.word_bonus, weights.letter_bonus,
        )
    score = max(state.word, state.floor)
    state.word += gain
    if kind == DIGIT:
        state.floor = max(state.floor, -weights.code_cost)
    gain = max(state.word, state.floor) - score - mixing
    if label == SPACE:
        gain += weights.space_bonus
        state.word, state.floor = 0, -weights.oddity_cost
    if prior.favourites.arc_count:
        gain += walk_on(
            prior, &prior.favourites, &state.favourites, label,
            weights.favourite_bonus, weights.favourite_bonus / 5,
        )
    return gain
