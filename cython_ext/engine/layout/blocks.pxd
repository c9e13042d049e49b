"""Group a region's rows into blocks: each paragraph, and each row of a table."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t

from engine.layout.page cimport (
    HEADING_SIZE, MOST_NEIGHBOURS, WIDEST_PITCH, Box, Layout, Page, Phrase, Region, Span, Word,
    centre, differ_in_size, end_block, end_line, ends_sentence, overlap, width, word_at, write_word,
)
from engine.layout.phrases cimport same_line
from engine.layout.running cimport mark_running_text
from engine.support.ranking cimport Key, quantile


cdef extern from *:
    # In text heights.
    const double CELL_GAP "0.8"  # if the next row has a gap there too
    const double SURE_CELL_GAP "3.0"
    const double WIDEST_SPACE "9.0"  # of justified text
    const double ALIGNED "0.5"
    const double LOOSE_PITCH "2.4"  # from here, only a sentence that runs on joins two lines
    const double INDENT "0.7"
    # Ratios.
    const double PARAGRAPH_PITCH "1.28"  # to the usual one
    const double EVEN_SPACES "2.2"  # of a justified line's widest space to its narrowest
    const double SHORT_LINE "0.6"  # to its column


cdef enum:
    LONGEST_MARKER = 4  # characters, as in "(12)"


cdef struct Column:
    const Page *page
    const Phrase *phrases
    const Span *rows
    int32_t count
    double pitch, height  # the usual ones


cdef inline void write_blocks(Page *page, Region region, int32_t count) noexcept nogil:
    cdef Column column = column_of(page, region, count)
    cdef int32_t at, first = 0  # of the block
    cdef bint in_table, was_in_table = False
    mark_running_text(page, region.phrases, count)
    for at in range(count):
        in_table = not region.phrases[page.rows[at].first].running and is_table_row(&column, at)
        if at and (in_table or was_in_table or begins_paragraph(&column, first, at)):
            end_block(&page.layout)
            first = at
        write_row(page, region.phrases, &page.rows[at])
        was_in_table = in_table
    end_block(&page.layout)


cdef inline Column column_of(Page *page, Region region, int32_t count) noexcept nogil:
    cdef int32_t at
    for at in range(count):
        page.keys[at] = Key(page.rows[at].box.height, at)
    cdef double height = quantile(page.keys, count, 0.5)
    for at in range(count - 1):
        page.keys[at] = Key(page.rows[at + 1].box.middle - page.rows[at].box.middle, at)
    cdef double pitch = quantile(page.keys, count - 1, 0.3)
    return Column(page, region.phrases, page.rows, count, pitch, height)


cdef inline void write_row(Page *page, const Phrase *phrases, const Span *row) noexcept nogil:
    """Running text is one line, although the detector broke it at its wide spaces."""
    cdef bint as_one = phrases[row.first].running, leftward = page.text.right_to_left
    cdef int32_t at, first = row.first, start = page.layout.word_count
    for at in range(row.first, row.end):
        as_one = as_one and not page.text.lines[page.words[phrases[at].first].line].whole
    for at in range(row.first + 1, row.end + 1):
        if at == row.end or not same_line(page, &phrases[at - 1], &phrases[at]):
            write_piece(page, phrases[first].first, phrases[at - 1].end, as_one and leftward)
            first = at
            if not as_one:
                end_line(&page.layout)
    if as_one:
        if leftward:
            reverse_words(&page.layout, start)
        end_line(&page.layout)


cdef inline void write_piece(Page *page, int32_t first, int32_t end, bint reverse) noexcept nogil:
    """They go back into the order in which they were given, or its reverse."""
    cdef int32_t at, start = page.layout.word_count
    for at in range(first, end):
        write_word(&page.layout, page.words[at].word)
    if (page.words[first].word > page.words[end - 1].word) != reverse:
        reverse_words(&page.layout, start)


cdef inline void reverse_words(Layout *layout, int32_t start) noexcept nogil:
    cdef int32_t *words = layout.words
    cdef int32_t at, last = layout.word_count - 1
    for at in range((layout.word_count - start) // 2):
        words[start + at], words[last - at] = words[last - at], words[start + at]


cdef inline bint is_table_row(const Column *column, int32_t index) noexcept nogil:
    """Whether it has a gap between cells. The wide spaces of justified prose seldom line up."""
    cdef const Span *row = &column.rows[index]
    cdef bint justified = may_be_justified(column, row)
    cdef int32_t at, other, aligned
    cdef double gap
    for at in range(row.first + 1 + has_marker(column, row), row.end):
        gap, aligned = gap_before(column, at) / row.box.height, 0
        if gap < CELL_GAP:
            continue
        if gap >= (WIDEST_SPACE if justified else SURE_CELL_GAP):
            return True
        for other in range(max(index - 1 - justified, 0), min(index + 2 + justified, column.count)):
            aligned += other != index and shares_gap(column, &column.rows[other], at, justified)
        if aligned > justified:
            return True
    return False


cdef inline double gap_before(const Column *column, int32_t phrase) noexcept nogil:
    return column.phrases[phrase].box.left - column.phrases[phrase - 1].box.right


cdef inline bint may_be_justified(const Column *column, const Span *row) noexcept nogil:
    """Whether it has words in lower case, and even spaces."""
    cdef double narrowest = INFINITY, widest = 0
    cdef bint lowercase = False
    cdef int32_t at
    for at in range(row.first, row.end):
        lowercase = lowercase or opens_in_lowercase(column, &column.phrases[at])
        if column.phrases[at].end - column.phrases[at].first > 1:
            narrowest = min(narrowest, column.phrases[at].space)
        if at > row.first:
            narrowest = min(narrowest, gap_before(column, at))
            widest = max(widest, gap_before(column, at))
    return lowercase and widest < EVEN_SPACES * narrowest


cdef inline bint shares_gap(
    const Column *column, const Span *row, int32_t cell, bint exactly
) noexcept nogil:
    """Whether a row has a gap where the phrase `cell` has one before it."""
    cdef double left = column.phrases[cell].box.left, shift
    cdef int32_t at
    for at in range(row.first + 1, min(row.end, row.first + MOST_NEIGHBOURS)):
        shift = column.phrases[at].box.left - left
        if gap_before(column, at) >= CELL_GAP * row.box.height and (
            fabs(shift) < ALIGNED * row.box.height / 2
            if exactly
            else -gap_before(column, cell) < shift < gap_before(column, at)
        ):
            return True
    return False


cdef inline bint begins_paragraph(
    const Column *column, int32_t first, int32_t index
) noexcept nogil:
    """Whether a row ends the paragraph that began at the row `first`."""
    cdef const Span *row = &column.rows[index]
    cdef const Span *above = row - 1
    if is_set_apart(column, index) or overlap(&above.box, &row.box) <= 0:
        return True
    if opens_in_lowercase(column, &column.phrases[row.first]):
        return False
    return (
        differ_in_size(&above.box, &row.box)
        or row.box.middle - above.box.middle > LOOSE_PITCH * max(above.box.height, row.box.height)
        or has_marker(column, row)
        or (ends_in_a_number(column, above) and ends_in_a_number(column, row))
        or (index > first + 1 and is_indented(column, index))
        or ends_early(column, index - 1)
    )


cdef inline bint is_set_apart(const Column *column, int32_t index) noexcept nogil:
    cdef const Box *box = &column.rows[index].box
    cdef const Box *above = &column.rows[index - 1].box
    cdef double pitch = box.middle - above.middle, low = min(box.height, above.height)
    cdef double high = max(box.height, above.height)
    cdef double scale = low / column.height if low > HEADING_SIZE * column.height else 1
    return (
        pitch > min(PARAGRAPH_PITCH * scale * column.pitch, WIDEST_PITCH * high)
        or high > HEADING_SIZE * HEADING_SIZE * low
    )


cdef inline bint is_indented(const Column *column, int32_t index) noexcept nogil:
    """Whether it leaves the margin, inward or outward: alone, or after a sentence."""
    cdef const Box *box = &column.rows[index].box
    cdef const Span *above = &column.rows[index - 1]
    if fabs(box.left - above.box.left) < INDENT * box.height or is_centred(&above.box, box):
        return False
    return (
        index + 1 == column.count
        or fabs(column.rows[index + 1].box.left - box.left) >= INDENT * box.height
        or ends_a_clause(column, above)
    )


cdef inline bint ends_early(const Column *column, int32_t index) noexcept nogil:
    """Whether the next row's first word would have fitted, after a sentence or a heading."""
    cdef const Span *row = &column.rows[index]
    cdef const Span *below = row + 1
    cdef double right = max(below.box.right, column.rows[max(index - 1, 0)].box.right)
    cdef double opening = width(&column.page.words[column.phrases[below.first].first].box)
    if is_centred(&row.box, &below.box) or row.box.right + row.box.height + opening > right:
        return False
    return ends_a_clause(column, row) or (
        width(&row.box) < SHORT_LINE * width(&below.box)
        and index + 2 < column.count and opens_in_lowercase(column, &column.phrases[below[1].first])
    )


