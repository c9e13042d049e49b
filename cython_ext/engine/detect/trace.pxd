"""Trace the detector's centre bands into lines, stepping over the gaps between words.

Lengths are in cells of the detector's map.
"""

from libc.math cimport atan2f, cosf, expf, fabsf, sinf, sqrtf
from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int32_t, uint8_t

from engine.detect.band cimport Band, Bands, Rib, add_band, band_along
from engine.detect.maps cimport Geometry, Maps
from engine.detect.smooth cimport smooth
from engine.lattice.lattice cimport peak_of
from engine.model.settings cimport Detection, Settings
from engine.support.arena cimport Arena, allocate, zeros


cdef extern from *:  # what the network is trained to predict
    const float HEIGHT_UNIT "6.0f"  # cells at a log height of 0
    const double END_PULL "0.25"  # text heights by which the band stops short of each end


cdef enum:
    MOST_STEPS = 4096  # each way from a seed
    PROBES = 9  # across the band, at each step
    PROBE_LANES = 12  # whole vectors of them


cdef struct Step:
    float x, y, height
    float dx, dy  # the unit vector of travel
    float sense  # how much the predicted reading direction agrees with it, from -1 to 1
    float band
    float distance  # along the line


cdef struct Path:
    Step *steps
    int32_t count


cdef struct Probes:
    float offsets[PROBE_LANES]
    int32_t inside[PROBE_LANES]  # the map
    int32_t columns[PROBE_LANES]  # of the cell that each is in
    int32_t rows[PROBE_LANES]
    int32_t lefts[PROBE_LANES]  # the first of the four cells whose centres are around it
    int32_t tops[PROBE_LANES]
    float across[PROBE_LANES]  # from that one's centre
    float down[PROBE_LANES]


cdef struct Tracer:
    const Maps *maps
    uint8_t *taken  # cells that a line has claimed
    Step *middle  # of room for MOST_STEPS each way
    float threshold, widest_gap, overhang


cdef inline Bands trace_lines(
    Arena *arena, Arena *scratch, const Maps *maps, const Settings *every
) noexcept nogil:
    """In the frame's pixels. The surest cells are the first seeds."""
    cdef const Detection *settings = &every.detection
    cdef Tracer tracer = Tracer(
        maps, <uint8_t *>zeros(scratch, maps.rows, maps.stride),
        <Step *>allocate(scratch, 2 * MOST_STEPS + 1, sizeof(Step)) + <int>MOST_STEPS,
        settings.band_threshold, settings.widest_gap, END_PULL + settings.end_margin,
    )
    cdef float[5] levels = [0.95, 0.85, 0.7, 0.55, 0]
    cdef Bands bands = Bands(NULL, 0)
    cdef int32_t level, row, column
    cdef ptrdiff_t at
    cdef float least
    cdef float *peaks = <float *>allocate(scratch, maps.rows, sizeof(float))
    cdef Path path
    for row in range(maps.rows):
        peaks[row] = peak_of(maps.band + <ptrdiff_t>row * maps.stride, maps.columns)
    for level in range(5):
        least = max(levels[level], <float>settings.seed_threshold)
        for row in range(maps.rows):
            for column in range(maps.columns if peaks[row] > least else 0):
                at = <ptrdiff_t>row * maps.stride + column
                if maps.band[at] > least and not tracer.taken[at]:
                    path = trace_from(&tracer, column, row)
                    if path.count:
                        add_band(arena, &bands, band_of(arena, &tracer, path))
    for row in range(0 if every.without.smoothing else bands.count):
        smooth(bands.items + row)
    return bands


cdef inline Path trace_from(const Tracer *tracer, int32_t column, int32_t row) noexcept nogil:
    cdef const Geometry *seed = tracer.maps.geometry + cell(tracer.maps, column, row)
    cdef Step start = Step(
        column + <float>0.5, row + <float>0.5, height_of(seed.log_height), 1, 0, 0, 0, 0
    )
    cdef int32_t at
    follow_axis(&start, seed)
    if not settle(tracer, &start) or not settle(tracer, &start):
        return Path(NULL, 0)
    tracer.middle[0] = start
    cdef int32_t ahead = march(tracer, start, start, 1)
    cdef int32_t behind = march(tracer, reversed_step(start), tracer.middle[ahead], -1)
    for at in range(-behind, 0):
        tracer.middle[at] = reversed_step(tracer.middle[at])
    for at in range(-behind, ahead + 1):
        claim(tracer, tracer.middle + at)
    return Path(tracer.middle - behind, behind + 1 + ahead)


