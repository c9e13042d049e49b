"""Lattices with their true texts, computed once for every trial of the weights."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from tqdm import tqdm

from edgeocr_export.data.labels import folders_with, read_image, read_words
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.patterns import code, price
from edgeocr_export.synth.strips import photograph
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import typeset
from edgeocr_runtime.crop import band_of_crop
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.rectify import rectify
from edgeocr_runtime.score.scorers import Scorer

# Beside the dev crops: how many synthetic ones for each, and how much each of those counts.
_CODES, _CODE_WEIGHT = 0.4, 0.8
_PHRASES, _PHRASE_WEIGHT = 0.35, 1.0


@dataclass(frozen=True, slots=True)
class Case:
    lattice: Lattice
    text: str
    weight: float = 1.0


def load_cases(scorer: Scorer, data: Path, fonts: Fonts) -> list[Case]:
    """Codes keep the language from overruling them, and phrases keep the spaces right."""
    words = [word for folder in folders_with(data, "labels.tsv") for word in read_words(folder)]
    if not words:
        raise InputError(f"{data} has no labels.tsv, and nor have its folders")
    cases = []
    for path, text in tqdm(words, desc="lattices", mininterval=2):
        pixels = Pixels(read_image(path, colour=True))
        cases.append(Case(scorer.score(rectify(pixels, band_of_crop(pixels))), text))
    phrase = Texts(20_000, []).phrase
    for kind, share, weight in (
        (code_or_price, _CODES, _CODE_WEIGHT),
        (phrase, _PHRASES, _PHRASE_WEIGHT),
    ):
        strips = synthetic(fonts, kind, round(share * len(words)), seed=0)
        cases += [Case(scorer.score(strip), text, weight) for strip, text in strips]
    return cases


def code_or_price(rng: Rng) -> str:
    return one_of(rng, (code, price))(rng)


def synthetic(
    fonts: Fonts, kind: Callable[[Rng], str], count: int, seed: int
) -> Iterator[tuple[Bytes, str]]:
    rng = np.random.default_rng(seed)
    while count:
        text, face = kind(rng), fonts.pick(rng)
        if all(char in face.glyphs for char in text):
            count -= 1
            yield photograph(rng, typeset(rng, text, face)).pixels, text
