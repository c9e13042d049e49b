"""Follow the detector's centre bands into centre lines, stepping over the gaps between words.

Lengths are in cells of the detector's map.
"""

from libc.math cimport atan2f, cosf, expf, fabsf, floorf, sinf, sqrtf
from libc.stdint cimport int32_t, uint8_t


cdef enum:
    MOST_STEPS = 4096  # each way from a seed


cdef struct Maps:
    const float *band  # (rows, stride) probability
    const float *geometry  # (rows, stride, 5) log height, axis (2), direction (2)
    uint8_t *taken  # (rows, stride) scratch: cells that a line has claimed
    int32_t rows
    int32_t columns
    int32_t stride  # cells to a row, with its padding
    float height_unit
    float threshold  # of the band
    float widest_gap  # in text heights


cdef struct Step:
    float x
    float y
    float height
    float dx  # unit vector of travel
    float dy
    float sense  # how much the predicted reading direction agrees with it, -1 to 1
    float band


cdef struct Tracer:  # its last three members start at 0
    Step steps[2 * MOST_STEPS + 1]
    float arcs[2 * MOST_STEPS + 1]  # distance along the line
    int32_t level  # the surest cells seed first
    int32_t row
    int32_t column


cdef struct Traced:
    int32_t first  # step
    int32_t count
    int32_t ribs
    float height  # these three are means
    float band
    float sense
    float overhang


cdef inline float length_of(float x, float y) noexcept nogil:
    return sqrtf(x * x + y * y)


cdef inline bint in_range(const Maps *maps) noexcept nogil:
    cdef Py_ssize_t index, cells = <Py_ssize_t>maps.rows * maps.stride
    cdef int32_t sound = 1
    for index in range(cells):
        sound &= fabsf(maps.band[index]) <= <float>1.01
    for index in range(5 * cells):
        sound &= fabsf(maps.geometry[index]) < <float>1e4
    return sound


cdef inline Py_ssize_t cell(const Maps *maps, float x, float y) noexcept nogil:
    if 0 <= x < maps.columns and 0 <= y < maps.rows:
        return <Py_ssize_t>y * maps.stride + <Py_ssize_t>x
    return -1


cdef inline float band_at(const Maps *maps, float x, float y) noexcept nogil:
    x = min(max(x - <float>0.5, <float>0), maps.columns - 1)
    y = min(max(y - <float>0.5, <float>0), maps.rows - 1)
    cdef float fx = x - floorf(x), fy = y - floorf(y)
    cdef const float *above = maps.band + cell(maps, x, y)
    cdef const float *below = above + (maps.stride if fy > 0 else 0)
    cdef int32_t right = fx > 0
    return (
        (above[0] * (1 - fx) + above[right] * fx) * (1 - fy)
        + (below[0] * (1 - fx) + below[right] * fx) * fy
    )


cdef inline bint settle(const Maps *maps, Step *step) noexcept nogil:
    """Move `step` sideways to the band's middle and read its geometry. False if off any band."""
    cdef float reach = max(<float>0.36 * step.height, <float>0.9)
    cdef float x, y, offset, band, weight, weights = 0, shift = 0, peak = 0
    cdef float sums[5]
    cdef Py_ssize_t at
    cdef int32_t index, channel
    for channel in range(5):
        sums[channel] = 0
    for index in range(-4, 5):
        offset = reach * index / 4
        x, y = step.x - step.dy * offset, step.y + step.dx * offset
        at = cell(maps, x, y)
        if at < 0:
            continue
        band = band_at(maps, x, y)
        if -3 <= index <= 3:
            peak = max(peak, band)
        weight = band * band
        weights += weight
        shift += weight * offset
        for channel in range(5):
            sums[channel] += weight * maps.geometry[5 * at + channel]
    if not peak > maps.threshold:
        return False
    step.x -= step.dy * shift / weights
    step.y += step.dx * shift / weights
    step.height = maps.height_unit * expf(min(max(sums[0] / weights, <float>-2), <float>3))
    step.band = peak
    cdef float angle = atan2f(sums[2], sums[1]) / 2
    cdef float turn = 1 if cosf(angle) * step.dx + sinf(angle) * step.dy >= 0 else -1
    step.dx, step.dy = turn * cosf(angle), turn * sinf(angle)
    step.sense = (sums[3] * step.dx + sums[4] * step.dy) / weights
    at = cell(maps, step.x, step.y)
    return at >= 0 and not maps.taken[at]


