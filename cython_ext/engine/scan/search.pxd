"""A beam search for the texts in a chain that fit a format, wherever they start and end.

A text's probability is summed over all paths, whatever they spell before and after it.
"""

from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset, strcmp

from engine.constraints.automaton cimport NO_STATE, Automaton, next_state
from engine.model.alphabet cimport Alphabet, class_of
from engine.scan.candidate cimport Candidate, Candidates, Span, add_candidate, in_one_place
from engine.scan.chain cimport Chain, Step, is_of_run
from engine.scan.kinds.kind cimport (
    END, FILLER, MOST_GROUPED, Kind, Prefix, Printing, Symbols, as_capital, symbol_of,
)
from engine.scan.twins cimport Twin, Twins, twins_of
from engine.scan.wanted cimport LONGEST_VALUE
from engine.support.arena cimport Arena, allocate, zeros
from engine.text.text cimport SPACE_CODE, write_utf8
from engine.text.unicode cimport among


cdef extern from *:
    const double RAREST_TEXT "1e-7"  # probability
    const double MISCOUNT "0.1"  # odds, for each filler by which a run is too long or too short


cdef enum:
    BEAM_WIDTH = 32
    MOST_CANDIDATES = 1024  # of one search
    LONG_RUN = 3  # fillers, from which the networks may lose count
    MOST_MISCOUNTED = 3


cdef struct Format:
    const Kind *kind
    const Automaton *automaton  # for a pattern
    const char *shape  # for a line of a machine-readable zone
    bint under_bars


cdef struct Hypothesis:
    char text[LONGEST_VALUE + 4]
    int32_t length
    int32_t state  # of the automaton
    Symbols expected  # by the kind
    uint64_t gaps
    double probability
    Span span


cdef struct Search:
    Arena *arena
    const Alphabet *alphabet
    const Chain *chain
    Format format
    Hypothesis *beams  # (cuts, BEAM_WIDTH)
    int32_t *counts
    const Step *step  # that is being taken
    Twins twins  # of its character
    Candidates found


cdef inline Candidates find_candidates(
    Arena *arena, const Alphabet *alphabet, const Chain *chain, Format format
) noexcept nogil:
    """They have only their texts, probabilities, spans and gaps."""
    cdef Search search
    cdef Hypothesis empty
    cdef int32_t at, parent, start
    memset(&search, 0, sizeof(Search))
    memset(&empty, 0, sizeof(Hypothesis))
    search.arena, search.alphabet, search.chain, search.format = arena, alphabet, chain, format
    search.beams = <Hypothesis *>allocate(arena, chain.cut_count, BEAM_WIDTH * sizeof(Hypothesis))
    search.counts = <int32_t *>zeros(arena, chain.cut_count, sizeof(int32_t))
    empty.expected = 0 if format.automaton else format.kind.expects(Prefix("", 0, format.shape))
    for at in range(chain.steps.count):
        search.step = chain.steps.items + at
        search.twins, start = twins_of(search.step.code), search.step.start
        for parent in range(search.counts[start]):
            take_step(&search, search.beams + start * BEAM_WIDTH + parent)
        if search.step.code > SPACE_CODE:
            empty.span.left, empty.probability = search.step.left, (
                chain.cuts[start].opens if is_of_run(search.step.code, format.shape != NULL)
                else chain.cuts[start].reached
            )
            take_step(&search, &empty)
    return search.found


cdef inline void take_step(Search *search, const Hypothesis *parent) noexcept nogil:
    cdef uint32_t code = search.step.code
    if parent.probability * search.step.probability < RAREST_TEXT:
        return
    cdef Hypothesis new = parent[0]
    new.probability *= search.step.probability
    if not code or (code == SPACE_CODE and new.text[new.length - 1] == SPACE_CODE):
        offer(search, &new)
        return
    spell(search, &new)
    if search.format.automaton and allows(search, parent, code):
        return  # or it would be both spelled and passed over
    if search.format.shape:
        recount_fillers(search, new)
    if 0 < new.length < MOST_GROUPED and new.expected != END and among(
        code, search.format.kind.separators
    ):
        if search.format.kind.is_grouped:
            new.gaps |= <uint64_t>1 << new.length
        offer(search, &new)


cdef inline void spell(Search *search, const Hypothesis *parent) noexcept nogil:
    """With the step's character if it can stand here, and otherwise with its twins."""
    cdef bint is_pattern = search.format.automaton != NULL
    cdef uint32_t own = search.step.code if is_pattern else as_capital(search.step.code)
    cdef Twins twins = search.twins
    if own == ord("0") and search.format.shape and search.format.shape[parent.length] == ord("c"):
        own, twins = ord("O"), twins_of(ord("O"))  # a document's number often starts with a letter
    cdef bint stands = allows(search, parent, own)
    cdef double share, shared = 0
    cdef Twin twin
    for twin in twins.items[: 0 if stands and is_pattern else twins.count]:
        if allows(search, parent, twin.meant):
            shared += twin.lean if stands else twin.share
    for twin in twins.items[: twins.count if shared else 0]:
        share = twin.lean if stands else twin.share / max(shared, 1.0)
        if share and allows(search, parent, twin.meant):
            append(search, parent[0], twin.meant, share)
    if stands:
        append(search, parent[0], own, 1 - shared)


