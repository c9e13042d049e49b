"""Set the decoders' and the second pass's weights by Powell's method."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import minimize
from tqdm import tqdm

from edgeocr_export.tuning.cases import Case
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.decode.decoders import make_decoder
from edgeocr_runtime.decode.two_pass import TwoPassDecoder
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Reading
from edgeocr_runtime.settings import Settings, changed

Bounds = dict[str, tuple[float, float]]

# For each part: the section of the settings, and the bounds of its weights.
PARTS: dict[str, tuple[str, Bounds]] = {
    "beam": (
        "weights",
        {
            "ngram": (0.05, 1.0),
            "character_bonus": (0.0, 2.5),
            "space_bonus": (0.0, 1.5),  # crops' labels leave spaces out, so they vote against them
            "loose_hyphen": (0.0, 2.5),
            "ngram_floor": (3.0, 12.0),
            "word_bonus": (0.0, 4.0),
            "letter_bonus": (0.0, 0.8),
            "tier_bonus": (0.0, 1.5),
            "case_change": (0.0, 4.0),
            "digit_mix": (0.0, 3.0),
            "punctuation_bonus": (-1.0, 1.0),
            # Well under what it takes to overrule one clear character.
            "code_cost": (0.0, 3.0),
            "oddity_cost": (0.0, 4.0),
        },
    ),
    "second-pass": (
        "reranking",
        {
            "words": (0.0, 0.5),
            "word_offset": (0.0, 5.0),
            "shape": (0.0, 12.0),
            "punctuation": (0.0, 4.0),
        },
    ),
    "semi-markov": (
        "semi_markov",
        {
            "width_power": (0.0, 1.0),
            "bigram": (0.0, 1.0),
            "character_bonus": (0.0, 2.5),
            "lexicon_bias": (-0.5, 2.0),
            "overlap": (0.0, 12.0),
            "gap": (0.5, 2.0),
            "case_change": (0.0, 4.0),
        },
    ),
    "crf": (
        "crf",
        {
            "higher_order": (0.0, 1.5),
            "character_bonus": (0.0, 5.0),
            "pairwise": (0.0, 0.5),
            "overlap": (1.0, 12.0),
        },
    ),
}
_MOST_CROPS = {"semi-markov": 1300, "crf": 450}  # the slow decoders are tuned on a sample
_SHARPNESS = 2.5  # per nat; a soft winner makes the objective smooth
_SWITCHABLE = ("words", "shape", "punctuation")  # a weight of 0 saves its time
_WORTH_ITS_TIME = 0.5  # right readings
_SURE = 5.0  # nats; no trial changes a right reading with such a lead, so it is left out


def tune_part(
    part: str, bundle: Bundle, language: Language, cases: list[Case], sweeps: int
) -> Settings:
    section, bounds = PARTS[part]
    decoder = "beam" if part == "second-pass" else part
    if part in _MOST_CROPS:
        crops = [case for case in cases if not case.line]
        cases = crops[:: math.ceil(len(crops) / _MOST_CROPS[part])]
    first = make_decoder(decoder, bundle, language) or BeamDecoder(bundle, language)
    decoded = [(case, first.decode(case.lattice)) for case in cases]
    open_cases = [(case, readings) for case, readings in decoded if not _is_sure(case, readings)]

    def settings_at(values: Any) -> Settings:
        tuned = {name: round(float(value), 3) for name, value in zip(bounds, values, strict=True)}
        return changed(bundle.settings, **{section: tuned})

    def credit(values: Any) -> float:
        trial = replace(bundle, settings=settings_at(values))
        if part == "second-pass":
            second = TwoPassDecoder(trial, language)
            return sum(_credit(case, second.rerank(case.lattice, r)) for case, r in open_cases)
        decode = (make_decoder(decoder, trial, language) or BeamDecoder(trial, language)).decode
        return sum(_credit(case, decode(case.lattice)) for case, _ in open_cases)

    start = [bundle.settings[section][name] for name in bounds]
    best = powell(part, credit, start, list(bounds.values()), sweeps)
    for index in [n for n, name in enumerate(bounds) if name in _SWITCHABLE]:
        without = [*best[:index], 0.0, *best[index + 1 :]]
        best = without if credit(without) > credit(best) - _WORTH_ITS_TIME else best
    return settings_at(best)


def powell(
    name: str,
    gain: Callable[[Any], float],
    start: list[float],
    bounds: list[tuple[float, float]],
    sweeps: int,
) -> list[float]:
    """The best point tried, which is never worse than `start`."""
    low, high = np.array(bounds).T
    start = np.clip(start, low, high).tolist()
    tried = [(gain(start), start)]
    with tqdm(desc=name, unit="trial", mininterval=2) as progress:

        def loss(shares: Any) -> float:
            values = (low + shares * (high - low)).tolist()
            tried.append((gain(values), values))
            progress.update()
            return -tried[-1][0]

        options = {"xtol": 0.04, "ftol": 1e-3, "maxiter": sweeps}
        shares = ((start - low) / (high - low)).clip(0, 1)
        minimize(loss, shares, method="Powell", bounds=[(0, 1)] * len(start), options=options)
    return list(max(tried, key=lambda trial: trial[0])[1])


def _is_sure(case: Case, readings: list[Reading]) -> bool:
    right = bool(readings) and readings[0].text == case.text
    return right and all(readings[0].score - other.score > _SURE for other in readings[1:])


def _credit(case: Case, readings: list[Reading]) -> float:
    credit, total = 0.0, 1e-9
    for reading in readings:
        odds = math.exp(_SHARPNESS * (reading.score - readings[0].score))
        total += odds
        credit += odds * case.credit(reading.text) if odds > 1e-3 else 0
    return credit / total
