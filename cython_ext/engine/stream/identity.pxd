"""Give each line its id. A line that was hidden is known again by its text and its course."""

from libc.math cimport fabs
from libc.stdint cimport INT32_MAX, int32_t, uint8_t

from engine.stream.resemblance cimport resembles
from engine.support.arena cimport Arena, allocate, zeros
from engine.support.geometry cimport Point, norm
from engine.text.line cimport Line, Lines
from engine.text.text cimport Text, contains, copy_text, same_text


cdef extern from *:
    const double LEEWAY "1.0"  # heights that a hidden line may be off its course,
    const double STRAYING "0.1"  # and more for each frame


cdef enum:
    NO_SIGHTING = -1
    UNKNOWN_COURSE = 5  # heights that a line which showed once may go, at one a frame
    REMEMBERED = 60  # frames
    OVERLAY_REMEMBERED = 900
    SHORTEST_PIECE = 2  # characters


cdef enum Likeness:
    UNLIKE
    SIMILAR  # and one of them is not to be taken at its word
    PIECE  # one is a part of the other
    SAME


cdef struct Clue:  # what a line's track knows of it
    int32_t before  # its last sighting, or NO_SIGHTING
    bint doubtful, overlay


cdef struct Sighting:
    int32_t id
    Text text
    Point centre, velocity  # in the frame's pixels, and a frame
    double height, length
    int32_t shown, hidden  # frames with this text, and frames since
    int32_t lent_by  # the length of the text that a piece took its id from, or 0
    bint doubtful, overlay


cdef struct Memory:  # all zeros at first
    Sighting *items  # the last frame's lines in their order, and then those that were hidden
    int32_t count
    int32_t last_id


cdef struct Naming:
    Arena *arena
    const Memory *old
    uint8_t *continued  # for each old sighting
    Sighting *new  # for each line; its id is 0 until it is known
    int32_t count


cdef inline void name_lines(
    Arena *arena, Memory *memory, Lines lines, const Clue *clues
) noexcept nogil:
    cdef Naming naming = Naming(
        arena, memory, <uint8_t *>zeros(arena, memory.count, 1),
        <Sighting *>allocate(arena, lines.count + memory.count, sizeof(Sighting)), lines.count,
    )
    cdef int32_t at
    for at in range(lines.count):
        naming.new[at] = sighting_of(lines.items + at, clues[at])
        if clues[at].before != NO_SIGHTING and same_text(
            memory.items[clues[at].before].text, lines.items[at].text
        ):
            carry_on(&naming, clues[at].before, naming.new + at)
    recall_each(&naming, clues, SAME)
    recall_each(&naming, clues, PIECE)
    recall_each(&naming, clues, SIMILAR)
    for at in range(lines.count):
        if not naming.new[at].id and clues[at].before != NO_SIGHTING:
            keep_id(&naming, memory.items + clues[at].before, naming.new + at)
        if not naming.new[at].id:
            naming.new[at].id = memory.last_id = memory.last_id % INT32_MAX + 1
        lines.items[at].track_id = naming.new[at].id
    remember_hidden(&naming)
    memory.items, memory.count = naming.new, naming.count


cdef inline Memory copy_memory(Arena *arena, Memory memory) noexcept nogil:
    cdef Sighting *items = <Sighting *>allocate(arena, memory.count, sizeof(Sighting))
    cdef int32_t at
    for at in range(memory.count):
        items[at] = memory.items[at]
        items[at].text = copy_text(arena, items[at].text)
    return Memory(items, memory.count, memory.last_id)


cdef inline Sighting sighting_of(const Line *line, Clue clue) noexcept nogil:
    cdef const Point *first = &line.quads[0].corners[0]
    cdef Point end = line.quads[line.text.length - 1].corners[2]
    return Sighting(
        0, line.text, Point((first.x + end.x) / 2, (first.y + end.y) / 2), Point(0, 0),
        norm(first[3].x - first.x, first[3].y - first.y), norm(end.x - first.x, end.y - first.y),
        1, 0, 0, clue.doubtful, clue.overlay,
    )


cdef inline void carry_on(Naming *naming, int32_t index, Sighting *own) noexcept nogil:
    """Its velocity is a mean over its last few frames."""
    cdef const Sighting *old = naming.old.items + index
    cdef Point expected = expected_place(old)
    cdef double frames = old.hidden + min(old.shown, 6)
    own.velocity = Point(
        old.velocity.x + (own.centre.x - expected.x) / frames,
        old.velocity.y + (own.centre.y - expected.y) / frames,
    )
    own.id, own.shown, own.lent_by = old.id, min(old.shown + 1, REMEMBERED), old.lent_by
    naming.continued[index] = True


