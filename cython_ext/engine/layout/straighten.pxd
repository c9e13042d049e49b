"""Undo skew and perspective, so that rows are level and margins upright.

In a photo, a page's rows meet in one vanishing point and its margins in another. Each family is a
pencil of lines: the one that crosses the page's centre line at `across` has the slope
`slope + fan * across`.
"""

from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport int32_t
from libc.string cimport memset

from engine.layout.page cimport (
    MOST_BINS, MOST_NEIGHBOURS, Box, Margin, Page, Pencil, Phrase, Region, Stroke, View, centre,
    width,
)
from engine.layout.phrases cimport sort_downward
from engine.support.geometry cimport Point
from engine.support.ranking cimport Key, weighted_median


cdef extern from *:
    const double JITTER "0.25"  # text heights by which a phrase's end is off
    const double BENDING "0.004"  # the error in slope that even a long stroke has
    const double USUAL_FAN "0.05"  # difference in slope from the page's centre to its edge
    const double MOST_FORESHORTENING "0.4"
    const double STEEPEST_MARGIN "0.2"
    const double LONGEST_STEP "7.0"  # text heights down a margin, enough to pass a tall cell
    const double CELL_LENGTH "14.0"  # text heights; longer phrases show the rows' slope themselves


cdef enum:
    FITTING_ROUNDS = 5
    LEAST_MARGIN = 4  # phrases
    LEAST_CELLS = 4
    MOST_TRIALS = 24  # to each side


cdef struct Reach:
    double x, y  # from the centre to the farthest phrase


cdef inline void straighten(Page *page) noexcept nogil:
    """It moves the phrases, and not their words."""
    if page.phrase_count < 2:
        return
    cdef View *view = &page.view
    cdef int32_t at
    cdef Reach reach = move_to_centre(page, &view.first_centre)
    cdef Pencil rows = fit_pencil(page, measure_phrases(page), reach.x, reach.y)
    view.rows = align_cells(page, rows, reach)
    for at in range(page.phrase_count):
        make_level(&page.phrases[at].box, view.rows)
    reach = move_to_centre(page, &view.second_centre)
    sort_downward(page, Region(page.phrases, page.phrase_count))
    cdef int32_t margins = measure_margins(page, 1, measure_margins(page, 0, 0))
    view.margins = fit_pencil(page, margins, reach.y, reach.x)
    for at in range(page.phrase_count):
        make_upright(&page.phrases[at].box, view.margins)


cdef inline Box straightened(const View *view, Box box) noexcept nogil:
    move_by(&box, view.first_centre)
    make_level(&box, view.rows)
    move_by(&box, view.second_centre)
    make_upright(&box, view.margins)
    return box


cdef inline Point in_frame(const View *view, double x, double y) noexcept nogil:
    """Where a point of the straightened page lies."""
    cdef double depth = 1 / (1 - view.margins.fan * y)
    x, y = (x + view.margins.slope * y) * depth, y * depth
    x, y = x + view.second_centre.x, y + view.second_centre.y
    depth = 1 / (1 - view.rows.fan * x)
    x, y = x * depth, (y + view.rows.slope * x) * depth
    x = view.axes.x_sign * (x + view.first_centre.x)
    y = view.axes.y_sign * (y + view.first_centre.y)
    return Point(x * view.axes.cos - y * view.axes.sin, x * view.axes.sin + y * view.axes.cos)


cdef inline Reach move_to_centre(Page *page, Point *origin) noexcept nogil:
    """It writes where the centre was."""
    cdef double left = INFINITY, right = -INFINITY, top = INFINITY, bottom = -INFINITY
    cdef int32_t at
    cdef Box *box
    for at in range(page.phrase_count):
        box = &page.phrases[at].box
        left, right = min(left, box.left), max(right, box.right)
        top, bottom = min(top, box.middle), max(bottom, box.middle)
    origin[0] = Point((left + right) / 2, (top + bottom) / 2)
    for at in range(page.phrase_count):
        move_by(&page.phrases[at].box, origin[0])
    return Reach((right - left) / 2 + page.height, (bottom - top) / 2 + page.height)


