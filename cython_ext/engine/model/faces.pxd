"""The shape model's data: where each class's top and bottom lie in some common faces.

shapes.npz is an uncompressed zip of two .npy files: the characters, and their metrics.
"""

from libc.stdint cimport int8_t, int32_t, uint8_t, uint32_t
from libc.string cimport memcmp, strlen

from engine.header cimport EDGEOCR_BAD_MODEL, edgeocr_bytes
from engine.model.alphabet cimport Alphabet
from engine.support.arena cimport Arena, allocate, fail
from engine.support.checksums cimport little_endian


cdef enum:
    STEPS_A_CAPITAL = 64  # stored units
    MOST_FACES = 256
    ZIP_HEADER_BYTES = 30
    NPY_HEADER_BYTES = 10


cdef struct Extent:
    float top, bottom  # from the baseline, in capital heights


cdef struct Faces:
    Extent *extents  # (count, classes)
    int32_t count


cdef inline Faces read_faces(
    Arena *arena, edgeocr_bytes archive, const Alphabet *alphabet
) noexcept nogil:
    cdef edgeocr_bytes codes = array_in(arena, archive, "characters.npy")
    cdef edgeocr_bytes metrics = array_in(arena, archive, "metrics.npy")  # (faces, codes, 3)
    cdef size_t known = codes.size // 4, face, count = metrics.size // (3 * max(known, 1))
    cdef size_t column, fallback = column_of(codes, ord("H"))
    if fallback == known or not 0 < count <= MOST_FACES:
        fail(arena, EDGEOCR_BAD_MODEL, "shapes.npz is damaged: it lacks the letter H, or faces")
    cdef Extent *extents = <Extent *>allocate(arena, count * alphabet.count, sizeof(Extent))
    cdef const int8_t *row
    cdef int32_t label
    for label in range(alphabet.count):
        column = column_of(codes, alphabet.codes[label])
        column = fallback if column == known else column
        for face in range(count):
            row = <const int8_t *>metrics.data + 3 * (face * known + column)
            extents[face * alphabet.count + label] = Extent(
                <float>row[0] / STEPS_A_CAPITAL, <float>row[1] / STEPS_A_CAPITAL
            )
    return Faces(extents, <int32_t>count)


cdef inline size_t column_of(edgeocr_bytes codes, uint32_t code) noexcept nogil:
    cdef size_t at = 0
    while at < codes.size // 4 and little_endian(<const uint8_t *>codes.data + 4 * at, 4) != code:
        at += 1
    return at


cdef inline edgeocr_bytes array_in(
    Arena *arena, edgeocr_bytes archive, const char *name
) noexcept nogil:
    cdef const uint8_t *entry = <const uint8_t *>archive.data
    cdef size_t name_size, start, size, header, left = archive.size
    while left >= ZIP_HEADER_BYTES and memcmp(entry, <const char *>"PK\3\4", 4) == 0:
        size, name_size = little_endian(entry + 18, 4), little_endian(entry + 26, 2)
        start = ZIP_HEADER_BYTES + name_size + little_endian(entry + 28, 2)
        if (
            little_endian(entry + 8, 2) or start > left
            or not NPY_HEADER_BYTES <= size <= left - start
        ):
            break
        header = NPY_HEADER_BYTES + little_endian(entry + start + 8, 2)
        if name_size == strlen(name) and memcmp(entry + ZIP_HEADER_BYTES, name, name_size) == 0:
            if header <= size:
                return edgeocr_bytes(entry + start + header, size - header)
        entry, left = entry + start + size, left - start - size
    fail(arena, EDGEOCR_BAD_MODEL, "shapes.npz is damaged: it has no uncompressed %s", name)
