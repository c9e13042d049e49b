"""The chance that each word is right, from a logistic model fitted on dev data."""

import math
import re
from dataclasses import dataclass

from edgeocr_runtime.alphabet import lower
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice, Reading

FEATURES = (
    "bias",
    "agreement",  # logit of the share of the best readings that have this word
    "mean class score",
    "worst class score",
    "mean cut score",
    "log length",
    "log doubt",
    "known word",
    "number",
    "detected",  # by us, as against cropped by the caller
    "detector's doubt",
    "rest of the line",  # log of its mean doubt
)
_WORD = re.compile(r"\S+")
_CORE = re.compile(r"[^\W_](?:.*[^\W_])?")  # without the punctuation at its ends
_NUMBER = re.compile(r"\W*\d[\d\W]*")
_WORST_SCORE = -6.0
# The least confidence of clear print. Codes are rare in the dev photos, so the fitted model takes
# a sharp "0B8D" for junk, although all that is in doubt is 0 against O.
CLEAR_PRINT = 0.5


@dataclass(frozen=True, slots=True)
class Evidence:
    """What speaks for one word of a reading."""

    start: int  # characters of the reading's text
    end: int
    features: tuple[float, ...]
    doubts: list[float]  # nats, for each character

    def confidence(self, weights: tuple[float, ...]) -> float:
        logit = sum([weight * value for weight, value in zip(weights, self.features, strict=True)])
        return 1 / (1 + math.exp(-min(max(logit, -20.0), 20.0)))


def clearly_printed(lattice: Lattice, reading: Reading, words: list[Evidence]) -> list[bool]:
    """Whether each word's glyphs are beyond doubt, on a lattice whose look-alikes share odds."""
    classes = lattice.log_probs[reading.segments].max(axis=1)
    cuts = lattice.span_scores[reading.segments]
    return [
        bool(classes[w.start : w.end].mean() > -0.15 and cuts[w.start : w.end].mean() > -0.35)
        for w in words
    ]


def shared_out(confidence: float, doubts: list[float]) -> list[float]:
    """Characters' confidences that multiply to their word's. The more doubtful get less."""
    total = sum(doubts)
    return [round(confidence ** (doubt / total), 5) for doubt in doubts]


def posteriors(readings: list[Reading]) -> list[float]:
    odds = [math.exp(reading.score - readings[0].score) for reading in readings]
    return [value / sum(odds) for value in odds]


def gather_evidence(
    lattice: Lattice,
    readings: list[Reading],
    band_score: float | None,
    language: Language | None,
    prescribed: bool,
) -> list[Evidence]:
    """For each word of the first reading. `prescribed` text fits a pattern or a lexicon."""
    best = readings[0]
    class_scores = lattice.log_probs[best.segments, best.labels].clip(_WORST_SCORE, 0).tolist()
    cut_scores = lattice.span_scores[best.segments].clip(_WORST_SCORE, 0).tolist()
    doubts = [0.003 - a - 0.3 * b for a, b in zip(class_scores, cut_scores, strict=True)]
    rivals = [
        (share, lower(reading.text).split())
        for share, reading in zip(posteriors(readings), readings, strict=True)
    ]
    line_doubt = math.log(sum(doubts) / len(doubts))
    detection = (0.0, 0.0) if band_score is None else (1.0, math.log(1.02 - min(band_score, 1)))
    evidence = []
    for word in _WORD.finditer(best.text):
        (start, end), folded = word.span(), lower(word[0])
        agreement = sum([share for share, words in rivals if folded in words])
        core = _CORE.search(best.text, start, end)
        if prescribed or not language:
            known = 1.0 if prescribed else 0.5
        else:
            known = float(bool(core and language.dictionary.tier(best.labels[slice(*core.span())])))
        features = (
            1.0,
            math.log((agreement + 0.003) / (1.003 - agreement)),
            sum(class_scores[start:end]) / (end - start),
            min(class_scores[start:end]),
            sum(cut_scores[start:end]) / (end - start),
            math.log(min(end - start, 8)),
            math.log(sum(doubts[start:end])),
            known,
            float(not prescribed and bool(_NUMBER.fullmatch(word[0]))),
            *detection,
            line_doubt,
        )
        evidence.append(Evidence(start, end, features, doubts[start:end]))
    return evidence
