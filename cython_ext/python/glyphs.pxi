# Where a glyph lies in its strip, for the papers' decoders.

from engine.lattice.edges cimport edges_between


def glyph_boxes(lattice, list segments not None):
    cdef Call call = Call()
    cdef Lattice own = lattice_from(call.arena, lattice, lattice.log_probs.shape[1])
    cdef Box box
    boxes = []
    for segment in segments:
        box = glyph_box(&own, range(own.count)[segment])
        boxes.append((box.left, box.right, box.top, box.bottom))
    return np.array(boxes, np.int32).reshape(-1, 4)


cdef inline Box glyph_box(const Lattice *lattice, int32_t segment) noexcept nogil:
    cdef int32_t width = lattice.strip.width
    cdef int32_t left = <int32_t>clamp(left_of(lattice, segment) + 0.5, 0, width - 1)
    cdef int32_t right = <int32_t>clamp(lattice.segments[segment].ink_end + 0.5, left + 1, width)
    return edges_between(&lattice.strip, left, right)