cdef inline float stride(float height) noexcept nogil:
    return max(<float>0.12 * height, <float>0.5)


cdef inline int32_t march(const Maps *maps, Step here, Step goal, Step *steps, int32_t way) noexcept nogil:
    """Write steps[way], steps[2 * way], ... and return their count. A ring stops at `goal`."""
    cdef Step ahead
    cdef float gap, ratio, height = here.height, sense = here.sense, travelled = 0
    cdef int32_t count = 0
    cdef bint found
    while count < MOST_STEPS:
        gap, found = 0, False
        while not found and gap <= maps.widest_gap * height:
            ahead = here
            gap += stride(height)
            ahead.x += here.dx * gap
            ahead.y += here.dy * gap
            found = settle(maps, &ahead)
        ratio = ahead.height / height
        if not found or ahead.dx * here.dx + ahead.dy * here.dy < 0.75 or not 0.5 < ratio < 2:
            break
        if gap > 2.5 * stride(height) and (not 0.7 < ratio < 1.43 or ahead.sense * sense < -0.3):
            break  # another word, of another size or the other way up
        travelled += gap
        if travelled > 4 * height and length_of(ahead.x - goal.x, ahead.y - goal.y) < 0.6 * height:
            break
        height += <float>0.2 * (ahead.height - height)
        sense += <float>0.2 * (ahead.sense - sense)
        count += 1
        steps[way * count] = here = ahead
    return count


cdef inline void claim(const Maps *maps, const Step *steps, int32_t count) noexcept nogil:
    cdef int32_t index, row, column
    cdef float radius
    cdef const Step *step
    for index in range(count):
        step = steps + index
        radius = max(<float>0.4 * step.height, <float>1.05)
        for row in range(
            max(<int32_t>(step.y - radius), 0), min(<int32_t>(step.y + radius) + 1, maps.rows)
        ):
            for column in range(
                max(<int32_t>(step.x - radius), 0),
                min(<int32_t>(step.x + radius) + 1, maps.columns)
            ):
                if (column + 0.5 - step.x) ** 2 + (row + 0.5 - step.y) ** 2 <= radius * radius:
                    maps.taken[<Py_ssize_t>row * maps.stride + column] = 1


cdef inline int32_t trace_line(
    const Maps *maps, Py_ssize_t seed, Step *steps, int32_t *first
) noexcept nogil:
    """Fill `steps` (2 * MOST_STEPS + 1,) from index `first`, and return how many there are."""
    cdef const float *geometry = maps.geometry + 5 * seed
    cdef float angle = atan2f(geometry[2], geometry[1]) / 2
    cdef Step *middle = steps + MOST_STEPS
    cdef Step start
    cdef int32_t ahead, behind, index
    start.x, start.y = seed % maps.stride + <float>0.5, seed // maps.stride + <float>0.5
    start.height = maps.height_unit * expf(min(max(geometry[0], <float>-2), <float>3))
    start.dx, start.dy = cosf(angle), sinf(angle)
    if not settle(maps, &start) or not settle(maps, &start):
        return 0
    middle[0] = start
    ahead = march(maps, start, start, middle, 1)
    start.dx, start.dy, start.sense = -start.dx, -start.dy, -start.sense
    behind = march(maps, start, middle[ahead], middle, -1)
    for index in range(-behind, 0):
        middle[index].dx, middle[index].dy = -middle[index].dx, -middle[index].dy
        middle[index].sense = -middle[index].sense
    first[0] = MOST_STEPS - behind
    claim(maps, middle - behind, behind + 1 + ahead)
    return behind + 1 + ahead


