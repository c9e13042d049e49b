"""Fit word confidences on half of the dev images, and measure them on the other half."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression
from tqdm import tqdm

from edgeocr_export.data.labels import Region, folders_with, read_image, read_scenes, read_words
from edgeocr_export.tuning.scoring import FOUND_OVERLAP, folded, overlap
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.crop import band_of_crop
from edgeocr_runtime.engine import Engine
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.result.model import Word
from edgeocr_runtime.settings import Settings

_BINS = 10


@dataclass(frozen=True, slots=True)
class _Outcome:
    features: list[float]
    confidence: float
    right: bool
    reported: bool  # the junk filter let it through


def fit_confidence(bundle: Bundle, language: Language, data: Path) -> Settings:
    """On the images at even positions in each labelled folder."""
    outcomes = [o for found in _outcomes(bundle, language, data, half=0).values() for o in found]
    right = [outcome.right for outcome in outcomes]
    if len(set(right)) < 2:
        raise InputError(
            f"calibration needs both right and wrong readings, and {data} gave too few"
        )
    features = [outcome.features[1:] for outcome in outcomes]
    model = LogisticRegression(C=0.5, max_iter=2000).fit(features, right)
    weights = tuple(round(float(w), 4) for w in (*model.intercept_, *model.coef_[0]))
    return replace(bundle.settings, judging=replace(bundle.settings.judging, confidence=weights))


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
    engine, outcomes = Engine(bundle, language, threads=1), {}
    for folder in folders_with(data, "labels.tsv"):
        words = tqdm(read_words(folder)[half::2], desc=folder.name, mininterval=2)
        outcomes[folder.name] = [o for path, text in words for o in _of_crop(engine, path, text)]
    for folder in folders_with(data, "labels.jsonl"):
        scenes = tqdm(read_scenes(folder)[half::2], desc=folder.name, mininterval=2)
        outcomes[folder.name] = [o for s in scenes for o in _of_scene(engine, s.path, s.regions)]
    return outcomes


def _of_crop(engine: Engine, path: Path, text: str) -> Iterator[_Outcome]:
    pixels = Pixels(read_image(path, colour=True))
    attempt = engine.recognizer.read(pixels, band_of_crop(pixels), FREE, Clock())
    for word, features in zip(attempt.line.words, attempt.features.tolist(), strict=True):
        if folded(word.text):
            yield _Outcome(features, word.confidence, _says(text, word), True)


def _of_scene(engine: Engine, path: Path, regions: list[Region]) -> Iterator[_Outcome]:
    pixels, clock = Pixels(read_image(path, colour=True)), Clock()
    for attempt in engine.read_bands(pixels, engine.detector.find(pixels, clock), FREE, clock)[0]:
        kept = engine.worth_keeping(attempt.line, FREE)
        for word, features in zip(attempt.line.words, attempt.features.tolist(), strict=True):
            quad = word.quad
            under = [region for region in regions if overlap(quad, region) >= FOUND_OVERLAP]
            right = any(_says(region.text, word) for region in under if not region.ignore)
            if folded(word.text) and (right or not any(region.ignore for region in under)):
                reported = kept is not None and word in kept.words
                yield _Outcome(features, word.confidence, right, reported)


def _says(label: str, word: Word) -> bool:
    return folded(word.text) in map(folded, label.split())