cdef inline void move_by(Box *box, Point origin) noexcept nogil:
    box[0] = Box(box.left - origin.x, box.right - origin.x, box.middle - origin.y, box.height)


cdef inline int32_t measure_phrases(Page *page) noexcept nogil:
    cdef int32_t at, count = 0
    cdef const Phrase *phrase
    for at in range(page.phrase_count):
        phrase = &page.phrases[at]
        if phrase.solid and width(&phrase.box) > phrase.box.height:
            page.strokes[count] = Stroke(
                centre(&phrase.box), phrase.box.middle, phrase.slope,
                JITTER * phrase.box.height / width(&phrase.box) + BENDING,
            )
            count += 1
    return count


cdef inline Pencil fit_pencil(
    Page *page, int32_t count, double along, double across
) noexcept nogil:
    """Reweighted least squares over the page's strokes, which reach so far along and across."""
    cdef int32_t at
    cdef const Stroke *stroke
    cdef double x, misfit, weight, w, wx, wxx, ws, wxs
    for at in range(count):
        page.keys[at] = Key(page.strokes[at].slope, at)
        page.weights[at] = 1 / page.strokes[at].error
    cdef Pencil pencil = Pencil(weighted_median(page.keys, count, page.weights), 0)
    for _ in range(FITTING_ROUNDS if count else 0):
        w = wx = ws = wxs = 0
        wxx = (across / USUAL_FAN) * (across / USUAL_FAN)
        for at in range(count):
            stroke = &page.strokes[at]
            x = stroke.across - stroke.slope * stroke.along
            misfit = stroke.slope - pencil.slope - pencil.fan * x
            weight = 1 / (stroke.error * stroke.error + misfit * misfit / 4)
            w, wx, wxx = w + weight, wx + weight * x, wxx + weight * x * x
            ws, wxs = ws + weight * stroke.slope, wxs + weight * x * stroke.slope
        pencil.fan = bounded((w * wxs - wx * ws) / (w * wxx - wx * wx), MOST_FORESHORTENING / along)
        pencil.slope = bounded((ws - pencil.fan * wx) / w, 1)
    return pencil


cdef inline double bounded(double value, double limit) noexcept nogil:
    """NaN gives 0."""
    return limit if value > limit else -limit if value < -limit else value if value == value else 0


cdef inline Pencil align_cells(Page *page, Pencil rows, Reach reach) noexcept nogil:
    """Short phrases show their slope too roughly to pair an item with a price far away.

    So within what they leave open, take the pencil that puts the most phrases level.
    """
    cdef int32_t at
    cdef double total = 1e-9, squares = 0
    for at in range(page.phrase_count):
        total += width(&page.phrases[at].box)
        squares += width(&page.phrases[at].box) * width(&page.phrases[at].box)
    cdef double length = max(squares / total, 3 * page.height)
    if page.phrase_count < LEAST_CELLS or length > CELL_LENGTH * page.height:
        return rows
    cdef double doubt = JITTER * page.height / length
    cdef double most_fan = MOST_FORESHORTENING / reach.x
    rows = best_along(page, rows, Pencil(doubt, 0), reach)
    rows = best_along(page, rows, Pencil(0, min(doubt / reach.y, most_fan / 2)), reach)
    return best_along(page, rows, Pencil(doubt / 4, 0), reach)


cdef inline Pencil best_along(Page *page, Pencil start, Pencil doubt, Reach reach) noexcept nogil:
    """Of the pencils from `start - doubt` to `start + doubt`. A far one must be clearly better."""
    cdef double travel = (doubt.slope + doubt.fan * reach.y) * reach.x / page.height
    cdef int32_t trial, trials = <int32_t>min(8 * travel + 1, <double>MOST_TRIALS)
    cdef Pencil best = start, pencil
    cdef double share, score, best_score = -INFINITY
    for trial in range(-trials, trials + 1):
        share = <double>trial / trials
        pencil = Pencil(start.slope + share * doubt.slope, start.fan + share * doubt.fan)
        score = level_pairs(page, pencil, reach) - share * share
        if score > best_score:
            best, best_score = pencil, score
    return best