cdef inline int32_t march(const Tracer *tracer, Step here, Step goal, int32_t way) noexcept nogil:
    """Write the steps on one side of the middle, and return their count. A ring stops at `goal`."""
    cdef float gap, ratio, height = here.height, sense = here.sense, travelled = 0
    cdef int32_t count = 0
    cdef Step ahead
    cdef bint found
    while count < MOST_STEPS:
        gap, found = 0, False
        while not found and gap <= tracer.widest_gap * height:
            ahead = here
            gap += step_length(height)
            ahead.x += here.dx * gap
            ahead.y += here.dy * gap
            found = settle(tracer, &ahead)
        ratio = ahead.height / height
        if not found or ahead.dx * here.dx + ahead.dy * here.dy < 0.75 or not 0.5 < ratio < 2:
            break
        if (
            gap > 2.5 * step_length(height)
            and (not 0.7 < ratio < 1.43 or ahead.sense * sense < -0.3)
        ):
            break  # another word, of another size or the other way up
        travelled += gap
        if travelled > 4 * height and length_of(ahead.x - goal.x, ahead.y - goal.y) < 0.6 * height:
            break
        height += <float>0.2 * (ahead.height - height)
        sense += <float>0.2 * (ahead.sense - sense)
        count += 1
        tracer.middle[way * count] = here = ahead
    return count


cdef inline bint settle(const Tracer *tracer, Step *step) noexcept nogil:
    """Move `step` sideways to the band's middle and read its geometry. False if off any band."""
    cdef float reach = max(<float>0.36 * step.height, <float>0.9)
    cdef float weight, weights = 0, shift = 0, peak = 0
    cdef float[5] sums = [0, 0, 0, 0, 0]
    cdef const Geometry *total = <const Geometry *>sums
    cdef const float *own
    cdef int32_t across, channel
    cdef Probes probes
    place_probes(tracer.maps, step[0], reach, &probes)
    for across in range(PROBES):
        if not probes.inside[across]:
            continue
        weight = band_at(tracer.maps, &probes, across)
        if 0 < across < PROBES - 1:
            peak = max(peak, weight)
        weight *= weight
        weights, shift = weights + weight, shift + weight * probes.offsets[across]
        own = <const float *>(
            tracer.maps.geometry + <ptrdiff_t>probes.rows[across] * tracer.maps.stride
            + probes.columns[across]
        )
        for channel in range(5):
            sums[channel] += weight * own[channel]
    if not peak > tracer.threshold:
        return False
    step.x -= step.dy * shift / weights
    step.y += step.dx * shift / weights
    step.height, step.band = height_of(total.log_height / weights), peak
    follow_axis(step, total)
    step.sense = (total.direction[0] * step.dx + total.direction[1] * step.dy) / weights
    cdef ptrdiff_t at = cell(tracer.maps, step.x, step.y)
    return at >= 0 and not tracer.taken[at]


cdef inline void follow_axis(Step *step, const Geometry *geometry) noexcept nogil:
    """Turn to half the axis's angle, the nearer way."""
    cdef float angle = atan2f(geometry.axis[1], geometry.axis[0]) / 2
    cdef float turn = 1 if cosf(angle) * step.dx + sinf(angle) * step.dy >= 0 else -1
    step.dx, step.dy = turn * cosf(angle), turn * sinf(angle)


cdef inline void claim(const Tracer *tracer, const Step *step) noexcept nogil:
    cdef const Maps *maps = tracer.maps
    cdef float radius = max(<float>0.4 * step.height, <float>1.05)
    cdef int32_t left = max(<int32_t>(step.x - radius), 0), top = max(<int32_t>(step.y - radius), 0)
    cdef int32_t row, column
    cdef double dx, dy
    for row in range(top, min(<int32_t>(step.y + radius) + 1, maps.rows)):
        for column in range(left, min(<int32_t>(step.x + radius) + 1, maps.columns)):
            dx, dy = column + 0.5 - step.x, row + 0.5 - step.y
            if dx * dx + dy * dy <= radius * radius:
                tracer.taken[<ptrdiff_t>row * maps.stride + column] = True


cdef inline Band band_of(Arena *arena, const Tracer *tracer, Path path) noexcept nogil:
    cdef Step fitted, mean = measure_path(path)
    cdef float overhang = tracer.overhang * mean.height + step_length(mean.height) / 2
    cdef float length = path.steps[path.count - 1].distance + 2 * overhang
    cdef int32_t at, count = max(<int32_t>(1.5 * length / mean.height), 1) + 1
    cdef Rib *ribs = <Rib *>allocate(arena, count, sizeof(Rib))
    for at in range(count):
        fitted = fit(path, length * at / (count - 1) - overhang, <float>1.3 * mean.height)
        if mean.sense >= 0:
            ribs[at] = rib_in_frame(tracer.maps, fitted)
        else:
            ribs[count - 1 - at] = rib_in_frame(tracer.maps, reversed_step(fitted))
    cdef Band band = band_along(ribs, count)
    band.score, band.sense = mean.band, fabsf(mean.sense)
    return band


