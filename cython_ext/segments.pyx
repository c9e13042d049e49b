"""Python's way into the proposing and pooling of segments."""

from libc.stdint cimport int32_t

from proposing cimport (
    POOLED_COLUMNS, REACH, pool_spans, propose_cuts, propose_spans, prune_spans, silence_blanks
)
from scratch cimport scratch

import numpy as np


def propose(
    const float[:, ::1] tags not None, float least_logit, float margin, float shared_start=0
):
    """Return cuts (as columns), spans, span scores and the column where each span's ink ends."""
    cdef int32_t cut_count, count, columns = tags.shape[0]
    if not 0 < tags.shape[0] < 2**20 or tags.shape[1] != 2:
        raise ValueError("tags must have the shape (columns, 2)")
    cut_array = np.empty(columns + 2, np.int32)
    cdef int32_t[::1] cuts = cut_array
    storage = scratch((2 * columns + 4) * sizeof(float))
    cdef float *silence = <float *><char *>storage
    cut_count = propose_cuts(&tags[0, 0], columns, least_logit, shared_start, &cuts[0], &silence[0])
    span_array = np.empty((cut_count * (REACH + 1), 2), np.int32)
    score_array = np.empty(len(span_array), np.float32)
    end_array = np.empty(len(span_array), np.int32)
    cdef int32_t[:, ::1] spans = span_array
    cdef float[::1] scores = score_array
    cdef int32_t[::1] ends = end_array
    count = propose_spans(
        &tags[0, 0], &cuts[0], cut_count, &silence[0], shared_start, margin,
        &spans[0, 0], &scores[0], &ends[0]
    )
    count = prune_spans(&spans[0, 0], &scores[0], &ends[0], count, cut_count, margin, &silence[0])
    return cut_array[:cut_count], span_array[:count], score_array[:count], end_array[:count]


def places(const int32_t[::1] columns not None, float width, float offset):
    """Each column's x in its strip."""
    array = np.empty(columns.shape[0], np.float32)
    cdef float[::1] out = array
    cdef Py_ssize_t index
    for index in range(columns.shape[0]):
        out[index] = columns[index] * width + offset
    return array


def pool(
    const float[:, ::1] features not None,
    const int32_t[::1] cuts not None,
    const int32_t[:, ::1] spans not None,
):
    """Describe each span between cuts, which are columns, as the character network takes it."""
    cdef Py_ssize_t index, size = features.shape[1]
    if spans.shape[1] != 2 or not 0 < size < 2**16 or not 0 < spans.shape[0] < 2**24:
        raise ValueError("expected features (columns, size) and spans (segments, 2)")
    for index in range(spans.shape[0]):
        if not 0 <= spans[index, 0] < spans[index, 1] < cuts.shape[0] or (
            spans[index, 0]
            and not 0 <= cuts[spans[index, 0]] < cuts[spans[index, 1]] <= features.shape[0]
        ):
            raise ValueError("a segment is empty, or lies outside the strip")
    array = np.empty((spans.shape[0], 3 * size + POOLED_COLUMNS), np.float32)
    cdef float[:, ::1] pooled = array
    with nogil:
        pool_spans(&features[0, 0], size, &cuts[0], &spans[0, 0], spans.shape[0], &pooled[0, 0])
    return array


def silence(const int32_t[:, ::1] spans not None, float[:, ::1] log_probs not None):
    """Overwrite the scores of the blanks before the text."""
    if spans.shape[1] != 2 or not 0 < spans.shape[0] == log_probs.shape[0] < 2**24:
        raise ValueError("expected a row of scores for each span")
    silence_blanks(&spans[0, 0], spans.shape[0], log_probs.shape[1], &log_probs[0, 0])
