"""Set the weights that only whole scenes can judge: the junk filter's, and the space's."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from tqdm import tqdm

from edgeocr_export.data.labels import Region, folders_with, read_image, read_scenes
from edgeocr_export.tuning.scoring import f_score, tally
from edgeocr_export.tuning.weights import powell
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.engine import Engine
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.recognize import Recognizer
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.rerank.junk import without_junk
from edgeocr_runtime.result.model import Line
from edgeocr_runtime.settings import Settings

# The score ignores short words, so left free the thresholds would rise until digits are lost.
_BOUNDS = [(0.0, 2.0), (0.1, 0.4), (0.0, 0.2)]  # space bonus; least line and word confidence


@dataclass(frozen=True, slots=True)
class _Scene:
    size: tuple[int, int]
    lines: list[tuple[Lattice, Band]]
    regions: list[Region]


def tune_on_scenes(bundle: Bundle, language: Language, data: Path, sweeps: int) -> Settings:
    scenes, start = _load(bundle, language, data), bundle.settings

    def settings_at(values: list[float]) -> Settings:
        space, line, word = (round(value, 3) for value in values)
        judging = replace(start.judging, least_line_confidence=line, least_word_confidence=word)
        return replace(start, weights=replace(start.weights, space_bonus=space), judging=judging)

    @cache
    def read(space_bonus: float) -> list[list[Line]]:
        trial = replace(bundle, settings=settings_at([space_bonus, 0, 0]))
        interpret = Recognizer(trial, language, "beam").interpret
        return [[interpret(*line, s.size, FREE, Clock()).line for line in s.lines] for s in scenes]

    def gain(values: list[float]) -> float:
        judging, counts = settings_at(values).judging, Counter[str]()
        for scene, lines in zip(scenes, read(round(values[0], 1)), strict=True):
            kept = filter(None, (without_junk(line, judging) for line in lines if line.words))
            counts += tally((word for line in kept for word in line.words), scene.regions)
        return f_score(counts)

    now = (
        start.weights.space_bonus,
        start.judging.least_line_confidence,
        start.judging.least_word_confidence,
    )
    return settings_at(powell("scenes", gain, list(now), _BOUNDS, sweeps))


def _load(bundle: Bundle, language: Language, data: Path) -> list[_Scene]:
    labelled = [
        scene for folder in folders_with(data, "labels.jsonl") for scene in read_scenes(folder)
    ]
    if not labelled:
        raise InputError(f"{data} has no labels.jsonl, and nor have its folders")
    engine, scenes = Engine(bundle, language, threads=1), []
    for scene in tqdm(labelled, desc="scenes", mininterval=2):
        pixels, clock = Pixels(read_image(scene.path, colour=True)), Clock()
        attempts, _ = engine.read_bands(pixels, engine.detector.find(pixels, clock), FREE, clock)
        lines = [(attempt.lattice, attempt.band) for attempt in attempts]
        scenes.append(_Scene(pixels.size, lines, scene.regions))
    return scenes
