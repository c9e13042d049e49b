"""PhotoOCR's shape model: how well a reading's glyphs fit those of some common faces."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t

from engine.decode.reading cimport Reading
from engine.frame.view cimport Box
from engine.lattice.lattice cimport Lattice
from engine.model.alphabet cimport SPACE
from engine.model.faces cimport Extent, Faces
from engine.rerank.glyphs cimport glyph_box


cdef extern from *:
    const float WORST_MISS "0.3f"  # capital heights; beyond it, the measurement is likely at fault


cdef inline float misfit(
    const Faces *faces, const Lattice *lattice, const Reading *reading,
    Box *boxes,  # of each segment, kept between calls; zeros for one that is not yet measured
) noexcept nogil:
    """How far its glyphs' tops and bottoms are from those of the face that fits best."""
    cdef float heights = 0, best = INFINITY
    cdef int32_t at, face
    cdef Box *box
    for at in range(reading.text.length):
        if reading.labels[at] != SPACE:
            box = boxes + reading.segments[at]
            if not box.right:
                box[0] = glyph_box(lattice, reading.segments[at])
            heights += box.bottom - box.top
    for face in range(faces.count):
        best = min(
            best, face_misfit(faces.extents + face * lattice.classes, reading, boxes, heights)
        )
    return best


cdef inline float face_misfit(
    const Extent *face, const Reading *reading, const Box *boxes, float heights
) noexcept nogil:
    """Each glyph is compared with its neighbour, so that a slope or a curve costs nothing."""
    cdef float expected = 1e-3, total = 0
    cdef int32_t at, before = -1
    cdef Extent own, other
    cdef Box box, previous
    for at in range(reading.text.length):
        if reading.labels[at] != SPACE:
            expected += face[reading.labels[at]].bottom - face[reading.labels[at]].top
    cdef float scale = max(heights / expected, <float>1)
    for at in range(reading.text.length):
        if reading.labels[at] == SPACE:
            continue
        if before >= 0:
            own, box = face[reading.labels[at]], boxes[reading.segments[at]]
            other, previous = face[reading.labels[before]], boxes[reading.segments[before]]
            total += capped_square((box.top - previous.top) / scale - (own.top - other.top))
            total += capped_square(
                (box.bottom - previous.bottom) / scale - (own.bottom - other.bottom)
            )
        before = at
    return total


cdef inline float capped_square(float miss) noexcept nogil:
    return min(miss * miss, WORST_MISS * WORST_MISS)
