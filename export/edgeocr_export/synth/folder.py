"""Save synthetic images as a labelled folder."""

import json
from collections.abc import Iterable
from pathlib import Path

import cv2
from tqdm import tqdm, trange

from edgeocr_export.alphabet import MIMIC, NOISE
from edgeocr_export.data.labelfile import write_labels
from edgeocr_export.data.labels import Region
from edgeocr_export.synth.chance import Rng
from edgeocr_export.synth.strips import StripMaker
from edgeocr_runtime.bidi import reordered
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.frame.pixels import Bytes


def write_strips(folder: Path, maker: StripMaker, rng: Rng, count: int) -> None:
    _require_empty(folder)
    rows = []
    for index in trange(count, desc="strips", mininterval=2):
        sample = maker.sample(rng)
        text = reordered(sample.text.replace(NOISE, "").replace(MIMIC, "").strip())
        rows.append((_save(folder, index, sample.pixels), text))
    write_labels(folder, rows)


def write_scenes(
    folder: Path, scenes: Iterable[tuple[Bytes, list[Region]]], source: str = "synthetic"
) -> None:
    _require_empty(folder)
    rows = []
    for index, (image, regions) in enumerate(tqdm(scenes, desc="scenes", mininterval=2)):
        words = [
            # A line that runs off the picture cannot be read whole.
            {
                "points": r.points.tolist(),
                "text": r.text,
                "ignore": r.ignore or not _inside(r, image),
            }
            | ({"breaks": r.breaks} if r.breaks else {})
            for r in regions
        ]
        entry = {"image": _save(folder, index, image), "source": source, "words": words}
        rows.append(json.dumps(entry) + "\n")
    write_whole(folder / "labels.jsonl", "".join(rows).encode())


def _inside(region: Region, image: Bytes) -> bool:
    return bool((region.points >= 0).all() and (region.points <= image.shape[1::-1]).all())


def _require_empty(folder: Path) -> None:
    if folder.exists() and any(folder.iterdir()):
        raise InputError(f"{folder} is not empty: name a new folder")


def _save(folder: Path, index: int, image: Bytes) -> str:
    name = f"{index:06}.png"
    write_whole(folder / name, cv2.imencode(".png", image)[1].tobytes())
    return name
