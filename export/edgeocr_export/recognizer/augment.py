"""Make a fresh strip of a real crop each time that it is drawn."""

import cv2
import numpy as np

from edgeocr_export.data.crops import Crop
from edgeocr_export.synth.camera import degrade
from edgeocr_export.synth.chance import Rng, log_uniform, one_of
from edgeocr_export.synth.strips import Sample
from edgeocr_export.synth.surfaces import texture
from edgeocr_runtime.rectify import STRIP_HEIGHT


def augment(rng: Rng, crop: Crop) -> Sample:
    tall, wide = (side - 2 * crop.context for side in crop.pixels.shape)
    looseness = one_of(rng, (0.1, 0.22, 0.35)) if crop.context else one_of(rng, (0.04, 0.12))
    above, below = rng.uniform(-0.07, looseness, 2) * tall
    before, after = rng.uniform(-0.04, min(looseness, 0.25), 2) * min(tall, wide)
    left, right = crop.context - before, crop.context + wide + after
    top, bottom = crop.context - above, crop.context + tall + below
    corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
    corners += rng.normal(0, 0.035 * min(tall, wide), (4, 2))
    corners[:, 0] += rng.normal(0, 0.05 * min(tall, wide)) * np.array([1, 1, -1, -1])
    width = (right - left) / (bottom - top) * STRIP_HEIGHT * log_uniform(rng, 0.72, 1.3)
    width = round(max(width, 7 * len(crop.text), 8))
    target = np.array([[0, 0], [width, 0], [width, STRIP_HEIGHT], [0, STRIP_HEIGHT]], np.float32)
    warp = cv2.getPerspectiveTransform(corners.astype(np.float32) - 0.5, target - 0.5)
    size = (width, STRIP_HEIGHT)
    pixels = cv2.warpPerspective(crop.pixels, warp, size, borderMode=cv2.BORDER_REPLICATE)
    picture = (pixels.astype(np.float32) / 255) ** np.float32(log_uniform(rng, 0.6, 1.6))
    if rng.random() < 0.25:
        pattern = texture(rng, STRIP_HEIGHT, width, ())
        picture += (pattern - pattern.mean()) * picture.std() * rng.uniform(0, 1.6)
    if rng.random() < 0.5:
        picture = 1 - picture
    return Sample(
        degrade(rng, np.asarray(picture * 255, np.float32), 0.6 * rng.random()),
        crop.text,
        None,
        crop.caseless,
    )
