"""From the segmenter's tags to candidate segments, and their features for the character network."""

from libc.math cimport INFINITY, expf, fabsf, log1pf
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset


cdef enum:
    REACH = 8  # a character spans at most this many gaps between cuts
    POOLED_COLUMNS = 10


cdef inline float log_no_start(float logit) noexcept nogil:
    return -max(logit, <float>0) - log1pf(expf(-fabsf(logit)))


cdef inline float log_neither(float first, float second, float most) noexcept nogil:
    """What it costs, beyond their own odds, that neither of two neighbouring columns starts.

    A start that the network shares between them is one start, so their chances add up.
    """
    cdef float odds = expf(min(first + second, <float>0))
    return log1pf(-min(odds, 1 - expf(-most)))


cdef inline int32_t propose_cuts(
    const float *tags,  # (columns, 2) logits: start, gap
    int32_t columns,
    float least_logit,
    float shared_start,
    int32_t *cuts,  # out (columns + 2,); the first is the strip's start, the last its end
    float *silence,  # out (columns + 1,) log odds that nothing starts before each column
) noexcept nogil:
    cdef int32_t column, count = 1
    cuts[0] = 0
    silence[0] = 0
    for column in range(columns):
        silence[column + 1] = silence[column] + log_no_start(tags[2 * column])
        if column:
            silence[column + 1] += log_neither(tags[2 * column - 2], tags[2 * column], shared_start)
        if tags[2 * column] > least_logit:
            cuts[count] = column
            count += 1
    cuts[count] = columns
    return count + 1


cdef inline int32_t propose_spans(
    const float *tags,
    const int32_t *cuts,
    int32_t cut_count,
    const float *silence,
    float shared_start,
    float margin,  # nats that passing over other cuts may cost
    int32_t *spans,  # out (cut_count * (REACH + 1), 2)
    float *scores,  # out
    int32_t *ink_ends,  # out: the column after the glyph's last
) noexcept nogil:
    cdef int32_t start, end, column, count = 0
    cdef float skipped
    for end in range(1, cut_count):
        if end == 1 or end == cut_count - 1 or silence[cuts[end]] > -margin:
            spans[2 * count], spans[2 * count + 1] = 0, end  # the blank before the text
            scores[count] = silence[cuts[end]]
            ink_ends[count] = cuts[end]
            count += 1
        for start in range(end - 1, max(end - REACH, 1) - 1, -1):
            skipped = silence[cuts[end]] - silence[cuts[start] + 1]
            if cuts[end] > cuts[start] + 1:  # the pair of the start and its neighbour has a start
                skipped -= log_neither(
                    tags[2 * cuts[start]], tags[2 * cuts[start] + 2], shared_start
                )
            if start < end - 1 and skipped < -margin:
                break
            spans[2 * count], spans[2 * count + 1] = start, end
            scores[count] = skipped + log_no_start(-tags[2 * cuts[start]])
            column = cuts[start] + 1
            while column < cuts[end] and tags[2 * column + 1] < 0:
                column += 1
            ink_ends[count] = column
            count += 1
    return count


cdef inline int32_t prune_spans(
    int32_t *spans,
    float *scores,
    int32_t *ink_ends,
    int32_t count,
    int32_t cut_count,
    float margin,
    float *before,  # scratch (2 * cut_count,)
) noexcept nogil:
    """Keep the spans on some path within `margin` of the best, and the one that spells nothing."""
    cdef float *after = before + cut_count
    cdef int32_t index, start, end, kept = 0
    for index in range(cut_count):
        before[index] = after[index] = -INFINITY
    before[0] = after[cut_count - 1] = 0
    for index in range(count):
        start, end = spans[2 * index], spans[2 * index + 1]
        before[end] = max(before[end], before[start] + scores[index])
    for index in range(count - 1, -1, -1):
        start, end = spans[2 * index], spans[2 * index + 1]
        after[start] = max(after[start], after[end] + scores[index])
    for index in range(count):
        start, end = spans[2 * index], spans[2 * index + 1]
        if (
            before[start] + scores[index] + after[end] > after[0] - margin
            or end - start == cut_count - 1
        ):
            spans[2 * kept], spans[2 * kept + 1] = start, end
            scores[kept], ink_ends[kept] = scores[index], ink_ends[index]
            kept += 1
    return kept


cdef inline void pool_segment(
    const float *features,  # (width, size), from the segment's first column
    int32_t width,
    int32_t size,
    float *pooled,  # out (3 * size + POOLED_COLUMNS,) first, last, mean, one-hot width
) noexcept nogil:
    cdef int32_t column, index
    cdef float *mean = pooled + 2 * size
    cdef float share = <float>1 / width
    memcpy(pooled, features, size * sizeof(float))
    memcpy(pooled + size, features + (width - 1) * size, size * sizeof(float))
    memset(mean, 0, (size + POOLED_COLUMNS) * sizeof(float))
    for column in range(width):
        for index in range(size):
            mean[index] += features[column * size + index]
    for index in range(size):
        mean[index] *= share
    pooled[3 * size + width - 1] = 1


cdef inline void pool_spans(
    const float *features,  # (columns, size)
    int32_t size,
    const int32_t *cuts,
    const int32_t *spans,
    int32_t count,
    float *pooled,  # out (count, 3 * size + POOLED_COLUMNS); zeros for a blank
) noexcept nogil:
    cdef int32_t index, start, length = 3 * size + POOLED_COLUMNS
    for index in range(count):
        start = cuts[spans[2 * index]]
        if spans[2 * index]:
            pool_segment(
                features + <Py_ssize_t>start * size,
                min(cuts[spans[2 * index + 1]] - start, <int32_t>POOLED_COLUMNS),
                size,
                pooled + <Py_ssize_t>index * length,
            )
        else:
            memset(pooled + <Py_ssize_t>index * length, 0, length * sizeof(float))


cdef inline void silence_blanks(
    const int32_t *spans, int32_t count, int32_t classes, float *log_probs
) noexcept nogil:
    """A span from the first cut is the blank before the text, and can only be noise."""
    cdef Py_ssize_t index, label
    for index in range(count):
        if not spans[2 * index]:
            for label in range(classes):
                log_probs[index * classes + label] = -INFINITY if label else 0
