"""Put the detector's network, data and loss together."""

from collections.abc import Iterable
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional
from tqdm import tqdm

from edgeocr_export.data.labels import DOCUMENT, TRACED, folders_with, read_image, read_scenes
from edgeocr_export.data.outlines import turned_if_stacked
from edgeocr_export.detector.batches import Batch, Photo, SceneBatches
from edgeocr_export.detector.network import AXIS, BAND, DIRECTION, LOG_HEIGHT, SMALL_TEXT, Detector
from edgeocr_export.training.layers import centred
from edgeocr_export.training.loop import Task

CROPS = 16
_MISSED_SMALL_TEXT = 3.0  # against a false alarm, which costs only time


def detector_task(model: Detector, batches: SceneBatches) -> Task[Detector, Batch]:
    return Task("detector", model.train(), batches, detector_loss, shapes=model.shapes)


def load_photos(roots: Iterable[Path]) -> list[Photo]:
    folders = [folder for root in roots for folder in folders_with(root, "labels.jsonl")]
    scenes = [scene for folder in folders for scene in read_scenes(folder)]
    false_lines = {
        scene.path.resolve(): [region for region in scene.regions if not region.text]
        for scene in scenes
        if scene.source == TRACED
    }
    return [
        Photo(
            read_image(scene.path, colour=True),
            list(map(turned_if_stacked, scene.regions)),
            scene.source == DOCUMENT,
            false_lines.get(scene.path.resolve(), ()),
        )
        for scene in tqdm(scenes, desc="scenes", mininterval=2)
        if scene.source != TRACED
    ]


def detector_loss(model: Detector, batch: Batch) -> Tensor:
    maps = model(centred(batch.pixels)).float()
    band, weight, log_height, cos, sin, small, small_weight = batch.targets.unbind(dim=1)
    on_text = band * weight
    text_area = on_text.sum() + 1

    entropy = functional.binary_cross_entropy_with_logits(maps[:, BAND], band, weight)
    found = maps[:, BAND].sigmoid() * weight
    dice = 1 - 2 * (found * band).sum() / (found.sum() + text_area)

    axis = torch.stack([cos * cos - sin * sin, 2 * cos * sin], dim=1)
    misfit = (
        functional.smooth_l1_loss(maps[:, LOG_HEIGHT], log_height, reduction="none", beta=0.1)
        + 0.5 * functional.smooth_l1_loss(maps[:, AXIS], axis, reduction="none", beta=0.2).sum(1)
        # Squared, so that the vector's length says how sure its sense is.
        + 0.25 * (maps[:, DIRECTION] - torch.stack([cos, sin], dim=1)).square().sum(1)
    )
    flagging = functional.binary_cross_entropy_with_logits(
        maps[:, SMALL_TEXT], small, small_weight, pos_weight=torch.tensor(_MISSED_SMALL_TEXT)
    )
    loss: Tensor = 5 * entropy + 2.5 * flagging + dice + (misfit * on_text).sum() / text_area
    return loss
