# Single stages, for training, tuning, labelling, the papers' decoders and the tests.


cdef dict ATTEMPT_KINDS = {
    "quick": retry.QUICK, "colour": retry.COLOUR, "turned": retry.TURNED, "careful": retry.CAREFUL,
    "traced": retry.TRACED, "stretched": retry.STRETCHED, "magnified": retry.MAGNIFIED,
    "aligned": retry.ALIGNED,
}


def switches():
    cdef Settings settings
    memset(&settings, 0, sizeof(Settings))
    cdef dict others = settings.without
    return [*ATTEMPT_KINDS, *list(others)[1:]]


def switch_off(Reader reader not None, names):
    if unknown := set(names) - set(switches()):
        raise ValueError(f"there is no rule {min(unknown)!r}")
    cdef dict without = {name: name in names for name in switches()}
    without["attempts"] = sum([without.pop(name) << kind for name, kind in ATTEMPT_KINDS.items()])
    (<Settings *>&reader.reader.model.settings).without = without


def detect(Reader reader not None, pixels):
    cdef Call call = Call(reader)
    cdef Bands bands = Bands(NULL, 0)
    call.look_at(pixels)
    if guarded(&call.work.escape):
        bands = detect_lines(&call.work)
    call.check()
    return [band_parts(bands.items + <int32_t>at) for at in range(bands.count)]


def read_lines(Reader reader not None, pixels):
    cdef Call call = Call(reader)
    cdef Attempts attempts = Attempts(NULL, 0)
    call.look_at(pixels)
    if guarded(&call.work.escape):
        attempts = recognize(&call.work, detect_lines(&call.work)).attempts
    call.check()
    return [attempt_parts(call, attempts.items + <int32_t>at, None) for at in range(attempts.count)]


def read_once(Reader reader not None, pixels, band, bint quick):
    cdef Call call = Call(reader)
    cdef Band own = band_from(call.arena, band)
    cdef Attempt made
    cdef Lattice lattice
    call.look_at(pixels)
    if guarded(&call.work.escape):
        made = attempt(&call.work, &own, Framing(1, 1), quick, &lattice)
    call.check()
    return attempt_parts(call, &made, lattice_parts(&lattice))


def read_whole_crop(Reader reader not None, pixels):
    cdef Call call = Call(reader)
    cdef Attempt made
    cdef Lattice lattice
    call.look_at(pixels)
    if guarded(&call.work.escape):
        made = read_crop(&call.work, &lattice)
    call.check()
    return attempt_parts(call, &made, lattice_parts(&lattice))


cdef tuple attempt_parts(Call call, const Attempt *made, lattice):
    cdef int32_t at
    flat = call.line_parts(made.line)
    features = array_of(made.features, np.float64, (len(flat[0]), <int>CONFIDENCE_FEATURES))
    legibilities = [made.line.legibilities[at] for at in range(made.line.text.length)]
    return band_parts(&made.band), flat, legibilities, features, made.quick, lattice


def score(Reader reader not None, strip):
    cdef Call call = Call(reader)
    cdef Plane own = strip_from(call.arena, strip)
    cdef Lattice lattice
    if guarded(&call.work.escape):
        lattice = score_strip(&call.work, own, False)
    call.check()
    return lattice_parts(&lattice)


def decode(Reader reader not None, lattice, given, limits=None):
    cdef Call call = Call(reader)
    cdef Lattice own = lattice_from(call.arena, lattice, call.work.model.alphabet.count)
    cdef Readings readings = Readings(NULL, 0)
    cdef bint unchecked = limits is not None
    cdef Limits widest = limits if unchecked else Limits(1, 0, 0, 1, 0)
    if not 0 < min(widest.width, widest.classes) <= max(widest.width, widest.classes) < 2**14:
        raise ValueError("a limit is out of range")
    call.keep_to(given)
    cdef Search search = search_under(call.work.model, call.work.constraints)
    if guarded(&call.work.escape):
        readings = (
            beam_search(call.arena, &search, &own, widest) if unchecked
            else run_decoder(&call.work, &own, call.work.constraints)
        )
    call.check()
    return readings_parts(readings)


def align(Reader reader not None, lattice, given):
    cdef Call call = Call(reader)
    cdef Lattice own = lattice_from(call.arena, lattice, call.work.model.alphabet.count)
    cdef Readings readings = Readings(NULL, 0)
    cdef Reading seen
    call.keep_to(given)
    cdef Decoder decoder = Decoder(
        call.arena, call.work.model, search_under(call.work.model, call.work.constraints)
    )
    if guarded(&call.work.escape):
        seen = as_seen(&decoder, &own)
        readings = fitting(&decoder, &own, &seen)
    call.check()
    return readings_parts(readings)


def errors_in(Reader reader not None, lattice, reading):
    cdef Call call = Call(reader)
    cdef Lattice own = lattice_from(call.arena, lattice, call.work.model.alphabet.count)
    cdef Reading given = readings_from(call.arena, [reading], &own).items[0]
    cdef Error *errors = NULL
    cdef int32_t at
    if given.text.length and guarded(&call.work.escape):
        errors = find_errors(call.arena, &call.work.model.alphabet, &own, &given)
    call.check()
    return [(errors[at].exact, errors[at].loose) for at in range(given.text.length)]


def drop_junk(Reader reader not None, line, list legibilities not None):
    cdef Call call = Call(reader)
    cdef Line own = line_from(call.arena, line)
    if len(legibilities) != own.text.length:
        raise ValueError("expected a legibility for each character of the line's text")
    own.legibilities = doubles_from(call.arena, legibilities)
    if guarded(&call.work.escape):
        own = without_junk(call.arena, &call.work.settings.judging, own, False)
    call.check()
    return call.line_parts(own)


