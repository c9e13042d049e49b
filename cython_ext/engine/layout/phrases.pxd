"""Cut lines into phrases at their wide gaps, where a gutter or a table's column may pass."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from engine.layout.page cimport (
    HEADING_SIZE, MOST_NEIGHBOURS, Box, Interval, Page, Phrase, PlacedWord, Region, Word, centre,
    extend, width, word_at,
)
from engine.support.ranking cimport Key, quantile, sort_keys


cdef extern from *:
    # In text heights. Between the first two, a gap is wide if it stands out in its line.
    const double NEVER_WIDE "0.45"
    const double ALWAYS_WIDE "0.62"
    const double LOOSEST_SPACE "2.5"  # of justified text
    const double STANDS_OUT "1.6"  # times a space
    const double NEIGHBOURS "0.6"  # text heights up or down
    const double LONGEST_PHRASE "1e4"  # characters that are counted, so that no sum overflows


cdef inline void gather_phrases(Page *page) noexcept nogil:
    cdef int32_t first = 0, end
    page.phrase_count = 0
    while first < page.word_count:
        end = first + 1
        while end < page.word_count and page.words[end].line == page.words[first].line:
            end += 1
        cut_line(page, first, end)
        first = end


cdef inline Region whole_page(Page *page) noexcept nogil:
    cdef Region region = Region(page.phrases, page.phrase_count)
    sort_in_lines(page, region)
    anchor_lines(page)
    sort_downward(page, region)
    return region


cdef inline void sort_downward(Page *page, Region region) noexcept nogil:
    cdef int32_t at
    for at in range(region.count):
        page.keys[at] = Key(region.phrases[at].box.middle, at)
    sort_phrases(page, region)


cdef inline void sort_in_lines(Page *page, Region region) noexcept nogil:
    cdef int32_t at
    for at in range(region.count):
        page.keys[at] = Key(region.phrases[at].first, at)
    sort_phrases(page, region)


cdef inline bint same_line(const Page *page, const Phrase *a, const Phrase *b) noexcept nogil:
    """Whether `b` comes straight after `a` in a line."""
    return a.end == b.first and page.words[a.first].line == page.words[b.first].line


cdef inline bint only_a_space(const Phrase *a, const Phrase *b) noexcept nogil:
    """Whether the gap from `a` to `b` is like the spaces around it, as in a justified line."""
    cdef double gap = b.box.left - a.box.right, height = max(a.box.height, b.box.height)
    if a.end - a.first == 1 and b.end - b.first == 1:
        return gap < LOOSEST_SPACE * height
    return gap < max(STANDS_OUT * max(a.space, b.space), NEVER_WIDE * height)


cdef inline double typical_height(Page *page, Region region) noexcept nogil:
    """The median by words, so that a few short labels have little say."""
    cdef int32_t at, word, count = 0
    for at in range(region.count):
        for word in range(region.phrases[at].first, region.phrases[at].end):
            page.keys[count] = Key(region.phrases[at].box.height, word)
            count += 1
    return quantile(page.keys, count, 0.5)


cdef inline void link_neighbours(Region region) noexcept nogil:
    cdef int32_t at, other
    cdef Phrase *phrases = region.phrases
    cdef double apart
    for at in range(region.count):
        phrases[at].before = phrases[at].after = -1
    for at in range(region.count):
        for other in range(at + 1, min(at + MOST_NEIGHBOURS, region.count)):
            apart = phrases[other].box.middle - phrases[at].box.middle
            if apart > NEIGHBOURS * phrases[at].box.height:
                break
            if apart > NEIGHBOURS * phrases[other].box.height:
                continue
            if centre(&phrases[at].box) < centre(&phrases[other].box):
                link_if_nearer(phrases, at, other)
            elif centre(&phrases[at].box) > centre(&phrases[other].box):
                link_if_nearer(phrases, other, at)


cdef inline void link_if_nearer(Phrase *phrases, int32_t left, int32_t right) noexcept nogil:
    cdef Phrase *a = &phrases[left]
    cdef Phrase *b = &phrases[right]
    if a.after < 0 or b.box.left < phrases[a.after].box.left:
        a.after = right
    if b.before < 0 or a.box.right > phrases[b.before].box.right:
        b.before = left


cdef inline void sort_phrases(Page *page, Region region) noexcept nogil:
    """By the page's keys."""
    cdef int32_t at
    sort_keys(page.keys, region.count)
    for at in range(region.count):
        page.spare[at] = region.phrases[page.keys[at].index]
    memcpy(region.phrases, page.spare, region.count * sizeof(Phrase))


