"""The native core for programs without Python. Only these entry points survive the link.

Compile it with `-X cdivision=True`: a check for zero would call Python. Nothing here checks
its arguments: the caller has. A plane is six numbers: its origin's address, its row,
pixel and channel strides, its height and its width.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from following cimport Maps, Traced, Tracer, in_range, next_line, write_ribs
from doubting cimport Kinship
from lattice cimport Lattice, Print, Readings
from measuring cimport misfit
from ngram cimport Ngrams, find_cost
from placing cimport add_cover, covered_share, measure_band, place_characters
from prior cimport Prior, Weights
from proposing cimport REACH, pool_spans, propose_cuts, propose_spans, prune_spans, silence_blanks
from sampling cimport Image, normalize_strip, resize_plane, resize_yuv, sample_strip
from search cimport Beams, Hypothesis, Rules, best_readings, search
from trie cimport Trie
from weighing cimport FIRST_FEATURES, Scales, Setting, weigh


cdef struct Model:
    Prior prior
    Rules rules  # none
    Scales scales
    Ngrams words
    const float *faces
    int32_t face_count
    int32_t classes


cdef struct Look:  # at one strip; its arrays follow it in the same block
    Lattice lattice
    Print printed
    int32_t *columns


cdef inline Image image_of(const int64_t *plane) noexcept nogil:
    return Image(<const uint8_t *>plane[0], plane[1], plane[2], plane[3], plane[4], plane[5])


cdef public void *core_new_model(
    int32_t classes,
    const uint8_t *kinds,
    const uint8_t *symbols,
    const int32_t *folds,
    const int32_t *lookalikes,
    int32_t lookalike_count,
    const uint32_t *sections,  # of a language pack, from its buckets on; or NULL
    const int32_t *lengths,  # its order, then the lengths of those five sections
    const float *faces,
    int32_t face_count,
    const float *weights,  # as the members of Weights
    const double *confidence,
) noexcept nogil:
    """The arrays but the last two must outlive the model, which `free` releases."""
    cdef Model *model = <Model *>calloc(1, sizeof(Model))
    if not model:
        return NULL
    model.classes, model.faces, model.face_count = classes, faces, face_count
    model.prior.kinds = model.scales.kinds = kinds
    model.scales.kinship = Kinship(folds, lookalikes, lookalike_count)
    memcpy(&model.prior.weights, weights, sizeof(Weights))
    memcpy(model.scales.weights, confidence, FIRST_FEATURES * sizeof(double))
    if sections:
        model.prior.ngrams = Ngrams(
            sections, sections + lengths[1], lengths[1] - 1, lengths[2], lengths[0]
        )
        sections += lengths[1] + lengths[2]
        model.prior.dictionary = model.scales.dictionary = Trie(sections, symbols, lengths[3])
        sections += lengths[3]
        model.words = Ngrams(sections, sections + lengths[4], lengths[4] - 1, lengths[5], 2)
    return model


cdef public int32_t core_word_cost(const void *model, int64_t key) noexcept nogil:
    cdef const Ngrams *words = &(<const Model *>model).words
    return find_cost(words, key) if words.order else -1


cdef public void core_resize(
    const int64_t *planes,  # Y, U and V; or one plane of grey or of blue, green and red
    int32_t plane_count,
    uint8_t *out,
    int32_t width,
    int32_t height,
    int32_t channels,  # 1 for grey, 3 for BGR
    int64_t row_step,
) noexcept nogil:
    cdef Image images[3]
    cdef Image single
    cdef int32_t index
    for index in range(plane_count):
        images[index] = image_of(planes + 6 * index)
    if channels == 1:
        resize_plane(images[0], out, width, height, 1, row_step)
    elif plane_count == 3:
        resize_yuv(images, out, width, height, row_step)
    else:
        for index in range(3):
            single = images[0]
            single.origin, single.channel_stride = single.origin + index * single.channel_stride, 0
            resize_plane(single, out + index, width, height, 3, row_step)


cdef public int32_t core_trace(
    const float *band,
    const float *geometry,
    int32_t rows,
    int32_t columns,
    int32_t stride,
    const float *settings,  # height unit, band and seed thresholds, widest gap, overhang
    const float *placing,
    float *(*make_room)(void *, int32_t, float, float) noexcept nogil,  # ribs, score, sense
    void *lines,
) noexcept nogil:
    """Return 0, or 1 if the maps are out of range, or 2 if memory ran out."""
    cdef Tracer *tracer = <Tracer *>calloc(1, sizeof(Tracer) + <size_t>rows * stride)
    if not tracer:
        return 2
    cdef Maps maps = Maps(
        band, geometry, <uint8_t *>(tracer + 1), rows, columns, stride,
        settings[0], settings[1], settings[3],
    )
    cdef Traced line
    cdef float *ribs
    cdef int32_t status = not in_range(&maps)
    while not status and next_line(&maps, settings[2], settings[4], tracer, &line):
        ribs = make_room(lines, line.ribs, line.band, max(line.sense, -line.sense))
        if ribs:
            write_ribs(tracer, &line, placing, ribs)
        else:
            status = 2
    free(tracer)
    return status


cdef public void core_measure(const float *ribs, int32_t count, double *size) noexcept nogil:
    measure_band(ribs, count, size)


cdef public void core_add_cover(const float *ribs, int32_t count, float *cover) noexcept nogil:
    add_cover(ribs, count, cover)


cdef public double core_covered_share(
    const float *cover, int64_t length, const float *ribs, int32_t count
) noexcept nogil:
    return covered_share(cover, length, ribs, count)


cdef public void core_cut(
    const int64_t *plane, const float *ribs, int32_t count, uint8_t *strip, int32_t width
) noexcept nogil:
    cdef Image image = image_of(plane)
    sample_strip(&image, ribs, count, strip, 32, width, 4)


cdef public void core_normalize(
    const uint8_t *strip, int32_t width, uint8_t *out, int32_t out_width
) noexcept nogil:
    normalize_strip(strip, 32, width, 4, out, out_width)


cdef public void *core_new_look(
    const float *tags,
    int32_t columns,
    const float *settings,  # least cut logit, cut margin, shared start
    const uint8_t *strip,  # must outlive the look, which `free` releases
    int32_t width,
    int32_t *segment_count,  # out
) noexcept nogil:
    cdef size_t cuts = columns + 2, room = cuts * (REACH + 1)
    cdef Look *look = <Look *>calloc(1, sizeof(Look) + 4 * (4 * cuts + 5 * room))
    if not look:
        return NULL
    look.columns = <int32_t *>(look + 1)
    cdef int32_t *spans = look.columns + cuts
    cdef int32_t *ink_columns = spans + 2 * room
    cdef float *scores = <float *>(ink_columns + room)
    cdef float *ink_ends = scores + room
    cdef float *places = ink_ends + room
    cdef float *scratch = places + cuts
    cdef int32_t index, count
    cdef int32_t cut_count = propose_cuts(
        tags, columns, settings[0], settings[2], look.columns, scratch
    )
    count = propose_spans(
        tags, look.columns, cut_count, scratch, settings[2], settings[1], spans, scores, ink_columns
    )
    count = prune_spans(spans, scores, ink_columns, count, cut_count, settings[1], scratch)
    for index in range(cut_count):  # as edgeocr_runtime.score.conv places them
        places[index] = 4 * look.columns[index] - 3
    for index in range(count):
        ink_ends[index] = 4 * ink_columns[index] - 3
    look.lattice = Lattice(spans, scores, NULL, cut_count, count, 0)
    look.printed = Print(places, ink_ends, strip, width)
    segment_count[0] = count
    return look


cdef public void core_pool(
    const void *look, const float *features, int32_t size, float *pooled
) noexcept nogil:
    cdef const Look *own = <const Look *>look
    pool_spans(features, size, own.columns, own.lattice.spans, own.lattice.segments, pooled)


cdef public void core_set_scores(void *look, float *log_probs, int32_t classes) noexcept nogil:
    """They must outlive the look."""
    cdef Lattice *lattice = &(<Look *>look).lattice
    silence_blanks(lattice.spans, lattice.segments, classes, log_probs)
    lattice.log_probs, lattice.classes = log_probs, classes


cdef public int32_t core_most_characters(const void *look) noexcept nogil:
    return (<const Look *>look).lattice.cuts


cdef public int32_t core_search(
    const void *model,
    const void *look,
    int32_t width,
    float margin,
    float spread,
    int32_t most_classes,
    int32_t most,
    int32_t *labels,  # out (most * core_most_characters,)
    int32_t *segments,  # out, the same
    int32_t *starts,  # out (most + 1,)
    double *scores,  # out (most, 2): with the language, and by sight alone
) noexcept nogil:
    """Return the number of readings, or -1 if memory ran out."""
    cdef const Model *own = <const Model *>model
    cdef const Lattice *lattice = &(<const Look *>look).lattice
    cdef size_t cuts = lattice.cuts, slots = (cuts + 1) * width
    cdef size_t numbers = 3 * cuts + 1 + lattice.segments + lattice.classes
    cdef Hypothesis *block = <Hypothesis *>calloc(1, slots * sizeof(Hypothesis) + 4 * numbers)
    if not block:
        return -1
    cdef float *floats = <float *>(block + slots)
    cdef int32_t *counts = <int32_t *>(floats + 2 * cuts + lattice.segments)
    cdef Beams beams = Beams(
        block, counts, floats, floats + cuts, floats + 2 * cuts, counts + cuts + 1, width, 0
    )
    search(lattice, &own.prior, &own.rules, margin, spread, most_classes, &beams)
    cdef int32_t count = best_readings(&beams, cuts, most, labels, segments, starts, scores)
    free(block)
    return count


cdef public int32_t core_misfits(
    const void *model,
    const void *look,
    const int32_t *labels,
    const int32_t *segments,
    const int32_t *starts,
    int32_t count,
    float *misfits,  # out (count,)
) noexcept nogil:
    """Return 0, or -1 if memory ran out."""
    cdef const Model *own = <const Model *>model
    cdef const Look *seen = <const Look *>look
    cdef Readings readings = Readings(labels, segments, starts, NULL, count)
    cdef int32_t *boxes = <int32_t *>calloc(seen.lattice.segments, 4 * sizeof(int32_t))
    cdef int32_t index
    if not boxes:
        return -1
    for index in range(count):
        misfits[index] = misfit(
            &seen.lattice, &seen.printed, &readings, index, own.faces, own.face_count, boxes
        )
    free(boxes)
    return 0


cdef public void core_weigh(
    const void *model,
    const void *look,
    const int32_t *labels,
    const int32_t *segments,
    const int32_t *starts,
    const double *scores,
    int32_t count,
    const float *ribs,
    int32_t rib_count,
    const double *size,
    double band_score,
    double *out,  # (count + 9 * characters,): shares, confidences, corners
) noexcept nogil:
    cdef const Look *seen = <const Look *>look
    cdef Readings readings = Readings(labels, segments, starts, scores, count)
    cdef double *corners = out + count + starts[1]
    cdef Setting setting = Setting(band_score, False, False, False, 0, NULL)
    weigh(&(<const Model *>model).scales, &seen.lattice, &readings, setting, out, NULL, out + count)
    place_characters(&seen.lattice, &seen.printed, &readings, ribs, rib_count, size, corners)
