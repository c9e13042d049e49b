"""How far the detector's maps are from the labels', and from a teacher's."""

import torch
from torch import Tensor
from torch.nn import functional

from edgeocr_export.detector.batches import Batch
from edgeocr_export.detector.network import AXIS, BAND, DIRECTION, LOG_HEIGHT, SMALL_TEXT, Detector
from edgeocr_export.training.layers import centred

_MISSED_SMALL_TEXT = 3.0  # against a false alarm, which costs only time
_TEACHING = 0.5  # the weight of the teacher's maps, beside the labels'
_entropy = functional.binary_cross_entropy_with_logits


def detector_loss(model: Detector, batch: Batch, teacher: Detector | None = None) -> Tensor:
    pixels = centred(batch.pixels)
    maps = model(pixels).float()
    loss = _by_labels(maps, batch.targets)
    if teacher and len(taught := batch.taught):
        with torch.no_grad():
            wanted = teacher(pixels[taught]).float()
        weight = _TEACHING * len(taught) / len(maps)
        loss = loss + weight * _by_teacher(maps[taught], wanted, batch.targets[taught, 1])
    return loss


def _by_labels(maps: Tensor, targets: Tensor) -> Tensor:
    band, weight, log_height, cos, sin, small, small_weight = targets.unbind(dim=1)
    found = maps[:, BAND].sigmoid() * weight
    dice: Tensor = 1 - 2 * (found * band).sum() / (found.sum() + (band * weight).sum() + 1)
    axis = torch.stack([cos * cos - sin * sin, 2 * cos * sin], dim=1)
    misfit = _misfit(maps, log_height, axis, torch.stack([cos, sin], dim=1), band * weight)
    small_weight = small_weight * (1 + (_MISSED_SMALL_TEXT - 1) * small)
    flagging = _entropy(maps[:, SMALL_TEXT], small, small_weight)
    return 5 * _entropy(maps[:, BAND], band, weight) + 2.5 * flagging + dice + misfit


def _by_teacher(maps: Tensor, teacher: Tensor, weight: Tensor) -> Tensor:
    """It also speaks where the labels do not, as in ignored regions."""
    band, weight = teacher[:, BAND].sigmoid(), weight.clamp(min=0.3)
    geometry = teacher[:, LOG_HEIGHT], teacher[:, AXIS], teacher[:, DIRECTION]
    misfit = _misfit(maps, *geometry, band * weight * (band > 0.2))
    flagging = _entropy(maps[:, SMALL_TEXT], teacher[:, SMALL_TEXT].sigmoid())
    return 7 * _entropy(maps[:, BAND], band, weight) + 2.5 * flagging + misfit


def _misfit(
    maps: Tensor, log_height: Tensor, axis: Tensor, direction: Tensor, on_text: Tensor
) -> Tensor:
    each = (
        functional.smooth_l1_loss(maps[:, LOG_HEIGHT], log_height, reduction="none", beta=0.1)
        + 0.5 * functional.smooth_l1_loss(maps[:, AXIS], axis, reduction="none", beta=0.2).sum(1)
        # Squared, so that the vector's length says how sure its sense is.
        + 0.25 * (maps[:, DIRECTION] - direction).square().sum(1)
    )
    return (each * on_text).sum() / (on_text.sum() + 1)
