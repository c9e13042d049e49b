"""How well the recognizers know held-out crops, measured during training."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
import torch

from edgeocr_export.alphabet import capitals
from edgeocr_export.data.crops import Crop, load_real_text
from edgeocr_export.recognizer.batches import Batch, all_in_batches
from edgeocr_export.recognizer.loss import label_log_likelihoods
from edgeocr_export.recognizer.network import Recognizer, Recognizers
from edgeocr_export.synth.strips import Sample
from edgeocr_export.training.feed import moved
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.rectify import STRIP_HEIGHT

_SQUEEZE = 0.85
_LEAST_PITCH = 9  # pixels a character
_ROWS = 32


class Validation:
    """The percent of labels with a probability over a half, case and punctuation aside."""

    def __init__(self, folders: Sequence[Path], alphabet: str, device: torch.device) -> None:
        self._sets: dict[str, list[Batch]] = {}
        for folder in folders:
            samples = [_sample(crop) for crop in load_real_text([folder], alphabet).crops]
            if not (batches := all_in_batches(samples, alphabet, _ROWS)):
                raise InputError(f"{folder} has no labelled text that the recognizer can spell")
            self._sets[folder.name] = [moved(batch, device) for batch in batches]

    def __call__(self, model: Recognizers) -> str:
        return "; ".join(
            f"{name} {part} {_percent_likely(member, batches):.1f}%"
            for name, member in model.members.items()
            for part, batches in self._sets.items()
        )


@torch.no_grad()
def _percent_likely(member: Recognizer, batches: list[Batch]) -> float:
    likelihoods = torch.cat([label_log_likelihoods(member, batch) for batch in batches]).exp()
    return 100 * (likelihoods > 0.5).float().mean().item()


def _sample(crop: Crop) -> Sample:
    height, width = (side - crop.context for side in crop.pixels.shape)
    pixels = crop.pixels[crop.context : height, crop.context : width]
    width = round(_SQUEEZE * STRIP_HEIGHT * pixels.shape[1] / len(pixels))
    size = max(width, _LEAST_PITCH * len(crop.text)), STRIP_HEIGHT
    strip = np.asarray(cv2.resize(pixels, size, interpolation=cv2.INTER_AREA), np.uint8)
    return Sample(strip, capitals(crop.text), caseless=True, omits_marks=True)
