"""Follow the detector's centre bands into centre lines, stepping over the gaps between words.

Lengths are in cells of the detector's map.
"""

from libc.math cimport atan2f, cosf, expf, fabsf, floorf, hypotf, sinf
from libc.stdint cimport int32_t, uint8_t

import numpy as np


cdef enum:
    MOST_STEPS = 4096  # each way from a seed


cdef struct Maps:
    const float *band  # (rows, columns) probability
    const float *geometry  # (rows, columns, 5) log height, axis (2), direction (2)
    uint8_t *taken  # (rows, columns) scratch: cells that a line has claimed
    int32_t rows
    int32_t columns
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


cdef inline Py_ssize_t cell(const Maps *maps, float x, float y) noexcept nogil:
    if 0 <= x < maps.columns and 0 <= y < maps.rows:
        return <Py_ssize_t>y * maps.columns + <Py_ssize_t>x
    return -1


cdef inline float band_at(const Maps *maps, float x, float y) noexcept nogil:
    x = min(max(x - <float>0.5, <float>0), maps.columns - 1)
    y = min(max(y - <float>0.5, <float>0), maps.rows - 1)
    cdef float fx = x - floorf(x), fy = y - floorf(y)
    cdef const float *above = maps.band + cell(maps, x, y)
    cdef const float *below = above + (maps.columns if fy > 0 else 0)
    cdef int32_t right = fx > 0
    return (
        (above[0] * (1 - fx) + above[right] * fx) * (1 - fy)
        + (below[0] * (1 - fx) + below[right] * fx) * fy
    )


cdef bint settle(const Maps *maps, Step *step) noexcept nogil:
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


cdef int32_t march(const Maps *maps, Step here, Step goal, Step *steps, int32_t way) noexcept nogil:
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
        if travelled > 4 * height and hypotf(ahead.x - goal.x, ahead.y - goal.y) < 0.6 * height:
            break
        height += <float>0.2 * (ahead.height - height)
        sense += <float>0.2 * (ahead.sense - sense)
        count += 1
        steps[way * count] = here = ahead
    return count


cdef void claim(const Maps *maps, const Step *steps, int32_t count) noexcept nogil:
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
                    maps.taken[<Py_ssize_t>row * maps.columns + column] = 1


cdef int32_t trace_line(
    const Maps *maps, Py_ssize_t seed, Step *steps, int32_t *first
) noexcept nogil:
    """Fill `steps` (2 * MOST_STEPS + 1,) from index `first`, and return how many there are."""
    cdef const float *geometry = maps.geometry + 5 * seed
    cdef float angle = atan2f(geometry[2], geometry[1]) / 2
    cdef Step *middle = steps + MOST_STEPS
    cdef Step start
    cdef int32_t ahead, behind, index
    start.x, start.y = seed % maps.columns + <float>0.5, seed // maps.columns + <float>0.5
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


cdef void fit(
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
    weight = hypotf(dx, dy) + <float>1e-9
    out.dx, out.dy = dx / weight, dy / weight
    out.x = steps[0].x + x / w + out.dx * (at - centre - ws / w)
    out.y = steps[0].y + y / w + out.dy * (at - centre - ws / w)
    out.height = heights / height_weights


cdef tuple smoothed(const Step *steps, float *arcs, int32_t count, float overhang):
    cdef float height = 0, band = 0, sense = 0
    cdef int32_t index
    cdef Step rib
    arcs[0] = 0
    for index in range(count):
        if index:
            arcs[index] = arcs[index - 1] + max(
                (steps[index].x - steps[index - 1].x) * steps[index].dx
                + (steps[index].y - steps[index - 1].y) * steps[index].dy,
                <float>0,
            )
        height += steps[index].height / count
        band += steps[index].band / count
        sense += steps[index].sense / count
    overhang = overhang * height + stride(height) / 2
    cdef float length = arcs[count - 1] + 2 * overhang
    cdef int32_t pieces = max(<int32_t>(1.5 * length / height), 1)
    array = np.empty((pieces + 1, 4), np.float32)
    cdef float[:, ::1] ribs = array
    for index in range(pieces + 1):
        fit(steps, arcs, count, length * index / pieces - overhang, <float>1.3 * height, &rib)
        ribs[index, 0], ribs[index, 1] = rib.x, rib.y
        ribs[index, 2], ribs[index, 3] = -rib.dy * rib.height, rib.dx * rib.height
    return array, band, sense


def trace(
    const float[:, ::1] band not None,
    const float[:, :, ::1] geometry not None,
    float height_unit,
    float threshold,
    float seed_threshold,
    float widest_gap,
    float overhang,
):
    """Return (ribs, mean band, sense) for each line. It runs backward if its sense is negative."""
    if not (0 < band.shape[0] <= 2**20 and 0 < band.shape[1] <= 2**20):
        raise ValueError("the band map is empty or too large")
    if (
        (geometry.shape[0], geometry.shape[1], geometry.shape[2])
        != (band.shape[0], band.shape[1], 5)
    ):
        raise ValueError("the geometry map needs five numbers for each cell of the band map")
    if not (np.abs(band).max() <= 1.01 and np.abs(geometry).max() < 1e4):
        raise ValueError("the maps hold numbers out of range")
    if not (
        1 <= height_unit <= 64
        and threshold > 0.001
        and 0 <= widest_gap <= 16
        and 0 <= overhang <= 4
    ):
        raise ValueError("a tracing setting is out of range")
    cdef uint8_t[::1] taken = np.zeros(band.shape[0] * band.shape[1], np.uint8)
    cdef float[::1] scratch = np.empty((2 * MOST_STEPS + 1) * (sizeof(Step) // 4 + 1), np.float32)
    cdef float *arcs = &scratch[0]
    cdef Step *steps = <Step *>&scratch[2 * MOST_STEPS + 1]
    cdef Maps maps = Maps(
        &band[0, 0], &geometry[0, 0, 0], &taken[0], band.shape[0], band.shape[1],
        height_unit, threshold, widest_gap,
    )
    cdef Py_ssize_t seed
    cdef int32_t count, first = 0
    cdef float level
    lines = []
    for level in (0.95, 0.85, 0.7, 0.55, 0):  # the surest cells seed first
        level = max(level, seed_threshold)
        for seed in range(taken.shape[0]):
            if maps.band[seed] > level and not taken[seed]:
                count = trace_line(&maps, seed, steps, &first)
                if count:
                    lines.append(smoothed(steps + first, arcs, count, overhang))
    return lines
