"""Put the detector's network, data and loss together."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from tqdm import tqdm

from edgeocr_export.data.labels import DOCUMENT, TRACED, folders_with, read_image, read_scenes
from edgeocr_export.data.outlines import turned_if_stacked
from edgeocr_export.detector.batches import Batch, Photo, SceneBatches
from edgeocr_export.detector.loss import detector_loss
from edgeocr_export.detector.network import Detector
from edgeocr_export.synth.material import Material
from edgeocr_export.synth.pages import dense_table, listing, menu
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training.loop import Task

CROPS = 16
_DRAWN_PAGES = 220


def detector_task(
    model: Detector, batches: SceneBatches, teacher: Detector | None = None
) -> Task[Detector, Batch]:
    loss = partial(detector_loss, teacher=teacher)
    return Task("detector", model.train(), batches, loss, shapes=model.shapes)


def load_photos(roots: Iterable[Path]) -> list[Photo]:
    folders = [folder for root in roots for folder in folders_with(root, "labels.jsonl")]
    scenes = [scene for folder in folders for scene in read_scenes(folder)]
    false_lines = {
        scene.path.resolve(): [region for region in scene.regions if not region.text]
        for scene in scenes
        if scene.source == TRACED
    }
    scenes = [scene for scene in scenes if scene.source != TRACED]
    with ThreadPoolExecutor() as threads:
        images = threads.map(partial(read_image, colour=True), (scene.path for scene in scenes))
        return [
            Photo(
                image,
                list(map(turned_if_stacked, scene.regions)),
                scene.source == DOCUMENT,
                false_lines.get(scene.path.resolve(), ()),
            )
            for scene, image in zip(tqdm(scenes, "scenes", mininterval=2), images, strict=True)
        ]


def drawn_pages(material: Material) -> list[Photo]:
    """A page is slow to draw and gives many crops, so these are drawn once."""
    rng, typesetter = np.random.default_rng(0), Typesetter(material.fonts, material.texts)
    pages = [dense_table(rng, typesetter) for _ in range(_DRAWN_PAGES // 2)]
    for kind in listing, menu:
        pages += [kind(rng, typesetter, material.texts) for _ in range(_DRAWN_PAGES // 4)]
    return [Photo(image, regions, document=True) for image, regions in pages]