cdef inline bint allows(
    const Search *search, const Hypothesis *parent, uint32_t code
) noexcept nogil:
    if not search.format.automaton:
        return parent.expected & symbol_of(code) != 0
    return next_state(
        search.format.automaton, parent.state, class_of(search.alphabet, code)
    ) != NO_STATE


cdef inline void append(Search *search, Hypothesis new, uint32_t code, double share) noexcept nogil:
    cdef const Automaton *automaton = search.format.automaton
    cdef const Step *step = search.step
    cdef bint complete
    new.probability *= share
    new.span.right = step.right
    if new.probability < RAREST_TEXT or not write(search, &new, code):
        return
    if automaton:
        complete = automaton.accepting[new.state] and code != SPACE_CODE
    else:
        complete = new.expected & END and fillers_ending(&new) < LONG_RUN
    if complete:
        collect(search, &new, (
            search.chain.cuts[step.end].closes if is_of_run(code, search.format.shape != NULL)
            else 1
        ))
    elif search.format.shape and fillers_ending(&new) == LONG_RUN:
        fill_line(search, new)
    if automaton or new.expected & ~END:
        offer(search, &new)


cdef inline bint write(const Search *search, Hypothesis *new, uint32_t code) noexcept nogil:
    """False if it has become too long."""
    new.length += write_utf8(code, new.text + new.length)
    if new.length > LONGEST_VALUE:
        return False
    new.text[new.length] = 0
    if search.format.automaton:
        new.state = next_state(search.format.automaton, new.state, class_of(search.alphabet, code))
    else:
        new.expected = search.format.kind.expects(
            Prefix(&new.text[0], new.length, search.format.shape)
        )
    return True


cdef inline int32_t fillers_ending(const Hypothesis *hypothesis) noexcept nogil:
    cdef int32_t count = 0
    while count < hypothesis.length and hypothesis.text[hypothesis.length - 1 - count] == ord("<"):
        count += 1
    return count


cdef inline void fill_line(Search *search, Hypothesis new) noexcept nogil:
    """If only fillers follow, their number does not matter."""
    while new.expected & FILLER:
        write(search, &new, ord("<"))
    if new.expected & END:
        collect(search, &new, search.chain.cuts[search.step.end].fades)


cdef inline void recount_fillers(Search *search, Hypothesis parent) noexcept nogil:
    """Let a long run have a few more or fewer than were seen. The line's length then decides."""
    cdef int32_t spare = fillers_ending(&parent) - LONG_RUN
    cdef Hypothesis other = parent
    if spare < 0 or search.step.code == SPACE_CODE:
        return
    if search.step.code == ord("<"):
        if not parent.expected & FILLER:
            other.probability *= MISCOUNT
            offer(search, &other)
        return
    for _ in range(MOST_MISCOUNTED):
        if other.expected & FILLER:
            other.probability *= MISCOUNT
            write(search, &other, ord("<"))
            spell(search, &other)
    for _ in range(min(spare, <int32_t>MOST_MISCOUNTED)):
        parent.probability, parent.length = parent.probability * MISCOUNT, parent.length - 2
        write(search, &parent, ord("<"))
        spell(search, &parent)


cdef inline void offer(Search *search, const Hypothesis *new) noexcept nogil:
    """To the beam at the step's end. Equal ones merge, and keep the likelier one's span."""
    cdef Hypothesis *beam = search.beams + search.step.end * BEAM_WIDTH
    cdef int32_t *count = search.counts + search.step.end
    cdef int32_t at, worst = 0
    for at in range(count[0]):
        if (
            beam[at].length == new.length and beam[at].gaps == new.gaps
            and not strcmp(beam[at].text, new.text)
        ):
            if new.probability > beam[at].probability:
                beam[at].span = new.span
            beam[at].probability += new.probability
            return
        if beam[at].probability < beam[worst].probability:
            worst = at
    if count[0] < BEAM_WIDTH:
        beam[count[0]] = new[0]
        count[0] += 1
    elif new.probability > beam[worst].probability:
        beam[worst] = new[0]


cdef inline void collect(Search *search, const Hypothesis *whole, double ending) noexcept nogil:
    """`ending` is the probability that the print ends with it."""
    cdef const Kind *kind = search.format.kind
    cdef double probability = whole.probability * ending
    cdef Candidate *known
    cdef Candidate new
    cdef int32_t at
    if probability < RAREST_TEXT or (kind.is_grouped and not kind.is_grouped(
        Prefix(&whole.text[0], whole.length, NULL), Printing(whole.gaps, search.format.under_bars)
    )):
        return
    for at in range(search.found.count):
        known = search.found.items + at
        if not strcmp(known.text, whole.text) and in_one_place(known.span, whole.span):
            if probability > known.probability:
                known.span, known.gaps = whole.span, whole.gaps
            known.probability += probability
            return
    if search.found.count < MOST_CANDIDATES or probability > 0.01:
        memset(&new, 0, sizeof(Candidate))
        memcpy(new.text, whole.text, whole.length)
        new.probability, new.span, new.gaps = probability, whole.span, whole.gaps
        add_candidate(search.arena, &search.found, &new)
