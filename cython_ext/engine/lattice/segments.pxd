"""From the segmenter's tags to candidate segments, and their features for the character network."""

from libc.math cimport expf, fabsf
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset

from engine.lattice.lattice cimport Lattice, Segment, log_one_plus
from engine.lattice.paths cimport Paths, best_paths
from engine.rectify.sample cimport COLUMN_WIDTH, STRIP_MARGIN
from engine.support.arena cimport Arena, allocate


cdef enum:
    MOST_CUTS_SPANNED = 8  # by one character
    POOLED_COLUMNS = 10  # a longer segment is described by its first columns


cdef struct Tag:  # logits
    float start  # a character starts in this column
    float gap


cdef struct Cutting:
    float least_logit  # of a start that is tried
    float margin  # nats behind the best way to cut
    float shared_start


cdef inline Lattice propose_segments(
    Arena *arena, const Tag *tags, int32_t columns, Cutting cutting
) noexcept nogil:
    """A lattice with no classes yet. A segment from the first cut is the blank before the text."""
    cdef const float *silence = silence_before(arena, tags, columns, cutting.shared_start)
    cdef Lattice lattice
    cdef int32_t column, end
    memset(&lattice, 0, sizeof(Lattice))
    lattice.cuts, lattice.columns = <float *>allocate(arena, columns + 2, sizeof(float)), columns
    for column in range(-1, columns + 1):
        if not 0 <= column < columns or tags[column].start > cutting.least_logit:
            lattice.cuts[lattice.cut_count] = x_of(max(column, 0))
            lattice.cut_count += 1
    lattice.segments = <Segment *>allocate(
        arena, lattice.cut_count, (MOST_CUTS_SPANNED + 1) * sizeof(Segment)
    )
    for end in range(1, lattice.cut_count):
        add_segments(&lattice, tags, silence, end, cutting)
    prune(arena, &lattice, cutting.margin)
    return lattice


cdef inline float x_of(int32_t column) noexcept nogil:
    """A quarter of the way into it."""
    return column * COLUMN_WIDTH + COLUMN_WIDTH // 4 - STRIP_MARGIN


cdef inline int32_t column_of(float x) noexcept nogil:
    return <int32_t>(x + STRIP_MARGIN) // COLUMN_WIDTH


cdef inline void pool_features(
    const Lattice *lattice, const Segment *segment, const float *features, int32_t depth,
    float *pooled,  # out (3 * depth + POOLED_COLUMNS,): its first, last and mean, and its width
) noexcept nogil:
    cdef int32_t at, first = column_of(lattice.cuts[segment.start])
    cdef int32_t width = min(column_of(lattice.cuts[segment.end]) - first, POOLED_COLUMNS)
    cdef float *mean = pooled + 2 * depth
    cdef float share = <float>1 / width
    features += <size_t>first * depth
    memcpy(pooled, features, depth * sizeof(float))
    memcpy(pooled + depth, features + (width - 1) * depth, depth * sizeof(float))
    memcpy(mean, features, depth * sizeof(float))
    for _ in range(1, width):
        features += depth
        for at in range(depth):
            mean[at] += features[at]
    for at in range(depth):
        mean[at] *= share
    memset(pooled + 3 * depth, 0, POOLED_COLUMNS * sizeof(float))
    pooled[3 * depth + width - 1] = 1


cdef inline float *silence_before(
    Arena *arena, const Tag *tags, int32_t columns, float shared_start
) noexcept nogil:
    """For each column, the log odds that nothing starts before it."""
    cdef float *silence = <float *>allocate(arena, columns + 1, sizeof(float))
    cdef int32_t column
    silence[0] = 0
    for column in range(columns):
        silence[column + 1] = silence[column] + log_no_start(tags[column].start)
        if column:
            silence[column + 1] += log_neither(tags + column - 1, shared_start)
    return silence


cdef inline void add_segments(
    Lattice *lattice, const Tag *tags, const float *silence, int32_t end, Cutting cutting
) noexcept nogil:
    """Those that end at one cut."""
    cdef int32_t start, first, ink, last = column_of(lattice.cuts[end])
    cdef float skipped
    if end == 1 or end == lattice.cut_count - 1 or silence[last] > -cutting.margin:
        lattice.segments[lattice.count] = Segment(0, end, silence[last], x_of(last), NULL, 0)
        lattice.count += 1
    for start in range(end - 1, max(end - MOST_CUTS_SPANNED, 1) - 1, -1):
        first = column_of(lattice.cuts[start])
        skipped = silence[last] - silence[first + 1]
        if last > first + 1:  # the pair of the start and its neighbour has a start
            skipped -= log_neither(tags + first, cutting.shared_start)
        if start < end - 1 and skipped < -cutting.margin:
            break
        ink = first + 1
        while ink < last and tags[ink].gap < 0:
            ink += 1
        lattice.segments[lattice.count] = Segment(
            start, end, skipped + log_no_start(-tags[first].start), x_of(ink), NULL, 0
        )
        lattice.count += 1


cdef inline void prune(Arena *arena, Lattice *lattice, float margin) noexcept nogil:
    """Keep those on some path within `margin` of the best, and the one that spells nothing."""
    cdef Paths paths = best_paths(arena, lattice)
    cdef int32_t at, kept = 0
    cdef Segment own
    for at in range(lattice.count):
        own = lattice.segments[at]
        if own.end - own.start == lattice.cut_count - 1 or (
            paths.before[own.start] + own.score + paths.after[own.end] > paths.after[0] - margin
        ):
            lattice.segments[kept], kept = own, kept + 1
    lattice.count = kept


cdef inline float log_no_start(float logit) noexcept nogil:
    return -max(logit, <float>0) - log_one_plus(expf(-fabsf(logit)))


cdef inline float log_neither(const Tag *pair, float most) noexcept nogil:
    """What it costs, beyond their own odds, that neither of two neighbouring columns starts.

    A start that the network shares between them is one start, so their probabilities add up.
    """
    cdef float odds = expf(min(pair[0].start + pair[1].start, <float>0))
    return log_one_plus(-min(odds, 1 - expf(-most)))
