"""The tuned numbers, which a bundle's manifest holds. New bundles start from the defaults."""

from libc.stdint cimport int32_t
from libc.string cimport memset


cdef enum:
    CONFIDENCE_FEATURES = 25  # engine/rerank/confidence.pxd lists them
    LEGIBILITY_FEATURES = 21  # the first of those, and all that a bundle of version 2 weighs
    FIRST_CONFIDENCE_FEATURES = 12  # all that one of version 1 weighs
    MOST_SETTINGS = 96


cdef struct Weights:  # the terms of a path's score, in nats
    double ngram  # PhotoOCR's alpha
    double ngram_floor  # the most that one character can cost, so that codes survive
    double character_bonus  # offsets the n-grams' pull toward short texts
    double word_bonus  # for a dictionary word,
    double letter_bonus  # for each of its letters,
    double tier_bonus  # and for each tier of frequency above the rarest
    double prefix_share  # of the letter bonus, advanced while a word is unfinished
    double favourite_bonus  # for one of the caller's `words`
    double case_change  # for "aB" or "ABc"
    double digit_mix  # for a digit next to a letter
    double space_bonus
    double loose_hyphen  # for a space after a hyphen, whose wide cell often passes for one
    double punctuation_bonus  # for punctuation after a letter or digit, which labels often omit
    # The most that all of the above can cost one word, so that the print decides within a code.
    double code_cost  # if it has a digit
    double oddity_cost  # if it has none


cdef struct Reranking:  # for PhotoOCR's second pass; a weight of 0 turns its part off
    double words  # PhotoOCR's beta, on the word model
    double word_offset  # nats a character, against that model's pull toward short texts
    double shape
    double punctuation  # for punctuation that is found just where it belongs


cdef struct SemiMarkov:  # for that paper's decoder
    double bigram, character_bonus, case_change
    double lexicon_bias  # replaces the bigram inside a lexicon word
    double overlap  # at the largest overlap
    double gap  # on the score of a segment with no character
    double width_power  # terms are weighted by width to this power; 1 in the paper


cdef struct Crf:  # for that paper's decoder
    double pairwise, higher_order  # on the costs of bigrams and of n-grams
    double character_bonus  # the n-gram cost at which a character breaks even with null
    double floor  # the cost of an n-gram that is unknown
    double overlap  # for two characters in one place


cdef struct Detection:
    double first_look_pixels
    double small_text  # pixels high at one scale; lower text gets a closer pass
    double small_text_threshold  # of the detector's flag for text that it cannot trace
    double closer_text  # pixels high that a closer pass makes small text; 0 takes a fixed step
    double large_text  # pixels high; better seen from further away
    double band_threshold  # a line is followed while the band is above this,
    double seed_threshold  # and needs one cell above this
    double least_score  # mean band along a line worth reading
    double likely_score, sure_score  # at which a doubtful line gets more effort, and the most
    double hiding_score  # from afar, a column of small words passes for a weaker large line
    double least_sense  # a long line with less needs the sure score
    double sure_sense  # above this, a line is turned over only if a careful attempt fails
    double widest_gap  # text heights that are stepped over between words
    double end_margin  # text heights added to each end of a strip
    double strip_height  # in text heights
    double squeeze  # of a strip's width at the first attempt; narrower is quicker
    double second_stretch  # of that width, for a doubtful line
    double pitch  # strip pixels a character that suit the careful recognizer; 0 keeps the width


cdef struct Decoding:
    double letters_only  # 1 makes the n-grams score only letters
    double beam_width
    double margin  # nats behind the best visual score at which a character is not tried
    double most_classes  # tried for one segment
    double cut_margin  # as the margin, by the segmenter alone; beyond it nothing is scored
    double least_cut_logit
    double shared_start  # extra nats, at most, for skipping a start that two columns share
    # A constrained reading may lose this much visual score, plus a multiple of the line's doubt.
    double constraint_cost, constraint_doubt


