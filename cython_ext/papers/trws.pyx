"""Sequential tree-reweighted message passing (Kolmogorov's TRW-S) on a pairwise energy."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t

import numpy as np


cdef struct Field:
    const int32_t *sizes  # (nodes,) labels of each
    const int32_t *unary_at  # (nodes,) offsets into unaries
    const float *unaries
    const int32_t *edges  # (edges, 2), the lower node first
    const int32_t *cost_at  # (edges,) offsets into costs
    const float *costs  # each edge's (lower's labels, higher's labels)
    const int32_t *link_at  # (nodes + 1,) offsets into links
    const int32_t *links  # each node's edges, as 2 * edge + its own side
    const int32_t *message_at  # (2 * edges,) offsets of the message into each side
    float *messages
    float *belief  # scratch, for the node with the most labels
    int32_t nodes


cdef inline float pair_cost(
    const Field *field, int32_t link, int32_t own, int32_t other
) noexcept nogil:
    cdef int32_t columns = field.sizes[field.edges[link | 1]]
    cdef const float *costs = field.costs + field.cost_at[link >> 1]
    return costs[other * columns + own] if link & 1 else costs[own * columns + other]


cdef void send(const Field *field, int32_t node, int32_t side) noexcept nogil:
    """Update the messages from `node` along the edges on which it has this side."""
    cdef int32_t at, link, own, other, others, size = field.sizes[node], higher = 0
    cdef float best, least, share
    cdef float *incoming
    cdef float *outgoing
    for own in range(size):
        field.belief[own] = field.unaries[field.unary_at[node] + own]
    for at in range(field.link_at[node], field.link_at[node + 1]):
        link = field.links[at]
        higher += link & 1
        for own in range(size):
            field.belief[own] += field.messages[field.message_at[link] + own]
    share = <float>1 / max(higher, field.link_at[node + 1] - field.link_at[node] - higher, 1)
    for at in range(field.link_at[node], field.link_at[node + 1]):
        link = field.links[at]
        if (link & 1) != side:
            continue
        incoming = field.messages + field.message_at[link]
        outgoing = field.messages + field.message_at[link ^ 1]
        others, least = field.sizes[field.edges[link ^ 1]], INFINITY
        for other in range(others):
            best = INFINITY
            for own in range(size):
                best = min(
                    best,
                    share * field.belief[own] - incoming[own] + pair_cost(field, link, own, other),
                )
            outgoing[other] = best
            least = min(least, best)
        for other in range(others):
            outgoing[other] -= least


cdef float choose(const Field *field, int32_t *labels) noexcept nogil:
    """Label the nodes in order, each given those before it. Returns the energy."""
    cdef int32_t node, own, at, link
    cdef float known, hoped, best, best_known, energy = 0
    for node in range(field.nodes):
        best, best_known, labels[node] = INFINITY, INFINITY, 0
        for own in range(field.sizes[node]):
            known, hoped = field.unaries[field.unary_at[node] + own], 0
            for at in range(field.link_at[node], field.link_at[node + 1]):
                link = field.links[at]
                if link & 1:
                    known += pair_cost(field, link, own, labels[field.edges[link ^ 1]])
                else:
                    hoped += field.messages[field.message_at[link] + own]
            if known + hoped < best:
                best, best_known, labels[node] = known + hoped, known, own
        energy += best_known
    return energy


def minimize(unaries, pairs, int rounds):
    """Return each node's label, and the energy: the lowest that any round reached.

    `unaries` has each node's costs, and `pairs` has (node, higher node, matrix of costs).
    """
    sizes = np.array([len(unary) for unary in unaries], np.int32)
    if not len(sizes) or sizes.min() < 1 or rounds < 1:
        raise ValueError("there must be a node and a round, and each node needs a label")
    for low, high, matrix in pairs:
        if not 0 <= low < high < len(sizes) or matrix.shape != (sizes[low], sizes[high]):
            raise ValueError("a pair needs its lower node first, and a cost for each two labels")
    ends = np.array([pair[:2] for pair in pairs], np.int32).reshape(-1)
    # One spare entry each, so that an energy with no pairs has addresses too.
    cdef const int32_t[::1] size_view = sizes, unary_at = _offsets(sizes)
    cdef const int32_t[::1] edges = np.append(ends, np.int32(0))
    cdef const int32_t[::1] cost_at = _offsets([pair[2].size for pair in pairs])
    cdef const int32_t[::1] link_at = _offsets(np.bincount(ends, minlength=len(sizes)))
    cdef const int32_t[::1] links = np.append(np.argsort(ends, kind="stable"), 0).astype(np.int32)
    cdef const int32_t[::1] message_at = _offsets(sizes[ends])
    cdef const float[::1] unary_view = np.concatenate(unaries).astype(np.float32)
    cdef const float[::1] costs = (
        np.concatenate([m.ravel() for _, _, m in pairs] + [[0]]).astype("f4")
    )
    cdef float[::1] messages = np.zeros(message_at[len(ends)] + 1, np.float32)
    cdef float[::1] belief = np.empty(sizes.max(), np.float32)
    best = np.zeros(len(sizes), np.int32)
    cdef int32_t[::1] best_view = best, labels = np.zeros(len(sizes), np.int32)
    cdef Field field = Field(
        &size_view[0], &unary_at[0], &unary_view[0], &edges[0], &cost_at[0], &costs[0],
        &link_at[0], &links[0], &message_at[0], &messages[0], &belief[0], len(sizes),
    )
    cdef int32_t node
    cdef float energy, lowest = INFINITY
    with nogil:
        for _ in range(rounds):
            for node in range(field.nodes):
                send(&field, node, 0)
            for node in range(field.nodes - 1, -1, -1):
                send(&field, node, 1)
            energy = choose(&field, &labels[0])
            if energy < lowest:
                lowest = energy
                for node in range(field.nodes):
                    best_view[node] = labels[node]
    return best, lowest


def _offsets(counts):
    offsets = np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])
    if offsets[len(offsets) - 1] >= 2**31:
        raise ValueError("the energy is too large")
    return offsets.astype(np.int32)
