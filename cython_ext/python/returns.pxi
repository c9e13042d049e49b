# From the engine's structs to tuples, lists and arrays, which own their memory.


cdef raise_if_failed(const edgeocr_error *error):
    if error.status == EDGEOCR_NO_MEMORY:
        raise MemoryError
    if error.status != EDGEOCR_OK:
        kind = InputError if error.status == EDGEOCR_BAD_INPUT else ModelError
        raise kind(message_of(error))


cdef str message_of(const edgeocr_error *error):
    return " ".join((<bytes>error.message).decode("utf-8", "replace").splitlines())


cdef array_of(const void *values, kind, tuple shape):
    array = np.empty(shape, kind)
    cdef uint8_t[::1] content = array.reshape(-1).view(np.uint8)
    if content.shape[0]:
        memcpy(&content[0], values, content.shape[0])
    return array


cdef str str_of(Text text):
    return (
        PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, text.codes, text.length) if text.length
        else ""
    )


cdef strip_of(Plane strip):
    """Its rows must be adjacent."""
    return array_of(strip.origin, np.uint8, (strip.height, strip.width))


cdef tuple band_parts(const Band *band):
    return (
        array_of(band.ribs, np.float32, (band.count, 4)),
        None if band.score == NOT_DETECTED else band.score,
        band.sense,
        band.plane,
    )


cdef tuple lattice_parts(const Lattice *lattice):
    arrays = (
        np.empty((lattice.count, 2), np.int32), np.empty(lattice.count, np.float32),
        np.empty((lattice.count, lattice.classes), np.float32), np.empty(lattice.count, np.float32),
    )
    cdef int32_t[:, ::1] spans = arrays[0]
    cdef float[::1] scores = arrays[1], ink_ends = arrays[3]
    cdef float[:, ::1] log_probs = arrays[2]
    cdef const Segment *segment
    cdef int32_t at
    for at in range(lattice.count):
        segment = lattice.segments + at
        spans[at, 0], spans[at, 1] = segment.start, segment.end
        scores[at], ink_ends[at] = segment.score, segment.ink_end
        memcpy(&log_probs[at, 0], segment.log_probs, lattice.classes * sizeof(float))
    cuts = array_of(lattice.cuts, np.float32, (lattice.cut_count,))
    return cuts, *arrays, strip_of(lattice.strip), lattice.quick


cdef list readings_parts(Readings readings):
    cdef Reading own
    return [
        (
            str_of(own.text), [label for label in own.labels[: own.text.length]],
            [segment for segment in own.segments[: own.text.length]], own.score,
        )
        for own in readings.items[: readings.count]
    ]


cdef tuple flat_parts(const edgeocr_result *flat):
    cdef int32_t at
    return (
        [word_parts(flat, at) for at in range(flat.word_count)],
        [flat.line_ends[at] for at in range(flat.line_count)],
        [flat.block_ends[at] for at in range(flat.block_count)],
        [flat.track_ids[at] for at in range(flat.line_count)],
        [
            (
                flat.alternatives[at].line,
                (<bytes>flat.alternatives[at].text).decode("utf-8", "surrogatepass"),
                flat.alternatives[at].confidence,
            )
            for at in range(flat.alternative_count)
        ],
    )


cdef tuple word_parts(const edgeocr_result *flat, int32_t index):
    cdef int32_t start = flat.word_ends[index - 1] if index else 0
    cdef int32_t count = flat.word_ends[index] - start
    return (
        str_of(Text(<uint32_t *>flat.codes + start, count)),
        corners_of((<const Quad *>flat.word_quads)[index]),
        flat.word_confidences[index],
        flat.word_clipped[index],
        PyBytes_FromStringAndSize(<char *>(<Quad *>flat.quads + start), count * sizeof(Quad)),
        [confidence for confidence in flat.confidences[start : start + count]],
    )


cdef tuple corners_of(Quad quad):
    cdef const Point *at = quad.corners
    return (at[0].x, at[0].y), (at[1].x, at[1].y), (at[2].x, at[2].y), (at[3].x, at[3].y)
