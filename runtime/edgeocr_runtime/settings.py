"""The tuned numbers. A bundle's manifest holds them; these defaults are where tuning starts."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

from edgeocr_runtime.errors import ModelError


@dataclass(frozen=True, slots=True)
class Weights:
    """Terms of a path's score, in nats."""

    ngram: float = 0.4  # PhotoOCR's alpha
    ngram_floor: float = 7.0  # the most that one character can cost, so that codes survive
    character_bonus: float = 0.7  # offsets the n-grams' pull toward short texts
    word_bonus: float = 0.5  # for a dictionary word
    letter_bonus: float = 0.25  # and for each of its letters
    tier_bonus: float = 0.4  # and for each tier of frequency above the rarest
    prefix_share: float = 0.5  # of the letter bonus, advanced while a word is unfinished
    favourite_bonus: float = 3.0  # for one of the caller's `words`
    case_change: float = 1.5  # for "aB" or "ABc"
    digit_mix: float = 0.5  # for a digit next to a letter
    space_bonus: float = 0.0
    mark_bonus: float = 0.0  # for punctuation after a letter or digit, which labels often omit
    # The most that all of the above can cost one word, so that sight alone decides within a code.
    code_cost: float = 1000.0  # if it has a digit
    oddity_cost: float = 1000.0  # if it has none


@dataclass(frozen=True, slots=True)
class Reranking:
    """The second pass. A weight of 0 turns its part off."""

    words: float = 0.1  # PhotoOCR's beta, on the word model
    word_offset: float = 1.5  # nats a character, against that model's pull toward short texts
    shape: float = 2.0
    punctuation: float = 1.5  # for a mark that is found just where it belongs


@dataclass(frozen=True, slots=True)
class SemiMarkov:
    bigram: float = 0.4
    character_bonus: float = 1.0
    lexicon_bias: float = 0.5  # replaces the bigram inside a lexicon word
    case_change: float = 1.5
    overlap: float = 6.0  # at the largest overlap
    gap: float = 1.0  # on the score of a segment with no character
    width_power: float = 0.3  # terms are weighted by width to this power; 1 in the paper


@dataclass(frozen=True, slots=True)
class Crf:
    pairwise: float = 0.05  # on bigram costs
    higher_order: float = 0.7  # on n-gram costs
    character_bonus: float = 3.3  # the n-gram cost at which a character breaks even with null
    floor: float = 7.0  # the cost of an n-gram that is unknown
    overlap: float = 3.0  # for two characters in one place


@dataclass(frozen=True, slots=True)
class Detection:
    first_look_pixels: float = 640 * 480
    small_text: float = 12.0  # pixels high at one scale; lower text gets a closer look
    band_threshold: float = 0.35  # a line is followed while the band is above this
    seed_threshold: float = 0.5  # and needs one cell above this
    least_score: float = 0.55  # mean band along a line worth reading
    widest_gap: float = 1.0  # text heights that are stepped over between words
    end_margin: float = 0.2  # text heights added to each end of a strip
    strip_height: float = 1.2  # in text heights
    squeeze: float = 1.0  # of a strip's width at the first look; narrower is quicker
    second_stretch: float = 1.35  # of that width, for a doubtful line
    small_text_threshold: float = 0.3  # of the detector's flag for text that it cannot trace


@dataclass(frozen=True, slots=True)
class Decoding:
    letters_only: float = 0  # 1 leaves digits and marks to sight: the n-grams score only letters
    beam_width: float = 10
    margin: float = 7.0  # nats behind the best path by sight at which a character is not tried
    most_classes: float = 5  # tried for one segment
    cut_margin: float = 6.0  # as the margin, by the segmenter alone; beyond it nothing is scored
    least_cut_logit: float = -6.0
    shared_start: float = 3.0  # extra nats, at most, for skipping a start that two columns share
    # A constrained reading may cost this much by sight, plus a multiple of the line's own doubt.
    constraint_cost: float = 4.5
    constraint_doubt: float = 4.0


@dataclass(frozen=True, slots=True)
class Judging:
    # Logistic weights over `rerank.confidence.FEATURES`.
    confidence: tuple[float, ...] = (-1, 0.3, 1, 0, 1, 0.5, -0.6, 1, 0.5, *[0] * 12)
    least_line_confidence: float = 0.35  # of its best word; 0 turns the junk filter off
    least_word_confidence: float = 0.1
    doubtful: float = 0.7  # a line below this gets a second look
    hopeless: float = 0.25  # unless it is below this
    sure: float = 0.9  # with every word above this, the quick recognizer's reading stands
    sure_crop: float = 0.48  # a crop below this gets further looks
    foreign: float = 0.5  # a word whose mean tag is above this is not ours


@dataclass(frozen=True, slots=True)
class Settings:
    weights: Weights = field(default_factory=Weights)
    reranking: Reranking = field(default_factory=Reranking)
    semi_markov: SemiMarkov = field(default_factory=SemiMarkov)
    crf: Crf = field(default_factory=Crf)
    detection: Detection = field(default_factory=Detection)
    decoding: Decoding = field(default_factory=Decoding)
    judging: Judging = field(default_factory=Judging)

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> "Settings":
        """A number that an older bundle lacks takes its default."""
        names = [entry.name for entry in fields(cls)]
        settings = cls(*(_section(getattr(cls(), name), saved.get(name, {})) for name in names))
        for section in (settings.detection, settings.decoding):
            for name in _RANGES.keys() & {entry.name for entry in fields(section)}:
                low, high = _RANGES[name]
                if not low <= getattr(section, name) <= high:
                    raise ModelError(f"the setting {name} must be from {low} to {high}")
        return settings


_FIRST_FEATURES = 12  # all that a bundle of format version 1 weighs
_RANGES = {
    "first_look_pixels": (1e4, 1e7),
    "band_threshold": (0.01, 1),
    "widest_gap": (0, 16),
    "end_margin": (0, 3),
    "strip_height": (0.5, 4),
    "squeeze": (0.3, 2),
    "second_stretch": (0.5, 3),
    "beam_width": (1, 256),
    "shared_start": (0, 10),
    "most_classes": (1, 1000),
    "cut_margin": (0.1, 100),
    "margin": (0.1, 100),
}


def _section(defaults: Any, saved: dict[str, Any]) -> Any:
    values: dict[str, Any] = {}
    if isinstance(weights := saved.get("confidence"), list) and len(weights) == _FIRST_FEATURES:
        saved = saved | {"confidence": weights + [0] * (len(defaults.confidence) - len(weights))}
    for name, value in saved.items():
        default = getattr(defaults, name, None)
        if default is None:
            raise ModelError(f"the setting {name} is unknown: a newer edgeocr may know it")
        numbers = value if isinstance(value, list) else [value]
        if (
            isinstance(value, list) != isinstance(default, tuple)
            or (isinstance(default, tuple) and len(numbers) != len(default))
            or not all(isinstance(n, int | float) and math.isfinite(n) for n in numbers)
        ):
            raise ModelError(f"the setting {name} cannot be {value!r}")
        values[name] = tuple(value) if isinstance(value, list) else value
    return type(defaults)(**values)
