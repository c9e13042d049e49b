"""Inputs on which the networks are calibrated and checked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import torch
from numpy.typing import NDArray

from edgeocr_export.data.labels import folders_with, read_image, read_scenes, read_words
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.recognizer.network import Recognizer
from edgeocr_export.synth.chance import Rng
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training.layers import centred
from edgeocr_runtime.crop import band_of_crop
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.native import segments
from edgeocr_runtime.rectify import network_input, rectify
from edgeocr_runtime.settings import Decoding

_STRIPS_A_SAMPLE = 24
_FRAME_SIZE = (512, 384)


@dataclass(frozen=True, slots=True)
class Samples:
    strips: list[Bytes]  # each (1, 32, width, 1): many words side by side
    frames: list[Bytes]  # each (1, height, width, 3)


def real_samples(data: Path, count: int) -> Samples:
    rng = np.random.default_rng(0)
    words = [path for folder in folders_with(data, "labels.tsv") for path, _ in read_words(folder)]
    scenes = [s.path for folder in folders_with(data, "labels.jsonl") for s in read_scenes(folder)]
    if not words or not scenes:
        raise InputError(f"{data} needs both word crops (labels.tsv) and scenes (labels.jsonl)")
    picks = rng.integers(len(words), size=count * _STRIPS_A_SAMPLE)
    crops = [Pixels(read_image(words[index], colour=True)) for index in picks]
    photos = [
        read_image(scenes[index], colour=True) for index in rng.integers(len(scenes), size=count)
    ]
    frames = [cv2.resize(photo, _FRAME_SIZE, interpolation=cv2.INTER_AREA) for photo in photos]
    return _samples(_joined([rectify(crop, band_of_crop(crop)) for crop in crops]), frames)


def synthetic_samples(typesetter: Typesetter, count: int) -> Samples:
    rng, maker = np.random.default_rng(0), StripMaker(typesetter)
    scenes = SceneBatches(typesetter, [], 1)
    strips = drawn_strips(maker.sample, rng, count)
    return _samples(
        strips, [np.hstack([scenes.scene(rng)[0] for _ in "abc"]) for _ in range(count)]
    )


@torch.no_grad()
def pooled_segments(recognizer: Recognizer, strip: Bytes) -> NDArray[np.float32]:
    """The character network's input for a strip. Even an untrained segmenter gives some."""
    columns = recognizer.columns(centred(torch.from_numpy(strip)).permute(0, 3, 1, 2))
    features, tags = (np.ascontiguousarray(part.numpy()) for part in columns)
    least = min(Decoding().least_cut_logit, float(np.quantile(tags[:, 0], 0.9)) - 1e-3)
    cuts, spans, _, _ = segments.propose(tags, least, Decoding().margin)
    return segments.pool(features, cuts, spans)


def drawn_strips(draw: Callable[[Rng], Sample], rng: Rng, count: int) -> list[Bytes]:
    return _joined([draw(rng).pixels.copy() for _ in range(count * _STRIPS_A_SAMPLE)])


def _joined(strips: list[Bytes]) -> list[Bytes]:
    inputs = [network_input(strip) for strip in strips]
    starts = range(0, len(inputs), _STRIPS_A_SAMPLE)
    return [np.concatenate(inputs[at : at + _STRIPS_A_SAMPLE], axis=2) for at in starts]


def _samples(strips: list[Bytes], frames: Sequence[cv2.typing.MatLike]) -> Samples:
    return Samples(strips, [np.asarray(frame, np.uint8)[None] for frame in frames])