cdef inline void recall_each(Naming *naming, const Clue *clues, Likeness least) noexcept nogil:
    cdef int32_t at, found
    cdef const Sighting *old
    for at in range(naming.count):
        found = NO_SIGHTING if naming.new[at].id else recall(naming, naming.new + at, least)
        if found == NO_SIGHTING:
            continue
        old = naming.old.items + found
        if least == SAME:
            carry_on(naming, found, naming.new + at)
            continue
        naming.new[at].id, naming.new[at].lent_by = old.id, old.lent_by
        if old.overlay or (old.doubtful and not old.lent_by) or least == SIMILAR:
            naming.new[at].lent_by = 0
        elif clues[at].before == NO_SIGHTING or naming.old.items[clues[at].before].id != old.id:
            naming.new[at].lent_by = max(old.text.length, old.lent_by)


cdef inline int32_t recall(
    const Naming *naming, const Sighting *own, Likeness least
) noexcept nogil:
    """Of the free sightings that it may be, the one that showed longest."""
    cdef int32_t at, best = NO_SIGHTING
    cdef const Sighting *old
    for at in range(naming.old.count):
        old = naming.old.items + at
        if (
            not naming.continued[at] and is_on_course(old, own)
            and likeness(naming.arena, old, own) >= least and may_take_id(naming, old, own)
            and (best == NO_SIGHTING or old.shown > naming.old.items[best].shown)
        ):
            best = at
    return best


cdef inline void keep_id(const Naming *naming, const Sighting *old, Sighting *own) noexcept nogil:
    if may_take_id(naming, old, own):
        own.id, own.lent_by = old.id, old.lent_by


cdef inline void remember_hidden(Naming *naming) noexcept nogil:
    cdef int32_t at
    cdef Sighting old
    for at in range(naming.old.count):
        old = naming.old.items[at]
        if not naming.continued[at] and is_memorable(naming, &old):
            old.centre, old.hidden = expected_place(&old), old.hidden + 1
            naming.new[naming.count] = old
            naming.count += 1


cdef inline bint is_memorable(const Naming *naming, const Sighting *old) noexcept nogil:
    """A text that showed only once is kept only as the last trace of its id."""
    return old.hidden < (OVERLAY_REMEMBERED if old.overlay else REMEMBERED) and (
        old.shown > 1 or not is_in_use(naming, old.id)
    )


cdef inline bint is_in_use(const Naming *naming, int32_t id) noexcept nogil:
    cdef int32_t at
    for at in range(naming.count):
        if naming.new[at].id == id:
            return True
    return False


cdef inline Point expected_place(const Sighting *old) noexcept nogil:
    if old.overlay:
        return old.centre
    return Point(old.centre.x + old.velocity.x, old.centre.y + old.velocity.y)


cdef inline bint is_on_course(const Sighting *old, const Sighting *own) noexcept nogil:
    """A piece may lie anywhere along the whole."""
    cdef Point expected = expected_place(old)
    cdef double astray = 0 if old.overlay else (
        STRAYING * old.hidden + (min(old.hidden, UNKNOWN_COURSE) if old.shown == 1 else 0)
    )
    cdef double reach = (
        fabs(old.length - own.length) / 2 + (LEEWAY + astray) * max(old.height, own.height)
    )
    return norm(own.centre.x - expected.x, own.centre.y - expected.y) < reach


cdef inline Likeness likeness(
    Arena *scratch, const Sighting *old, const Sighting *own
) noexcept nogil:
    if same_text(old.text, own.text):
        return SAME
    if old.text.length != own.text.length and is_piece(old.text, own.text):
        return PIECE
    cdef bint unsure = old.doubtful or own.doubtful or old.overlay or own.overlay
    return SIMILAR if unsure and resembles(scratch, old.text, own.text) else UNLIKE


cdef inline bint is_piece(Text a, Text b) noexcept nogil:
    """What hides a line may cut through a character, so a piece's first or last may be wrong."""
    cdef Text whole = a if a.length > b.length else b, piece = b if a.length > b.length else a
    cdef int32_t sure = max(piece.length - 1, SHORTEST_PIECE)
    return sure <= piece.length and (
        contains(whole, Text(piece.codes, sure))
        or contains(whole, Text(piece.codes + piece.length - sure, sure))
    )


cdef inline bint may_take_id(
    const Naming *naming, const Sighting *old, const Sighting *own
) noexcept nogil:
    """Not if it is in use, or was lent to a piece that has turned out to be another text."""
    return not is_in_use(naming, old.id) and (
        not old.lent_by or own.doubtful or own.overlay or own.text.length < old.lent_by
    )
