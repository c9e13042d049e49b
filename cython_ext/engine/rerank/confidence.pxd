"""The chance that each word of a reading is right: a logistic model, fitted on dev data."""

from libc.math cimport exp, log, pow
from libc.stdint cimport int32_t, uint32_t

from engine.decode.lookalikes cimport sum_groups
from engine.decode.reading cimport Reading, Readings
from engine.detect.band cimport Band, is_detected
from engine.lattice.lattice cimport Lattice, Segment, peak_of
from engine.model.alphabet cimport DIGIT, LOOKALIKE_GROUPS, MARK, Alphabet
from engine.model.model cimport Model
from engine.model.settings cimport CONFIDENCE_FEATURES
from engine.model.trie cimport Trie, follow, root_of, tier
from engine.rerank.faults cimport Fault
from engine.support.arena cimport Arena, allocate
from engine.support.geometry cimport clamp, rounded
from engine.text.line cimport CONFIDENCE_STEPS
from engine.text.text cimport Range, next_word


cdef struct Features:  # of one word, in the order of the manifest's CONFIDENCE_FEATURES weights
    double bias
    double agreement  # the logit of the share of the best readings that have this word
    double mean_class_score, worst_class_score, mean_cut_score
    double log_length, log_doubt
    double known_word, number
    double detected  # by us, as against cropped by the caller
    double detector_doubt, line_doubt  # logs
    double fault  # the log of its chance, in a character, a mark or the space on either side
    double loose_fault  # the same, look-alikes aside
    double has_mark, has_digit, fault_with_digit, fault_in_known_word
    double log_height  # of small text
    double quick  # read by the quick recognizer alone
    double detected_known_word


cdef struct Evidence:  # about one line
    const Model *model
    const Lattice *lattice
    const Band *band
    Readings readings  # the first has some characters
    const double *shares  # of the odds, for each reading
    const Fault *faults  # for each character of the first
    bint prescribed  # it fits a pattern or a lexicon, and look-alikes share their odds already


cdef inline double *shares_of(Arena *arena, Readings readings) noexcept nogil:
    cdef double *shares = <double *>allocate(arena, readings.count, sizeof(double))
    cdef double total = 0
    cdef int32_t at
    for at in range(readings.count):
        shares[at] = (
            exp(clamp(readings.items[at].score - readings.items[0].score, -500, 50)) if at else 1
        )
        total += shares[at]
    for at in range(readings.count):
        shares[at] /= total
    return shares


cdef inline void weigh_words(
    Arena *scratch, const Evidence *evidence,
    double *confidences,  # out, for each character; a word's multiply to its own
    Features *features,  # out, for each word
) noexcept nogil:
    cdef const Reading *best = evidence.readings.items
    cdef double *doubts = <double *>allocate(scratch, best.text.length, sizeof(double))
    cdef double line_doubt = 0
    cdef Range word = Range(0, 0)
    cdef int32_t at
    for at in range(best.text.length):
        doubts[at] = 0.003 - class_score(evidence, at) - 0.3 * cut_score(evidence, at)
        line_doubt += doubts[at] / best.text.length
    while next_word(best.text, &word):
        describe_scores(evidence, word, doubts, features)
        describe_word(evidence, word, features)
        describe_faults(evidence.faults, with_spaces(word, best.text.length), features)
        features.line_doubt = log(line_doubt)
        share_out(confidence_from(evidence, word, features), word, doubts, confidences)
        features += 1


cdef inline Range with_spaces(Range word, int32_t length) noexcept nogil:
    return Range(max(word.start - 1, 0), min(word.end + 1, length))


cdef inline void share_out(
    double confidence, Range word, const double *doubts, double *confidences
) noexcept nogil:
    """Characters' confidences that multiply to their word's. The more doubtful get less."""
    cdef double total = 0
    cdef int32_t at
    for at in range(word.start, word.end):
        total += doubts[at]
    for at in range(word.start, word.end):
        confidences[at] = rounded(pow(confidence, doubts[at] / total), CONFIDENCE_STEPS)


cdef inline double confidence_from(
    const Evidence *evidence, Range word, const Features *features
) noexcept nogil:
    cdef double logit = 0
    cdef int32_t at
    for at in range(CONFIDENCE_FEATURES):
        logit += evidence.model.settings.judging.confidence[at] * (<const double *>features)[at]
    cdef double confidence = 1 / (1 + exp(-clamp(logit, -20, 20)))
    if features.number:  # no language can make up for what sight doubts
        confidence = min(
            confidence,
            1 - evidence.model.settings.judging.number_fault * min(exp(features.loose_fault), 1.0),
        )
    cdef bint surely_text = not is_detected(evidence.band) or evidence.band.score > 0.7
    # Codes are rare in the dev photos, so the fitted model takes a sharp "0B8D" for junk,
    # although all that is in doubt is 0 against O.
    return (
        0.5 if confidence < 0.5 and surely_text and clearly_printed(evidence, word) else confidence
    )


