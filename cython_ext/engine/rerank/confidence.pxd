"""Each word's confidence and legibility: two logistic models, fitted on dev data."""

from libc.math cimport exp, log, log1p
from libc.stdint cimport int32_t

from engine.decode.reading cimport Reading, Readings
from engine.detect.band cimport Band, is_detected
from engine.lattice.lattice cimport Lattice, Segment
from engine.model.alphabet cimport DIGIT, MARK, Alphabet
from engine.model.model cimport Model, in_dictionary
from engine.model.settings cimport CONFIDENCE_FEATURES, LEGIBILITY_FEATURES, Judging
from engine.rerank.errors cimport Error
from engine.support.arena cimport Arena, allocate
from engine.support.geometry cimport clamp
from engine.text.line cimport Line, share_out
from engine.text.text cimport Range, next_word
from engine.text.unicode cimport among


cdef extern from *:
    const double CLEAR_PRINT "0.1"  # the probability of an error, look-alikes aside


cdef struct Features:  # of one word, in the order of the manifest's CONFIDENCE_FEATURES weights
    double bias
    double agreement  # the logit of the share of the best readings that have this word
    double mean_class_score, worst_class_score, mean_cut_score
    double log_length, log_doubt
    double known_word, number
    double detected  # by us, as against cropped by the caller
    double detector_doubt, line_doubt  # logs
    double error  # the log of its probability, in a character or the space on either side
    double loose_error  # the same, look-alikes aside
    double has_punctuation, has_digit, error_with_digit, error_in_known_word
    double log_height  # of small text
    double quick  # read by the quick recognizer alone
    double detected_known_word  # the last that legibility weighs
    double worst_error  # the highest `loose_error` of one character, not as a log
    double log_extra_length, log_circles  # beyond 8 characters; of the O and 0 in a code
    double detector_doubt_in_unknown_word


cdef struct Evidence:  # about one line
    const Model *model
    const Lattice *lattice
    const Band *band
    Readings readings  # the first has some characters
    const double *shares  # of the odds, for each reading
    const Error *errors  # for each character of the first
    bint prescribed  # it fits a pattern or a lexicon, and look-alikes share their odds already


cdef inline void weigh_words(
    Arena *scratch, const Evidence *evidence,
    Line *line,  # out: its confidences and legibilities
    Features *features,  # out, for each word
) noexcept nogil:
    cdef const Reading *best = evidence.readings.items
    cdef double *doubts = <double *>allocate(scratch, best.text.length, sizeof(double))
    cdef double legibility, line_doubt = 0
    cdef Range word = Range(0, 0)
    cdef int32_t at
    for at in range(best.text.length):
        doubts[at] = 0.003 - class_score(evidence, at) - 0.3 * cut_score(evidence, at)
        line_doubt += doubts[at] / best.text.length
    while next_word(best.text, &word):
        describe_scores(evidence, word, doubts, features)
        describe_word(evidence, word, features)
        describe_errors(evidence.errors, word, with_spaces(word, best.text.length), features)
        features.line_doubt = log(line_doubt)
        share_out(confidence_from(evidence, features), word, doubts, line.confidences)
        legibility = legibility_from(evidence, features)
        for at in range(word.start, word.end):
            line.legibilities[at] = legibility
        features += 1


cdef inline Range with_spaces(Range word, int32_t length) noexcept nogil:
    return Range(max(word.start - 1, 0), min(word.end + 1, length))


cdef inline double logistic(const double *weights, const void *own, int32_t count) noexcept nogil:
    cdef double logit = 0
    cdef int32_t at
    for at in range(count):
        logit += weights[at] * (<const double *>own)[at]
    return 1 / (1 + exp(-clamp(logit, -20, 20)))


cdef inline double confidence_from(const Evidence *evidence, const Features *own) noexcept nogil:
    """In a number, nothing makes up for a doubtful character, such as a faint decimal point."""
    cdef const Judging *judging = &evidence.model.settings.judging
    cdef double confidence = logistic(judging.confidence, own, CONFIDENCE_FEATURES)
    if own.number and own.worst_error >= CLEAR_PRINT:
        return min(confidence, 1 - judging.number_error * own.worst_error)
    return confidence


cdef inline double legibility_from(const Evidence *evidence, const Features *own) noexcept nogil:
    cdef const Judging *judging = &evidence.model.settings.judging
    cdef double most = 1 - own.number * judging.number_error * min(exp(own.loose_error), 1.0)
    cdef double legibility = min(logistic(judging.legibility, own, LEGIBILITY_FEATURES), most)
    # Codes are rare in the dev photos, so the fitted weights may take a sharp "0B8D" for junk.
    cdef bint sharp = own.mean_class_score > -0.15 and own.mean_cut_score > -0.35
    cdef bint surely_text = not own.detected or evidence.band.score > 0.7
    if exp(own.loose_error) < CLEAR_PRINT or (sharp and surely_text):
        return max(legibility, 0.5)
    return legibility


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
    own.log_length, own.log_extra_length = log(min(length, 8.0)), log(max(length / 8, 1.0))
    own.log_doubt = log(doubt)


cdef inline void describe_word(const Evidence *evidence, Range word, Features *own) noexcept nogil:
    cdef const Band *band = evidence.band
    cdef int32_t at, kind, digits = 0, others = 0, circles = 0
    for at in range(word.start, word.end):
        kind = evidence.model.alphabet.kinds[evidence.readings.items.labels[at]]
        digits, others = digits + (kind == DIGIT), others + (kind == MARK)
        circles += among(evidence.readings.items.text.codes[at], "O0")
    own.has_digit, own.has_punctuation = digits > 0, others > 0
    own.number = not evidence.prescribed and digits > 0 and digits + others == word.end - word.start
    own.known_word = 1 if evidence.prescribed else 0.5
    if not evidence.prescribed and evidence.model.language.dictionary.arc_count:
        own.known_word = in_dictionary(evidence.model, evidence.readings.items.labels, word)
    own.detected = is_detected(band)
    own.detector_doubt = log(1.02 - min(band.score, 1.0)) * own.detected
    own.detected_known_word = own.detected * own.known_word
    own.detector_doubt_in_unknown_word = own.detector_doubt * (1 - own.known_word)
    own.log_circles = log1p(circles) * (1 - own.known_word) * (1 - own.number)
    own.log_height, own.quick = log(clamp(band.height, 6, 24) / 24), evidence.lattice.quick


cdef inline void describe_errors(
    const Error *errors, Range word, Range spaced, Features *own
) noexcept nogil:
    cdef double exact = 0.002, loose = 0.002, worst = 0
    cdef int32_t at
    for at in range(spaced.start, spaced.end):
        exact, loose = exact + errors[at].exact, loose + errors[at].loose
        worst = max(worst, errors[at].loose) if word.start <= at < word.end else worst
    own.error, own.loose_error, own.worst_error = log(exact), log(loose), worst
    own.error_with_digit = own.has_digit * own.error
    own.error_in_known_word = own.known_word * own.error


cdef inline double class_score(const Evidence *evidence, int32_t character) noexcept nogil:
    cdef Segment segment = evidence.lattice.segments[evidence.readings.items.segments[character]]
    return clamp(segment.log_probs[evidence.readings.items.labels[character]], -6, 0)


cdef inline double cut_score(const Evidence *evidence, int32_t character) noexcept nogil:
    cdef Segment segment = evidence.lattice.segments[evidence.readings.items.segments[character]]
    return clamp(segment.score, -6, 0)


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