cdef struct Judging:  # its thresholds are of legibility, whatever their names
    double confidence[CONFIDENCE_FEATURES]  # logistic weights
    double legibility[LEGIBILITY_FEATURES]  # the same; a manifest without them uses those above
    double least_line_confidence  # of its best word; 0 turns the junk filter off
    double least_word_confidence
    double doubtful  # a line below this is tried again,
    double hopeless  # unless it is below this;
    double no_text  # or below this, if the detector finds it likely
    double sure  # with every word above this, a quick reading stands; a crop also needs SURE_CROP
    double sure_class  # the probability that each character of a quick one needs, case and all,
    double sure_error  # and the greatest probability of an error in each word
    double number_error  # a number loses at least this share of that probability
    double lone_character  # the least for a character alone on a plain frame
    double foreign  # a word whose mean tag is above this is not ours


cdef struct Omissions:  # rules that benchmarks/rules.py turns off. No manifest can.
    int32_t attempts  # a bit for each kind
    bint stripes, smoothing, short_bands, long_bands, ink_widening, lone_character, repeats
    bint word_leeway, free_reading, fair_lengths, sign_joining


cdef struct Settings:
    Weights weights
    Reranking reranking
    SemiMarkov semi_markov
    Crf crf
    Detection detection
    Decoding decoding
    Judging judging
    Omissions without


cdef struct Setting:
    const char *section
    const char *name
    double *values
    int32_t count
    double low, high


cdef struct SettingList:
    Setting items[MOST_SETTINGS]
    int32_t count
    const char *section  # that is being listed


cdef inline void bounded(
    SettingList *names, const char *name, double *value, double default, double low, double high
) noexcept nogil:
    value[0] = default
    names.items[names.count] = Setting(names.section, name, value, 1, low, high)
    names.count += 1


cdef inline void number(
    SettingList *names, const char *name, double *value, double default
) noexcept nogil:
    bounded(names, name, value, default, -1e9, 1e9)


cdef inline void list_defaults(Settings *settings, SettingList *names) noexcept nogil:
    """Set each to its default, and list it by name."""
    memset(settings, 0, sizeof(Settings))
    names.count = 0
    list_weights(&settings.weights, &settings.reranking, names)
    list_papers(&settings.semi_markov, &settings.crf, names)
    list_detection(&settings.detection, names)
    list_decoding(&settings.decoding, names)
    list_judging(&settings.judging, names)


cdef inline void list_weights(Weights *own, Reranking *second, SettingList *names) noexcept nogil:
    names.section = "weights"
    number(names, "ngram", &own.ngram, 0.35)
    number(names, "ngram_floor", &own.ngram_floor, 8)
    number(names, "character_bonus", &own.character_bonus, 0.7)
    number(names, "word_bonus", &own.word_bonus, 0.8)
    number(names, "letter_bonus", &own.letter_bonus, 0.2)
    number(names, "tier_bonus", &own.tier_bonus, 0.15)
    number(names, "prefix_share", &own.prefix_share, 0.5)
    number(names, "favourite_bonus", &own.favourite_bonus, 3)
    number(names, "case_change", &own.case_change, 2)
    number(names, "digit_mix", &own.digit_mix, 0.5)
    number(names, "space_bonus", &own.space_bonus, 0)
    number(names, "loose_hyphen", &own.loose_hyphen, 2)
    number(names, "punctuation_bonus", &own.punctuation_bonus, 0)
    number(names, "code_cost", &own.code_cost, 2)
    number(names, "oddity_cost", &own.oddity_cost, 3)
    names.section = "reranking"
    number(names, "words", &second.words, 0.1)
    number(names, "word_offset", &second.word_offset, 3.5)
    number(names, "shape", &second.shape, 0)
    number(names, "punctuation", &second.punctuation, 0)


cdef inline void list_papers(SemiMarkov *own, Crf *crf, SettingList *names) noexcept nogil:
    names.section = "semi_markov"
    number(names, "bigram", &own.bigram, 0.44)
    number(names, "character_bonus", &own.character_bonus, 0.95)
    number(names, "lexicon_bias", &own.lexicon_bias, 0.5)
    number(names, "case_change", &own.case_change, 0.7)
    number(names, "overlap", &own.overlap, 12)
    number(names, "gap", &own.gap, 1.7)
    number(names, "width_power", &own.width_power, 0.02)
    names.section = "crf"
    number(names, "pairwise", &crf.pairwise, 0.01)
    number(names, "higher_order", &crf.higher_order, 0.6)
    number(names, "character_bonus", &crf.character_bonus, 3.8)
    number(names, "floor", &crf.floor, 9)
    number(names, "overlap", &crf.overlap, 3)


