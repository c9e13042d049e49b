"""How each segment of a lattice fares when the rest of the line is taken into account."""

from libc.math cimport expf, logf
from libc.stdint cimport int32_t

from lattice cimport Lattice, checked_lattice, log_add, look_ahead

import numpy as np


cdef void sum_paths(
    const Lattice *lattice, float *before, float *after, float *masses
) noexcept nogil:
    """As `look_ahead`, whose peaks `masses` holds on entry, but with sums in place of maxima."""
    cdef int32_t index, label, start, end
    cdef float total, peak
    for index in range(lattice.cuts):
        before[index] = after[index] = -1e30
    before[0] = after[lattice.cuts - 1] = 0
    for index in range(lattice.segments):
        total, peak = 0, max(masses[index] - lattice.span_scores[index], <float>-1e30)
        for label in range(lattice.classes):
            total += expf(lattice.log_probs[<Py_ssize_t>index * lattice.classes + label] - peak)
        masses[index] = lattice.span_scores[index] + peak + logf(total + <float>1e-30)
        start, end = lattice.spans[2 * index], lattice.spans[2 * index + 1]
        before[end] = log_add(before[end], before[start] + masses[index])
    for index in range(lattice.segments - 1, -1, -1):
        start, end = lattice.spans[2 * index], lattice.spans[2 * index + 1]
        after[start] = log_add(after[start], after[end] + masses[index])


def context_scores(
    const int32_t[:, ::1] spans not None,
    const float[::1] span_scores not None,
    const float[:, ::1] log_probs not None,
    bint summed,
):
    """For each segment, what to add to a class's log probability to get its standing.

    That is the log of its posterior if `summed`, else how far its best path lies behind the best.
    """
    cdef Lattice lattice = checked_lattice(spans, span_scores, log_probs, log_probs.shape[1])
    if not lattice.classes:
        raise ValueError("a lattice needs classes")
    array = np.empty(lattice.segments, np.float32)
    cdef float[::1] scores = array
    cdef float[:, ::1] sides = np.empty((2, lattice.cuts), np.float32)
    cdef Py_ssize_t index
    with nogil:
        look_ahead(&lattice, &sides[0, 0], &sides[1, 0], &scores[0])
        if summed:
            sum_paths(&lattice, &sides[0, 0], &sides[1, 0], &scores[0])
        for index in range(lattice.segments):
            scores[index] = (
                sides[0, spans[index, 0]] + span_scores[index] + sides[1, spans[index, 1]]
                - sides[1, 0]
            )
    return array
