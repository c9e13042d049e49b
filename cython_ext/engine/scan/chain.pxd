"""A lattice as a Markov chain over its cuts, so that each text in it has a probability."""

from libc.math cimport exp, log, pow
from libc.stdint cimport int32_t, uint32_t

from engine.lattice.lattice cimport Lattice, Segment
from engine.lattice.paths cimport Paths, context_score, summed_paths
from engine.model.alphabet cimport Alphabet
from engine.support.arena cimport Arena, with_room, zeros
from engine.text.text cimport SPACE_CODE
from engine.text.unicode cimport IS_ALPHANUMERIC, has


cdef extern from *:
    const double RAREST_STEP "1e-4"  # probability
    const double SHARPNESS "2.0"  # a power: the networks leave some doubt even in clear print
    const double UNTRACED "0.1"  # odds of a character where the detector saw none
    const double FILLER_ODDS "2.5"  # a zone has far more of them than the networks expect
    const double MISREAD_FILLER "0.02"  # odds that a letter or digit among last fillers is one


cdef struct Step:  # one class of one segment
    int32_t start, end  # cuts
    uint32_t code  # 0 for noise
    double probability  # for a path that has reached its start
    double left, right  # of its ink, in shares of the strip's width


cdef struct Steps:
    Step *items
    int32_t count


cdef struct Cut:  # probabilities
    double reached
    double opens  # that it is reached, and no letter or digit comes just before
    double closes  # once it is reached, that none comes just after
    double fades  # and that none comes at all


cdef struct Chain:
    Steps steps  # sorted by their ends
    Cut *cuts
    int32_t cut_count


cdef inline Chain chain_of(Arena *arena, Steps steps, bint has_fillers) noexcept nogil:
    """If it `has_fillers`, those are parts of a run as letters and digits are."""
    cdef int32_t count = last_cut(steps) + 1
    cdef Chain chain = Chain(steps, <Cut *>zeros(arena, count, sizeof(Cut)), count)
    cdef Cut *cuts = chain.cuts
    cdef int32_t at
    cdef Step step
    cuts[0].reached = cuts[0].opens = 1
    cuts[chain.cut_count - 1].closes = cuts[chain.cut_count - 1].fades = 1
    for step in chain.steps.items[: chain.steps.count]:
        cuts[step.end].reached += step.probability * cuts[step.start].reached
        if not step.code:
            cuts[step.end].opens += step.probability * cuts[step.start].opens
        elif not is_of_run(step.code, has_fillers):
            cuts[step.end].opens += step.probability * cuts[step.start].reached
    for at in range(chain.steps.count - 1, -1, -1):
        step = chain.steps.items[at]
        if not is_of_run(step.code, has_fillers):
            cuts[step.start].closes += step.probability * (
                1 if step.code else cuts[step.end].closes
            )
        cuts[step.start].fades += step.probability * cuts[step.end].fades * (
            MISREAD_FILLER if has(step.code, IS_ALPHANUMERIC) else 1
        )
    return chain


cdef inline int32_t last_cut(Steps steps) noexcept nogil:
    return steps.items[steps.count - 1].end if steps.count else 0


cdef inline bint is_of_run(uint32_t code, bint has_fillers) noexcept nogil:
    return has(code, IS_ALPHANUMERIC) or (has_fillers and code == ord("<"))


cdef inline Steps steps_of(
    Arena *arena, const Alphabet *alphabet, const Lattice *lattice
) noexcept nogil:
    cdef Paths paths = summed_paths(arena, lattice, False)
    cdef Steps steps = Steps(NULL, 0)
    cdef const Segment *segment
    cdef double least, onward, width = lattice.strip.width
    cdef int32_t at, label
    for at in range(lattice.count):
        segment = lattice.segments + at
        least = log(RAREST_STEP) - context_score(&paths, segment)
        onward = segment.score + paths.after[segment.end] - paths.after[segment.start]
        for label in range(lattice.classes if segment.peak > least else 0):
            if segment.log_probs[label] > least:
                add_step(arena, &steps, Step(
                    segment.start, segment.end, alphabet.codes[label],
                    exp(segment.log_probs[label] + onward), lattice.cuts[segment.start] / width,
                    segment.ink_end / width,
                ))
    return steps


cdef inline Steps sharpened(
    Arena *arena, Steps steps,
    double lead,  # the share of the strip, at each end, that lies beyond the traced row
) noexcept nogil:
    cdef double *onward = <double *>zeros(arena, last_cut(steps) + 1, sizeof(double))
    cdef Step *step
    cdef int32_t at
    onward[last_cut(steps)] = 1
    for at in range(steps.count - 1, -1, -1):
        step = steps.items + at
        if step.code > SPACE_CODE and (step.right < lead or step.left > 1 - lead):
            step.probability *= UNTRACED
        if step.code == ord("<"):
            step.probability *= FILLER_ODDS
        step.probability = pow(step.probability, SHARPNESS) * onward[step.end]
        onward[step.start] += step.probability
    for at in range(steps.count):
        steps.items[at].probability /= max(onward[steps.items[at].start], 1e-300)
    return steps


cdef inline Steps followed_by_row(Arena *arena, Steps upper, Steps lower) noexcept nogil:
    """With a space between. The second's places then run from 1 to 2."""
    cdef int32_t offset = last_cut(upper) + 1
    cdef Step step
    add_step(arena, &upper, Step(offset - 1, offset, SPACE_CODE, 1, 1, 1))
    for step in lower.items[: lower.count]:
        add_step(arena, &upper, Step(
            step.start + offset, step.end + offset, step.code, step.probability, step.left + 1,
            step.right + 1,
        ))
    return upper


cdef inline void add_step(Arena *arena, Steps *steps, Step step) noexcept nogil:
    steps.items = <Step *>with_room(arena, steps.items, steps.count, sizeof(Step))
    steps.items[steps.count] = step
    steps.count += 1


cdef inline Steps likeliest_path(Arena *arena, const Chain *chain) noexcept nogil:
    """Its steps that spell something."""
    cdef double *best = <double *>zeros(arena, chain.cut_count, sizeof(double))
    cdef const Step **onward = <const Step **>zeros(arena, chain.cut_count, sizeof(void *))
    cdef Steps path = Steps(NULL, 0)
    cdef const Step *step
    cdef int32_t at
    best[chain.cut_count - 1] = 1
    for at in range(chain.steps.count - 1, -1, -1):
        step = chain.steps.items + at
        if step.probability * best[step.end] > best[step.start]:
            best[step.start], onward[step.start] = step.probability * best[step.end], step
    step = onward[0]
    while step:
        if step.code:
            add_step(arena, &path, step[0])
        step = onward[step.end]
    return path
