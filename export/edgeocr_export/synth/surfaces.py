"""Grey backgrounds and textures, as float32 from 0 to 1."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole

Surface = NDArray[np.float32]


def clouds(rng: Rng, height: int, width: int, grain: float) -> Surface:
    """Smooth noise with features about `grain` pixels wide."""
    coarse = rng.random((int(height / grain) + 2, int(width / grain) + 2), np.float32)
    return np.asarray(cv2.resize(coarse, (width, height)), np.float32)


def clutter(rng: Rng, height: int, width: int) -> Surface:
    """Bars, bricks, rings and strokes: what is most often mistaken for text."""
    canvas = np.full((height, width), whole(rng, 0, 255), np.uint8)
    if rng.random() < 0.4:
        pitch, shade, lean = (
            whole(rng, 4, 30),
            whole(rng, 0, 255),
            int(rng.normal(0, 0.15) * height),
        )
        uneven, x = rng.random() < 0.3, 0
        while x < width:
            cv2.line(canvas, (x, 0), (x + lean, height), shade, whole(rng, 1, 2), cv2.LINE_AA)
            x += whole(rng, 2, pitch) if uneven else pitch
        if rng.random() < 0.5:
            canvas[whole(rng, 0, 9) :: whole(rng, 7, 30)] = shade
    else:
        for _ in range(whole(rng, 2, 9)):
            start, end = ((whole(rng, 0, width), whole(rng, 0, height)) for _ in range(2))
            shade, shape = whole(rng, 0, 255), rng.random()
            if shape < 0.5:
                cv2.line(canvas, start, end, shade, whole(rng, 1, 4), cv2.LINE_AA)
            elif shape < 0.8:
                cv2.rectangle(canvas, start, end, shade, one_of(rng, (-1, -1, 2)))
            else:
                cv2.circle(canvas, start, whole(rng, height // 2, 2 * height), shade, 2)
    return np.asarray(canvas / np.float32(255), np.float32)


def texture(rng: Rng, height: int, width: int, photos: Sequence[NDArray[np.uint8]]) -> Surface:
    """A piece of one of `photos`, which are grey and hold no text, or a drawn pattern."""
    kind = rng.random()
    if photos and kind < 0.6:
        photo = one_of(rng, photos)
        zoom = log_uniform(rng, 0.5, 1.5)
        rows, columns = min(int(height * zoom), len(photo)), min(int(width * zoom), photo.shape[1])
        y, x = whole(rng, 0, len(photo) - rows), whole(rng, 0, photo.shape[1] - columns)
        piece = cv2.resize(photo[y : y + rows, x : x + columns], (width, height))
        return np.asarray(piece / np.float32(255), np.float32)
    if kind < 0.8:
        return clutter(rng, height, width)
    return clouds(rng, height, width, log_uniform(rng, 1.5, 16))
