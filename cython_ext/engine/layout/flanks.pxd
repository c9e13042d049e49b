"""Describe the text on each side of a channel: whether it flows as prose, and lies level."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.layout.page cimport (
    WIDEST_PITCH, Flank, Page, Phrase, Region, centre, differ_in_size, ends_sentence, extend,
    overlap, width, word_at,
)
from engine.layout.phrases cimport LOOSEST_SPACE, only_a_space
from engine.support.ranking cimport Key, quantile


cdef extern from *:
    # In text heights.
    const double LEVEL "0.25"
    const double SENTENCE_GAP "1.4"
    const double TAG_GAP "2.5"  # after a bullet or a line's number
    # Ratios.
    const double STACKED_PITCH "1.4"  # to the usual one
    const double LETTER_SHARE "0.55"  # of the characters of prose, with its spaces
    const double FULL "0.9"  # of a column's width


cdef enum:
    # In characters.
    LONGEST_TAG = 3
    NARROWEST_PROSE = 11
    LONGER_THAN_CELLS = 24
    MORE_WORDS_THAN_CELLS = 4
    MOST_TAGS = 2  # a line's number, and then a bullet
    MOST_PHRASES = 12  # in a flank
    NEARBY_ROWS = 3  # up and down, that show a column's width


cdef struct Side:
    # Counts of flanks.
    int32_t rows
    int32_t flowing, continuing  # the latter are the flowing ones that begin in lower case
    int32_t stacked
    int32_t broken  # stacked, but not flowing, although no sentence has ended
    int32_t facing, level  # with text across the channel
    int32_t fragments  # that begin in the middle of a sentence


cdef inline int32_t gather_flanks(Page *page, Region rows, Region region, double x) noexcept nogil:
    """Write the flanks of the channel at `x` in some rows of a region, from the top down."""
    cdef int32_t at, side, across, count = 0
    cdef int32_t above[2]
    cdef const Phrase *phrase
    above[0] = above[1] = -1
    for at in range(rows.count):
        phrase = &rows.phrases[at]
        side = centre(&phrase.box) > x
        across = solid_neighbour(region, phrase, 1 - side)
        if phrase.solid and (across < 0 or (centre(&region.phrases[across].box) > x) != side):
            page.flanks[count] = flank_of(page, region, phrase, side, across)
            page.flanks[count].above, above[side] = above[side], count
            count += 1
    mark_stacked(page, count)
    mark_flows(page, count)
    return count


cdef inline void count_sides(
    const Page *page, int32_t first, int32_t end, Side *sides
) noexcept nogil:
    """Write the left side and the right."""
    cdef int32_t at
    cdef const Flank *flank
    cdef Side *side
    memset(sides, 0, 2 * sizeof(Side))
    for at in range(first, end):
        flank = &page.flanks[at]
        side = &sides[flank.side]
        side.rows += 1
        side.fragments += flank.lowercase and is_wordy(flank)
        side.facing += flank.offset >= 0
        side.level += 0 <= flank.offset < LEVEL
        if flank.above >= first:
            side.stacked += flank.stacked
            if flank.stacked and not flank.flows:
                side.broken += not ends_sentence(page.flanks[flank.above].last)
            side.flowing += flank.flows
            side.continuing += flank.flows and flank.lowercase


cdef inline int32_t solid_neighbour(
    Region region, const Phrase *phrase, int32_t side
) noexcept nogil:
    """To its left (side 0) or right, past bullets and rules."""
    cdef int32_t at = phrase.after if side else phrase.before
    for _ in range(MOST_PHRASES):
        if at < 0 or region.phrases[at].solid:
            break
        at = region.phrases[at].after if side else region.phrases[at].before
    return at


cdef inline Flank flank_of(
    const Page *page, Region region, const Phrase *near, int32_t side, int32_t across
) noexcept nogil:
    """From the phrase next to the channel, as far outward as only spaces part the words."""
    cdef Flank flank
    cdef const Phrase *other = &region.phrases[across] if across >= 0 else NULL
    cdef int32_t beyond
    cdef double height
    memset(&flank, 0, sizeof(Flank))
    flank.side, flank.gap, flank.offset = side, INFINITY, -1
    if other != NULL:
        height = max(other.box.height, near.box.height)
        flank.gap = -overlap(&other.box, &near.box) / height
        flank.offset = fabs(other.box.middle - near.box.middle) / height
        flank.bridged = bridges(page, other, near) if side else bridges(page, near, other)
    for _ in range(MOST_TAGS if side else 0):
        if is_tag(region, near, other):
            near, other = &region.phrases[near.after], near
    cdef const Phrase *far = near
    flank.box = near.box
    for _ in range(MOST_PHRASES):
        flank.length, flank.letters = flank.length + far.length, flank.letters + far.letters
        flank.words += far.end - far.first
        beyond = far.after if side else far.before
        if beyond < 0:
            break
        other = &region.phrases[beyond]
        if not (runs_on(page, far, other) if side else runs_on(page, other, far)):
            break
        far = other
        extend(&flank.box, &far.box)
    if not side:
        near, far = far, near
    flank.lowercase = word_at(page, near.first).lowercase
    flank.opening = width(&page.words[near.first].box)
    flank.last = word_at(page, far.end - 1).last
    return flank


cdef inline bint bridges(const Page *page, const Phrase *a, const Phrase *b) noexcept nogil:
    """Where each space is so wide that each word is a phrase, a sentence still has two."""
    return only_a_space(a, b) or (
        a.end - a.first == b.end - b.first == 1 and ends_sentence(word_at(page, a.first).last)
        and b.box.left - a.box.right < 2 * LOOSEST_SPACE * a.box.height
    )


cdef inline bint runs_on(const Page *page, const Phrase *a, const Phrase *b) noexcept nogil:
    """Typists leave two spaces after a sentence."""
    return only_a_space(a, b) or (
        b.box.left - a.box.right < SENTENCE_GAP * a.box.height
        and ends_sentence(word_at(page, a.end - 1).last)
        and not word_at(page, b.first).lowercase
    )


cdef inline bint is_tag(Region region, const Phrase *phrase, const Phrase *before) noexcept nogil:
    """Whether it numbers the text after it."""
    if phrase.length > LONGEST_TAG or phrase.letters > 1 or phrase.after < 0:
        return False
    cdef double gap = region.phrases[phrase.after].box.left - phrase.box.right
    return before == NULL or gap < max(
        TAG_GAP * phrase.box.height, phrase.box.left - before.box.right
    )


cdef inline void mark_stacked(Page *page, int32_t count) noexcept nogil:
    cdef int32_t at, pairs = 0
    cdef Flank *flanks = page.flanks
    for at in range(count):
        if flanks[at].above >= 0:
            page.keys[pairs] = Key(pitch_of(&flanks[flanks[at].above], &flanks[at]), at)
            pairs += 1
    cdef double widest = min(STACKED_PITCH * quantile(page.keys, pairs, 0.4), WIDEST_PITCH)
    for at in range(pairs):
        flanks[page.keys[at].index].stacked = page.keys[at].value < widest


cdef inline double pitch_of(const Flank *upper, const Flank *lower) noexcept nogil:
    return (lower.box.middle - upper.box.middle) / max(upper.box.height, lower.box.height)


cdef inline void mark_flows(Page *page, int32_t count) noexcept nogil:
    """Where a picture narrows a column, only the rows above or those below show its width."""
    cdef int32_t at, above
    cdef Flank *flanks = page.flanks
    cdef Flank *upper
    for at in range(count):
        flanks[at].widest_above = flanks[at].widest_below = width(&flanks[at].box)
        above = at
        for _ in range(NEARBY_ROWS):
            above = flanks[above].above
            if above < 0 or differ_in_size(&flanks[above].box, &flanks[at].box):
                break
            flanks[at].widest_above = max(flanks[at].widest_above, width(&flanks[above].box))
            flanks[above].widest_below = max(flanks[above].widest_below, width(&flanks[at].box))
    for at in range(count):
        if flanks[at].above >= 0:
            upper = &flanks[flanks[at].above]
            flanks[at].flows = wraps(
                upper, &flanks[at],
                min(upper.widest_above, upper.widest_below) if flanks[at].lowercase
                else max(upper.widest_above, upper.widest_below),
            )


cdef inline bint wraps(const Flank *upper, const Flank *lower, double column) noexcept nogil:
    """A line of prose ends because the next word would not fit. A table's cell just ends."""
    if not lower.stacked or not is_wordy(upper) or upper.last == ord(":"):
        return False
    if width(&upper.box) + upper.box.height / 2 + lower.opening < FULL * column:
        return False
    return (
        lower.lowercase or upper.length >= LONGER_THAN_CELLS or upper.words >= MORE_WORDS_THAN_CELLS
    )


cdef inline bint is_wordy(const Flank *flank) noexcept nogil:
    return (
        flank.words > 1
        and flank.length >= NARROWEST_PROSE
        and flank.letters >= LETTER_SHARE * flank.length
    )
