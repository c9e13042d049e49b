"""What the layout takes and gives, and what its steps share."""

from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

from engine.support.arena cimport Arena, allocate, zeros
from engine.support.geometry cimport Point
from engine.support.ranking cimport Key


cdef enum:
    MOST_WORDS = 1 << 24  # and lines, so that no count overflows
    MOST_BINS = 8192  # across a page
    MOST_NEIGHBOURS = 200  # that are looked at, of those at about one's own level


cdef extern from *:
    # Each number is its own C name, as a .pxd file can hold no other constant with a fraction.
    const double HEADING_SIZE "1.3"  # times the height of other text
    const double WIDEST_PITCH "3.0"  # text heights from line to line, when double-spaced
    const double WIDE_GAP "1.6"  # character widths; a monospaced space measures about 1.25


cdef struct Word:
    double corners[8]  # x and y, clockwise from the text's own top left; any numbers at all
    int32_t length, letters, digits  # counts of characters
    bint lowercase  # it begins with a letter that is no capital
    uint32_t last  # code point


cdef struct PageLine:
    int32_t first, end  # its words, as printed from left to right
    bint whole  # it may neither be split nor joined to another


cdef struct PageText:
    const Word *words
    const PageLine *lines  # no two share a word
    int32_t word_count, line_count
    bint right_to_left


cdef struct Layout:
    int32_t *words  # indices into the text's, line by line
    int32_t *line_ends  # into `words`
    int32_t *block_ends  # into `line_ends`
    int32_t word_count, line_count, block_count


cdef struct Box:
    # In the page's own axes: x runs the way of reading, and y from one line to the next.
    double left, right, middle, height


cdef struct Interval:
    double start, end


cdef struct Axes:
    double angle, cos, sin
    double x_sign, y_sign  # -1 mirrors


cdef struct Pencil:
    double slope, fan


cdef struct View:
    # The steps from the frame to the straightened page, in their order.
    Axes axes
    Point first_centre
    Pencil rows
    Point second_centre
    Pencil margins


cdef struct PlacedWord:
    Box box
    double rise  # of y, from its left to its right
    int32_t word, line  # in the text
    bint slanted


cdef struct Phrase:
    # Words of one line with no wide gap between them. A line is split only between phrases.
    Box box
    double slope
    double space  # the mean gap between its words
    double anchor_x, anchor_y  # decide its side of a gutter, so that a line stays together
    int32_t first, end  # placed words
    int32_t length, letters  # counts of characters; the length includes spaces
    int32_t before, after  # its neighbours in its region's row, or -1
    bint solid  # a gutter cannot pass through it
    bint running  # its row is a line of running text, however wide its spaces
    Interval hole  # for a caption, in x: the room that two columns leave for its picture


cdef struct Region:
    Phrase *phrases  # from the top down
    int32_t count


cdef struct Span:
    # Some consecutive phrases: a piece of a line, or a row.
    Box box
    int32_t first, end
    double place  # a piece's in its row: its own left, or that of the cell that it carries on


cdef struct Stroke:
    # A measured direction: of a phrase, or of a margin.
    double along, across  # its centre
    double slope, error


cdef struct Margin:
    # Sums over a chain of aligned phrase ends, for a straight line through them.
    double count, x, y, xx, xy, yy
    bint continued


cdef struct Channel:
    # White space that runs down a region.
    Key rank
    double x, top, bottom


cdef struct Flank:
    # The text of one row next to a channel, on one side of it.
    Box box
    double opening  # the width of its first word
    double widest_above, widest_below  # of itself and the flanks near it
    double gap  # in text heights, to the text across the channel; infinite with none
    double offset  # in text heights, up or down to the text across the channel; -1 with none
    bint side  # false is left
    int32_t above  # the flank before it on its side, or -1
    int32_t length, letters, words
    bint lowercase  # it begins so
    uint32_t last  # code point
    bint bridged  # the channel is no wider here than a space of its row
    bint stacked  # it lies close under the flank above
    bint flows  # it carries on a paragraph from the flank above


