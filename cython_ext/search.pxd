"""The beam search. Paths that spell the same text up to a cut are merged, and their odds added."""

from libc.math cimport INFINITY
from libc.stdint cimport int16_t, int32_t, uint8_t, uint32_t, uint64_t

from lattice cimport Lattice, log_add, look_ahead
from ngram cimport scramble
from prior cimport MARK, NOISE, SPACE, Prior, PriorState, extend, first_state
from trie cimport Trie, follow, tier


cdef struct Rules:
    const uint8_t *allowed  # (classes,), or NULL
    const int16_t *transitions  # (states, classes), -1 for none; or NULL
    const uint8_t *accepting  # (states,)
    int32_t states
    Trie lexicon


cdef struct Hypothesis:
    uint64_t key  # hash of the text
    PriorState state
    float sight  # log of the summed odds of its paths
    float best_path  # the likeliest one's log odds
    float language
    int32_t pattern_state
    uint32_t lexicon_arc
    int32_t parent  # index among all hypotheses
    int32_t segment
    int32_t label
    uint8_t in_word
    uint8_t may_end


cdef struct Beams:  # scratch, owned by the caller
    Hypothesis *hypotheses  # (cuts + 1, width); the last row is the output
    int32_t *counts  # (cuts + 1,)
    float *from_start  # (cuts,) the best path's log odds, by sight alone
    float *to_end  # (cuts,)
    float *peaks  # (segments,)
    int32_t *labels  # (classes,)
    int32_t width
    float floor  # the worst score in the row being filled, once that is full


cdef inline float total(const Hypothesis *hypothesis) noexcept nogil:
    return hypothesis.sight + hypothesis.language


cdef inline void offer(Beams *beams, int32_t row, Hypothesis *new) noexcept nogil:
    cdef Hypothesis *beam = beams.hypotheses + <Py_ssize_t>row * beams.width
    cdef int32_t index, worst = 0, count = beams.counts[row]
    for index in range(count):
        if beam[index].key == new.key:
            new.sight = beam[index].sight = log_add(new.sight, beam[index].sight)
            if new.best_path > beam[index].best_path:
                beam[index] = new[0]
            return
        if total(beam + index) < total(beam + worst):
            worst = index
    if count < beams.width:
        beam[count] = new[0]
        beams.counts[row] += 1
        return
    beams.floor = total(beam + worst)
    if total(new) > beams.floor:
        beam[worst] = new[0]


cdef inline void emit(
    const Prior *prior, const Rules *rules, int32_t classes, Beams *beams, int32_t row,
    Hypothesis new,
) noexcept nogil:
    """Append `new.label` to the text, if the pattern lets it."""
    cdef int32_t state = new.pattern_state
    cdef bint complete = not rules.lexicon.arc_count or tier(new.lexicon_arc)
    if rules.transitions:
        if state < 0:
            return
        state = rules.transitions[<Py_ssize_t>state * classes + new.label]
        new.pattern_state = state = state if state < rules.states else -1
        # A space that nothing follows is no part of the line, so it needs no transition.
        if state < 0 and not (new.label == SPACE and new.may_end):
            return
        complete = complete and state >= 0 and rules.accepting[state]
    if new.label != SPACE:
        new.may_end = complete
    new.in_word = new.label != SPACE
    new.key = scramble(new.key + new.label)
    new.language += extend(prior, &new.state, new.label)
    offer(beams, row, &new)


cdef inline void grow(
    const Prior *prior, const Rules *rules, int32_t classes, Beams *beams, int32_t row,
    Hypothesis new,
) noexcept nogil:
    """Offer every way in which `new.label` can continue its parent."""
    cdef const Trie *lexicon = &rules.lexicon
    cdef uint32_t arc = new.lexicon_arc
    cdef uint32_t word_end = 1 << 9  # an arc that ends a word and leads nowhere
    if new.label == NOISE or (new.label == SPACE and not new.in_word):
        new.label = NOISE
        offer(beams, row, &new)
        return
    if not lexicon.arc_count:
        emit(prior, rules, classes, beams, row, new)
        return
    new.lexicon_arc = follow(lexicon, arc, lexicon.symbols[new.label])
    if new.lexicon_arc:
        emit(prior, rules, classes, beams, row, new)
    if new.label == SPACE and tier(arc):
        new.lexicon_arc = lexicon.arcs[0]
        new.key += 0x10000  # apart from an entry that holds this space
        emit(prior, rules, classes, beams, row, new)
    elif prior.kinds[new.label] == MARK and (tier(arc) or arc == lexicon.arcs[0]):
        # Punctuation around an entry is passed over.
        new.label = NOISE
        new.lexicon_arc = word_end if tier(arc) else arc
        new.key += 0x20000 * (new.lexicon_arc != arc)
        new.language -= <float>0.5
        offer(beams, row, &new)


