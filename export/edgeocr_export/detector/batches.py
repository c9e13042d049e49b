"""Square crops of real and synthetic scenes, with the detector's targets."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from edgeocr_export.data.labels import Region
from edgeocr_export.data.outlines import spine
from edgeocr_export.detector.targets import draw_targets
from edgeocr_export.synth.camera import degrade
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.scenes import Picture, add_text, backdrop
from edgeocr_export.synth.typeset import Typesetter

CROP_SIZE = 224
REAL_SHARE = 0.62

Photo = tuple[NDArray[np.uint8], list[Region]]


@dataclass(frozen=True, slots=True)
class Batch:
    pixels: Tensor  # (n, 3, CROP_SIZE, CROP_SIZE) uint8 BGR
    targets: Tensor  # (n, 5, CROP_SIZE / 4, CROP_SIZE / 4), as `draw_targets` gives them


class SceneBatches:
    def __init__(self, typesetter: Typesetter, photos: Sequence[Photo], size: int) -> None:
        self._typesetter, self._photos, self._size = typesetter, photos, size
        # A photo with more words is drawn more often, but far from in proportion.
        weights = [(1 + sum(not r.ignore for r in regions)) ** 0.3 for _, regions in photos]
        self._chances = np.cumsum(weights) / max(sum(weights), 1)

    def __call__(self, rng: Rng) -> Batch:
        crops = [self.scene(rng) for _ in range(self._size)]
        pixels = np.stack([image for image, _ in crops])
        targets = np.stack([draw_targets(regions, CROP_SIZE, CROP_SIZE) for _, regions in crops])
        return Batch(torch.from_numpy(pixels).permute(0, 3, 1, 2), torch.from_numpy(targets))

    def scene(self, rng: Rng) -> Photo:
        real = bool(self._photos) and rng.random() < REAL_SHARE
        if real or (self._photos and rng.random() < 0.5):
            photo = self._photos[int(np.searchsorted(self._chances[:-1], rng.random()))]
            picture, regions = _crop(rng, photo, on_text=real and rng.random() < 0.8)
        else:
            picture, regions = backdrop(rng, CROP_SIZE), []
        if not real:
            regions += add_text(rng, self._typesetter, picture, regions, whole(rng, 1, 4))
        if rng.random() < 0.4:
            return degrade(rng, picture, 0.4 * rng.random()), regions
        return np.asarray(cv2.convertScaleAbs(picture), np.uint8), regions


def _crop(rng: Rng, photo: Photo, on_text: bool) -> tuple[Picture, list[Region]]:
    image, regions = photo
    centre = rng.uniform(0.1, 0.9, 2) * image.shape[1::-1]
    zoom = log_uniform(rng, 0.45, 1.35)
    legible = [region for region in regions if not region.ignore]
    if on_text and legible and (found := spine(one_of(rng, legible))):
        tall = float(np.linalg.norm(found[1], axis=1).mean())
        zoom = log_uniform(rng, 1.3, 3) if rng.random() < 0.1 else zoom
        zoom = float(np.clip(zoom, log_uniform(rng, 8, 14) / tall, 0.8 * CROP_SIZE / tall))
        centre = one_of(rng, list(found[0])) + rng.uniform(-0.3, 0.3, 2) * CROP_SIZE / zoom
    angle = rng.normal(0, one_of(rng, (1, 4, 15)))
    if rng.random() < 0.15:
        angle += one_of(rng, (90, -90, 180, rng.uniform(-180, 180)))
    warp = np.asarray(cv2.getRotationMatrix2D((0, 0), angle, zoom), np.float64)
    warp[:, 0] *= log_uniform(rng, 0.8, 1.25)
    warp[:, 2] = CROP_SIZE / 2 - warp[:, :2] @ centre
    fine = 2 if zoom < 0.7 else 1  # sample finely, then average, against aliasing
    on_centres = warp * fine
    on_centres[:, 2] += on_centres[:, :2].sum(axis=1) / 2 - 0.5
    border = (one_of(rng, (128, 128, 0, 255)),) * 3
    crop = cv2.warpAffine(image, on_centres, (CROP_SIZE * fine,) * 2, borderValue=border)
    crop = cv2.resize(crop, (CROP_SIZE, CROP_SIZE), interpolation=cv2.INTER_AREA)
    moved = [
        Region((r.points @ warp[:, :2].T + warp[:, 2]).astype(np.float32), r.text, r.ignore)
        for r in regions
    ]
    return _recolour(rng, crop), moved


def _recolour(rng: Rng, image: cv2.typing.MatLike) -> Picture:
    mix = np.eye(3)[rng.permutation(3)] if rng.random() < 0.4 else np.eye(3)
    saturation = 0 if rng.random() < 0.12 else rng.uniform(0.6, 1.3)
    gain = log_uniform(rng, 0.4, 1.3) if rng.random() < 0.6 else 1.0
    mix = (saturation * mix + (1 - saturation) / 3) * gain * rng.uniform(0.92, 1.08, (3, 1))
    offset = np.full((3, 1), 255 * (1 - gain) * rng.random())
    if rng.random() < 0.15:
        mix, offset = -mix, 255 - offset
    return cv2.transform(image, np.hstack([mix, offset])).astype(np.float32)
