"""Sort a region's words into levels: those that stand side by side, whatever their lines."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t

from engine.layout.blocks cimport EVEN_SPACES
from engine.layout.page cimport WIDE_GAP, Box, Page, Phrase, Region, Word, extend, width
from engine.layout.phrases cimport LOOSEST_SPACE, is_rule
from engine.layout.straighten cimport straightened
from engine.support.arena cimport Arena, allocate
from engine.support.ranking cimport Key, sort_keys


cdef extern from *:
    const double CLEAR_CELL_GAP "2.0"  # wide gaps
    const double FLUSH_CELL "0.2"  # text heights
    const double STRETCHED "1.1"  # times a justified line's widest space, for a gap to be wide


cdef enum:
    LEAST_JUSTIFIED = 4  # words


cdef struct Entry:
    Box box
    const Word *word
    double gap  # before it, in wide gaps: a space is under 1. It is 0 for a level's first.
    int32_t column  # in a table


cdef struct Level:
    Box box
    int32_t first, end  # entries, from the left
    bint divided  # it has a wide gap


cdef struct Levels:
    Level *items  # from the top down
    Entry *entries
    int32_t count


cdef inline Levels new_levels(Arena *arena, const Page *page) noexcept nogil:
    return Levels(
        <Level *>allocate(arena, page.capacity, sizeof(Level)),
        <Entry *>allocate(arena, page.capacity, sizeof(Entry)),
        0,
    )


cdef inline void gather_levels(
    Page *page, Region region, double tolerance, Levels *levels
) noexcept nogil:
    """A level takes the phrases within `tolerance` text heights of its middle."""
    cdef int32_t first = 0, end, entries = 0
    cdef const Box *next
    cdef Box box
    levels.count = 0
    while first < region.count:
        box, end = region.phrases[first].box, first + 1
        while end < region.count:
            next = &region.phrases[end].box
            if next.middle - box.middle > tolerance * min(box.height, next.height):
                break
            extend(&box, next)
            end += 1
        levels.items[levels.count] = level_of(
            page, Region(region.phrases + first, end - first), box, levels.entries, entries
        )
        if levels.items[levels.count].end > entries:
            entries, levels.count = levels.items[levels.count].end, levels.count + 1
        first = end
    for first in range(1, levels.count):
        follow_cells(levels.entries, &levels.items[first], &levels.items[first - 1])
        follow_cells(levels.entries, &levels.items[first - 1], &levels.items[first])


cdef inline void follow_cells(Entry *entries, Level *level, const Level *other) noexcept nogil:
    """A table's fullest row may have only spaces between its cells, but they begin as others do."""
    cdef int32_t at, own, count, marking
    for marking in range(2):  # first, see that all of them do
        own, count = level.first + 1, 0
        for at in range(other.first + 1, other.end):
            if entries[at].gap < CLEAR_CELL_GAP:
                continue
            while own < level.end and entries[own].box.left < (
                entries[at].box.left - FLUSH_CELL * level.box.height
            ):
                own += 1
            if own == level.end or (
                entries[own].box.left > entries[at].box.left + FLUSH_CELL * level.box.height
            ):
                return
            count += 1
            if marking:
                entries[own].gap, level.divided = max(entries[own].gap, CLEAR_CELL_GAP), True
        if count < 2:
            return


cdef inline Level level_of(
    Page *page, Region region, Box box, Entry *entries, int32_t first
) noexcept nogil:
    """It writes the entries from `first` on. A rule that was read as a character is left out."""
    cdef int32_t at, placed, count = 0
    cdef const Phrase *phrase
    cdef bint running = True
    for at in range(region.count):
        phrase = &region.phrases[at]
        running = running and phrase.running
        for placed in range(phrase.first, phrase.end):
            if not is_rule(&page.text.words[page.words[placed].word]):
                page.keys[count] = Key(page.words[placed].box.left, placed)
                count += 1
    sort_keys(page.keys, count)
    for at in range(count):
        placed = page.keys[at].index
        entries[first + at] = Entry(
            straightened(&page.view, page.words[placed].box),
            &page.text.words[page.words[placed].word], 0, 0,
        )
    cdef bint divided = not running and measure_gaps(entries + first, count) >= 1
    return Level(box, first, first + count, divided)


cdef inline double measure_gaps(Entry *entries, int32_t count) noexcept nogil:
    """Return the widest. The font may change along a level, so the nearest words have a say."""
    cdef double usual = advance_of(entries, count), space = justified_space(entries, count)
    cdef double advance, widest = 0
    cdef int32_t at
    for at in range(1, count):
        advance = max(usual, advance_of(entries + at - 1, 2))
        entries[at].gap = white_before(entries + at) / max(WIDE_GAP * advance, STRETCHED * space)
        widest = max(widest, entries[at].gap)
    return widest


cdef inline double advance_of(const Entry *entries, int32_t count) noexcept nogil:
    """The mean width of their characters."""
    cdef double inked = 0, characters = 0
    cdef int32_t at
    for at in range(count):
        inked, characters = inked + width(&entries[at].box), characters + entries[at].word.length
    return max(inked / max(characters, 1), 1e-3)


cdef inline double justified_space(const Entry *entries, int32_t count) noexcept nogil:
    """The widest, if the words are mostly in lower case and evenly spaced; else 0."""
    cdef double narrowest = INFINITY, widest = 0
    cdef int32_t at, lowercase = 0
    for at in range(1, count):
        lowercase += entries[at].word.lowercase
        narrowest = min(narrowest, white_before(entries + at))
        widest = max(widest, white_before(entries + at))
    if count < LEAST_JUSTIFIED or 2 * lowercase < count:
        return 0
    return widest * (widest < min(EVEN_SPACES * narrowest, LOOSEST_SPACE * entries.box.height))


cdef inline double white_before(const Entry *entry) noexcept nogil:
    return entry.box.left - (entry - 1).box.right
