"""What comes between print and the camera: moire, shadows, poles, and the back of the page."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.strips import Sample
from edgeocr_export.synth.typeset import displaced

Picture = NDArray[np.float32]


def disturbed(rng: Rng, sample: Sample) -> Sample:
    picture, kind = sample.pixels.astype(np.float32), rng.random()
    if kind < 0.22:
        waves = np.cos(_ramp(rng, picture) * log_uniform(rng, 0.25, 2.8))
        waves += _pixel_grid(rng, picture)[..., 0] * rng.uniform(0, 2)
        picture += waves * picture.std() * rng.uniform(0.1, 0.6)
    elif kind < 0.44:
        picture *= _hard_shadow(rng, picture)
    elif kind < 0.54:
        picture += _shown_through(rng, picture) * rng.uniform(0.05, 0.25)
    elif kind < 0.72 and sample.text.isalpha() and len(sample.text) > 3:
        # On a number, it could be a sign or a 1.
        one_of(rng, (_cross_with_wire, _cross_with_pole))(rng, picture)
    else:
        picture = _wobbled(rng, picture)
    return replace(sample, pixels=np.clip(picture, 0, 255).astype(np.uint8))


def on_a_screen(rng: Rng, image: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """BGR, with the coloured moire of a photographed display, and often its pixels."""
    phases = (_ramp(rng, image) * log_uniform(rng, 0.2, 2.8))[..., None] + rng.uniform(0, 4, 3)
    gain = 1 - rng.uniform(0.05, 0.25) * (1 + np.cos(phases.astype(np.float32)))
    gain *= 1 + _pixel_grid(rng, image) * one_of(rng, (0, 0.2, 0.5, 0.8)) * rng.uniform(0.5, 1)
    return np.asarray(np.minimum(image * gain, 255), np.uint8)


def on_thin_paper(rng: Rng, image: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """BGR, with its own print showing through from the back, faint and mirrored."""
    picture = image.astype(np.float32)
    picture += _shown_through(rng, picture) * rng.uniform(0.04, 0.16)
    return np.asarray(np.clip(picture, 0, 255), np.uint8)


def seen_from_behind(rng: Rng, image: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """BGR, a blank page on which the print shows through, with no darker print to compare it to."""
    back = _shown_through(rng, image.astype(np.float32)) * rng.uniform(0.04, 0.11)
    return np.asarray(np.clip(np.median(image, axis=(0, 1)) + back, 0, 255), np.uint8)


def _ramp(rng: Rng, picture: NDArray[np.generic]) -> Picture:
    """(height, width) pixels along some direction."""
    ys, xs = np.indices(picture.shape[:2], np.float32)
    angle = np.float32(rng.uniform(0, 2 * np.pi))
    return np.asarray(xs * np.cos(angle) + ys * np.sin(angle))


def _pixel_grid(rng: Rng, picture: NDArray[np.generic]) -> Picture:
    """(height, width, 3) from -1 to 1: a display's stripes of colour, and the gaps between rows."""
    ys, xs = np.indices(picture.shape[:2], np.float32)[..., None]
    pace, tilt = 2 * np.pi / log_uniform(rng, 2, 6), rng.normal(0, 0.06)
    stripes = np.cos((xs + tilt * ys) * pace + np.arange(3, dtype=np.float32) * rng.uniform(0, 2.1))
    share = rng.uniform(0, 0.5)
    return np.asarray((1 - share) * stripes + share * np.cos((ys - tilt * xs) * pace), np.float32)


def _hard_shadow(rng: Rng, picture: Picture) -> Picture:
    ramp = _ramp(rng, picture)
    edge = ramp[whole(rng, 4, len(picture) - 5), whole(rng, 0, picture.shape[1] - 1)]
    return np.asarray(1 - np.clip((ramp - edge) / rng.uniform(1, 4), 0, 1) * rng.uniform(0.25, 0.7))


def _shown_through(rng: Rng, picture: Picture) -> Picture:
    shifts = [whole(rng, 0, side) for side in picture.shape[:2]]
    back = np.roll(picture[:, ::-1], shifts, axis=(0, 1)) - np.median(picture, axis=(0, 1))
    return np.asarray(cv2.GaussianBlur(back, (0, 0), rng.uniform(0.4, 1.3)), np.float32)


def _cross_with_wire(rng: Rng, picture: Picture) -> None:
    top = whole(rng, 0, picture.shape[1]), whole(rng, -20, 20)
    bottom = whole(rng, 0, picture.shape[1]), whole(rng, 12, 52)
    shade = float(one_of(rng, (picture.min(), picture.max())))
    cv2.line(picture, top, bottom, shade, whole(rng, 1, 2))


def _cross_with_pole(rng: Rng, picture: Picture) -> None:
    """It runs through the strip's whole height, which tells it from an I."""
    x = whole(rng, 0, picture.shape[1])
    ends = (x, -9), (x + whole(rng, -6, 6), len(picture) + 9)
    cv2.line(picture, *ends, rng.uniform(picture.min(), picture.max()), whole(rng, 2, 5))


def _wobbled(rng: Rng, picture: Picture) -> Picture:
    shifts = rng.normal(0, rng.uniform(0.4, 1.2), (4, picture.shape[1] // 10 + 2, 2))
    return np.asarray(displaced(picture, shifts), np.float32)
