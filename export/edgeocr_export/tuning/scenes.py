"""Set the junk filter's thresholds, which only whole scenes can judge."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from edgeocr_export.data.labels import Region, folders_with, read_image, read_scenes
from edgeocr_export.tuning.scoring import f_score, labels_one_field, tally
from edgeocr_export.tuning.weights import powell
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.engine import Engine
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.rerank.junk import without_junk
from edgeocr_runtime.result.model import Line
from edgeocr_runtime.settings import Settings

# The score ignores short words, so left free the thresholds would rise until digits are lost.
_BOUNDS = [(0.1, 0.4), (0.0, 0.2)]  # least line and word confidence
_MOST_LABELS = 80  # of a scene; pages have little junk, and their words would outweigh the photos'


def tune_on_scenes(bundle: Bundle, language: Language, data: Path, sweeps: int) -> Settings:
    scenes, start = _read(Engine(bundle, language, threads=1), data), bundle.settings

    def settings_at(values: list[float]) -> Settings:
        line, word = (round(value, 3) for value in values)
        judging = replace(start.judging, least_line_confidence=line, least_word_confidence=word)
        return replace(start, judging=judging)

    def gain(values: list[float]) -> float:
        judging, counts = settings_at(values).judging, Counter[str]()
        for lines, regions in scenes:
            kept = filter(None, (without_junk(line, judging) for line in lines))
            counts += tally((word for line in kept for word in line.words), regions)
        return f_score(counts)

    now = [start.judging.least_line_confidence, start.judging.least_word_confidence]
    return settings_at(powell("scenes", gain, now, _BOUNDS, sweeps))


def _read(engine: Engine, data: Path) -> list[tuple[list[Line], list[Region]]]:
    sets = [read_scenes(folder) for folder in folders_with(data, "labels.jsonl")]
    if not sets:
        raise InputError(f"{data} has no labels.jsonl, and nor have its folders")
    labelled = [scene for scenes in sets if not labels_one_field(scenes) for scene in scenes]
    found = []
    for scene in tqdm(labelled, desc="scenes", mininterval=2):
        if len(scene.regions) <= _MOST_LABELS:
            pixels, clock = Pixels(read_image(scene.path, colour=True)), Clock()
            bands = engine.detector.find(pixels, clock)
            attempts, _ = engine.read_bands(pixels, bands, FREE, clock)
            found.append(([attempt.line for attempt in attempts], scene.regions))
    return found
