"""Read drop caps. The detector misses them, or bends a line into them, so their ink is measured."""

from libc.math cimport fabs
from libc.stdint cimport int32_t, uint32_t
from libc.stdlib cimport abs

from engine.detect.band cimport Area, Band
from engine.frame.histogram cimport Histogram, count_levels, nth_level
from engine.frame.view cimport Plane, mirrored, pixel_at, transposed
from engine.layout.line_axes cimport LineAxes, axes_of, band_over, finish_of, side_of, start_of
from engine.model.alphabet cimport Alphabet, class_of
from engine.model.model cimport Model
from engine.model.trie cimport follow, root_of, tier
from engine.recognize.line cimport read_line
from engine.recognize.retry cimport DOUBTED, unread
from engine.rectify.sample cimport FINEST, MOST_ROWS, Grid, sample_strip
from engine.support.arena cimport Arena, allocate, rewind_to
from engine.support.geometry cimport Point, clamp, norm
from engine.support.ranking cimport Key, count_below, sort_keys
from engine.text.line cimport Line, Lines, append_characters, append_word, new_line, no_line
from engine.text.text cimport SPACE_CODE, Range, Text, append_code, code_at, count_with, next_word
from engine.text.unicode cimport IS_LETTER, IS_SPACE, IS_UPPER, among, has
from engine.work cimport Work


cdef extern from *:
    # In text heights.
    const double NARROWEST_NOTCH "0.5"
    const double LARGEST_INITIAL "8.0"
    const double LOWEST_INITIAL "1.5"
    const double NEARBY_LINE "3.0"  # up or down
    const double NOTCH_GAP "1.2"  # from the letter to the text, at most
    const double LOWEST_BASELINE "0.48"  # under a line's centre
    # Shares, and a legibility.
    const double INITIAL_INK "0.4"  # of the strongest contrast around it
    const double SURE_INITIAL "0.3"


cdef enum:
    SAMPLES_A_HEIGHT = 10
    LEAST_NOTCH_CONTRAST = 40
    LEAST_NOTCH_SPACES = 2  # in a line of the paragraph


cdef struct Starts:  # of a page's lines, so that each finds its neighbours without trying them all
    Point down  # the page, as a unit vector
    Key *sorted  # by how far down each starts


cdef inline Lines with_initials(Work *work, Lines lines) noexcept nogil:
    """Each drop cap joins the first line beside it."""
    cdef int32_t at, kept = 0
    cdef LineAxes axes
    cdef double margin
    cdef Area ink
    cdef Starts starts = starts_of(&work.scratch, lines)
    cdef void *mark = work.scratch.newest
    for at in range(0 if work.constraints.strict else lines.count):
        if count_with(lines.items[at].text, IS_SPACE) >= LEAST_NOTCH_SPACES:
            axes = axes_of(&lines.items[at])
            margin = margin_near(&axes, lines, starts)
            if margin < 0 and begins_with_stroke(lines.items[at].text):  # perhaps the letter's stem
                axes.origin = side_of(lines.items[at].quads + 2, False)
                margin = margin_near(&axes, lines, starts)
            if margin < 0 and find_initial(work, &axes, margin, &ink):
                take_initial(work, &axes, ink, lines)
            rewind_to(&work.scratch, mark)
    for at in range(lines.count):
        lines.items[kept] = lines.items[at]
        kept += lines.items[at].text.length > 0
    return Lines(lines.items, kept)


cdef inline bint begins_with_stroke(Text text) noexcept nogil:
    return among(code_at(text, 0), "Il1|") and code_at(text, 1) == SPACE_CODE


cdef inline Starts starts_of(Arena *scratch, Lines lines) noexcept nogil:
    cdef Starts starts = Starts(Point(0, 1), <Key *>allocate(scratch, lines.count, sizeof(Key)))
    cdef int32_t at
    cdef Point along, total = Point(0, 0)
    for at in range(lines.count):
        along = axes_of(&lines.items[at]).along
        total = Point(total.x + fabs(along.x), total.y + fabs(along.y))
    if total.y > total.x:
        starts.down = Point(1, 0)
    for at in range(lines.count):
        starts.sorted[at] = Key(depth_of(starts, side_of(lines.items[at].quads, False)), at)
    sort_keys(starts.sorted, lines.count)
    return starts


cdef inline double depth_of(Starts starts, Point point) noexcept nogil:
    return point.x * starts.down.x + point.y * starts.down.y