cdef inline int32_t best_classes(
    const float *log_probs, int32_t classes, const uint8_t *allowed, float least, int32_t most,
    int32_t *labels,  # out, the likeliest first
) noexcept nogil:
    cdef int32_t label, at, count = 0
    for label in range(classes):
        if log_probs[label] > least and (not allowed or allowed[label]):
            count = min(count + 1, most)
            at = count - 1
            while at and log_probs[labels[at - 1]] < log_probs[label]:
                labels[at] = labels[at - 1]
                at -= 1
            labels[at] = label
            if count == most:
                least = log_probs[labels[count - 1]]
    return count


cdef inline void search(
    const Lattice *lattice,
    const Prior *prior,
    const Rules *rules,
    float margin,  # nats by sight that a character's best path may lie behind the best of all
    float spread,  # and that, plus how far its parent lies behind the best at its cut
    int32_t most_classes,  # to try for one segment
    Beams *beams,
) noexcept nogil:
    cdef float score, least, leader, needed
    cdef float best = look_ahead(lattice, beams.from_start, beams.to_end, beams.peaks)
    cdef bint unscored = not prior.dictionary.arc_count and not prior.favourites.arc_count
    cdef int32_t segment, label, start, end, parent, rank, count, row = 0
    cdef const float *log_probs
    cdef Hypothesis new
    for start in range(lattice.cuts + 1):
        beams.counts[start] = 0
    new.key = 0
    new.state = first_state(prior)
    new.sight = new.best_path = new.language = 0
    new.pattern_state = 0
    new.lexicon_arc = rules.lexicon.arcs[0] if rules.lexicon.arc_count else 0
    new.parent = new.segment = -1
    new.label = NOISE
    new.in_word = False
    new.may_end = not rules.transitions and not rules.lexicon.arc_count
    offer(beams, 0, &new)

    for segment in range(lattice.segments):
        start, end = lattice.spans[2 * segment], lattice.spans[2 * segment + 1]
        if end != row:
            row, beams.floor = end, -INFINITY
        least = best - margin - beams.from_start[start] - beams.to_end[end]
        if not beams.peaks[segment] > least:
            continue
        leader = -INFINITY
        for parent in range(start * beams.width, start * beams.width + beams.counts[start]):
            leader = max(leader, total(beams.hypotheses + parent))
        log_probs = lattice.log_probs + <Py_ssize_t>segment * lattice.classes
        count = best_classes(
            log_probs, lattice.classes, rules.allowed, least - lattice.span_scores[segment],
            most_classes, beams.labels,
        )
        for rank in range(count):
            label = beams.labels[rank]
            score = log_probs[label] + lattice.span_scores[segment]
            needed = leader - spread + (least + margin - score)
            if unscored or prior.kinds[label] != MARK:  # only a word's end can gain more than this
                needed = max(needed, beams.floor - score - 1.5)
            for parent in range(start * beams.width, start * beams.width + beams.counts[start]):
                if total(beams.hypotheses + parent) < needed:
                    continue
                new = beams.hypotheses[parent]
                new.sight += score
                new.best_path += score
                new.parent, new.segment, new.label = parent, segment, label
                grow(prior, rules, lattice.classes, beams, end, new)

    start = lattice.cuts - 1
    for parent in range(start * beams.width, start * beams.width + beams.counts[start]):
        new = beams.hypotheses[parent]
        if new.may_end:
            if new.in_word:  # the line's end closes a word as a space would
                new.key = scramble(new.key + SPACE)
                new.language += extend(prior, &new.state, SPACE)
            if new.key:
                new.language -= prior.weights.space_bonus
            offer(beams, lattice.cuts, &new)


cdef inline int32_t best_readings(
    Beams *beams,  # after a search; its last row is used up
    int32_t cuts,
    int32_t most,
    int32_t *labels,  # out (most * cuts,) each reading's, end to end
    int32_t *segments,  # out, the same
    int32_t *starts,  # out (most + 1,) into those
    double *scores,  # out (most, 2): with the language, and by sight alone
) noexcept nogil:
    """Return how many there are. The best comes first."""
    cdef Hypothesis *row = beams.hypotheses + <Py_ssize_t>cuts * beams.width
    cdef const Hypothesis *step
    cdef int32_t rank, index, best, first, end = 0, count = min(most, beams.counts[cuts])
    starts[0] = 0
    for rank in range(count):
        best = -1
        for index in range(beams.counts[cuts]):
            if row[index].may_end and (best < 0 or total(row + index) > total(row + best)):
                best = index
        row[best].may_end = False
        scores[2 * rank], scores[2 * rank + 1] = total(row + best), row[best].sight
        first, step = end, row + best
        while step.parent >= 0:
            if step.label != NOISE and (end > first or step.label != SPACE):
                labels[end], segments[end] = step.label, step.segment
                end += 1
            step = beams.hypotheses + step.parent
        for index in range((end - first) // 2):
            labels[first + index], labels[end - 1 - index] = (
                labels[end - 1 - index], labels[first + index]
            )
            segments[first + index], segments[end - 1 - index] = (
                segments[end - 1 - index], segments[first + index]
            )
        starts[rank + 1] = end
    return count
