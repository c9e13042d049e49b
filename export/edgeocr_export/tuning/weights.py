"""Set the beam's weights by Powell's method, on lattices that are computed once."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from tqdm import tqdm

from edgeocr_export.data.labels import folders_with, read_image, read_words
from edgeocr_export.synth.patterns import code, price
from edgeocr_export.synth.strips import photograph
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.typeset import typeset
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.crop import band_of_crop
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.rectify import rectify
from edgeocr_runtime.scorer import ConvScorer
from edgeocr_runtime.settings import Settings, Weights

# The weights that crops can judge, and their bounds.
_TUNED = {
    "ngram": (0.05, 1.0),
    "character_bonus": (0.0, 2.0),
    "ngram_floor": (3.0, 12.0),
    "word_bonus": (0.0, 4.0),
    "letter_bonus": (0.0, 0.8),
    "tier_bonus": (0.0, 1.5),
    "case_change": (0.0, 4.0),
    "digit_mix": (0.0, 3.0),
}
_EXACT_SHARE = 0.25  # of a right word's credit, that needs its case and punctuation too
_SHARPNESS = 2.5  # per nat; a soft winner makes the objective smooth
_CODES = 400
_CODE_WEIGHT = 0.4


@dataclass(frozen=True, slots=True)
class _Case:
    lattice: Lattice
    text: str
    weight: float


def folded(text: str) -> str:
    """Letters and digits only, without case or accents."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text).lower())


def tune_weights(bundle: Bundle, language: Language, data: Path, fonts: Fonts) -> Settings:
    """Synthetic codes and prices join the crops, so that the language does not overrule them."""
    scorer = ConvScorer(bundle)
    words = [word for folder in folders_with(data, "labels.tsv") for word in read_words(folder)]
    if not words:
        raise InputError(f"{data} has no labels.tsv, and nor have its folders")
    cases = []
    for path, text in tqdm(words, desc="lattices", mininterval=2):
        pixels = Pixels(read_image(path, colour=True))
        cases.append(_Case(scorer.score(rectify(pixels, band_of_crop(pixels))), text, 1.0))
    cases += [_Case(scorer.score(strip), text, _CODE_WEIGHT) for strip, text in codes(fonts, _CODES)]

    def settings_at(values: NDArray[np.float64]) -> Settings:
        tuned = {name: round(float(value), 3) for name, value in zip(_TUNED, values, strict=True)}
        return replace(bundle.settings, weights=replace(bundle.settings.weights, **tuned))

    with tqdm(desc="Powell", unit="trial", mininterval=2) as progress:

        def error(values: NDArray[np.float64]) -> float:
            decoder = BeamDecoder(bundle.alphabet, language, settings_at(values))
            progress.update()
            return -sum(_credit(decoder, case) for case in cases) / len(cases)

        start = [getattr(Weights(), name) for name in _TUNED]
        options = {"xtol": 0.05, "ftol": 1e-3, "maxiter": 3}
        best = minimize(error, start, method="Powell", bounds=list(_TUNED.values()), options=options)
    return settings_at(best.x)


def codes(fonts: Fonts, count: int, seed: int = 0) -> Iterator[tuple[Bytes, str]]:
    """Strips of random codes and prices, and their texts."""
    rng = np.random.default_rng(seed)
    while count:
        text, face = (code if count % 3 else price)(rng), fonts.pick(rng)
        if all(char in face.glyphs for char in text):
            count -= 1
            yield photograph(rng, typeset(rng, text, face)).pixels, text


def _credit(decoder: BeamDecoder, case: _Case) -> float:
    readings = decoder.decode(case.lattice)
    if not readings:
        return 0.0
    truth, credit, total = folded(case.text), 0.0, 0.0
    for reading in readings:
        odds = np.exp(_SHARPNESS * (reading.score - readings[0].score))
        total += odds
        if odds > 1e-3 and folded(reading.text) == truth:
            credit += odds * (1 - _EXACT_SHARE * (reading.text != case.text))
    return float(case.weight * credit / total)
