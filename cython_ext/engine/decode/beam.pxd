"""The beam search. Paths that spell the same text up to a cut are merged, and their odds added."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from engine.constraints.automaton cimport NO_STATE, Automaton, next_state
from engine.decode.language cimport LanguageState, LanguageTerms, extend, first_state
from engine.decode.reading cimport Reading, Readings, add_reading, append_character, new_reading
from engine.lattice.lattice cimport Lattice, Segment, log_add
from engine.lattice.paths cimport Paths, best_paths
from engine.model.alphabet cimport MARK, NOISE, SPACE, Alphabet
from engine.model.trie cimport TIER_SHIFT, Trie, follow, root_of, tier
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.checksums cimport scramble


cdef extern from *:
    const float MOST_GAIN "1.5f"  # nats from the language, for a character that ends no word
    const float SKIP_COST "0.5f"  # nats, for punctuation around a lexicon's entry


cdef enum:
    REMEMBERED_TEXTS = 256


cdef struct Search:  # a part that is all zeros is left out
    const Alphabet *alphabet
    LanguageTerms language
    const uint8_t *allowed
    const Automaton *pattern
    Trie lexicon


cdef struct Limits:
    int32_t width  # of the beam
    float margin  # nats of visual score that a character's best path may lie behind the best
    float spread  # and that, plus how far its parent lies behind the best at its cut
    int32_t classes  # to try for one segment
    int32_t readings


cdef struct Hypothesis:
    uint64_t key  # a hash of its text
    LanguageState state
    float visual_score  # the log of the summed odds of its paths
    float best_path  # the likeliest one's
    float language_score
    int32_t pattern_state
    uint32_t lexicon_arc
    int32_t parent  # among all hypotheses
    int32_t segment, label
    uint8_t in_word, may_end


cdef struct Extension:  # the language's answer for a text, which many ways to cut ask for again
    uint64_t key
    LanguageState state
    float gain


cdef struct Beams:
    const Search *search
    Limits limits
    Hypothesis *hypotheses  # (cuts + 1, width): a beam for each cut, and one for the whole line
    int32_t *counts
    int32_t *labels  # scratch, for one segment
    Extension *extensions
    int32_t row  # the beam that is being filled
    float floor  # its worst score, once it is full


cdef inline Readings beam_search(
    Arena *arena, const Search *search, const Lattice *lattice, Limits limits
) noexcept nogil:
    cdef Paths paths = best_paths(arena, lattice)
    cdef Beams beams = Beams(
        search, limits,
        <Hypothesis *>allocate(arena, lattice.cut_count + 1, limits.width * sizeof(Hypothesis)),
        <int32_t *>zeros(arena, lattice.cut_count + 1, sizeof(int32_t)),
        <int32_t *>allocate(arena, limits.classes, sizeof(int32_t)),
        <Extension *>zeros(arena, REMEMBERED_TEXTS, sizeof(Extension)), 0, -INFINITY,
    )
    cdef int32_t at
    offer(&beams, empty_hypothesis(search))
    for at in range(lattice.count):
        expand(&beams, lattice, &paths, at)
    close_line(&beams, lattice.cut_count)
    return best_readings(arena, &beams)


cdef inline Hypothesis empty_hypothesis(const Search *search) noexcept nogil:
    cdef Hypothesis empty
    memset(&empty, 0, sizeof(Hypothesis))
    empty.state, empty.lexicon_arc = first_state(&search.language), root_of(&search.lexicon)
    empty.parent = empty.segment = -1
    empty.may_end = not search.pattern and not search.lexicon.arc_count
    return empty


cdef inline void expand(
    Beams *beams, const Lattice *lattice, const Paths *paths, int32_t index
) noexcept nogil:
    """Continue each hypothesis at the segment's start with each of its likely classes."""
    cdef const Segment *segment = lattice.segments + index
    cdef const LanguageTerms *terms = &beams.search.language
    cdef float margin = beams.limits.margin, leader = -INFINITY, score, needed
    cdef float least = (
        paths.after[0] - margin - paths.before[segment.start] - paths.after[segment.end]
    )
    cdef int32_t parent, rank, label, first = segment.start * beams.limits.width
    cdef int32_t end = first + beams.counts[segment.start]
    cdef bint no_words = not terms.dictionary.arc_count and not terms.favourites.arc_count
    cdef Hypothesis new
    if segment.end != beams.row:
        beams.row, beams.floor = segment.end, -INFINITY
    if not segment.peak + segment.score > least:
        return
    for parent in range(first, end):
        leader = max(leader, total(beams.hypotheses + parent))
    for rank in range(best_classes(beams, segment.log_probs, least - segment.score)):
        label = beams.labels[rank]
        score = segment.log_probs[label] + segment.score
        needed = leader - beams.limits.spread + (least + margin - score)
        if no_words or terms.kinds[label] != MARK:
            needed = max(needed, beams.floor - score - MOST_GAIN)
        for parent in range(first, end):
            if total(beams.hypotheses + parent) >= needed:
                new = beams.hypotheses[parent]
                new.visual_score, new.best_path = new.visual_score + score, new.best_path + score
                new.parent, new.segment, new.label = parent, index, label
                grow(beams, new)