cdef inline void describe_scores(
    const Evidence *evidence, Range word, const double *doubts, Features *own
) noexcept nogil:
    cdef double agreement = 0, classes = 0, cuts = 0, doubt = 0, length = word.end - word.start
    cdef int32_t at
    own.bias, own.worst_class_score = 1, 0
    for at in range(word.start, word.end):
        classes, cuts = classes + class_score(evidence, at), cuts + cut_score(evidence, at)
        own.worst_class_score = min(own.worst_class_score, class_score(evidence, at))
        doubt += doubts[at]
    for at in range(evidence.readings.count):
        agreement += (
            evidence.shares[at] * (not at or has_word(evidence, evidence.readings.items + at, word))
        )
    own.agreement = log((agreement + 0.003) / (1.003 - agreement))
    own.mean_class_score, own.mean_cut_score = classes / length, cuts / length
    own.log_length, own.log_doubt = log(min(length, 8.0)), log(doubt)


cdef inline void describe_word(const Evidence *evidence, Range word, Features *own) noexcept nogil:
    cdef const Band *band = evidence.band
    cdef int32_t at, kind, digits = 0, marks = 0
    for at in range(word.start, word.end):
        kind = evidence.model.alphabet.kinds[evidence.readings.items.labels[at]]
        digits, marks = digits + (kind == DIGIT), marks + (kind == MARK)
    own.has_digit, own.has_mark = digits > 0, marks > 0
    own.number = not evidence.prescribed and digits > 0 and digits + marks == word.end - word.start
    own.known_word = 1 if evidence.prescribed else 0.5
    if not evidence.prescribed and evidence.model.language.dictionary.arc_count:
        own.known_word = in_dictionary(evidence.model, evidence.readings.items.labels, word)
    own.detected = is_detected(band)
    own.detector_doubt = log(1.02 - min(band.score, 1.0)) * own.detected
    own.detected_known_word = own.detected * own.known_word
    own.log_height, own.quick = log(clamp(band.height, 6, 24) / 24), evidence.lattice.quick


cdef inline void describe_faults(const Fault *faults, Range part, Features *own) noexcept nogil:
    cdef double exact = 0.002, loose = 0.002
    cdef int32_t at
    for at in range(part.start, part.end):
        exact, loose = exact + faults[at].exact, loose + faults[at].loose
    own.fault, own.loose_fault = log(exact), log(loose)
    own.fault_with_digit = own.has_digit * own.fault
    own.fault_in_known_word = own.known_word * own.fault


cdef inline const Segment *segment_of(const Evidence *evidence, int32_t character) noexcept nogil:
    return evidence.lattice.segments + evidence.readings.items.segments[character]


cdef inline double class_score(const Evidence *evidence, int32_t character) noexcept nogil:
    cdef int32_t label = evidence.readings.items.labels[character]
    return clamp(segment_of(evidence, character).log_probs[label], -6, 0)


cdef inline double cut_score(const Evidence *evidence, int32_t character) noexcept nogil:
    return clamp(segment_of(evidence, character).score, -6, 0)


cdef inline bint has_word(
    const Evidence *evidence, const Reading *other, Range word
) noexcept nogil:
    """Whether another reading has this word of the best one, in any case."""
    cdef const Alphabet *alphabet = &evidence.model.alphabet
    cdef const int32_t *labels = evidence.readings.items.labels + word.start
    cdef int32_t matched, length = word.end - word.start
    cdef Range own = Range(0, 0)
    while next_word(other.text, &own):
        matched = 0
        while own.end - own.start == length and matched < length and (
            alphabet.folds[other.labels[own.start + matched]] == alphabet.folds[labels[matched]]
        ):
            matched += 1
        if matched == length:
            return True
    return False


cdef inline bint in_dictionary(
    const Model *model, const int32_t *labels, Range word
) noexcept nogil:
    """Without the punctuation at its ends."""
    cdef const Trie *dictionary = &model.language.dictionary
    cdef uint32_t arc = root_of(dictionary)
    cdef int32_t at
    while word.start < word.end and model.alphabet.kinds[labels[word.start]] == MARK:
        word.start += 1
    while word.start < word.end and model.alphabet.kinds[labels[word.end - 1]] == MARK:
        word.end -= 1
    for at in range(word.start, word.end):
        arc = follow(dictionary, arc, dictionary.symbols[labels[at]])
    return word.start < word.end and tier(arc) > 0


cdef inline bint clearly_printed(const Evidence *evidence, Range word) noexcept nogil:
    """Whether the glyphs are beyond doubt, but for which of some look-alikes each is."""
    cdef float totals[LOOKALIKE_GROUPS]
    cdef double best, classes = 0, cuts = 0
    cdef const Segment *segment
    cdef int32_t at
    for at in range(word.start, word.end):
        segment = segment_of(evidence, at)
        best = segment.peak
        if not evidence.prescribed:
            sum_groups(&evidence.model.alphabet, segment.log_probs, NULL, totals)
            best = max(best, log(peak_of(totals, LOOKALIKE_GROUPS) + 1e-30))
        classes, cuts = classes + best, cuts + segment.score
    return cuts > -0.35 * (word.end - word.start) and classes > -0.15 * (word.end - word.start)