cdef inline void fit(
    const Step *steps, const float *arcs, int32_t count, float at, float window, Step *out
) noexcept nogil:
    """A local straight-line fit at distance `at`. The predicted axis steadies a short line."""
    cdef float weight, s, w = 0, ws = 0, wss = 0, x = 0, y = 0, sx = 0, sy = 0, dx = 0, dy = 0
    cdef float centre = min(max(at, <float>0), arcs[count - 1]), heights = 0, height_weights = 0
    cdef int32_t index
    for index in range(count):
        s = fabsf(arcs[index] - centre) / window
        if s < 2:
            height_weights += 2 - s
            heights += (2 - s) * steps[index].height
        if s < 1:
            weight = (1 - s * s) * steps[index].band + <float>1e-6
            s = arcs[index] - centre
            w += weight
            ws += weight * s
            wss += weight * s * s
            x += weight * (steps[index].x - steps[0].x)
            y += weight * (steps[index].y - steps[0].y)
            sx += weight * s * (steps[index].x - steps[0].x)
            sy += weight * s * (steps[index].y - steps[0].y)
            dx += weight * steps[index].dx
            dy += weight * steps[index].dy
    if w == 0:  # inside a gap wider than the window
        fit(steps, arcs, count, at, 2 * window, out)
        return
    cdef float trust = <float>0.03 * window * window
    dx, dy = sx - ws * x / w + trust * dx, sy - ws * y / w + trust * dy
    weight = length_of(dx, dy) + <float>1e-9
    out.dx, out.dy = dx / weight, dy / weight
    out.x = steps[0].x + x / w + out.dx * (at - centre - ws / w)
    out.y = steps[0].y + y / w + out.dy * (at - centre - ws / w)
    out.height = heights / height_weights


cdef inline void summarize(Tracer *tracer, float overhang, Traced *line) noexcept nogil:
    cdef const Step *steps = tracer.steps + line.first
    cdef float *arcs = tracer.arcs
    cdef int32_t index
    arcs[0] = line.height = line.band = line.sense = 0
    for index in range(line.count):
        if index:
            arcs[index] = arcs[index - 1] + max(
                (steps[index].x - steps[index - 1].x) * steps[index].dx
                + (steps[index].y - steps[index - 1].y) * steps[index].dy,
                <float>0,
            )
        line.height += steps[index].height / line.count
        line.band += steps[index].band / line.count
        line.sense += steps[index].sense / line.count
    line.overhang = overhang * line.height + stride(line.height) / 2
    cdef float length = arcs[line.count - 1] + 2 * line.overhang
    line.ribs = max(<int32_t>(1.5 * length / line.height), 1) + 1


cdef inline bint next_line(
    const Maps *maps, float seed_threshold, float overhang, Tracer *tracer, Traced *line
) noexcept nogil:
    """Trace one more line. False when none is left."""
    cdef float[5] levels = [0.95, 0.85, 0.7, 0.55, 0]
    cdef float level
    cdef int32_t column
    cdef Py_ssize_t start
    while tracer.level < 5:
        level = max(levels[tracer.level], seed_threshold)
        while tracer.row < maps.rows:
            start = <Py_ssize_t>tracer.row * maps.stride
            for column in range(tracer.column, maps.columns):
                if maps.band[start + column] > level and not maps.taken[start + column]:
                    line.count = trace_line(maps, start + column, tracer.steps, &line.first)
                    if line.count:
                        tracer.column = column + 1
                        summarize(tracer, overhang, line)
                        return True
            tracer.row, tracer.column = tracer.row + 1, 0
        tracer.level, tracer.row = tracer.level + 1, 0
    return False


cdef inline void write_ribs(
    const Tracer *tracer,
    const Traced *line,
    const float *placing,  # a cell's width and height in the frame, and the map's origin there
    float *ribs,  # out (line.ribs, 4) in the frame, and in reading order
) noexcept nogil:
    cdef float length = tracer.arcs[line.count - 1] + 2 * line.overhang
    cdef float tall
    cdef float *out
    cdef int32_t index
    cdef Step rib
    for index in range(line.ribs):
        fit(
            tracer.steps + line.first, tracer.arcs, line.count,
            length * index / (line.ribs - 1) - line.overhang, <float>1.3 * line.height, &rib,
        )
        out = ribs + 4 * (index if line.sense >= 0 else line.ribs - 1 - index)
        tall = rib.height if line.sense >= 0 else -rib.height
        out[0], out[1] = rib.x * placing[0] + placing[2], rib.y * placing[1] + placing[3]
        out[2], out[3] = -rib.dy * tall * placing[0], rib.dx * tall * placing[1]