cdef inline int32_t best_classes(Beams *beams, const float *log_probs, float least) noexcept nogil:
    """Write them to `beams.labels`, the likeliest first, and return their count."""
    cdef const uint8_t *allowed = beams.search.allowed
    cdef int32_t block, label, count = 0, classes = beams.search.alphabet.count
    for block in range(0, classes, 16):
        if block + 16 <= classes and not any_above(log_probs + block, least):
            continue
        for label in range(block, min(block + 16, classes)):
            if log_probs[label] > least and (not allowed or allowed[label]):
                count = min(count + 1, beams.limits.classes)
                insert_class(beams.labels, count, log_probs, label)
                if count == beams.limits.classes:
                    least = log_probs[beams.labels[count - 1]]
    return count


cdef inline bint any_above(const float *block, float least) noexcept nogil:
    """Of 16 classes, which compilers compare at once."""
    cdef int32_t at, above = 0
    for at in range(16):
        above += block[at] > least
    return above


cdef inline void insert_class(
    int32_t *labels, int32_t count, const float *log_probs, int32_t label
) noexcept nogil:
    """In place of the last."""
    while count > 1 and log_probs[labels[count - 2]] < log_probs[label]:
        labels[count - 1], count = labels[count - 2], count - 1
    labels[count - 1] = label


cdef inline void grow(Beams *beams, Hypothesis new) noexcept nogil:
    """Offer every way in which `new.label` can continue its parent."""
    cdef const Trie *lexicon = &beams.search.lexicon
    cdef uint32_t arc = new.lexicon_arc
    cdef uint32_t entry_end = 1 << TIER_SHIFT  # an arc that ends an entry and leads nowhere
    if new.label == NOISE or (new.label == SPACE and not new.in_word):
        new.label = NOISE
        offer(beams, new)
        return
    if not lexicon.arc_count:
        emit(beams, new)
        return
    new.lexicon_arc = follow(lexicon, arc, lexicon.symbols[new.label])
    if new.lexicon_arc:
        emit(beams, new)
    if new.label == SPACE and tier(arc):
        new.lexicon_arc = root_of(lexicon)
        new.key += 0x10000  # apart from an entry that holds this space
        emit(beams, new)
    elif beams.search.alphabet.kinds[new.label] == MARK and (tier(arc) or arc == root_of(lexicon)):
        new.label, new.lexicon_arc = NOISE, entry_end if tier(arc) else arc
        new.key += 0x20000 * (new.lexicon_arc != arc)
        new.language_score -= SKIP_COST
        offer(beams, new)


