# From Python's objects to the engine's structs. Nothing here may `fail`, as Python is on the stack.


cdef void *take(Arena *arena, size_t count, size_t size) except NULL:
    cdef void *items = try_allocate(arena, count, size)
    if not items:
        raise MemoryError
    return memset(items, 0, count * size)


cdef void *take_copy(Arena *arena, array, kind, tuple shape) except NULL:
    """Of an array that must have this shape."""
    array = np.ascontiguousarray(array, kind)
    if array.shape != shape:
        raise ValueError(f"expected an array of the shape {shape}, not {array.shape}")
    cdef const uint8_t[::1] content = array.reshape(-1).view(np.uint8)
    cdef void *copy = take(arena, content.shape[0], 1)
    return memcpy(copy, &content[0], content.shape[0]) if content.shape[0] else copy


cdef edgeocr_bytes bytes_of(const uint8_t[::1] content) except *:
    return edgeocr_bytes(&content[0], content.shape[0])


cdef double *doubles_from(Arena *arena, list numbers) except NULL:
    cdef double *values = <double *>take(arena, len(numbers), sizeof(double))
    cdef Py_ssize_t at
    for at, number in enumerate(numbers):
        values[at] = number
    return values


cdef Text text_from(Arena *arena, str text) except *:
    cdef Text made = Text(<uint32_t *>take(arena, len(text), sizeof(uint32_t)), len(text))
    cdef int32_t at
    for at in range(made.length):
        made.codes[at] = <Py_UCS4>text[at]
    return made


cdef edgeocr_image image_from(pixels, list held) except *:
    """`held` gains what it points into."""
    cdef const uint8_t[:, :, :] stored = pixels.stored
    cdef const uint8_t[:, :] chroma
    cdef edgeocr_image image
    cdef int32_t at
    if stored.shape[2] not in (1, 3, 4) or max(stored.shape[0], stored.shape[1]) >> 31:
        raise ValueError("expected grey or colour pixels")
    if stored.shape[2] > 1 and stored.strides[2] != 1:
        stored = np.ascontiguousarray(stored)
    held += pixels, stored
    image.format = (
        EDGEOCR_GREY if stored.shape[2] == 1 else EDGEOCR_RGB if pixels.red_first else EDGEOCR_BGR
    )
    image.width, image.height, image.rotation = stored.shape[1], stored.shape[0], 90 * pixels.turns
    image.planes[0] = edgeocr_plane(&stored[0, 0, 0], stored.strides[0], stored.strides[1])
    for at in range(2 if pixels.chroma else 0):
        chroma, image.format = pixels.chroma[at], EDGEOCR_YUV420
        if 2 * chroma.shape[0] < image.height or 2 * chroma.shape[1] < image.width:
            raise ValueError("U and V must have half the size of Y")
        image.planes[1 + at] = edgeocr_plane(&chroma[0, 0], chroma.strides[0], chroma.strides[1])
    return image


cdef set_limits(edgeocr_options *options, region, deadline_ms):
    if region is not None:
        options.has_region, options.region = True, region
    if deadline_ms is not None:
        options.has_deadline, options.deadline_ms = True, deadline_ms


cdef Plane strip_from(Arena *arena, strip) except *:
    height, width = strip.shape
    if not 0 < height <= MOST_ROWS or not 0 < width <= 2**20:
        raise ValueError("the strip is empty or too large")
    return Plane(
        <uint8_t *>take_copy(arena, strip, np.uint8, strip.shape), width, 1, 0, width, height
    )


cdef Band band_from(Arena *arena, given) except *:
    cdef int32_t count = len(given.ribs)
    if count < 2 or not (np.abs(given.ribs) < 1e8).all():
        raise ValueError("expected at least two ribs of finite numbers")
    cdef Band band = band_along(<Rib *>take_copy(arena, given.ribs, np.float32, (count, 4)), count)
    band.score = NOT_DETECTED if given.score is None else given.score
    band.sense, band.plane = given.sense, range(4)[given.plane]
    return band