cdef inline void cut_line(Page *page, int32_t first, int32_t end) noexcept nogil:
    cdef const PlacedWord *words = page.words
    cdef double wide = least_wide_gap(page, first, end)
    cdef int32_t at, start = first
    for at in range(first + 1, end + 1):
        if (
            at == end
            or words[at].box.left - words[at - 1].box.right >= wide
            or is_rule(word_at(page, at))
            or is_rule(word_at(page, at - 1))
        ):
            page.phrases[page.phrase_count] = phrase_of(page, start, at)
            page.phrase_count += 1
            start = at


cdef inline double least_wide_gap(Page *page, int32_t first, int32_t end) noexcept nogil:
    """Of a line's words. A heading's even spaces are never wide, so it spans the columns."""
    cdef const PlacedWord *words = page.words
    cdef Box line = words[first].box
    cdef int32_t at
    if words[first].slanted:
        return INFINITY
    for at in range(first + 1, end):
        page.keys[at - first - 1] = Key(words[at].box.left - words[at - 1].box.right, at)
        extend(&line, &words[at].box)
    cdef double wide = STANDS_OUT * quantile(page.keys, end - first - 1, 0.4)
    if line.height > HEADING_SIZE * page.height:
        return min(max(wide, ALWAYS_WIDE * line.height), 2 * ALWAYS_WIDE * line.height)
    return min(max(wide, NEVER_WIDE * line.height), ALWAYS_WIDE * line.height)


cdef inline bint is_rule(const Word *word) noexcept nogil:
    """A rule that is read as a mark must not tie two columns together."""
    return word.length == 1 and word.last == ord("|")


cdef inline Phrase phrase_of(const Page *page, int32_t first, int32_t end) noexcept nogil:
    cdef Phrase phrase
    cdef int32_t at
    cdef double length = end - first - 1, letters = 0, digits = 0
    phrase.box, phrase.first, phrase.end, phrase.space = page.words[first].box, first, end, 0
    for at in range(first, end):
        length += word_at(page, at).length
        letters += word_at(page, at).letters
        digits += word_at(page, at).digits
        if at > first:
            phrase.space += (page.words[at].box.left - phrase.box.right) / (end - first - 1)
            extend(&phrase.box, &page.words[at].box)
    phrase.length = <int32_t>min(max(length, 0), LONGEST_PHRASE)
    phrase.letters = <int32_t>min(max(letters, 0), LONGEST_PHRASE)
    phrase.slope = slope_of(page.words + first, end - first, &phrase.box)
    phrase.solid = letters + digits > 0 and not page.words[first].slanted
    phrase.anchor_x = phrase.anchor_y = 0
    phrase.before = phrase.after = -1
    phrase.running, phrase.hole = False, Interval(0, 0)
    return phrase


cdef inline double slope_of(const PlacedWord *words, int32_t count, const Box *box) noexcept nogil:
    """Of the least-squares line through the words' centre lines."""
    cdef int32_t at
    cdef double x, wide, xy = 0, xx = 1e-9
    for at in range(count):
        x, wide = centre(&words[at].box) - centre(box), width(&words[at].box)
        xy += wide * (x * (words[at].box.middle - box.middle) + wide * words[at].rise / 12)
        xx += wide * (x * x + wide * wide / 12)
    return xy / xx if fabs(xy) < xx else 0


cdef inline void anchor_lines(Page *page) noexcept nogil:
    cdef Phrase *phrases = page.phrases
    cdef int32_t at, first = 0, end
    cdef Box line
    cdef bint whole
    while first < page.phrase_count:
        line, end = phrases[first].box, first + 1
        while end < page.phrase_count and same_line(page, &phrases[end - 1], &phrases[end]):
            extend(&line, &phrases[end].box)
            end += 1
        whole = page.text.lines[page.words[phrases[first].first].line].whole
        for at in range(first, end):
            phrases[at].anchor_x = centre(&line if whole else &phrases[at].box)
            phrases[at].anchor_y = line.middle
        first = end
