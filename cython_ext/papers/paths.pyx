"""The heaviest paths through a directed acyclic graph, one for each distinct text."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint64_t

from engine.support.checksums cimport scramble

import numpy as np


cdef struct Path:
    uint64_t key  # hash of its labels
    float weight
    int32_t parent


cdef void relax(
    const int32_t *arcs, const float *weights, int32_t count, const int32_t *labels, Path *paths,
    int32_t most,
) noexcept nogil:
    cdef int32_t arc, parent, index, worst, target
    cdef Path new
    cdef Path *kept
    for arc in range(count):
        target = arcs[2 * arc + 1]
        kept = paths + target * most
        for parent in range(arcs[2 * arc] * most, (arcs[2 * arc] + 1) * most):
            new.key = scramble(paths[parent].key + labels[target] + 1)
            new.weight, new.parent, worst = paths[parent].weight + weights[arc], parent, 0
            if not new.weight > -INFINITY:
                continue
            for index in range(most):
                if kept[index].key == new.key:
                    worst = index
                    break
                if kept[index].weight < kept[worst].weight:
                    worst = index
            if new.weight > kept[worst].weight:
                kept[worst] = new


def heaviest(
    const int32_t[:, ::1] arcs not None,
    const float[::1] weights not None,
    const int32_t[::1] labels not None,
    int most,
):
    """Return up to `most` (weight, nodes) from the first node to the last, the heaviest first.

    Arcs (source, target) run to higher nodes, and are sorted by source.
    """
    cdef Py_ssize_t index, at, nodes = labels.shape[0], source = 0
    if arcs.shape[1] != 2 or weights.shape[0] != arcs.shape[0] or arcs.shape[0] >= 2**30:
        raise ValueError("each arc needs two nodes and a weight")
    if nodes < 2 or most < 1 or nodes * most >= 2**28:
        raise ValueError("the number of nodes or of paths is out of range")
    for index in range(arcs.shape[0]):
        if not source <= arcs[index, 0] < arcs[index, 1] < nodes:
            raise ValueError("arcs must run forward, sorted by their sources")
        source = arcs[index, 0]
    if not arcs.shape[0]:
        return []
    cdef long long[::1] storage = np.empty(nodes * most * sizeof(Path) // 8, np.longlong)
    cdef Path *paths = <Path *>&storage[0]
    for index in range(nodes * most):
        paths[index] = Path(0, -INFINITY if index else 0, -1)
    with nogil:
        relax(&arcs[0, 0], &weights[0], arcs.shape[0], &labels[0], paths, most)
    found = []
    for index in range((nodes - 1) * most, nodes * most):
        at, route = index, []
        while at >= 0:
            route.append(at // most)
            at = paths[at].parent
        if paths[index].weight > -INFINITY:
            found.append((paths[index].weight, route[::-1]))
    return sorted(found, reverse=True)