cdef inline double margin_near(const LineAxes *axes, Lines lines, Starts starts) noexcept nogil:
    """Where a line above or below begins, if the axes' own is indented from that; else 0."""
    cdef double reach = (LARGEST_INITIAL + NEARBY_LINE) * norm(axes.along.x, axes.along.y)
    cdef double margin = 0, depth = depth_of(starts, axes.origin)
    cdef const Line *line
    cdef int32_t at
    cdef Point start
    for at in range(
        count_below(starts.sorted, lines.count, depth - reach),
        count_below(starts.sorted, lines.count, depth + reach),
    ):
        line = &lines.items[starts.sorted[at].index]
        if line.text.length:
            start = start_of(axes, line)
            if 0.3 < fabs(start.y) < NEARBY_LINE and -LARGEST_INITIAL < start.x < -NARROWEST_NOTCH:
                if finish_of(axes, line).x > -NOTCH_GAP:
                    margin = min(margin, start.x)
    return margin


cdef inline Plane sampled(Work *work, const LineAxes *axes, Area area) noexcept nogil:
    """A strip has few rows, so it is cut downward and then turned."""
    cdef LineAxes down = LineAxes(axes.origin, Point(-axes.along.y, axes.along.x))
    cdef Band band = band_over(
        &work.scratch, &down, Area(area.top, -area.right, area.bottom, -area.left)
    )
    cdef Grid grid = Grid(
        <int32_t>(SAMPLES_A_HEIGHT * (area.bottom - area.top)),
        min(<int32_t>(SAMPLES_A_HEIGHT * (area.right - area.left)), <int32_t>MOST_ROWS),
        1, FINEST, 1,
    )
    return mirrored(transposed(sample_strip(&work.scratch, &work.frame.pixels, &band, grid)))


cdef inline bint find_initial(
    Work *work, const LineAxes *axes, double margin, Area *ink
) noexcept nogil:
    """The ink in the indent. The line itself may have begun inside the letter."""
    cdef Area notch = Area(margin - 0.3, -0.2, -0.1, 0.2), wider
    cdef Histogram levels
    count_levels(&levels, sampled(work, axes, notch), 1)
    if nth_level(&levels, levels.total - 1) - nth_level(&levels, 0) < LEAST_NOTCH_CONTRAST:
        return False  # as most indents are
    notch.top, notch.bottom = -LARGEST_INITIAL, LARGEST_INITIAL
    ink[0] = wider = ink_in(work, axes, notch)
    while is_initial(wider) and wider.right > notch.right - 0.05 and notch.right < NOTCH_GAP:
        notch.right += 0.1
        wider = ink_in(work, axes, notch)
    if is_initial(wider) and notch.right < NOTCH_GAP:
        ink[0] = wider
    return is_initial(ink[0])


cdef inline bint is_initial(Area ink) noexcept nogil:
    return (
        LOWEST_INITIAL <= ink.bottom - ink.top < LARGEST_INITIAL and ink.right > -NOTCH_GAP
        and ink.right - ink.left < 2 * (ink.bottom - ink.top)
    )


