"""Take the wobble out of a traced line, which otherwise follows its ascenders and descenders."""

from libc.stdint cimport int32_t

from placing cimport measure_band, norm


cdef enum:
    BOWING_RIBS = 14  # about 9 heights; a longer line may bow, as on a bent page
    STEADYING_RIBS = 4  # against taking a short line's capital letter for perspective


cdef inline double place_of(int32_t index, int32_t count) noexcept nogil:
    return 2.0 * index / (count - 1) - 1


cdef inline double weight_of(int32_t index, int32_t count) noexcept nogil:
    """The outer ribs lie beyond the text, so they are guesses."""
    cdef int32_t inside = min(index, count - 1 - index)
    return 1 if count <= 4 or inside > 1 else 0.25 if inside else 0.01


cdef inline void even_band(float *ribs, int32_t count, double tolerance) noexcept nogil:
    """The terms 1, t and t² less its mean are orthogonal, so each is fitted alone."""
    cdef double terms[3]
    cdef double squares[3]
    cdef double fits[2][3]  # of x and of y
    cdef double size[2]
    cdef double t, weight, miss, dx, dy, tall, misses = 0, taper = 0, spread = 0, bow = 0, total = 0
    cdef int32_t index, axis, term, used = 3 if count >= BOWING_RIBS else 2
    cdef float *rib
    measure_band(ribs, count, size)
    for index in range(count):
        t, weight = place_of(index, count), weight_of(index, count)
        bow, total = bow + weight * t * t, total + weight
        taper, spread = taper + t * norm(ribs[4 * index + 2], ribs[4 * index + 3]), spread + t * t
    bow, taper = bow / total, taper / spread * count / (count + STEADYING_RIBS)
    for term in range(3):
        squares[term] = fits[0][term] = fits[1][term] = 0
    for index in range(count):
        t, weight = place_of(index, count), weight_of(index, count)
        terms[0], terms[1], terms[2] = 1, t, t * t - bow
        for term in range(used):
            squares[term] += weight * terms[term] * terms[term]
            for axis in range(2):
                fits[axis][term] += weight * terms[term] * ribs[4 * index + axis]
    for term in range(used):
        for axis in range(2):
            fits[axis][term] /= squares[term]

    for index in range(count):
        t = place_of(index, count)
        for axis in range(2):
            miss = fits[axis][0] + fits[axis][1] * t + fits[axis][2] * (t * t - bow)
            miss -= ribs[4 * index + axis]
            misses += weight_of(index, count) * miss * miss / total
    if not misses <= (tolerance * size[0]) ** 2 or not norm(fits[0][1], fits[1][1]) > 0:
        return
    for index in range(count):
        t, rib = place_of(index, count), ribs + 4 * index
        for axis in range(2):
            rib[axis] = fits[axis][0] + fits[axis][1] * t + fits[axis][2] * (t * t - bow)
        dx, dy = fits[0][1] + 2 * t * fits[0][2], fits[1][1] + 2 * t * fits[1][2]
        tall = max(size[0] + taper * t, size[0] / 4) / (norm(dx, dy) + 1e-9)
        rib[2], rib[3] = -dy * tall, dx * tall
