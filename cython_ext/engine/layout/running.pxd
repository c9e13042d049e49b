"""Tell running text with wide spaces, as typed or justified, from the rows of a table.

The spaces of one row seldom go on through the next, and the gaps between cells always do.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t

from engine.layout.flanks cimport LETTER_SHARE
from engine.layout.page cimport (
    WIDE_GAP, WIDEST_PITCH, Page, Phrase, Span, Word, ends_sentence, width, word_at,
)
from engine.layout.phrases cimport same_line


cdef extern from *:
    const double WIDEST_TYPED_SPACE "6.0"  # text heights, with room for a word that was missed


cdef enum:
    ROWS_AROUND = 2  # up and down, that a row is judged with
    LEAST_RUNNING_WORDS = 4  # in a row, on average
    MOST_RUNNING_PHRASES = 64  # in a row


cdef inline void mark_running_text(Page *page, Phrase *phrases, int32_t count) noexcept nogil:
    """In the page's first `count` rows."""
    cdef const Span *rows = page.rows
    cdef int32_t at, first, end, phrase
    cdef bint running
    for at in range(count):
        running = rows[at].end - rows[at].first > 1 and has_only_spaces(phrases, rows + at)
        running = running and reads_on(page, phrases, rows + at)
        running = running and not ends_table(page, phrases, count, at)
        if running:
            first, end = at, at + 1
            while first > max(at - ROWS_AROUND, 0) and may_adjoin(phrases, rows + first, -1):
                first -= 1
            while end < min(at + 1 + ROWS_AROUND, count) and may_adjoin(phrases, rows + end - 1, 1):
                end += 1
            running = is_running_text(phrases, rows + first, end - first)
        for phrase in range(rows[at].first, rows[at].end):
            phrases[phrase].running = running


cdef inline bint has_only_spaces(const Phrase *phrases, const Span *row) noexcept nogil:
    cdef int32_t at
    cdef double gap
    for at in range(row.first + 1, row.end):
        gap = (phrases[at].box.left - phrases[at - 1].box.right) / row.box.height
        if not 0 < gap < WIDEST_TYPED_SPACE:
            return False
    return row.end - row.first <= MOST_RUNNING_PHRASES


cdef inline bint reads_on(const Page *page, const Phrase *phrases, const Span *row) noexcept nogil:
    """Whether a third of its gaps come after a sentence, or before a word in lower case."""
    cdef int32_t at, count = 0
    cdef const Word *before
    for at in range(row.first + 1, row.end):
        before = word_at(page, phrases[at - 1].end - 1)
        count += word_at(page, phrases[at].first).lowercase or (
            ends_sentence(before.last) and before.length > 2
        )
    return 3 * count >= row.end - row.first - 1


cdef inline bint ends_table(
    const Page *page, const Phrase *phrases, int32_t count, int32_t index
) noexcept nogil:
    """Whether its gaps go on up or down, which the prose on its other side would outweigh."""
    cdef const Span *row = &page.rows[index]
    cdef int32_t way, step, at, gaps, open_gaps
    cdef double left, right, least
    cdef bint apart
    for way in range(-1, 2, 2):
        gaps = open_gaps = 0
        for step in range(1, 3):
            if not 0 <= index + way * step < count:
                break
            for at in range(row.first + 1, row.end):
                left, right = phrases[at - 1].box.right, phrases[at].box.left
                apart = not same_line(page, phrases + at - 1, phrases + at)
                if apart or right - left > row.box.height:
                    gaps += 1
                    least = row.box.height if right - left > row.box.height else (right - left) / 2
                    open_gaps += right < row[way * step].box.right and (
                        widest_white(phrases, row + way * step, left, right) >= least
                    )
            if gaps >= 2 and 4 * open_gaps >= 3 * gaps:
                return True
    return False


cdef inline bint may_adjoin(const Phrase *phrases, const Span *row, int32_t way) noexcept nogil:
    cdef const Span *other = row + way
    return way * (other.box.middle - row.box.middle) < WIDEST_PITCH * row.box.height and (
        has_only_spaces(phrases, other)
    )


cdef inline bint is_running_text(
    const Phrase *phrases, const Span *rows, int32_t count
) noexcept nogil:
    cdef int32_t row, at, other, words = 0, gaps = 0, open_gaps = 0
    cdef double letters = 0, length = 0, inked = 0
    for at in range(rows.first, rows[count - 1].end):
        words += phrases[at].end - phrases[at].first
        letters, length = letters + phrases[at].letters, length + phrases[at].length
        inked += width(&phrases[at].box)
    if count < 2 or words < LEAST_RUNNING_WORDS * count or letters <= LETTER_SHARE * length:
        return False
    cdef double left, right, wide = WIDE_GAP * inked / length
    for row in range(count):
        for at in range(rows[row].first + 1, rows[row].end):
            left, right = phrases[at - 1].box.right, phrases[at].box.left
            for other in range(row - 1, row + 2 if right - left >= wide else 0, 2):
                if 0 <= other < count and left < rows[other].box.right:
                    gaps += 1
                    open_gaps += widest_white(phrases, rows + other, left, right) >= wide
    return 2 * open_gaps <= gaps


cdef inline double widest_white(
    const Phrase *phrases, const Span *row, double left, double right
) noexcept nogil:
    """In a row, between two places."""
    cdef double start = -INFINITY, widest = 0
    cdef int32_t at
    for at in range(row.first, min(row.end, row.first + MOST_RUNNING_PHRASES)):
        widest = max(widest, min(phrases[at].box.left, right) - max(start, left))
        start = phrases[at].box.right
    return max(widest, right - max(start, left))
