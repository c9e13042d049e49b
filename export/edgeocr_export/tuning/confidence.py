"""Fit words' confidence and legibility on half of the dev images, and measure on the other half.

Confidence is fitted on the words that a caller gets. Legibility must also judge junk, and readings
that a later attempt replaces.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression
from tqdm import tqdm

from edgeocr_export.data.labels import (
    Scene,
    folders_with,
    omits_marks,
    read_image,
    read_scenes,
    read_words,
)
from edgeocr_export.data.traced import LabelledPlaces
from edgeocr_export.tuning import long_codes
from edgeocr_export.tuning.scoring import FOUND_OVERLAP, folded, labels_one_field, overlap
from edgeocr_runtime.alphabet import plain
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.result.model import Word
from edgeocr_runtime.settings import Settings, changed
from edgeocr_runtime.stages import Attempt, Stages, without_junk

_BINS = 10
_FULL_WEIGHT = 2500  # words; a larger set counts for no more than this many
_LONG_CODES = "drawn long codes"
_LABELS_A_WORD = 0.06  # drawn, for each dev word that was read
_FEWEST_OUTCOMES = 15  # right words, and wrong ones, to correct a fit by


@dataclass(frozen=True, slots=True)
class _Outcome:
    features: list[float]
    confidence: float
    right: bool
    reported: bool  # the junk filter let it through


def fit_confidence(bundle: Bundle, language: Language, data: Path) -> Settings:
    """On the images at even positions in each labelled folder."""
    by_folder = _outcomes(bundle, language, data, half=0)
    real = [found for name, found in by_folder.items() if name != _LONG_CODES]
    if len({outcome.right for found in real for outcome in found}) < 2:
        raise InputError(
            f"calibration needs both right and wrong readings, and {data} gave too few"
        )
    reported = [[o for o in found if o.reported] for found in by_folder.values()]
    if len({outcome.right for found in reported for outcome in found}) < 2:
        reported = list(by_folder.values())
    judging = bundle.settings["judging"]
    fitted = {
        "confidence": _fitted(reported, len(judging["confidence"])),
        "legibility": _fitted(real, len(judging["legibility"])),
    }
    return changed(bundle.settings, judging=fitted)


def _fitted(sets: list[list[_Outcome]], count: int) -> list[float]:
    """Weights for the first `count` features, of which the very first is the bias."""
    features = [outcome.features[1:count] for found in sets for outcome in found]
    right = [outcome.right for found in sets for outcome in found]
    shares = [min(1, _FULL_WEIGHT / len(found)) for found in sets for _ in found]
    model = LogisticRegression(C=0.5, solver="newton-cholesky").fit(features, right, shares)
    return _rounded([*model.intercept_, *model.coef_[0]])


def corrected_confidence(
    bundle: Bundle, language: Language, examples: Iterable[tuple[Pixels, str]]
) -> Settings | None:
    """Fit only a scale and an offset, which few crops can do. None if they are too few even so."""
    engine, judging = Stages(bundle, language), bundle.settings["judging"]
    outcomes = [o for crop, text in examples for o in _of_crop(engine, crop, text, exact=True)]
    right = [outcome.right for outcome in outcomes]
    if min(right.count(True), right.count(False)) < _FEWEST_OUTCOMES:
        return None
    features = np.array([outcome.features for outcome in outcomes])

    def corrected(weights: list[float]) -> list[float]:
        logits = features[:, : len(weights)] @ weights
        model = LogisticRegression().fit(logits[:, None], right)
        scaled = model.coef_[0, 0] * np.array(weights)
        return _rounded([scaled[0] + model.intercept_[0], *scaled[1:]])

    both = {name: corrected(judging[name]) for name in ("confidence", "legibility")}
    return changed(bundle.settings, judging=both)


def _rounded(weights: list[float]) -> list[float]:
    return [round(float(weight), 4) for weight in weights]


def calibration_errors(
    bundle: Bundle, language: Language, data: Path
) -> dict[str, tuple[int, float]]:
    """Reported words and their expected calibration error, on the images at odd positions."""
    by_folder = _outcomes(bundle, language, data, half=1)
    by_folder["all"] = [outcome for found in by_folder.values() for outcome in found]
    errors = {}
    for name, found in by_folder.items():
        if reported := [(o.confidence, o.right) for o in found if o.reported]:
            errors[name] = len(reported), expected_calibration_error(*np.array(reported).T)
    return errors


def expected_calibration_error(
    confidences: NDArray[np.float64], right: NDArray[np.float64]
) -> float:
    bins = np.minimum(confidences * _BINS, _BINS - 1).astype(int)
    return float(np.abs(np.bincount(bins, confidences - right)).sum() / len(right))


def _outcomes(
    bundle: Bundle, language: Language, data: Path, half: int
) -> dict[str, list[_Outcome]]:
    engine, outcomes = Stages(bundle, language), {}
    for folder in folders_with(data, "labels.tsv"):
        words = read_words(folder)
        exact = not omits_marks(text for _, text in words)
        outcomes[folder.name] = [
            outcome
            for path, text in tqdm(words[half::2], desc=folder.name, mininterval=2)
            for outcome in _of_crop(engine, Pixels(read_image(path, colour=True)), text, exact)
        ]
    for folder in folders_with(data, "labels.jsonl"):
        scenes = read_scenes(folder)
        exact = not omits_marks(r.text for scene in scenes for r in scene.regions if not r.ignore)
        outcomes[folder.name] = [
            outcome
            for scene in tqdm(scenes[half::2], desc=folder.name, mininterval=2)
            for outcome in _of_scene(engine, scene, exact, labels_one_field(scenes))
        ]
    reported = sum(outcome.reported for found in outcomes.values() for outcome in found)
    outcomes[_LONG_CODES] = [
        outcome
        for label in long_codes.labels(round(_LABELS_A_WORD * reported), seed=half)
        for outcome in _of_label(engine, Pixels(label.picture[..., None]), label.text)
    ]
    return outcomes


def _of_crop(engine: Stages, pixels: Pixels, text: str, exact: bool) -> Iterator[_Outcome]:
    final, _ = engine.read_crop(pixels)
    for attempt in _with_other_recognizer(engine, pixels, final):
        for word, features in zip(attempt.line.words, attempt.features.tolist(), strict=True):
            if exact or folded(word.text):
                right = _says(text, word, attempt, exact)
                yield _Outcome(features, word.confidence, right, attempt is final)


def _of_label(engine: Stages, pixels: Pixels, text: str) -> Iterator[_Outcome]:
    for attempt in engine.read_lines(pixels):
        kept = without_junk(engine.native, attempt)
        for word, features in zip(attempt.line.words, attempt.features.tolist(), strict=True):
            right = _says(text, word, attempt, exact=True)
            yield _Outcome(features, word.confidence, right, word in kept.words)


def _of_scene(
    engine: Stages, scene: Scene, exact: bool, partly_labelled: bool
) -> Iterator[_Outcome]:
    pixels = Pixels(read_image(scene.path, colour=True))
    places = LabelledPlaces(scene.regions)
    for final in engine.read_lines(pixels):
        kept, near = without_junk(engine.native, final), places.near(final.band)
        for attempt in _with_other_recognizer(engine, pixels, final):
            for word, features in zip(attempt.line.words, attempt.features.tolist(), strict=True):
                quad = word.quad
                under = [region for region in near if overlap(quad, region) >= FOUND_OVERLAP]
                right = any(_says(r.text, word, attempt, exact) for r in under if not r.ignore)
                unknown = any(r.ignore for r in under) or (partly_labelled and not under)
                if (exact or folded(word.text) or not under) and (right or not unknown):
                    reported = attempt is final and word in kept.words
                    yield _Outcome(features, word.confidence, right, reported)


def _with_other_recognizer(engine: Stages, pixels: Pixels, final: Attempt) -> list[Attempt]:
    """Each must be fitted on all lines, and not only on those that it has the last word on."""
    other, _ = engine.attempt(pixels, final.band, quick=not final.quick)
    return [final] if other.quick == final.quick else [final, other]


def _says(label: str, word: Word, attempt: Attempt, exact: bool) -> bool:
    """Labels that leave out marks may leave out spaces too, as a plate's do."""
    if exact:
        return word.text.lower() in plain(label).lower().split()
    return folded(word.text) in map(folded, label.split()) or folded(attempt.line.text) == folded(
        label
    )
