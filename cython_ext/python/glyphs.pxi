# Where a glyph lies in its strip, for the papers' decoders.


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


cdef inline Box edges_between(const Plane *strip, int32_t left, int32_t right) noexcept nogil:
    """From the first row with a strong edge to the last."""
    cdef Box box = Box(left, 0, right, STRIP_HEIGHT)
    cdef int32_t edges[STRIP_HEIGHT]
    cdef int32_t row, x, strongest = 0
    cdef const uint8_t *line
    for row in range(STRIP_HEIGHT):
        line, edges[row] = pixel_at(strip, 0, row), 0
        for x in range(left, right):
            edges[row] = max(edges[row], abs(line[min(x + 1, right - 1)] - line[max(x - 1, left)]))
        strongest = max(strongest, edges[row])
    while 5 * edges[box.top] < 2 * strongest:
        box.top += 1
    while 5 * edges[box.bottom - 1] < 2 * strongest:
        box.bottom -= 1
    return box