cdef Lattice lattice_from(Arena *arena, given, int32_t classes) except *:
    cdef const int32_t[:, ::1] spans = given.spans
    cdef const float[::1] scores = given.span_scores, ink_ends = given.ink_ends
    cdef int32_t at, count = spans.shape[0], end = 0
    cdef Lattice lattice
    if not 0 < count == scores.shape[0] == ink_ends.shape[0] < 2**24 or spans.shape[1] != 2:
        raise ValueError("a lattice needs segments, each with two cuts, a score and an end")
    memset(&lattice, 0, sizeof(Lattice))
    lattice.cut_count, lattice.count, lattice.classes = len(given.cuts), count, classes
    lattice.cuts = <float *>take_copy(arena, given.cuts, np.float32, (lattice.cut_count,))
    lattice.segments = <Segment *>take(arena, count, sizeof(Segment))
    lattice.strip, lattice.quick = strip_from(arena, given.strip), given.quick
    if lattice.strip.height != STRIP_HEIGHT or lattice.cut_count > 2**16:
        raise ValueError("expected a strip 32 pixels high, with at most 65,536 cuts")
    cdef const float *log_probs = <float *>take_copy(
        arena, given.log_probs, np.float32, (count, classes)
    )
    for at in range(count):
        if not 0 <= spans[at, 0] < spans[at, 1] < lattice.cut_count or spans[at, 1] < end:
            raise ValueError(
                "a lattice's spans must run forward between its cuts, sorted by their ends"
            )
        end = spans[at, 1]
        lattice.segments[at] = Segment(spans[at, 0], end, scores[at], ink_ends[at], NULL, 0)
        set_classes(lattice.segments + at, log_probs + <size_t>at * classes, classes)
    return lattice


cdef Readings readings_from(Arena *arena, list given, const Lattice *lattice) except *:
    # With room to grow, as a list of the engine's has.
    cdef Reading *items = <Reading *>take(arena, max(2 * len(given), 8), sizeof(Reading))
    cdef int32_t index, at
    cdef Reading own
    for index, reading in enumerate(given):
        own.text = text_from(arena, reading.text)
        own.labels = <int32_t *>take_copy(arena, reading.labels, np.int32, (own.text.length,))
        own.segments = <int32_t *>take_copy(arena, reading.segments, np.int32, (own.text.length,))
        own.score = own.visual_score = reading.score
        for at in range(own.text.length):
            if not (0 < own.labels[at] < lattice.classes and 0 <= own.segments[at] < lattice.count):
                raise ValueError("a reading is not of this lattice")
        items[index] = own
    return Readings(items, len(given))


cdef Line line_from(Arena *arena, given) except *:
    """Each character must be one code point. A word's legibility is its confidence."""
    cdef list chars = [each for word in given.words for each in (None, *word.chars)][1:]
    cdef int32_t at, corner
    cdef Line line
    line.text = text_from(arena, "".join([chr(ord(each.text)) if each else " " for each in chars]))
    line.confidences = <double *>take(arena, len(chars), sizeof(double))
    line.legibilities = doubles_from(
        arena, [word.confidence for word in given.words for _ in (*word.chars, None)]
    )
    line.quads = <Quad *>take(arena, len(chars), sizeof(Quad))
    line.clipped = <uint8_t *>take(arena, len(chars), 1)
    for at, each in enumerate(chars):
        for corner in range(4 if each else 0):
            line.confidences[at] = each.confidence
            line.quads[at].corners[corner] = Point(each.quad[corner][0], each.quad[corner][1])
    line.alternative_count, line.track_id = len(given.alternatives), given.track_id or 0
    line.alternatives = <Alternative *>take(arena, line.alternative_count, sizeof(Alternative))
    for at in range(line.alternative_count):
        line.alternatives[at] = Alternative(
            text_from(arena, given.alternatives[at].text), given.alternatives[at].confidence
        )
    return line


cdef Lines lines_from(Arena *arena, list given) except *:
    cdef Lines lines = Lines(<Line *>take(arena, len(given), sizeof(Line)), len(given))
    cdef int32_t at
    for at in range(lines.count):
        lines.items[at] = line_from(arena, given[at])
    return lines
