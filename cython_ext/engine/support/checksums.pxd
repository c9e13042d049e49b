"""zlib's CRC-32, which the packs' format names, and a quick hash."""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t


cdef struct CrcTables:
    uint32_t after[8][256]  # a byte's effect when 0 to 7 more follow it


cdef inline void fill_crc_tables(CrcTables *tables) noexcept nogil:
    cdef uint32_t value, crc
    cdef int32_t later
    for value in range(256):
        crc = value
        for later in range(8):
            for _ in range(8):
                crc = (crc >> 1) ^ (0xEDB88320U * (crc & 1))
            tables.after[later][value] = crc


cdef inline uint32_t crc32(
    const CrcTables *tables, const uint8_t *data, size_t size
) noexcept nogil:
    cdef uint32_t crc = 0xFFFFFFFFU, before
    cdef size_t at
    while size >= 8:
        before, crc = crc, 0
        for at in range(4):
            crc ^= tables.after[7 - at][<uint8_t>(data[at] ^ (before >> 8 * at))]
            crc ^= tables.after[3 - at][data[4 + at]]
        data, size = data + 8, size - 8
    for at in range(size):
        crc = (crc >> 8) ^ tables.after[0][<uint8_t>(crc ^ data[at])]
    return ~crc


cdef inline uint64_t scramble(uint64_t key) noexcept nogil:
    """SplitMix64's finalizer."""
    key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9ULL
    key = (key ^ (key >> 27)) * 0x94D049BB133111EBULL
    return key ^ (key >> 31)


cdef inline uint64_t hash_of(const uint32_t *numbers, size_t count) noexcept nogil:
    cdef uint64_t key = 1
    cdef size_t at
    for at in range(count):
        key = scramble(key + numbers[at])
    return key


cdef inline uint32_t little_endian(const uint8_t *data, int32_t size) noexcept nogil:
    cdef uint32_t number = 0
    cdef int32_t at
    for at in range(size):
        number |= <uint32_t>data[at] << 8 * at
    return number
