"""Characters that print alike, so that a value's format may decide between them."""

from libc.stdint cimport int32_t, uint32_t


cdef extern from *:
    """
    typedef struct { char seen, meant; float share, lean; } ScanTwin;
    static const ScanTwin SCAN_TWINS[] = {
        {'O', '0', 1, 0.8f}, {'o', '0', 1, 0.8f}, {'0', 'O', 1, 0}, {'o', 'O', 1, 0},
        {'0', 'o', 0.1f, 0}, {'O', 'o', 0.3f, 0}, {'I', '1', 1, 0.03f}, {'1', 'I', 1, 0},
        {'l', '1', 1, 0.45f}, {'l', 'I', 1, 0.45f}, {'I', 'l', 1, 0}, {'1', 'l', 0.3f, 0},
        {'|', '1', 0.1f, 0}, {'|', 'I', 0.3f, 0}, {'i', '1', 0.1f, 0},
        {'S', '5', 0.1f, 0}, {'5', 'S', 0.1f, 0}, {'B', '8', 0.1f, 0}, {'8', 'B', 0.1f, 0},
        {'Z', '2', 0.1f, 0}, {'2', 'Z', 0.1f, 0}, {'G', '6', 0.05f, 0}, {'6', 'G', 0.05f, 0},
        {'Q', '0', 0.1f, 0}, {'D', '0', 0.03f, 0}, {'0', 'D', 0.01f, 0},
        {'c', 'C', 0.5f, 0}, {'k', 'K', 0.5f, 0}, {'p', 'P', 0.5f, 0}, {'s', 'S', 0.5f, 0},
        {'u', 'U', 0.5f, 0}, {'v', 'V', 0.5f, 0}, {'w', 'W', 0.5f, 0}, {'x', 'X', 0.5f, 0},
        {'z', 'Z', 0.5f, 0}, {'C', 'c', 0.3f, 0}, {'K', 'k', 0.3f, 0}, {'P', 'p', 0.3f, 0},
        {'S', 's', 0.3f, 0}, {'U', 'u', 0.3f, 0}, {'V', 'v', 0.3f, 0}, {'W', 'w', 0.3f, 0},
        {'X', 'x', 0.3f, 0}, {'Z', 'z', 0.3f, 0},
    };
    """
    ctypedef struct Twin "ScanTwin":
        char seen, meant
        float share  # of the probability of `seen`, where that cannot stand
        float lean  # and where both can, in a standard's code: its issuers avoid O and I

    const Twin *SCAN_TWINS
    const int32_t TWIN_COUNT "((int32_t)(sizeof SCAN_TWINS / sizeof *SCAN_TWINS))"


cdef enum:
    MOST_TWINS = 4  # of one character


cdef struct Twins:
    Twin items[MOST_TWINS]
    int32_t count


cdef inline Twins twins_of(uint32_t seen) noexcept nogil:
    cdef Twins twins
    cdef int32_t at
    twins.count = 0
    for at in range(TWIN_COUNT):
        if <uint32_t>SCAN_TWINS[at].seen == seen:
            twins.items[twins.count] = SCAN_TWINS[at]
            twins.count += 1
    return twins


cdef inline bint differ_by_twins(const char *a, const char *b) noexcept nogil:
    """Whether two texts are the same but for O and 0, and I and 1, which no picture settles."""
    while a[0] and plainest(a[0]) == plainest(b[0]):
        a, b = a + 1, b + 1
    return not a[0] and not b[0]


cdef inline uint32_t plainest(uint32_t code) noexcept nogil:
    if code == ord("O") or code == ord("o"):
        return ord("0")
    return ord("1") if code == ord("I") or code == ord("l") else code
