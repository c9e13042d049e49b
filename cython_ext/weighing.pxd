"""The chance that each word of a reading is right: a logistic model over `FEATURES` numbers.

edgeocr_runtime.rerank.confidence names them.
"""

from libc.math cimport exp, expf, floor, log, pow
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcpy, memset

from doubting cimport Doubt, Kinship
from lattice cimport Lattice, Readings, peak_of
from prior cimport DIGIT, MARK, SPACE
from trie cimport Trie, follow, tier


cdef enum:
    FEATURES = 21
    FIRST_FEATURES = 12  # all that a bundle of format version 1 weighs
    MOST_GROUPS = 32


cdef struct Scales:
    const uint8_t *kinds  # (classes,)
    Kinship kinship
    Trie dictionary
    double weights[FEATURES]


cdef struct Setting:  # of one line
    double band_score  # negative for a crop that the caller made
    bint prescribed  # the text fits a pattern or a lexicon
    bint shared  # look-alikes already share their odds in the lattice
    bint quick  # the quick recognizer made the lattice
    double height  # of the text, in the frame's pixels
    const Doubt *doubts  # (characters,); NULL leaves out all but the first features


cdef inline bint has_word(
    const Scales *scales, const Readings *readings, int32_t reading, int32_t start, int32_t length
) noexcept nogil:
    """Whether some characters of the first reading are a word of another, in any case."""
    cdef const int32_t *labels = readings.labels
    cdef int32_t at, matched = 0, end = readings.starts[reading + 1]
    for at in range(readings.starts[reading], end + 1):
        if at == end or labels[at] == SPACE:
            if matched == length:
                return True
            matched = 0
        elif 0 <= matched < length and (
            scales.kinship.folds[labels[at]] == scales.kinship.folds[labels[start + matched]]
        ):
            matched += 1
        else:
            matched = -1
    return False


cdef inline bint in_dictionary(
    const Scales *scales, const int32_t *labels, int32_t start, int32_t end
) noexcept nogil:
    """Without the punctuation at its ends."""
    cdef uint32_t arc = scales.dictionary.arcs[0]
    cdef int32_t at
    while start < end and scales.kinds[labels[start]] == MARK:
        start += 1
    while start < end and scales.kinds[labels[end - 1]] == MARK:
        end -= 1
    for at in range(start, end):
        arc = follow(&scales.dictionary, arc, scales.dictionary.symbols[labels[at]])
    return start < end and tier(arc) > 0


cdef inline bint is_number(
    const Scales *scales, const int32_t *labels, int32_t start, int32_t end
) noexcept nogil:
    cdef int32_t at, digits = 0
    for at in range(start, end):
        if scales.kinds[labels[at]] == DIGIT:
            digits += 1
        elif scales.kinds[labels[at]] != MARK:
            return False
    return digits > 0


cdef inline bint clearly_printed(
    const Scales *scales, const Lattice *lattice, const int32_t *segments, int32_t count, bint shared
) noexcept nogil:
    """Whether the glyphs are beyond doubt, but for which of some look-alikes each is."""
    cdef float totals[MOST_GROUPS]
    cdef double classes = 0, cuts = 0
    cdef const float *row
    cdef int32_t at, index
    for at in range(count):
        cuts += lattice.span_scores[segments[at]]
    if not cuts > -0.35 * count:
        return False
    for at in range(count):
        row = lattice.log_probs + <Py_ssize_t>segments[at] * lattice.classes
        for index in range(MOST_GROUPS):
            totals[index] = 1e-30
        for index in range(0 if shared else scales.kinship.lookalike_count):
            totals[scales.kinship.lookalikes[2 * index + 1]] += expf(row[scales.kinship.lookalikes[2 * index]])
        classes += max(<double>peak_of(row, lattice.classes), log(peak_of(totals, MOST_GROUPS)))
    return classes > -0.15 * count


cdef inline double clipped(float score) noexcept nogil:
    return min(score, <float>0) if score > -6 else -6


cdef inline double class_score(
    const Lattice *lattice, const Readings *readings, int32_t at
) noexcept nogil:
    return clipped(
        lattice.log_probs[<Py_ssize_t>readings.segments[at] * lattice.classes + readings.labels[at]]
    )


