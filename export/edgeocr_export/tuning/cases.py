"""Lattices with their true texts, computed once for every trial of the weights."""

import functools
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from tqdm import tqdm

from edgeocr_export.data.labels import (
    folders_with,
    omits_marks,
    read_image,
    read_scenes,
    read_words,
)
from edgeocr_export.data.traced import LabelledPlaces
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.patterns import code, price, signed
from edgeocr_export.synth.strips import photograph
from edgeocr_export.synth.typeset import typeset
from edgeocr_export.tuning.scoring import folded, labels_one_field
from edgeocr_runtime.alphabet import plain
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.stages import Stages

_CODES = 0.4  # synthetic ones, for each dev crop
_MOST_LINES = 250  # of a folder of scenes
_LINE_WEIGHT = 0.5  # of a word in a line, beside a crop
# The share of a word's credit that needs its case and marks, if the labels leave marks out or not.
_EXACT_SHARE = {True: 0.25, False: 0.7}


@dataclass(frozen=True, slots=True)
class Case:
    lattice: Lattice
    text: str
    exact_share: float = _EXACT_SHARE[False]
    line: bool = False  # its words count one by one

    def credit(self, text: str) -> float:
        return _credit(self.text, text, self.exact_share, self.line)


def load_cases(engine: Stages, data: Path, fonts: Fonts) -> list[Case]:
    """Codes keep the language from overruling them, and lines keep the spaces and marks right."""
    cases = [case for folder in folders_with(data, "labels.tsv") for case in _crops(engine, folder)]
    if not cases:
        raise InputError(f"{data} has no labels.tsv, and nor have its folders")
    for strip, text in synthetic(fonts, code_or_price, round(_CODES * len(cases)), seed=0):
        pixels, band = Pixels(strip[..., None]), Band.of_box(0, 0, *strip.shape[::-1])
        cases.append(Case(engine.attempt(pixels, band)[1], text))
    return cases + [
        c for folder in folders_with(data, "labels.jsonl") for c in _lines(engine, folder)
    ]


def code_or_price(rng: Rng) -> str:
    return one_of(rng, (code, code, price, signed))(rng)


def synthetic(
    fonts: Fonts, kind: Callable[[Rng], str], count: int, seed: int
) -> Iterator[tuple[Bytes, str]]:
    rng = np.random.default_rng(seed)
    while count:
        text, face = kind(rng), fonts.pick(rng)
        if all(char in face.glyphs for char in text):
            count -= 1
            sample = photograph(rng, typeset(rng, text, face))
            yield sample.pixels, sample.text


def _crops(engine: Stages, folder: Path) -> Iterator[Case]:
    words = read_words(folder)
    exact_share = _EXACT_SHARE[omits_marks(text for _, text in words)]
    for path, text in tqdm(words, desc=folder.name, mininterval=2):
        _, lattice = engine.read_crop(Pixels(read_image(path, colour=True)))
        yield Case(lattice, text, exact_share)


def _lines(engine: Stages, folder: Path) -> Iterator[Case]:
    scenes = read_scenes(folder)
    if labels_one_field(scenes):
        return
    omits = omits_marks(r.text for scene in scenes for r in scene.regions if not r.ignore)
    each = -(-_MOST_LINES // max(len(scenes), 1))
    for scene in tqdm([s for s in scenes if s.regions], desc=folder.name, mininterval=2):
        pixels, places = Pixels(read_image(scene.path, colour=True)), LabelledPlaces(scene.regions)
        bands = engine.detect(pixels)
        lines = [(band, plain(text)) for band in bands if (text := places.text_of(band))]
        for band, text in lines[:: max(len(lines) // each, 1)]:
            lattice = engine.attempt(pixels, band)[1]
            case = Case(lattice, text, _EXACT_SHARE[omits], line=True)
            yield replace(case, exact_share=0) if scene.caseless else case


@functools.cache
def _credit(truth: str, text: str, exact_share: float, line: bool) -> float:
    if not line:
        return (1 - exact_share) * (folded(text) == folded(truth)) + exact_share * (text == truth)
    exact = _agreement(truth.split(), text.split())
    loose = _agreement(*([*filter(None, map(folded, each.split()))] for each in (truth, text)))
    return _LINE_WEIGHT * ((1 - exact_share) * loose + exact_share * exact)


def _agreement(wanted: list[str], given: list[str]) -> float:
    """As in an F score, a right word gains half a point and a wrong one loses as much."""
    return (Counter(wanted) & Counter(given)).total() - len(given) / 2