cdef inline bint is_centred(const Box *a, const Box *b) noexcept nogil:
    return fabs(centre(a) - centre(b)) < min(ALIGNED * a.height, fabs(a.left - b.left) / 3)


cdef inline bint has_marker(const Column *column, const Span *row) noexcept nogil:
    """Whether it begins as a list's item: with a bullet, or a number such as "2." or "(a)"."""
    cdef const Phrase *phrase = &column.phrases[row.first]
    cdef const Word *word = word_at(column.page, phrase.first)
    if row.end - row.first == 1 and phrase.end - phrase.first == 1:
        return False
    return is_marker(word)


cdef inline bint is_marker(const Word *word) noexcept nogil:
    if word.letters == 0 and word.digits == 0:
        return word.length == 1
    return word.length <= LONGEST_MARKER and (
        (word.last == ord(")") and word.letters <= 1)
        or (word.last == ord(".") and word.letters == 0)
    )


cdef inline bint opens_in_lowercase(const Column *column, const Phrase *phrase) noexcept nogil:
    cdef const Word *word = word_at(column.page, phrase.first)
    return word.lowercase and not (word.length == 2 and word.last == ord(")"))


cdef inline const Word *last_word(const Column *column, const Span *row) noexcept nogil:
    return word_at(column.page, column.phrases[row.end - 1].end - 1)


cdef inline bint ends_in_a_number(const Column *column, const Span *row) noexcept nogil:
    return last_word(column, row).digits > last_word(column, row).letters


cdef inline bint ends_a_clause(const Column *column, const Span *row) noexcept nogil:
    return ends_sentence(last_word(column, row).last) or last_word(column, row).last == ord(":")
