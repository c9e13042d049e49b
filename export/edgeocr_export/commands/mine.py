"""`edgeocr-export mine`"""

import json
import os
from argparse import Namespace
from collections.abc import Iterator

from tqdm import tqdm

from edgeocr._reader import open_bundle
from edgeocr_export.data.labels import (
    DOCUMENT,
    TRACED,
    Region,
    Scene,
    folders_with,
    read_image,
    read_scenes,
)
from edgeocr_export.data.traced import LabelledPlaces, outline_of
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.stages import Stages

_LEGIBLE = 0.3  # confidence at which a line with no label is likely to be text all the same


def mine(args: Namespace) -> None:
    """Each folder of scenes gets one of the same name, which refers to its images."""
    engine = Stages(open_bundle(args.model), None)
    for folder in folders_with(args.data, "labels.jsonl"):
        out, rows = (args.out / folder.name).resolve(), []
        if (out / "labels.jsonl").exists():
            raise InputError(f"{out} has labels already: name a new folder")
        scenes = [s for s in read_scenes(folder) if s.source != DOCUMENT and not s.caseless]
        for scene in tqdm(scenes, desc=folder.name, mininterval=2):
            words = [
                {"points": line.points.round(1).tolist(), "text": line.text, "ignore": False}
                for line in _lines(engine, scene)
            ]
            image = os.path.relpath(scene.path.resolve(), out)
            rows.append(json.dumps({"image": image, "source": TRACED, "words": words}) + "\n")
        if rows:
            write_whole(out / "labels.jsonl", "".join(rows).encode())


def _lines(engine: Stages, scene: Scene) -> Iterator[Region]:
    """A false line has no text."""
    pixels, places = Pixels(read_image(scene.path, colour=True)), LabelledPlaces(scene.regions)
    margin = engine.settings["detection"]["end_margin"]
    for band in engine.detect(pixels):
        if text := places.text_of(band):
            yield Region(outline_of(band, trim=margin / 2), text)
        elif not places.near(band):
            words = engine.attempt(pixels, band)[0].line.words
            if all(word.confidence < _LEGIBLE for word in words):
                yield Region(outline_of(band), "")