cdef struct Page:
    const PageText *text
    Layout layout
    bint *taken  # for each line
    double height  # of typical text
    View view
    PlacedWord *words  # of the lines that run one way, each line by ascending x
    Phrase *phrases
    int32_t word_count, phrase_count
    # Scratch, each with room for `capacity` items.
    int32_t capacity
    Key *keys
    double *weights
    Phrase *spare
    Span *pieces
    Span *rows
    Stroke *strokes
    Margin *margins
    Channel *channels
    Flank *flanks
    double *bins  # MOST_BINS, and two at each end


cdef inline Page open_page(Arena *arena, const PageText *text) noexcept nogil:
    cdef Page page
    cdef size_t room = max(text.word_count, text.line_count) + 1
    memset(&page, 0, sizeof(Page))
    page.text, page.capacity = text, <int32_t>room
    page.layout.words = <int32_t *>allocate(arena, room, sizeof(int32_t))
    page.layout.line_ends = <int32_t *>allocate(arena, room, sizeof(int32_t))
    page.layout.block_ends = <int32_t *>allocate(arena, room, sizeof(int32_t))
    page.taken = <bint *>zeros(arena, room, sizeof(bint))
    page.words = <PlacedWord *>allocate(arena, room, sizeof(PlacedWord))
    page.phrases = <Phrase *>allocate(arena, room, sizeof(Phrase))
    page.keys = <Key *>allocate(arena, room, sizeof(Key))
    page.weights = <double *>allocate(arena, room, sizeof(double))
    page.spare = <Phrase *>allocate(arena, room, sizeof(Phrase))
    page.pieces = <Span *>allocate(arena, room, sizeof(Span))
    page.rows = <Span *>allocate(arena, room, sizeof(Span))
    page.strokes = <Stroke *>allocate(arena, room, sizeof(Stroke))
    page.margins = <Margin *>allocate(arena, room, sizeof(Margin))
    page.channels = <Channel *>allocate(arena, room, sizeof(Channel))
    page.flanks = <Flank *>allocate(arena, room, sizeof(Flank))
    page.bins = <double *>allocate(arena, MOST_BINS + 4, sizeof(double))
    return page


cdef inline void write_word(Layout *layout, int32_t word) noexcept nogil:
    layout.words[layout.word_count] = word
    layout.word_count += 1


cdef inline void end_line(Layout *layout) noexcept nogil:
    layout.line_ends[layout.line_count] = layout.word_count
    layout.line_count += 1


cdef inline void end_block(Layout *layout) noexcept nogil:
    layout.block_ends[layout.block_count] = layout.line_count
    layout.block_count += 1


cdef inline const Word *word_at(const Page *page, int32_t placed) noexcept nogil:
    return &page.text.words[page.words[placed].word]


cdef inline bint ends_sentence(uint32_t last) noexcept nogil:
    return last in (ord("."), ord("!"), ord("?"), ord('"'), ord("”"))


cdef inline double width(const Box *box) noexcept nogil:
    return box.right - box.left


cdef inline double centre(const Box *box) noexcept nogil:
    return (box.left + box.right) / 2


cdef inline double overlap(const Box *a, const Box *b) noexcept nogil:
    """In x. If negative, it is the gap between them."""
    return min(a.right, b.right) - max(a.left, b.left)


cdef inline bint differ_in_size(const Box *a, const Box *b) noexcept nogil:
    return max(a.height, b.height) > HEADING_SIZE * min(a.height, b.height)


cdef inline void extend(Box *box, const Box *other) noexcept nogil:
    """Its middle and height become the mean of both, by width."""
    cdef double share = (width(other) + 1e-3) / (width(box) + width(other) + 2e-3)
    box.middle += share * (other.middle - box.middle)
    box.height += share * (other.height - box.height)
    box.left, box.right = min(box.left, other.left), max(box.right, other.right)
