"""Inputs on which the networks are calibrated and checked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.data.crops import load_real_text
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.detector.task import load_photos
from edgeocr_export.recognizer.mix import TrainingMix
from edgeocr_export.recognizer.network import FOREIGN_TAG, Recognizer
from edgeocr_export.synth.chance import Rng
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.material import Material
from edgeocr_export.synth.strips import Sample
from edgeocr_export.synth.texts import Texts
from edgeocr_export.training.layers import centred
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.native import binding
from edgeocr_runtime.rectify import network_input

_STRIPS_A_SAMPLE = 24


@dataclass(frozen=True, slots=True)
class Samples:
    strips: list[Bytes]  # each (1, 32, width, 1): many words side by side
    frames: list[Bytes]  # each (1, height, width, 3)


def calibration_samples(fonts: Fonts, data: Sequence[Path], count: int) -> Samples:
    """Drawn as training draws them. With no `data`, they are synthetic."""
    rng, texts = np.random.default_rng(0), Texts()
    mix = TrainingMix(Material(fonts, texts), load_real_text(data, ALPHABET))
    strips = drawn_strips(mix, rng, count)
    scenes = SceneBatches(fonts, texts, load_photos(data), 1)
    frames = [np.hstack([scenes.scene(rng).image for _ in range(4)])[None] for _ in range(count)]
    return Samples(strips, frames)


@torch.no_grad()
def pooled_segments(recognizer: Recognizer, strip: Bytes) -> NDArray[np.float32]:
    """The character network's input for a strip. Even an untrained segmenter gives some."""
    columns = recognizer.columns(centred(torch.from_numpy(strip)).permute(0, 3, 1, 2))
    features, tags = (
        columns[0].contiguous().numpy(),
        columns[1][:, :FOREIGN_TAG].contiguous().numpy(),
    )
    decoding = binding.default_settings()["decoding"]
    least = min(decoding["least_cut_logit"], float(np.quantile(tags[:, 0], 0.9)) - 1e-3)
    return binding.propose(features, tags, least, decoding["margin"])[1]


def drawn_strips(draw: Callable[[Rng], Sample], rng: Rng, count: int) -> list[Bytes]:
    return _joined([draw(rng).pixels.copy() for _ in range(count * _STRIPS_A_SAMPLE)])


def _joined(strips: list[Bytes]) -> list[Bytes]:
    inputs = [network_input(strip) for strip in strips]
    starts = range(0, len(inputs), _STRIPS_A_SAMPLE)
    return [np.concatenate(inputs[at : at + _STRIPS_A_SAMPLE], axis=2) for at in starts]
