"""Drop the words that two lines both read, as happens along a dot leader."""

from libc.math cimport fabs
from libc.stdint cimport int32_t

from engine.layout.page cimport MOST_NEIGHBOURS, Page, PlacedWord, overlap, width
from engine.support.ranking cimport Key, sort_keys


cdef extern from *:
    const double SAME_LEVEL "0.35"  # text heights
    const double SAME_SIZE "1.6"  # times the height
    const double COVERED "0.65"  # of a word's width
    const double TRUSTED "0.3"  # of the confidence of the word that it covers


cdef inline void drop_repeats(Page *page) noexcept nogil:
    cdef int32_t at, other, kept = 0
    cdef PlacedWord *word
    for at in range(page.word_count):
        page.keys[at] = Key(page.words[at].box.middle, at)
    sort_keys(page.keys, page.word_count)
    for at in range(page.word_count):
        word = &page.words[page.keys[at].index]
        for other in range(at + 1, min(at + MOST_NEIGHBOURS, page.word_count)):
            if fabs(page.keys[other].value - word.box.middle) > SAME_LEVEL * word.box.height:
                break
            mark_repeat(page, word, &page.words[page.keys[other].index])
    for at in range(page.word_count):
        if not page.words[at].repeated:
            page.words[kept] = page.words[at]
            kept += 1
    page.word_count = kept


cdef inline void mark_repeat(const Page *page, PlacedWord *a, PlacedWord *b) noexcept nogil:
    """Of two readings of one word the surer stays, and a whole word stays rather than its part."""
    cdef double shared = overlap(&a.box, &b.box)
    if shared <= 0 or a.line == b.line or a.repeated or b.repeated or a.slanted or b.slanted:
        return
    if max(a.box.height, b.box.height) > SAME_SIZE * min(a.box.height, b.box.height):
        return
    if width(&a.box) < width(&b.box):
        a, b = b, a
    cdef double wider = page.text.words[a.word].confidence
    cdef double narrower = page.text.words[b.word].confidence
    if shared >= COVERED * width(&a.box) and narrower > wider:
        a.repeated = not page.text.lines[a.line].whole
    elif shared >= COVERED * width(&b.box) and wider >= TRUSTED * narrower:
        b.repeated = not page.text.lines[b.line].whole
