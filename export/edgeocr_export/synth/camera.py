"""What light, lenses, sensors and codecs do to a picture, grey or in colour."""

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.chance import Rng, log_uniform, whole
from edgeocr_export.synth.surfaces import clouds


def degrade(rng: Rng, picture: NDArray[np.float32], severity: float) -> NDArray[np.uint8]:
    """Photograph `picture` (0 to 255). At severity 1, text 24 pixels high is barely legible."""
    height, width = picture.shape[:2]
    image: cv2.typing.MatLike = picture
    if rng.random() < 0.4:  # uneven light, or glare
        light = clouds(rng, height, width, log_uniform(rng, 0.6, 4) * height) * rng.random() * 0.65
        light = light.reshape(height, width, *[1] * (picture.ndim - 2))
        image = picture * (1 - light) + (255 * light if rng.random() < 0.4 else 0)
    blur = rng.random()
    if blur < 0.45:
        image = cv2.GaussianBlur(image, (0, 0), 0.35 + 1.7 * severity * rng.random())
    elif blur < 0.6:
        image = cv2.filter2D(image, -1, _shake(rng, 1 + 6 * severity))
    if rng.random() < 0.55:
        scale = 1 - 0.68 * severity * rng.random() ** 0.5
        size = max(round(width * scale), 2), max(round(height * scale), 2)
        image = cv2.resize(image, size, interpolation=cv2.INTER_AREA)
    if rng.random() < 0.1:  # a phone's sharpening
        image = cv2.addWeighted(image, 2.0, cv2.GaussianBlur(image, (0, 0), 1.2), -1.0, 0)
    if rng.random() < 0.6:
        strength = (0.05 + 0.35 * severity) * rng.random() ** 2 * min(float(image.std()), 40)
        grain = rng.standard_normal((*image.shape[:2], *[1] * (image.ndim - 2)), np.float32)
        image = image + grain * strength
    image = np.clip(image, 0, 255).astype(np.uint8)
    if rng.random() < 0.45:
        quality = whole(rng, int(70 - 50 * severity), 92)
        encoded = cv2.imencode(".jpg", image, (cv2.IMWRITE_JPEG_QUALITY, quality))[1]
        image = np.asarray(cv2.imdecode(encoded, cv2.IMREAD_UNCHANGED))
    return np.asarray(cv2.resize(image, (width, height)), np.uint8)


def _shake(rng: Rng, length: float) -> NDArray[np.float32]:
    angle = rng.uniform(0, np.pi)
    dx, dy = round(np.cos(angle) * length / 2), round(np.sin(angle) * length / 2)
    kernel = np.zeros((9, 9), np.float32)
    cv2.line(kernel, (4 - dx, 4 - dy), (4 + dx, 4 + dy), 1.0)
    return np.asarray(kernel / kernel.sum(), np.float32)


def scan(rng: Rng, picture: NDArray[np.float32], resolution: float) -> NDArray[np.uint8]:
    """Copy grey print (0 to 255) at a share of its size, as a screen, scanner or fax does."""
    height, width = picture.shape
    if rng.random() < 0.06:  # on a shaded panel, which print makes of dots
        pitch = rng.uniform(2, 4.5)
        ys, xs = (np.arange(side, dtype=np.float32) * (2 * np.pi / pitch) for side in picture.shape)
        screen = (np.cos(ys)[:, None] * np.cos(xs) + 1) / 2
        picture = picture * (1 - rng.uniform(0.2, 0.7) * screen).astype(np.float32)
    size = max(round(width * resolution), 2), max(round(height * resolution), 2)
    image = cv2.resize(picture, size, interpolation=cv2.INTER_AREA)
    image = 255 * (np.clip(image, 0, 255) / 255) ** np.float32(log_uniform(rng, 0.6, 1.7))
    kind = rng.random()
    if kind < 0.25 and resolution > 0.6:  # to black and white, with ragged edges
        image = cv2.GaussianBlur(image, (0, 0), rng.uniform(0.3, 0.7))
        grain = rng.standard_normal(image.shape, np.float32) * rng.uniform(0, 0.1)
        level = ((image - image.min()) / (np.ptp(image) + 1) + grain - rng.uniform(0.5, 0.72)) * 8
        image = 255 * np.clip(level + 0.5, 0, 1)
    copy = np.asarray(cv2.resize(image, (width, height)), np.float32)
    if kind > 0.55:
        faded = 255 - (255 - copy) * np.float32(rng.uniform(0.3, 1))
        return degrade(rng, faded, min(resolution - 0.3, 0.6) * rng.random())
    return np.clip(copy, 0, 255).astype(np.uint8)
