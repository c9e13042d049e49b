"""Set the junk filter's thresholds, which only whole scenes can judge."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from edgeocr_export.data.labels import Region, Scene, folders_with, read_image, read_scenes
from edgeocr_export.tuning.scoring import f_score, labels_one_field, tally
from edgeocr_export.tuning.weights import powell
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.settings import Settings, changed
from edgeocr_runtime.stages import Attempt, Stages, without_junk

# The score ignores short words, so left free the thresholds would rise until digits are lost.
_BOUNDS = {"least_line_confidence": (0.1, 0.4), "least_word_confidence": (0.0, 0.2)}
MOST_LABELS = 80  # of a scene; pages have little junk, and their words would outweigh the photos'


def tune_on_scenes(bundle: Bundle, language: Language, data: Path, sweeps: int) -> Settings:
    scenes, start = _read(Stages(bundle, language), data), bundle.settings

    def settings_at(values: list[float]) -> Settings:
        return changed(
            start, judging={n: round(v, 3) for n, v in zip(_BOUNDS, values, strict=True)}
        )

    def gain(values: list[float]) -> float:
        trial = BeamDecoder(replace(bundle, settings=settings_at(values)), None).native
        counts = Counter[str]()
        for attempts, regions in scenes:
            counts += tally((w for a in attempts for w in without_junk(trial, a).words), regions)
        return f_score(counts)

    now = [start["judging"][name] for name in _BOUNDS]
    return settings_at(powell("scenes", gain, now, list(_BOUNDS.values()), sweeps))


def labelled_scenes(data: Path, one_field: bool = False) -> list[Scene]:
    """Those of the sets that label all of their text, or else of the other sets."""
    sets = [read_scenes(folder) for folder in folders_with(data, "labels.jsonl")]
    if not sets:
        raise InputError(f"{data} has no labels.jsonl, and nor have its folders")
    return [scene for scenes in sets if labels_one_field(scenes) == one_field for scene in scenes]


def _read(engine: Stages, data: Path) -> list[tuple[list[Attempt], list[Region]]]:
    found = []
    for scene in tqdm(labelled_scenes(data), desc="scenes", mininterval=2):
        if len(scene.regions) <= MOST_LABELS:
            attempts = engine.read_lines(Pixels(read_image(scene.path, colour=True)))
            found.append((attempts, scene.regions))
    return found