cdef inline double level_pairs(Page *page, Pencil rows, Reach reach) noexcept nogil:
    """About how many pairs of phrases are level: the sharpness of their projection profile."""
    cdef double extent = 1.5 * reach.y + fabs(rows.slope) * reach.x
    cdef double size = max(page.height / 8, 2 * extent / MOST_BINS), place, pairs = 0
    cdef int32_t at, apart, count = <int32_t>(2 * extent / size)
    cdef const Box *box
    memset(page.bins, 0, (count + 4) * sizeof(double))
    for at in range(page.phrase_count):
        box = &page.phrases[at].box
        place = (box.middle - rows.slope * centre(box)) / (1 + rows.fan * centre(box))
        if fabs(place) < extent:
            page.bins[<int32_t>((place + extent) / size)] += 1
    for at in range(count + 1):
        pairs += page.bins[at] * (page.bins[at] - 1) / 2
        for apart in range(1, 4):
            pairs += page.bins[at] * page.bins[at + apart] * (1 - apart * apart / 12.0)
    return pairs


cdef inline void make_level(Box *box, Pencil rows) noexcept nogil:
    cdef double depth = 1 + rows.fan * centre(box)
    box.middle, box.height = (box.middle - rows.slope * centre(box)) / depth, box.height / depth
    box.left /= 1 + rows.fan * box.left
    box.right /= 1 + rows.fan * box.right


cdef inline void make_upright(Box *box, Pencil margins) noexcept nogil:
    cdef double depth = 1 + margins.fan * box.middle, shift = margins.slope * box.middle
    box[0] = Box(
        (box.left - shift) / depth, (box.right - shift) / depth,
        box.middle / depth, box.height / depth,
    )


cdef inline int32_t measure_margins(Page *page, int32_t side, int32_t count) noexcept nogil:
    """Add a stroke for each straight chain of the phrases' left ends (side 0) or right ends."""
    cdef int32_t at, above
    cdef Margin *margin
    cdef double x, y
    for at in range(page.phrase_count):
        margin, above = &page.margins[at], margin_above(page, at, side)
        margin[0] = page.margins[above] if above >= 0 else Margin(0, 0, 0, 0, 0, 0, False)
        if above >= 0:
            page.margins[above].continued = True
        x, y = end_of(&page.phrases[at].box, side), page.phrases[at].box.middle
        margin.count, margin.x, margin.y = margin.count + 1, margin.x + x, margin.y + y
        margin.xx, margin.xy, margin.yy = margin.xx + x * x, margin.xy + x * y, margin.yy + y * y
    for at in range(page.phrase_count):
        margin = &page.margins[at]
        if not margin.continued and margin.count >= LEAST_MARGIN and count < page.capacity:
            count += is_straight(margin, page.height, &page.strokes[count])
    return count


cdef inline double end_of(const Box *box, int32_t side) noexcept nogil:
    return box.right if side else box.left


cdef inline int32_t margin_above(const Page *page, int32_t index, int32_t side) noexcept nogil:
    cdef const Box *box = &page.phrases[index].box
    cdef int32_t at
    cdef double down, aside
    for at in range(index - 1, max(index - MOST_NEIGHBOURS, -1), -1):
        down = box.middle - page.phrases[at].box.middle
        if down > LONGEST_STEP * box.height:
            break
        aside = fabs(end_of(box, side) - end_of(&page.phrases[at].box, side))
        if down > box.height / 2 and not page.margins[at].continued and (
            aside < JITTER * box.height + STEEPEST_MARGIN * min(down, 1.5 * box.height)
        ):
            return at
    return -1


cdef inline bint is_straight(const Margin *margin, double height, Stroke *stroke) noexcept nogil:
    """If so, it writes the stroke."""
    cdef double x = margin.x / margin.count, y = margin.y / margin.count
    cdef double xx = margin.xx - x * margin.x, xy = margin.xy - x * margin.y
    cdef double yy = margin.yy - y * margin.y
    if not (yy > height * height and fabs(xy) < 2 * STEEPEST_MARGIN * yy):
        return False
    cdef double scatter = sqrt(max(xx - xy * xy / yy, 0) / (margin.count - 2))
    stroke[0] = Stroke(y, x, xy / yy, (scatter + JITTER * height / 2) / sqrt(yy) + BENDING / 4)
    return scatter < JITTER * height
