"""Put the detector's network, data and loss together."""

from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional
from tqdm import tqdm

from edgeocr_export.data.labels import folders_with, read_image, read_scenes
from edgeocr_export.detector.batches import Batch, Photo, SceneBatches
from edgeocr_export.detector.network import AXIS, BAND, DIRECTION, LOG_HEIGHT, Detector
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training.layers import centred
from edgeocr_export.training.loop import Task

CROPS = 16


def detector_task(
    typesetter: Typesetter, data: Path | None, crops: int = CROPS
) -> Task[Detector, Batch]:
    """With no `data`, it trains on synthetic scenes alone."""
    batches = SceneBatches(typesetter, load_photos(data) if data else [], crops)
    return Task("detector", Detector(), batches, detector_loss)


def load_photos(data: Path) -> list[Photo]:
    return [
        (read_image(scene.path, colour=True), scene.regions)
        for folder in folders_with(data, "labels.jsonl")
        for scene in tqdm(read_scenes(folder), desc=folder.name, mininterval=2)
    ]


def detector_loss(model: Detector, batch: Batch) -> Tensor:
    maps = model(centred(batch.pixels)).float()
    band, weight, log_height, cos, sin = batch.targets.unbind(dim=1)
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
    loss: Tensor = 5 * entropy + dice + (misfit * on_text).sum() / text_area
    return loss
