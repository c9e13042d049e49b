"""Turn a strip's ink into the grey picture of a sign: its ground, its letters and their edges."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.surfaces import Surface, clouds, texture


def painted(
    rng: Rng, ink: Surface, extents: NDArray[np.float32], photos: Sequence[NDArray[np.uint8]]
) -> Surface:
    """From 0 to 1. `extents` (characters, 2) are the left and right x of each."""
    height, width = ink.shape
    contrast = log_uniform(rng, 0.12, 1.0) ** 0.7
    paper = rng.random() * (1 - contrast)
    picture = np.full(ink.shape, paper, np.float32)
    if rng.random() < 0.5:
        pattern = texture(rng, height, width, photos)
        strength = contrast * 0.3 * rng.random() ** 1.5 / (float(pattern.std()) + 0.06)
        picture += (pattern - pattern.mean()) * strength
    for chance, edge in (0.12, _shadow), (0.1, _sides), (0.15, _outline):
        if rng.random() < chance:
            shade = one_of(rng, (-rng.random(), rng.uniform(0, 0.6)))
            picture += (paper + contrast * shade - picture) * edge(rng, ink)
    picture += (paper + contrast * _fill(rng, ink, extents) - picture) * ink
    if rng.random() < 0.025:  # embossed: only the edges show
        dx, dy = rng.normal(0, 1, 2)
        relief = dx * cv2.Sobel(ink, -1, 1, 0) + dy * cv2.Sobel(ink, -1, 0, 1)
        picture += (relief * 0.25 / np.hypot(dx, dy) - 0.7 * ink) * contrast
    low, high = min(float(picture.min()), 0.0), max(float(picture.max()), 1.0)
    picture = (picture - low) / (high - low)
    if rng.random() < 0.015:  # the polarity changes within the line
        x = int(one_of(rng, extents[:, 0].tolist()))
        picture[:, x:] = picture.max() + picture.min() - picture[:, x:]
    return 1 - picture if rng.random() < 0.5 else picture


def _fill(rng: Rng, ink: Surface, extents: NDArray[np.float32]) -> Surface:
    """The letters' contrast with the ground, as a share of the full one."""
    fill, kind = np.ones_like(ink), rng.random()
    if kind < 0.25:
        fill -= 0.7 * clouds(rng, len(ink), ink.shape[1], log_uniform(rng, 2, 40))
    elif kind < 0.3:  # each letter has a colour of its own
        for left in np.sort(extents[:, 0]):
            fill[:, int(left) :] = rng.uniform(0.3, 1)
    return fill


def _shadow(rng: Rng, ink: Surface) -> cv2.typing.MatLike:
    return cv2.GaussianBlur(_shifted(ink, rng.uniform(-3, 3, 2)), (0, 0), rng.uniform(0.3, 1.5))


def _sides(rng: Rng, ink: Surface) -> cv2.typing.MatLike:
    """Of letters that stand out from a wall."""
    step = rng.uniform(-1, 1, 2)
    sides: Surface = np.max([_shifted(ink, step * (n + 1)) for n in range(whole(rng, 2, 4))], 0)
    return sides


def _outline(rng: Rng, ink: Surface) -> cv2.typing.MatLike:
    """Or a glow."""
    halo = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.7, 2)) * rng.uniform(1.5, 5)
    return np.asarray(np.minimum(halo, 1), np.float32)


def _shifted(ink: Surface, by: NDArray[np.float64]) -> cv2.typing.MatLike:
    return cv2.warpAffine(ink, np.column_stack([np.eye(2), by]), ink.shape[::-1])