def lay_out(list lines not None, bint whole):
    cdef Call call = Call()
    cdef Lines own = lines_from(call.arena, lines)
    cdef Blocks blocks
    cdef int32_t at
    if guarded(&call.work.escape):
        blocks = arrange(call.arena, own, whole)
        for at in range(blocks.lines.count):
            blocks.lines.items[at] = in_logical_order(call.arena, blocks.lines.items[at])
    call.check()
    return call.parts_of(blocks)


def fuse_readings(list lines not None, band):
    cdef Call call = Call()
    cdef Lines own = lines_from(call.arena, lines)
    cdef Band along = band_from(call.arena, band)
    cdef Votes votes = Votes(NULL, 0, NULL, 0, 0)
    cdef Line fused = line_from(call.arena, lines[0])
    cdef int32_t at
    if guarded(&call.work.escape):
        for at in range(own.count):
            fused = fuse(call.arena, &votes, own.items + at, &along, False)
    call.check()
    return call.line_parts(fused)


def resize(pixels, int32_t width, int32_t height, bint grey):
    cdef Call call = Call()
    call.look_at(pixels)
    if not 0 < min(width, height) <= max(width, height) <= 2**20:
        raise ValueError("each side of the result must be from 1 to 1,048,576 pixels")
    array = np.empty([1, 1, 1] if grey else [height, width, 3], np.uint8)
    cdef uint8_t[:, :, ::1] out = array
    cdef Plane made = Plane(&out[0, 0, 0], 3 * width, 3, 1, width, height)
    with nogil:
        if guarded(&call.work.escape):
            if grey:
                made = resized_to_grey(call.arena, &call.work.frame, width, height)
            else:
                resize_to_bgr(call.arena, &call.work.frame, made)
    call.check()
    return strip_of(made) if grey else array


def find_in_crop(pixels):
    cdef Call call = Call()
    cdef Band band
    call.look_at(pixels)
    if guarded(&call.work.escape):
        band = band_of_crop(call.arena, &call.work.frame, whole(&call.work.frame))
    call.check()
    return band_parts(&band)


def widen_to_ink(pixels, band):
    cdef Call call = Call()
    cdef Band own = band_from(call.arena, band)
    call.look_at(pixels)
    if guarded(&call.work.escape):
        own = around_ink(call.arena, call.arena, &call.work.frame.pixels, own)
    call.check()
    return band_parts(&own)


def coverage(band, other):
    cdef Call call = Call()
    cdef Band own = band_from(call.arena, band), covering = band_from(call.arena, other)
    cdef double share = 0
    if guarded(&call.work.escape):
        share = covered_share(call.arena, &own, Bands(&covering, 1))
    call.check()
    return share


def cut_strip(pixels, band, int32_t width, int32_t height):
    cdef Call call = Call()
    cdef Band own = band_from(call.arena, band)
    cdef Plane strip
    if not 0 < height <= MOST_ROWS or width < 1:
        raise ValueError("expected a strip with an area")
    call.look_at(pixels)
    if guarded(&call.work.escape):
        strip = sample_strip(
            call.arena, &call.work.frame.pixels, &own, Grid(width, height, 1, FINEST, 1)
        )
    call.check()
    return strip_of(strip)


def normalize(strip, int32_t margin=0, int32_t multiple=1):
    cdef Call call = Call()
    cdef Plane own = strip_from(call.arena, strip)
    if not (0 <= margin <= 64 and 0 < multiple <= 64):
        raise ValueError("the margin or the multiple is out of range")
    if guarded(&call.work.escape):
        own = normalized(call.arena, own, margin, multiple)
    call.check()
    return strip_of(own)


def propose(const float[:, ::1] features not None, tags, float least_logit, float margin):
    cdef Call call = Call()
    cdef int32_t at, columns = features.shape[0], depth = features.shape[1]
    cdef const Tag *own = <Tag *>take_copy(call.arena, tags, np.float32, (columns, 2))
    cdef Lattice lattice
    if not 0 < columns < 2**20 or not 0 < depth < 2**16:
        raise ValueError("expected features (columns, size)")
    if guarded(&call.work.escape):
        lattice = propose_segments(call.arena, own, columns, Cutting(least_logit, margin, 0))
    call.check()
    array = np.zeros((lattice.count, 3 * depth + POOLED_COLUMNS), np.float32)
    cdef float[:, ::1] pooled = array
    for at in range(lattice.count):
        if lattice.segments[at].start:
            pool_features(&lattice, lattice.segments + at, &features[0, 0], depth, &pooled[at, 0])
    return [(s.start, s.end, s.score) for s in lattice.segments[: lattice.count]], array


def context_scores(lattice, bint summed):
    cdef Call call = Call()
    cdef Lattice own = lattice_from(call.arena, lattice, lattice.log_probs.shape[1])
    cdef Paths paths
    if guarded(&call.work.escape):
        paths = summed_paths(call.arena, &own, False) if summed else best_paths(call.arena, &own)
    call.check()
    return np.array(
        [context_score(&paths, own.segments + <int32_t>at) for at in range(own.count)], np.float32
    )


def spliced(whole, part, Window window):
    cdef Call call = Call()
    cdef Lattice joined = lattice_from(call.arena, whole, whole.log_probs.shape[1])
    cdef Lattice own = lattice_from(call.arena, part, joined.classes)
    cdef bint done = False
    if guarded(&call.work.escape):
        done = splice(call.arena, &joined, &own, window)
    call.check()
    return lattice_parts(&joined) if done else None
