"""Manifests of format versions 1 and 2, which had other defaults and some other names."""

from libc.stdint cimport int32_t
from libc.string cimport strcmp

from engine.model.settings cimport CONFIDENCE_FEATURES, Judging, Settings, Weights


cdef inline const char *present_name(const char *name) noexcept nogil:
    """NULL for a setting that is gone."""
    if strcmp(name, "mark_bonus") == 0:
        return "punctuation_bonus"
    if strcmp(name, "sure_fault") == 0:
        return "sure_error"
    if strcmp(name, "number_fault") == 0:
        return "number_error"
    if strcmp(name, "lone_mark") == 0:
        return "lone_character"
    return name if strcmp(name, "sure_crop") else NULL


cdef inline void assume_old_values(Settings *settings) noexcept nogil:
    """What such a manifest meant by leaving a setting out, where today's default differs."""
    cdef Weights *weights = &settings.weights
    weights.ngram, weights.ngram_floor, weights.case_change = 0.4, 7, 1.5
    weights.word_bonus, weights.letter_bonus, weights.tier_bonus = 0.5, 0.25, 0.4
    weights.loose_hyphen, weights.code_cost, weights.oddity_cost = 0, 1000, 1000
    settings.reranking.word_offset, settings.reranking.shape = 1.5, 2
    settings.reranking.punctuation = 1.5
    settings.semi_markov.bigram, settings.semi_markov.character_bonus = 0.4, 1
    settings.semi_markov.case_change, settings.semi_markov.overlap = 1.5, 6
    settings.semi_markov.gap, settings.semi_markov.width_power = 1, 0.3
    settings.crf.pairwise, settings.crf.higher_order = 0.05, 0.7
    settings.crf.character_bonus, settings.crf.floor = 3.3, 7
    settings.detection.first_look_pixels, settings.detection.closer_text = 640 * 480, 0
    settings.detection.small_text_threshold, settings.detection.least_score = 0.3, 0.55
    settings.detection.end_margin, settings.detection.squeeze = 0.2, 1
    settings.detection.second_stretch, settings.detection.pitch = 1.35, 0
    settings.decoding.letters_only, settings.decoding.beam_width = 0, 10
    settings.decoding.margin, settings.decoding.cut_margin = 7, 6
    assume_old_judging(&settings.judging)


cdef inline void assume_old_judging(Judging *judging) noexcept nogil:
    cdef double[9] weights = [-1, 0.3, 1, 0, 1, 0.5, -0.6, 1, 0.5]
    cdef int32_t at
    for at in range(CONFIDENCE_FEATURES):
        judging.confidence[at] = weights[at] if at < 9 else 0
    judging.least_line_confidence, judging.doubtful, judging.no_text = 0.35, 0.7, 0.06
    judging.sure, judging.sure_class, judging.sure_error, judging.number_error = 0.9, 0, 100, 0
