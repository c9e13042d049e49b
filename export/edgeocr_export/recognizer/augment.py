"""Make a fresh strip of a real crop each time that it is drawn."""

import cv2
import numpy as np

from edgeocr_export.data.crops import Crop, PageLine
from edgeocr_export.synth.camera import degrade, scan
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.strips import Sample
from edgeocr_export.synth.surfaces import texture
from edgeocr_runtime.rectify import STRIP_HEIGHT

_LONGEST_PIECE = 34  # characters, of a line that is too long for a row of the batch


def augment(rng: Rng, crop: Crop) -> Sample:
    tall, wide = (side - 2 * crop.context for side in crop.pixels.shape)
    looseness = one_of(rng, (0.1, 0.22, 0.35)) if crop.context else one_of(rng, (0.04, 0.12))
    above, below = rng.uniform(-0.07, looseness, 2) * tall
    before, after = rng.uniform(-0.03, min(looseness, 0.3), 2) * min(tall, wide)
    left, right = crop.context - before, crop.context + wide + after
    top, bottom = crop.context - above, crop.context + tall + below
    corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
    corners += rng.normal(0, 0.035 * min(tall, wide), (4, 2))
    corners[:, 0] += rng.normal(0, 0.05 * min(tall, wide)) * np.array([1, 1, -1, -1])
    width = (right - left) / (bottom - top) * STRIP_HEIGHT * log_uniform(rng, 0.66, 1.25)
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
    pixels = degrade(rng, np.asarray(picture * 255, np.float32), 0.6 * rng.random())
    return Sample(pixels, crop.text, None, crop.caseless, crop.omits_marks)


def cut_from_page(rng: Rng, line: PageLine) -> Sample:
    """Some words of a document's line, framed as the detector would frame them."""
    (left, top), (right, bottom) = line.region.points[[0, 2]].tolist()
    tall, words = bottom - top, line.region.text.split(" ")
    before, after = rng.uniform(0.05, 0.75, 2) * tall
    edges = [left - before, *line.region.breaks, right + after]
    first, end = _some_words(rng, words)
    text, left, right = " ".join(words[first:end]), edges[first], edges[end]
    above, below = rng.uniform(-0.05, 0.27, 2) * tall
    top, bottom = top - above, bottom + below
    corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
    corners[:, 1] += rng.normal(0, 0.035 * tall, 2)[[0, 1, 1, 0]] + rng.normal(0, 0.015 * tall, 4)
    corners[:, 0] += rng.normal(0, 0.02 * tall) * np.array([1, 1, -1, -1])
    width = (right - left) / (bottom - top) * STRIP_HEIGHT * log_uniform(rng, 0.58, 1.1)
    width = round(max(width, 7 * len(text), 8))
    target = np.array([[0, 0], [width, 0], [width, STRIP_HEIGHT], [0, STRIP_HEIGHT]], np.float32)
    warp = cv2.getPerspectiveTransform(corners.astype(np.float32) - 0.5, target - 0.5)
    size = (width, STRIP_HEIGHT)
    pixels = cv2.warpPerspective(line.page, warp, size, borderMode=cv2.BORDER_REPLICATE)
    if tall > 15 and rng.random() < 0.55:  # small print is hard enough as it is
        pixels = scan(rng, pixels.astype(np.float32), log_uniform(rng, 0.5, 1.2))
    return Sample(np.asarray(pixels, np.uint8), text)


def _some_words(rng: Rng, words: list[str]) -> tuple[int, int]:
    """A run around one word, which more often than not has a digit or a mark."""
    first = whole(rng, 0, len(words) - 1)
    if rng.random() < 0.6 and (odd := [n for n, word in enumerate(words) if not word.isalpha()]):
        first = one_of(rng, odd)
    end, room = first + 1, whole(rng, 10, _LONGEST_PIECE)
    for _ in range(10):
        wider = (
            (max(first - 1, 0), end) if rng.random() < 0.5 else (first, min(end + 1, len(words)))
        )
        if len(" ".join(words[wider[0] : wider[1]])) <= room:
            first, end = wider
    return first, end
