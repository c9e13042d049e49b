"""The settings of a new bundle, before `tune` and `calibrate`.

The engine's own defaults cannot serve: they stand in for what older bundles lack.
"""

from edgeocr_runtime.native.binding import default_settings
from edgeocr_runtime.settings import changed

START = changed(
    default_settings(),
    weights={
        "ngram": 0.35,
        "ngram_floor": 8,
        "character_bonus": 0.7,
        "word_bonus": 0.8,
        "letter_bonus": 0.2,
        "tier_bonus": 0.15,
        "case_change": 2,
        "digit_mix": 0.5,
        "loose_hyphen": 2,
        "code_cost": 2,
        "oddity_cost": 3,
    },
    reranking={"words": 0.1, "word_offset": 3.5, "shape": 0, "punctuation": 0},
    semi_markov={
        "bigram": 0.44,
        "character_bonus": 0.95,
        "case_change": 0.7,
        "overlap": 12,
        "gap": 1.7,
        "width_power": 0.02,
    },
    crf={"pairwise": 0.01, "higher_order": 0.6, "character_bonus": 3.8, "floor": 9},
    detection={
        "first_look_pixels": 150_000,
        "closer_text": 15,
        "least_score": 0.6,
        "end_margin": 0.35,
        "squeeze": 0.85,
        "second_stretch": 1.3,
        "small_text_threshold": 0.35,
    },
    decoding={"letters_only": 1, "beam_width": 8, "margin": 5.5, "cut_margin": 5},
    judging={
        "confidence": [-1.5, 0.2, 0.5, 0, 0.3, 0.4, 0, 1, 0.3, 0, 0, -0.4, -0.4, -0.4, *[0] * 7],
        "least_line_confidence": 0.4,
        "doubtful": 0.6,
        "no_text": 0.2,
        "sure": 0.8,
        "sure_class": 0.7,
        "sure_fault": 0.3,
        "number_fault": 0.8,
        "sure_crop": 0.7,
    },
)
