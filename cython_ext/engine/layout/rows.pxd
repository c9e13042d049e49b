"""Put a region with no gutter into rows. A table's cell that wraps stays together in its row."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from engine.layout.page cimport (
    MOST_NEIGHBOURS, Box, Page, Phrase, Region, Span, extend, overlap, width, word_at,
)
from engine.layout.phrases cimport same_line, sort_in_lines
from engine.support.ranking cimport Key, sort_keys


cdef extern from *:
    # In text heights.
    const double SAME_ROW "0.55"  # between the middles of neighbours
    const double SAME_LINE "0.3"
    const double CELL_PITCH "1.7"  # from one line of a cell to the next, at most
    const double CELL_INDENT "1.0"
    const double CELL_CLEARANCE "1.2"  # between a cell that wraps and the others
    const double RAGGEDNESS "1.25"  # times the width of the line above


cdef enum:
    LEAST_WRAPPING_WORDS = 3


cdef struct Sequence:
    # The pieces of lines in a region, from the top down.
    const Page *page
    const Phrase *phrases
    int32_t count
    int32_t first  # of the row that is being gathered


cdef inline int32_t gather_rows(Page *page, Region region) noexcept nogil:
    """Sort the region's phrases into reading order, write the page's rows and count them."""
    cdef Sequence pieces = Sequence(page, region.phrases, gather_pieces(page, region), 0)
    cdef int32_t at, rows = 0, placed = 0
    for at in range(1, pieces.count + 1):
        if at == pieces.count or not joins_row(&pieces, at):
            page.rows[rows] = row_of(page, region, pieces.first, at, placed)
            pieces.first, placed, rows = at, page.rows[rows].end, rows + 1
    memcpy(region.phrases, page.spare, region.count * sizeof(Phrase))
    return rows


cdef inline int32_t gather_pieces(Page *page, Region region) noexcept nogil:
    """A piece is as much of a line as lies in the region. The page's keys rank them downward."""
    cdef int32_t at, count = 0
    cdef const Phrase *phrase
    sort_in_lines(page, region)
    for at in range(region.count):
        phrase = &region.phrases[at]
        if at and same_line(page, phrase - 1, phrase):
            extend(&page.pieces[count - 1].box, &phrase.box)
            page.pieces[count - 1].end = at + 1
        else:
            page.pieces[count] = Span(phrase.box, at, at + 1, phrase.box.left)
            count += 1
    for at in range(count):
        page.keys[at] = Key(page.pieces[at].box.middle, at)
    sort_keys(page.keys, count)
    return count


cdef inline Span *piece_at(const Sequence *pieces, int32_t rank) noexcept nogil:
    return &pieces.page.pieces[pieces.page.keys[rank].index]


cdef inline bint joins_row(const Sequence *pieces, int32_t rank) noexcept nogil:
    """By the piece of the row that is nearest in x, so that a row may bend."""
    cdef Span *piece = piece_at(pieces, rank)
    cdef const Span *nearest = piece
    cdef double shared, most = -INFINITY
    cdef int32_t at
    for at in range(max(pieces.first, rank - MOST_NEIGHBOURS), rank):
        shared = overlap(&piece.box, &piece_at(pieces, at).box)
        if shared > most or lies_over(&piece_at(pieces, at).box, &piece.box):
            nearest, most = piece_at(pieces, at), max(shared, most)
    cdef double height = (piece.box.height + nearest.box.height) / 2
    cdef double drop = (piece.box.middle - nearest.box.middle) / height
    if not lies_over(&nearest.box, &piece.box):
        return drop < SAME_ROW or (drop < CELL_PITCH / 2 and is_centred_on(pieces, rank, nearest))
    if drop < SAME_LINE:  # in a gap of the other
        return True
    if drop < CELL_PITCH and carries_on(pieces, rank, nearest):
        piece.place = nearest.place + 1e-6
        return True
    return False


cdef inline bint lies_over(const Box *a, const Box *b) noexcept nogil:
    return overlap(a, b) > min(min(a.height, b.height), min(width(a), width(b)) / 2)


cdef inline bint is_centred_on(
    const Sequence *pieces, int32_t rank, const Span *cell
) noexcept nogil:
    """Whether a piece lies halfway between the first line of a cell and its second."""
    cdef const Box *box = &piece_at(pieces, rank).box
    cdef const Span *below
    cdef int32_t at
    for at in range(rank + 1, min(rank + MOST_NEIGHBOURS, pieces.count)):
        below = piece_at(pieces, at)
        if lies_over(&cell.box, &below.box):
            return wraps_to(pieces, cell, below) and (
                fabs((cell.box.middle + below.box.middle) / 2 - box.middle) < SAME_LINE * box.height
            )
    return False


cdef inline bint carries_on(const Sequence *pieces, int32_t rank, const Span *cell) noexcept nogil:
    """Whether a piece is the next line of a cell: it is alone at its level, among other cells."""
    cdef const Span *piece = piece_at(pieces, rank)
    cdef const Span *other
    cdef int32_t at, others = 0
    if not wraps_to(pieces, cell, piece):
        return False
    if rank + 1 < pieces.count and (
        piece_at(pieces, rank + 1).box.middle - piece.box.middle < SAME_LINE * piece.box.height
    ):
        return False
    for at in range(max(pieces.first, rank - MOST_NEIGHBOURS), rank):
        other = piece_at(pieces, at)
        if fabs(other.place - cell.place) > 1e-3:
            if max(overlap(&other.box, &cell.box), overlap(&other.box, &piece.box)) > (
                -CELL_CLEARANCE * cell.box.height
            ):
                return False
            others += 1
    return others > 0


cdef inline bint wraps_to(
    const Sequence *pieces, const Span *upper, const Span *lower
) noexcept nogil:
    cdef const Phrase *phrase = &pieces.phrases[upper.first]
    return (
        pieces.phrases[upper.end - 1].end - phrase.first >= LEAST_WRAPPING_WORDS
        and 2 * phrase.letters > phrase.length
        and word_at(pieces.page, pieces.phrases[lower.first].first).lowercase
        and fabs(lower.box.left - upper.box.left) < CELL_INDENT * upper.box.height
        and width(&lower.box) < RAGGEDNESS * width(&upper.box)
    )


cdef inline Span row_of(
    Page *page, Region region, int32_t first, int32_t end, int32_t start
) noexcept nogil:
    """It copies the phrases of the pieces so ranked, in order, to the spare ones at `start`."""
    cdef int32_t at, phrase
    cdef const Span *piece
    for at in range(first, end):
        page.keys[at].value = page.pieces[page.keys[at].index].place
    sort_keys(page.keys + first, end - first)
    cdef Span row = Span(page.pieces[page.keys[first].index].box, start, start, 0)
    for at in range(first, end):
        piece = &page.pieces[page.keys[at].index]
        extend(&row.box, &piece.box)
        for phrase in range(piece.first, piece.end):
            page.spare[row.end] = region.phrases[phrase]
            row.end += 1
    return row
