"""Find the way that most text runs, and turn its words into the page's own axes."""

from libc.math cimport M_PI, atan2, cos, fabs, hypot, remainder, sin
from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.layout.page cimport (
    Axes, Box, PageLine, Page, PlacedWord, View, Word, centre, end_block, end_line, write_word,
)
from engine.support.ranking cimport Key, quantile, weighted_median


cdef extern from *:
    const double FARTHEST "1e7"  # pixels; a line beyond this has no place
    const double LEAST_HEIGHT "0.5"  # pixels
    const double SLANTED "0.26"  # radians off the main direction, as a stamp is
    const double STACKED_ADVANCE "0.95"  # text heights a character; letters side by side take less


cdef enum:
    # A line of fewer characters stays among its neighbours, since its direction may be misread.
    SURELY_TURNED = 3
    SURELY_UPSIDE_DOWN = 12


cdef inline double main_angle(Key *angles, int32_t count, const double *lengths) noexcept nogil:
    """The median, by length, of the angles near their mean: a slanted stamp has no say."""
    cdef int32_t at
    cdef double x = 0, y = 0
    for at in range(count):
        x += lengths[angles[at].index] * cos(angles[at].value)
        y += lengths[angles[at].index] * sin(angles[at].value)
    cdef double mean = atan2(y, x)
    for at in range(count):
        angles[at].value = remainder(angles[at].value - mean, 2 * M_PI)
    return mean + weighted_median(angles, count, lengths)


cdef inline bint place_words(Page *page) noexcept nogil:
    """Take the lines that run the main way of those that are left. False if none is."""
    cdef int32_t at, count = 0
    for at in range(page.text.line_count):
        if is_waiting(page, at):
            page.keys[count] = Key(line_angle(page, at, &page.weights[at]), at)
            count += 1
    if not count:
        return False
    cdef Axes axes = axes_at(page, main_angle(page.keys, count, page.weights))
    memset(&page.view, 0, sizeof(View))
    page.view.axes, page.word_count = axes, 0
    for at in range(page.text.line_count):
        if is_waiting(page, at) and runs_along(page, at, &axes):
            place_line(page, at, &axes)
    for at in range(page.word_count):
        page.keys[at] = Key(page.words[at].box.height, at)
    page.height = quantile(page.keys, page.word_count, 0.5)
    return page.word_count > 0


cdef inline void write_unplaceable(Page *page) noexcept nogil:
    """Lines with no place on the page come last, a block each."""
    cdef int32_t at, word
    cdef const PageLine *line
    for at in range(page.text.line_count):
        line = &page.text.lines[at]
        if not page.taken[at] and line.first < line.end:
            for word in range(line.first, line.end):
                write_word(&page.layout, word)
            end_line(&page.layout)
            end_block(&page.layout)


cdef inline bint is_waiting(const Page *page, int32_t index) noexcept nogil:
    cdef const PageLine *line = &page.text.lines[index]
    cdef int32_t word, at
    if page.taken[index]:
        return False
    for word in range(line.first, line.end):
        for at in range(8):
            if not fabs(page.text.words[word].corners[at]) <= FARTHEST:
                return False
    return line.first < line.end


cdef inline double line_angle(const Page *page, int32_t index, double *length) noexcept nogil:
    cdef const double *start = &page.text.words[page.text.lines[index].first].corners[0]
    cdef const double *end = &page.text.words[page.text.lines[index].end - 1].corners[0]
    cdef double x = (end[2] + end[4] - start[0] - start[6]) / 2
    cdef double y = (end[3] + end[5] - start[1] - start[7]) / 2
    length[0] = hypot(x, y)
    return atan2(y, x)


cdef inline double turn_of(const Page *page, int32_t index, double angle) noexcept nogil:
    """How far a line is off a direction, from 0 to pi."""
    cdef double length = 0
    return fabs(remainder(line_angle(page, index, &length) - angle, 2 * M_PI))


cdef inline double word_height(const Word *word) noexcept nogil:
    cdef const double *c = &word.corners[0]
    cdef double sides = hypot(c[6] - c[0], c[7] - c[1]) + hypot(c[4] - c[2], c[5] - c[3])
    return max(sides / 2, LEAST_HEIGHT)


cdef inline Axes axes_at(const Page *page, double angle) noexcept nogil:
    """Columns of upright letters follow each other from the left, unlike turned lines."""
    cdef int32_t at, word
    cdef double length = 0, advance = 0, height = 0
    cdef bint downward = sin(angle) > 0.7
    for at in range(page.text.line_count if downward else 0):
        if is_waiting(page, at) and turn_of(page, at, angle) < SLANTED:
            line_angle(page, at, &length)
            advance += length
            for word in range(page.text.lines[at].first, page.text.lines[at].end):
                height += word_height(&page.text.words[word]) * page.text.words[word].length
    return Axes(
        angle, cos(angle), sin(angle),
        -1 if page.text.right_to_left else 1, -1 if advance > STACKED_ADVANCE * height else 1,
    )


cdef inline bint runs_along(const Page *page, int32_t index, const Axes *axes) noexcept nogil:
    cdef double turn = turn_of(page, index, axes.angle), length = 0
    cdef int32_t word
    for word in range(page.text.lines[index].first, page.text.lines[index].end):
        length += page.text.words[word].length
    if turn > 3 * M_PI / 4:
        return length < SURELY_UPSIDE_DOWN
    return turn <= M_PI / 4 or length < SURELY_TURNED


cdef inline void place_line(Page *page, int32_t index, const Axes *axes) noexcept nogil:
    cdef const PageLine *line = &page.text.lines[index]
    cdef PlacedWord *placed = page.words + page.word_count
    cdef int32_t at, count = line.end - line.first
    cdef double turn = turn_of(page, index, axes.angle)
    for at in range(count):
        placed[at] = place_word(&page.text.words[line.first + at], axes)
        placed[at].word, placed[at].line = line.first + at, index
        placed[at].slanted = SLANTED < turn < M_PI - SLANTED
    if centre(&placed[0].box) > centre(&placed[count - 1].box):
        for at in range(count // 2):
            placed[at], placed[count - 1 - at] = placed[count - 1 - at], placed[at]
    page.word_count += count
    page.taken[index] = True


cdef inline PlacedWord place_word(const Word *word, const Axes *axes) noexcept nogil:
    cdef double x[4]
    cdef double y[4]
    cdef int32_t at
    cdef const double *c = &word.corners[0]
    for at in range(4):
        x[at] = axes.x_sign * (c[2 * at] * axes.cos + c[2 * at + 1] * axes.sin)
        y[at] = axes.y_sign * (c[2 * at + 1] * axes.cos - c[2 * at] * axes.sin)
    cdef double start = (x[0] + x[3]) / 2, end = (x[1] + x[2]) / 2
    cdef double rise = (y[1] + y[2] - y[0] - y[3]) / 2
    cdef double half = max(fabs(end - start), fabs(x[3] - x[0])) / 2  # the latter if it is turned
    cdef Box box = Box(
        (start + end) / 2 - half, (start + end) / 2 + half,
        (y[0] + y[1] + y[2] + y[3]) / 4, word_height(word),
    )
    return PlacedWord(box, rise if start < end else -rise, 0, 0, False)