cdef inline Step measure_path(Path path) noexcept nogil:
    """Fill in each step's distance, and return their mean height, band and sense."""
    cdef Step mean = Step(0, 0, 0, 0, 0, 0, 0, 0)
    cdef Step *step
    cdef int32_t at
    for at in range(path.count):
        step = path.steps + at
        step.distance = 0
        if at:
            step.distance = path.steps[at - 1].distance + max(
                (step.x - path.steps[at - 1].x) * step.dx
                + (step.y - path.steps[at - 1].y) * step.dy,
                <float>0,
            )
        mean.height += step.height / path.count
        mean.band += step.band / path.count
        mean.sense += step.sense / path.count
    return mean


cdef inline Step fit(Path path, float distance, float window) noexcept nogil:
    """A local straight-line fit. The predicted axis steadies a short line."""
    cdef float weight, s, w = 0, ws = 0, wss = 0, x = 0, y = 0, sx = 0, sy = 0, dx = 0, dy = 0
    cdef float last = path.steps[path.count - 1].distance
    cdef float centre = min(max(distance, <float>0), last), near, heights = 0, height_weights = 0
    cdef const Step *first = path.steps
    cdef const Step *step = first + <int32_t>((path.count - 1) * centre / (last + 1))  # a guess
    while step > first and step.distance >= centre - 2 * window:
        step -= 1
    while step < path.steps + path.count and step.distance <= centre + 2 * window:
        s = step.distance - centre
        near = fabsf(s) / window
        if near < 2:
            height_weights += 2 - near
            heights += (2 - near) * step.height
        if near < 1:
            weight = (1 - near * near) * step.band + <float>1e-6
            w, ws, wss = w + weight, ws + weight * s, wss + weight * s * s
            x, y = x + weight * (step.x - first.x), y + weight * (step.y - first.y)
            sx, sy = sx + weight * s * (step.x - first.x), sy + weight * s * (step.y - first.y)
            dx, dy = dx + weight * step.dx, dy + weight * step.dy
        step += 1
    if w == 0:  # inside a gap wider than the window
        return fit(path, distance, 2 * window)
    cdef float trust = <float>0.03 * window * window
    dx, dy = sx - ws * x / w + trust * dx, sy - ws * y / w + trust * dy
    weight = length_of(dx, dy) + <float>1e-9
    dx, dy, s = dx / weight, dy / weight, distance - centre - ws / w
    return Step(
        first.x + x / w + dx * s, first.y + y / w + dy * s, heights / height_weights, dx, dy, 0, 0,
        0
    )


cdef inline Rib rib_in_frame(const Maps *maps, Step step) noexcept nogil:
    cdef float wide = maps.cell.x, tall = maps.cell.y
    return Rib(
        step.x * wide + <float>maps.origin.x, step.y * tall + <float>maps.origin.y,
        -step.dy * step.height * wide, step.dx * step.height * tall,
    )


cdef inline Step reversed_step(Step step) noexcept nogil:
    step.dx, step.dy, step.sense = -step.dx, -step.dy, -step.sense
    return step


cdef inline float height_of(float log_height) noexcept nogil:
    return HEIGHT_UNIT * expf(min(max(log_height, <float>-2), <float>3))


cdef inline float step_length(float height) noexcept nogil:
    return max(<float>0.12 * height, <float>0.5)


cdef inline float length_of(float x, float y) noexcept nogil:
    return sqrtf(x * x + y * y)


cdef inline ptrdiff_t cell(const Maps *maps, float x, float y) noexcept nogil:
    """-1 outside the map."""
    if 0 <= x < maps.columns and 0 <= y < maps.rows:
        return <ptrdiff_t>y * maps.stride + <ptrdiff_t>x
    return -1


cdef inline void place_probes(const Maps *maps, Step step, float reach, Probes *out) noexcept nogil:
    """With no branch and no load, so that compilers place several at once."""
    cdef float x, y, columns = maps.columns, rows = maps.rows
    cdef int32_t at
    for at in range(PROBE_LANES):
        out.offsets[at] = reach * (at - PROBES // 2) / (PROBES // 2)
        x, y = step.x - step.dy * out.offsets[at], step.y + step.dx * out.offsets[at]
        out.inside[at] = (0 <= x) & (x < columns) & (0 <= y) & (y < rows)
        out.columns[at], out.rows[at] = <int32_t>x, <int32_t>y
        x = min(max(x - <float>0.5, <float>0), columns - 1)
        y = min(max(y - <float>0.5, <float>0), rows - 1)
        out.lefts[at], out.tops[at] = <int32_t>x, <int32_t>y
        out.across[at], out.down[at] = x - out.lefts[at], y - out.tops[at]


cdef inline float band_at(const Maps *maps, const Probes *probes, int32_t at) noexcept nogil:
    cdef float fx = probes.across[at], fy = probes.down[at]
    cdef const float *above = (
        maps.band + <ptrdiff_t>probes.tops[at] * maps.stride + probes.lefts[at]
    )
    cdef const float *below = above + (maps.stride if fy > 0 else 0)
    cdef int32_t right = fx > 0
    return (
        (above[0] * (1 - fx) + above[right] * fx) * (1 - fy)
        + (below[0] * (1 - fx) + below[right] * fx) * fy
    )
