"""Put the lattice of a part of a strip into that of the whole."""

from libc.stdint cimport int32_t, uint8_t

from engine.lattice.lattice cimport Lattice, Segment
from engine.rectify.sample cimport COLUMN_WIDTH
from engine.support.arena cimport Arena, allocate, copy_of, with_room, zeros


cdef extern from *:
    const float SURE_CUT "(-1.0f)"  # a segment's score


cdef enum:
    CONTEXT = 28  # strip pixels on each side of what is in doubt: about three characters


cdef struct Window:  # in pixels of the strip
    double start, end  # what is in doubt
    int32_t left, right  # what the network is shown for it


cdef struct Windows:
    Window *items
    int32_t count


cdef struct Joint:
    int32_t whole, part  # a cut of each, in one place


cdef inline void add_window(
    Arena *arena, Windows *windows, double start, double end, int32_t width
) noexcept nogil:
    """From left to right. Parts whose context would overlap share a window."""
    cdef int32_t left = max(<int32_t>(start - CONTEXT), 0) // COLUMN_WIDTH * COLUMN_WIDTH
    cdef Window added = Window(start, end, left, min(<int32_t>(end + CONTEXT), width))
    if windows.count and left < windows.items[windows.count - 1].right:
        windows.count -= 1
        added.start = windows.items[windows.count].start
        added.left = windows.items[windows.count].left
    windows.items = <Window *>with_room(arena, windows.items, windows.count, sizeof(Window))
    windows.items[windows.count] = added
    windows.count += 1


cdef inline bint splice(
    Arena *arena, Lattice *whole, const Lattice *part, Window window
) noexcept nogil:
    """They are joined at cuts that both are sure of. False if one side has no such cut."""
    cdef Joint first = Joint(0, 0) if window.left == 0 else Joint(-1, -1), last = Joint(-1, -1)
    find_joints(arena, whole, part, window, &first, &last)
    if last.whole < 0 and window.right == whole.strip.width:
        last = Joint(whole.cut_count - 1, part.cut_count - 1)
    if not 0 <= first.whole < last.whole or first.part >= last.part:
        return False
    cdef Lattice joined = whole[0]
    joined.cuts = <float *>allocate(arena, whole.cut_count + part.cut_count, sizeof(float))
    joined.segments = <Segment *>allocate(arena, whole.count + part.count, sizeof(Segment))
    joined.cut_count, joined.count, joined.quick = 1, 0, False
    append_piece(&joined, whole, 0, first.whole, 0)
    append_piece(&joined, part, first.part, last.part, window.left)
    append_piece(&joined, whole, last.whole, whole.cut_count - 1, 0)
    joined.foreign = spliced_tags(arena, whole, part, window.left // COLUMN_WIDTH)
    whole[0] = joined
    return True


cdef inline void find_joints(
    Arena *arena, const Lattice *whole, const Lattice *part, Window window, Joint *first,
    Joint *last
) noexcept nogil:
    """The nearest on each side of what is in doubt, where there is one."""
    cdef const uint8_t *ours = sure_cuts(arena, whole)
    cdef const uint8_t *theirs = sure_cuts(arena, part)
    cdef int32_t at, own = 1
    cdef float x
    for at in range(1, part.cut_count):
        x = part.cuts[at] + window.left
        while own < whole.cut_count - 1 and whole.cuts[own] < x:
            own += 1
        if whole.cuts[own] == x and ours[own] and theirs[at]:
            if x <= window.start:
                first[0] = Joint(own, at)
            elif x >= window.end and last.whole < 0:
                last[0] = Joint(own, at)


cdef inline uint8_t *sure_cuts(Arena *arena, const Lattice *lattice) noexcept nogil:
    cdef uint8_t *sure = <uint8_t *>zeros(arena, lattice.cut_count, 1)
    cdef int32_t at
    for at in range(lattice.count):
        sure[lattice.segments[at].start] |= lattice.segments[at].score > SURE_CUT
    return sure


cdef inline void append_piece(
    Lattice *joined, const Lattice *source, int32_t first, int32_t last, float shift
) noexcept nogil:
    """Its first cut takes the place of the last one so far."""
    cdef int32_t at, offset = joined.cut_count - 1 - first
    cdef Segment segment
    for at in range(first, last + 1):
        joined.cuts[offset + at] = source.cuts[at] + shift
    joined.cut_count = offset + last + 1
    for at in range(source.count):
        segment = source.segments[at]
        if first <= segment.start and segment.end <= last:
            segment.start, segment.end = segment.start + offset, segment.end + offset
            segment.ink_end += shift
            joined.segments[joined.count] = segment
            joined.count += 1


cdef inline float *spliced_tags(
    Arena *arena, const Lattice *whole, const Lattice *part, int32_t first
) noexcept nogil:
    if not whole.foreign or not part.foreign:
        return NULL
    cdef float *tags = <float *>copy_of(arena, whole.foreign, whole.columns, sizeof(float))
    cdef int32_t at
    for at in range(min(part.columns, whole.columns - first)):
        tags[first + at] = part.foreign[at]
    return tags