cdef inline Area ink_in(Work *work, const LineAxes *axes, Area notch) noexcept nogil:
    """From the line's own level up and down to the first blank rows."""
    cdef Histogram levels
    cdef Plane patch = sampled(work, axes, notch)
    count_levels(&levels, patch, 1)
    cdef int32_t ground = nth_level(&levels, levels.total // 2)
    cdef double least = INITIAL_INK * max(
        nth_level(&levels, levels.total - 1) - ground, ground - nth_level(&levels, 0)
    )
    cdef Range across = Range(patch.width, 0), down = Range(patch.height // 2, patch.height // 2)
    while down.start > 0 and widen_to_ink(&patch, down.start - 1, ground, least, &across):
        down.start -= 1
    while down.end < patch.height and widen_to_ink(&patch, down.end, ground, least, &across):
        down.end += 1
    cdef double step = (notch.right - notch.left) / patch.width, rise = 1.0 / SAMPLES_A_HEIGHT
    return Area(
        notch.left + step * across.start, notch.top + rise * down.start,
        notch.left + step * across.end, notch.top + rise * down.end,
    )


cdef inline bint widen_to_ink(
    const Plane *patch, int32_t row, int32_t ground, double least, Range *across
) noexcept nogil:
    """Whether the row has any."""
    cdef bint inked = False
    cdef int32_t x
    for x in range(patch.width):
        if abs(pixel_at(patch, x, row)[0] - ground) >= least:
            across[0], inked = Range(min(across.start, x), max(across.end, x + 1)), True
    return inked


cdef inline void take_initial(
    Work *work, const LineAxes *axes, Area ink, Lines lines
) noexcept nogil:
    """What was read in the letter's place goes, and a line that ran into it is read again."""
    cdef double margin = (ink.bottom - ink.top) / 7
    cdef Area around = Area(ink.left - margin, ink.top - margin, ink.right, ink.bottom + margin)
    around.right += clamp(-0.1 - ink.right, 0.05, margin)
    cdef Line *first = first_beside(axes, ink, lines)
    if first == NULL:
        return
    cdef Line letter = read_area(work, axes, around, False)
    if letter.text.length != 1 or letter.legibilities[0] < SURE_INITIAL:
        return
    letter.text.codes[0] = capital_of(&work.model.alphabet, letter.text.codes[0])
    if not letter.text.codes[0] or not (
        stands_on_line(axes, ink, lines) or among(letter.text.codes[0], "JQ")
    ):
        return
    cdef Line rest = clear_of(work, axes, ink, first)
    if not carries_on_word(rest.text):
        return
    cdef int32_t at
    for at in range(lines.count):
        if &lines.items[at] != first and is_beside(axes, ink, &lines.items[at]):
            lines.items[at] = clear_of(work, axes, ink, &lines.items[at])
    first[0] = joined(work, &letter, &rest)


cdef inline bint is_beside(const LineAxes *axes, Area ink, const Line *line) noexcept nogil:
    return line.text.length and ink.top < finish_of(axes, line).y < ink.bottom and (
        ink.left - 1 < start_of(axes, line).x < NOTCH_GAP
    )


cdef inline bint stands_on_line(const LineAxes *axes, Area ink, Lines lines) noexcept nogil:
    """A letter ends at a baseline. A bar beside a quotation reaches lower."""
    cdef int32_t at
    for at in range(lines.count):
        if is_beside(axes, ink, &lines.items[at]) and (
            ink.bottom < finish_of(axes, &lines.items[at]).y + LOWEST_BASELINE
        ):
            return True
    return False


cdef inline Line *first_beside(const LineAxes *axes, Area ink, Lines lines) noexcept nogil:
    cdef Line *first = NULL
    cdef Line *line
    cdef int32_t at
    for at in range(lines.count):
        line = &lines.items[at]
        if is_beside(axes, ink, line) and finish_of(axes, line).x > NOTCH_GAP and (
            first == NULL or finish_of(axes, line).y < finish_of(axes, first).y
        ):
            first = line
    return first


cdef inline Line clear_of(
    Work *work, const LineAxes *axes, Area ink, const Line *line
) noexcept nogil:
    """The line from the letter's right side on. It may be empty."""
    cdef Point end = finish_of(axes, line)
    if start_of(axes, line).x > ink.right - 0.1:
        return line[0]
    if end.x < NOTCH_GAP:
        return no_line()
    cdef Area area = Area(max(ink.right + 0.05, -0.3), end.y - 0.5, end.x + 0.3, end.y + 0.5)
    cdef Line again = read_area(work, axes, area, True)
    return again if again.text.length else line[0]


cdef inline Line read_area(Work *work, const LineAxes *axes, Area area, bint traced) noexcept nogil:
    """A band that is as if `traced` gets its margins from the strip."""
    cdef Band band = band_over(&work.scratch, axes, area)
    if traced:
        band.score = 1
    return read_line(work, unread(work, band, DOUBTED)).line


cdef inline uint32_t capital_of(const Alphabet *alphabet, uint32_t code) noexcept nogil:
    """A letter alone does not show its case. 0 for what is no letter."""
    code = ord("I") if among(code, "il1|") else ord("O") if code == ord("0") else code
    if has(code, IS_UPPER):
        return code
    cdef int32_t label = class_of(alphabet, code), other = alphabet.next_case[label]
    while other != label and not has(alphabet.codes[other], IS_UPPER):
        other = alphabet.next_case[other]
    return alphabet.codes[other] if has(alphabet.codes[other], IS_UPPER) else 0


cdef inline bint carries_on_word(Text text) noexcept nogil:
    """In lower case or in capitals. Beside an icon, the text begins with a word of its own."""
    cdef uint32_t first = code_at(text, 0), second = code_at(text, 1)
    return not (has(first, IS_UPPER) and has(second, IS_LETTER) and not has(second, IS_UPPER))


cdef inline Line joined(Work *work, const Line *letter, const Line *rest) noexcept nogil:
    cdef Line line = new_line(&work.kept, rest.text.length + 2)
    append_word(&line, letter, Range(0, 1))
    if is_word_alone(work.model, letter.text.codes[0], rest.text):
        append_code(&line.text, SPACE_CODE)
    append_characters(&line, rest, Range(0, rest.text.length))
    return line


cdef inline bint is_word_alone(const Model *model, uint32_t letter, Text rest) noexcept nogil:
    """As in "A storm" and not in "About". The print is the same, so the dictionary decides."""
    return (among(letter, "AEIOUY") or letter == ord("À")) and (
        tier_of(model, 0, rest) > tier_of(model, letter, rest) + 1
    )


cdef inline int32_t tier_of(const Model *model, uint32_t letter, Text text) noexcept nogil:
    """Of the word that the text begins with, after the letter unless that is 0."""
    cdef uint32_t code, arc = root_of(&model.language.dictionary)
    cdef int32_t at = -1 if letter else 0
    while arc:
        code = letter if at < 0 else code_at(text, at)
        if not has(code, IS_LETTER):
            break
        arc = follow(
            &model.language.dictionary, arc,
            model.language.dictionary.symbols[class_of(&model.alphabet, code)],
        )
        at += 1
    return tier(arc)
