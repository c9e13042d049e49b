"""Square crops of real and synthetic scenes, with the detector's targets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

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
from edgeocr_export.synth.disturbances import on_a_screen, on_thin_paper, seen_from_behind
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.scenes import Picture, ScenePainter, backdrop, contrasting_colours
from edgeocr_export.synth.texts import Texts

CROP_SIZE = 224
_REAL_SHARE, _DOCUMENT_SHARE = 0.56, 0.16
_LONE_SHARE = 0.4  # of those of documents, around a character alone
_THIN_PAPER_SHARE, _BACK_SHARE = 0.3, 0.1  # of those of documents
_MOIRE_SHARE = 0.09
_HARD_SHARE = 0.06  # around a false line
_DISTANT_SHARE = 0.16  # of those on text, reduced until their text is too small to trace


@dataclass(frozen=True, slots=True)
class Photo:
    image: NDArray[np.uint8]  # BGR
    regions: list[Region]
    document: bool = False  # rendered, and labelled exactly by the line
    false_lines: Sequence[Region] = ()  # that an earlier detector traced
    taught: bool = (
        True  # a teacher may never have seen what is drawn or disturbed, and would mislead
    )


class Batch(NamedTuple):
    pixels: Tensor  # (n, 3, CROP_SIZE, CROP_SIZE) uint8 BGR
    targets: Tensor  # (n, 7, CROP_SIZE / 4, CROP_SIZE / 4), as `draw_targets` gives them
    taught: Tensor  # the indices of the crops that a teacher is asked about


class SceneBatches:
    def __init__(self, fonts: Fonts, texts: Texts, photos: Sequence[Photo], size: int) -> None:
        self._painter, self._size = ScenePainter(fonts, texts), size
        self._photos = [photo for photo in photos if not photo.document]
        self._documents = [photo for photo in photos if photo.document]
        self._misleading = [photo for photo in photos if photo.false_lines]
        # A photo with more words is drawn more often, but far from in proportion.
        weights = [(1 + sum(not r.ignore for r in photo.regions)) ** 0.2 for photo in self._photos]
        self._chances = np.cumsum(weights) / max(sum(weights), 1)

    def __call__(self, rng: Rng) -> Batch:
        crops = [self.scene(rng) for _ in range(self._size)]
        pixels = np.stack([crop.image for crop in crops])
        targets = [draw_targets(c.regions, CROP_SIZE, CROP_SIZE, not c.document) for c in crops]
        return Batch(
            torch.from_numpy(pixels).permute(0, 3, 1, 2),
            torch.from_numpy(np.stack(targets)),
            torch.from_numpy(np.flatnonzero([crop.taught for crop in crops])),
        )

    def scene(self, rng: Rng) -> Photo:
        kind, taught = rng.random(), True
        document = bool(self._documents) and kind < _DOCUMENT_SHARE
        if document:
            photo = one_of(rng, self._documents)
            lone = [region for region in photo.regions if len(region.text) == 1]
            around = lone if lone and rng.random() < _LONE_SHARE else photo.regions
            picture, regions = _crop(rng, photo, around)
        elif self._misleading and kind > 1 - _HARD_SHARE:
            photo = one_of(rng, self._misleading)
            picture, regions = _crop(rng, photo, photo.false_lines)
        elif self._photos and kind > 1 - _REAL_SHARE:
            photo = self._photo(rng)
            picture, regions = _crop(rng, photo, photo.regions if rng.random() < 0.75 else ())
        else:
            (picture, regions), taught = self._synthetic(rng), False
        if rng.random() < 0.4:
            image = degrade(rng, picture, 0.4 * rng.random())
        else:
            image = np.asarray(cv2.convertScaleAbs(picture), np.uint8)
        if document and rng.random() < _BACK_SHARE:
            image, regions, taught = seen_from_behind(rng, image), [], False
        elif document and rng.random() < _THIN_PAPER_SHARE:
            image, taught = on_thin_paper(rng, image), False
        elif rng.random() < _MOIRE_SHARE:
            image, taught = on_a_screen(rng, image), False
        return Photo(image, regions, document, taught=taught)

    def _photo(self, rng: Rng) -> Photo:
        return self._photos[int(np.searchsorted(self._chances[:-1], rng.random()))]

    def _synthetic(self, rng: Rng) -> tuple[Picture, list[Region]]:
        if self._photos and rng.random() < 0.55:
            picture, regions = _crop(rng, self._photo(rng), ())
        else:
            picture, regions = backdrop(rng, CROP_SIZE), []
        return picture, regions + self._painter.add_text(rng, picture, regions, whole(rng, 1, 4))


def _crop(rng: Rng, photo: Photo, around: Sequence[Region]) -> tuple[Picture, list[Region]]:
    """Near one of `around`, or anywhere."""
    image, regions = photo.image, photo.regions
    centre = rng.uniform(0.1, 0.9, 2) * image.shape[1::-1]
    zoom = log_uniform(rng, 0.25, 1.2)
    legible = [region for region in around if not region.ignore]
    if legible and (found := spine(one_of(rng, legible))):
        tall = float(np.linalg.norm(found[1], axis=1).mean())
        zoom = log_uniform(rng, 1.3, 3) if rng.random() < 0.1 else log_uniform(rng, 0.3, 1.2)
        zoom = float(np.clip(zoom, log_uniform(rng, 8, 14) / tall, 0.8 * CROP_SIZE / tall))
        if rng.random() < _DISTANT_SHARE and tall < 50:
            zoom = min(log_uniform(rng, 2, 8) / tall, 1.0)
        centre = one_of(rng, list(found[0])) + rng.uniform(-0.3, 0.3, 2) * CROP_SIZE / zoom
    angle = rng.normal(0, one_of(rng, (0, 0, 1, 5) if photo.document else (1, 4, 15)))
    if rng.random() < 0.15:
        angle += one_of(rng, (90, -90, 180, rng.uniform(-180, 180)))
    warp = np.asarray(cv2.getRotationMatrix2D((0, 0), angle, zoom), np.float64)
    warp[:, 0] *= log_uniform(rng, 0.8, 1.25)
    warp[:, 2] = CROP_SIZE / 2 - warp[:, :2] @ centre
    fine = 2 if zoom < 0.7 else 1  # sample finely, then average, against aliasing
    on_centres = warp * fine
    on_centres[:, 2] += on_centres[:, :2].sum(axis=1) / 2 - 0.5
    border = (one_of(rng, (128, 128, 0, 255)),) * 3
    border = tuple(image[0, 0].tolist()) if photo.document else border
    crop = cv2.warpAffine(image, on_centres, (CROP_SIZE * fine,) * 2, borderValue=border)
    crop = cv2.resize(crop, (CROP_SIZE, CROP_SIZE), interpolation=cv2.INTER_AREA)
    moved = [
        Region((r.points @ warp[:, :2].T + warp[:, 2]).astype(np.float32), r.text, r.ignore)
        for r in regions
    ]
    if photo.document and rng.random() < 0.15:
        ink, paper = contrasting_colours(rng)
        shades = crop.mean(axis=2, keepdims=True) / 255
        return (ink + (paper - ink) * shades).astype(np.float32), moved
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