cdef inline void list_detection(Detection *own, SettingList *names) noexcept nogil:
    names.section = "detection"
    bounded(names, "first_look_pixels", &own.first_look_pixels, 150000, 1e4, 1e7)
    number(names, "small_text", &own.small_text, 12)
    bounded(names, "closer_text", &own.closer_text, 15, 0, 100)
    number(names, "small_text_threshold", &own.small_text_threshold, 0.35)
    number(names, "large_text", &own.large_text, 90)
    bounded(names, "band_threshold", &own.band_threshold, 0.35, 0.01, 1)
    number(names, "seed_threshold", &own.seed_threshold, 0.5)
    number(names, "least_score", &own.least_score, 0.6)
    number(names, "likely_score", &own.likely_score, 0.65)
    number(names, "sure_score", &own.sure_score, 0.8)
    number(names, "hiding_score", &own.hiding_score, 0.75)
    number(names, "least_sense", &own.least_sense, 0.08)
    number(names, "sure_sense", &own.sure_sense, 0.8)
    bounded(names, "widest_gap", &own.widest_gap, 1, 0, 16)
    bounded(names, "end_margin", &own.end_margin, 0.35, 0, 3)
    bounded(names, "strip_height", &own.strip_height, 1.2, 0.5, 4)
    bounded(names, "squeeze", &own.squeeze, 0.85, 0.3, 2)
    bounded(names, "second_stretch", &own.second_stretch, 1.3, 0.5, 3)
    bounded(names, "pitch", &own.pitch, 18, 0, 100)


cdef inline void list_decoding(Decoding *own, SettingList *names) noexcept nogil:
    names.section = "decoding"
    number(names, "letters_only", &own.letters_only, 1)
    bounded(names, "beam_width", &own.beam_width, 8, 1, 256)
    bounded(names, "margin", &own.margin, 5.5, 0.1, 100)
    bounded(names, "most_classes", &own.most_classes, 5, 1, 1000)
    bounded(names, "cut_margin", &own.cut_margin, 5, 0.1, 100)
    number(names, "least_cut_logit", &own.least_cut_logit, -6)
    bounded(names, "shared_start", &own.shared_start, 3, 0, 10)
    number(names, "constraint_cost", &own.constraint_cost, 4.5)
    number(names, "constraint_doubt", &own.constraint_doubt, 4)


cdef inline void list_judging(Judging *own, SettingList *names) noexcept nogil:
    cdef double[14] weights = [-1.5, 0.2, 0.5, 0, 0.3, 0.4, 0, 1, 0.3, 0, 0, -0.4, -0.4, -0.4]
    cdef int32_t at
    names.section = "judging"
    number(names, "confidence", own.confidence, 0)
    names.items[names.count - 1].count = CONFIDENCE_FEATURES
    number(names, "legibility", own.legibility, 0)
    names.items[names.count - 1].count = LEGIBILITY_FEATURES
    for at in range(14):
        own.confidence[at] = own.legibility[at] = weights[at]
    number(names, "least_line_confidence", &own.least_line_confidence, 0.4)
    number(names, "least_word_confidence", &own.least_word_confidence, 0.1)
    number(names, "doubtful", &own.doubtful, 0.6)
    number(names, "hopeless", &own.hopeless, 0.25)
    number(names, "no_text", &own.no_text, 0.2)
    number(names, "sure", &own.sure, 0.8)
    number(names, "sure_class", &own.sure_class, 0.7)
    number(names, "sure_error", &own.sure_error, 0.3)
    number(names, "number_error", &own.number_error, 0.8)
    number(names, "lone_character", &own.lone_character, 0.45)
    number(names, "foreign", &own.foreign, 0.5)