cdef inline void emit(Beams *beams, Hypothesis new) noexcept nogil:
    """Append `new.label` to the text, if the pattern lets it."""
    cdef const Automaton *pattern = beams.search.pattern
    cdef bint complete = not beams.search.lexicon.arc_count or tier(new.lexicon_arc)
    if pattern:
        if new.pattern_state == NO_STATE:
            return
        new.pattern_state = next_state(pattern, new.pattern_state, new.label)
        # A space that nothing follows is no part of the line, so it needs no transition.
        if new.pattern_state == NO_STATE and not (new.label == SPACE and new.may_end):
            return
        complete = (
            complete and new.pattern_state != NO_STATE and pattern.accepting[new.pattern_state]
        )
    if new.label != SPACE:
        new.may_end = complete
    new.in_word, new.key = new.label != SPACE, scramble(new.key + new.label)
    cdef Extension *known = beams.extensions + new.key % REMEMBERED_TEXTS
    if known.key != new.key:
        known.key, known.state = new.key, new.state
        known.gain = extend(&beams.search.language, &known.state, new.label)
    new.state, new.language_score = known.state, new.language_score + known.gain
    offer(beams, new)


cdef inline void offer(Beams *beams, Hypothesis new) noexcept nogil:
    cdef Hypothesis *beam = beams.hypotheses + <size_t>beams.row * beams.limits.width
    cdef int32_t at, worst = 0, count = beams.counts[beams.row]
    for at in range(count):
        if beam[at].key == new.key:
            new.visual_score = log_add(new.visual_score, beam[at].visual_score)
            beam[at].visual_score = new.visual_score
            if new.best_path > beam[at].best_path:
                beam[at] = new
            return
        if total(beam + at) < total(beam + worst):
            worst = at
    if count < beams.limits.width:
        beam[count] = new
        beams.counts[beams.row] += 1
        return
    beams.floor = total(beam + worst)
    if total(&new) > beams.floor:
        beam[worst] = new


cdef inline void close_line(Beams *beams, int32_t cuts) noexcept nogil:
    """The line's end closes a word as a space would."""
    cdef int32_t at, first = (cuts - 1) * beams.limits.width
    cdef Hypothesis new
    beams.row = cuts
    for at in range(first, first + beams.counts[cuts - 1]):
        new = beams.hypotheses[at]
        if new.may_end:
            if new.in_word:
                new.key = scramble(new.key + SPACE)
                new.language_score += extend(&beams.search.language, &new.state, SPACE)
            if new.key:
                new.language_score -= beams.search.language.weights.space_bonus
            offer(beams, new)


cdef inline Readings best_readings(Arena *arena, Beams *beams) noexcept nogil:
    cdef Hypothesis *beam = beams.hypotheses + <size_t>beams.row * beams.limits.width
    cdef Readings readings = Readings(NULL, 0)
    cdef int32_t at, best
    while readings.count < min(beams.limits.readings, beams.counts[beams.row]):
        best = -1
        for at in range(beams.counts[beams.row]):
            if beam[at].may_end and (best < 0 or total(beam + at) > total(beam + best)):
                best = at
        beam[best].may_end = False
        add_reading(arena, &readings, reading_of(arena, beams, beam + best))
    return readings


cdef inline Reading reading_of(
    Arena *arena, const Beams *beams, const Hypothesis *last
) noexcept nogil:
    cdef const Hypothesis **steps = <const Hypothesis **>allocate(arena, beams.row, sizeof(void *))
    cdef const Hypothesis *step = last
    cdef int32_t at, count = 0
    while step.parent >= 0:
        if step.label != NOISE and (count or step.label != SPACE):
            steps[count], count = step, count + 1
        step = beams.hypotheses + step.parent
    cdef Reading reading = new_reading(arena, count)
    for at in range(count - 1, -1, -1):
        append_character(&reading, beams.search.alphabet, steps[at].label, steps[at].segment)
    reading.score, reading.visual_score = total(last), last.visual_score
    return reading


cdef inline float total(const Hypothesis *hypothesis) noexcept nogil:
    return hypothesis.visual_score + hypothesis.language_score