cdef inline void describe_doubts(
    const Scales *scales, const Readings *readings, const Setting *setting, int32_t start,
    int32_t end, double *own,  # in: the first features; out: the others
) noexcept nogil:
    """A doubt about the space on either side is one about the word."""
    cdef double exact = 0.002, loose = 0.002
    cdef bint digits = False, marks = False
    cdef int32_t at
    for at in range(max(start - 1, 0), min(end + 1, readings.starts[1])):
        exact += setting.doubts[at].exact
        loose += setting.doubts[at].loose
    for at in range(start, end):
        digits |= scales.kinds[readings.labels[at]] == DIGIT
        marks |= scales.kinds[readings.labels[at]] == MARK
    own[12], own[13], own[14], own[15] = log(exact), log(loose), marks, digits
    own[16], own[17] = digits * own[12], own[7] * own[12]
    own[18], own[19] = log(min(max(setting.height, 6.0), 24.0) / 24), setting.quick
    own[20] = own[9] * own[7]


cdef inline int32_t weigh(
    const Scales *scales,
    const Lattice *lattice,
    const Readings *readings,  # the first has some characters
    Setting setting,
    double *shares,  # out (readings,) of the odds
    double *features,  # out (words, FEATURES), or NULL
    double *confidences,  # out (characters,) of the first reading; a word's multiply to its own
) noexcept nogil:
    """Return the number of words."""
    cdef int32_t at, reading, start = 0, end, words = 0, length = readings.starts[1]
    cdef double total = 0, line_doubt = 0, doubt, classes, cuts, worst, agreement, logit, sure
    cdef bint detected = setting.band_score >= 0
    cdef double own[FEATURES]
    memset(own, 0, sizeof(own))
    for reading in range(readings.count):
        shares[reading] = exp(readings.scores[reading] - readings.scores[0])
        total += shares[reading]
    for reading in range(readings.count):
        shares[reading] /= total
    for at in range(length):  # doubts, in nats, until the word's confidence is known
        cuts = clipped(lattice.span_scores[readings.segments[at]])
        confidences[at] = 0.003 - class_score(lattice, readings, at) - 0.3 * cuts
        line_doubt += confidences[at] / length
    for end in range(length + 1):
        if end < length and readings.labels[end] != SPACE:
            continue
        if end > start:
            doubt = classes = cuts = worst = agreement = logit = 0
            for at in range(start, end):
                doubt += confidences[at]
                classes += class_score(lattice, readings, at)
                worst = min(worst, class_score(lattice, readings, at))
                cuts += clipped(lattice.span_scores[readings.segments[at]])
            for reading in range(readings.count):
                agreement += shares[reading] * has_word(scales, readings, reading, start, end - start)
            own[0], own[1] = 1, log((agreement + 0.003) / (1.003 - agreement))
            own[2], own[3], own[4] = classes / (end - start), worst, cuts / (end - start)
            own[5], own[6] = log(min(end - start, 8)), log(doubt)
            if setting.prescribed or not scales.dictionary.arc_count:
                own[7] = 1 if setting.prescribed else 0.5
            else:
                own[7] = in_dictionary(scales, readings.labels, start, end)
            own[8] = not setting.prescribed and is_number(scales, readings.labels, start, end)
            own[9], own[10] = detected, log(1.02 - min(setting.band_score, 1.0)) * detected
            own[11] = log(line_doubt)
            if setting.doubts:
                describe_doubts(scales, readings, &setting, start, end, own)
            if features:
                memcpy(features + <Py_ssize_t>words * FEATURES, own, sizeof(own))
            for at in range(FEATURES):
                logit += scales.weights[at] * own[at]
            sure = 1 / (1 + exp(-min(max(logit, -20.0), 20.0)))
            # Codes are rare in the dev photos, so the fitted model takes a sharp "0B8D" for junk,
            # although all that is in doubt is 0 against O.
            if sure < 0.5 and (not detected or setting.band_score > 0.7) and clearly_printed(
                scales, lattice, readings.segments + start, end - start, setting.shared
            ):
                sure = 0.5
            for at in range(start, end):  # the more doubtful characters get less
                confidences[at] = floor(1e5 * pow(sure, confidences[at] / doubt) + 0.5) / 1e5
            words += 1
        start = end + 1
    return words
