"""Pixels that are surely text and surely background, found from edges alone."""

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.binarize.thresholds import Mask, border_share
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.native.strokes import stroke_widths

_OPPOSITION = float(np.cos(np.pi / 6))
_WIDTHS = (0.4, 1.8)  # times the usual stroke's
_RIM = 0.18  # of the crop's height
_CONTACT = 0.5  # crop heights along the border
_INSIDE = 0.25  # share of a part that lies within the rim


def find_seeds(colour: Bytes) -> tuple[Mask, Mask]:
    """Return the text's seeds and the background's."""
    shade = cv2.GaussianBlur(_most_varied_shade(colour), (0, 0), 0.7)
    dx, dy = (
        np.asarray(cv2.Sobel(shade, cv2.CV_32F, *axis), np.float32) for axis in ((1, 0), (0, 1))
    )
    strong = max(float(np.percentile(np.hypot(dx, dy), 80)), 8.0)
    edges = np.asarray(
        cv2.Canny(dx.astype("i2"), dy.astype("i2"), 0.5 * strong, strong, L2gradient=True), np.uint8
    )
    outside = _reached_from_border(edges > 0)
    light = shade > cv2.threshold(shade.astype(np.uint8), 0, 1, cv2.THRESH_OTSU)[0]

    rays = [stroke_widths(edges, sign * dx, sign * dy, _OPPOSITION) for sign in (1, -1)]
    light_text = _text_likeness(light, *rays[0]) > _text_likeness(~light, *rays[1])
    widths = rays[0 if light_text else 1][0]
    usual = np.median(widths[widths > 0]) if widths.any() else 1
    text = (widths >= _WIDTHS[0] * usual) & (widths <= _WIDTHS[1] * usual)
    scenery = surroundings(light == light_text)
    text &= (light == light_text) & ~scenery
    between = rays[1 if light_text else 0][0] > 0
    return text, (outside | between) & (widths == 0) & (light != light_text) | scenery & outside


def surroundings(mask: Mask) -> Mask:
    """The parts of a mask that run along the crop's border, as no letter does."""
    count, parts, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8), connectivity=4)
    sides = (parts[0], parts[-1], parts[:, 0], parts[:, -1])
    contact = np.bincount(np.concatenate(sides), minlength=count)
    inside = np.bincount(parts[_middle(*mask.shape)].ravel(), minlength=count) / stats[:, 4].clip(1)
    along = (contact > _CONTACT * min(mask.shape)) & (inside < 0.6)
    return np.asarray(mask & (along | (contact > 0) & (inside < _INSIDE))[parts])


def _middle(height: int, width: int) -> tuple[slice, slice]:
    rim = round(_RIM * min(height, width))
    return slice(rim, height - rim), slice(rim, width - rim)


def _text_likeness(mask: Mask, widths: NDArray[np.int32], escaped: int) -> float:
    """Text's rays are short and stay in the image, and it lies in islands, off the border.

    The weights are a logistic fit to dev masks.
    """
    height, width = mask.shape
    x, y, wide, tall, area = cv2.connectedComponentsWithStats(mask.astype("u1"), connectivity=4)[2][
        1:
    ].T
    islands = (x > 0) & (y > 0) & (x + wide < width) & (y + tall < height)
    letters = area[islands & (wide < width / 2) & (tall > 0.15 * height)].sum() / mask.size
    stroke = widths[widths > 0].mean() if widths.any() else max(mask.shape)
    evidence = 0.7 * np.log(letters + 0.01) - 1.3 * np.log(stroke) - 0.2 * np.log(escaped + 5)
    return float(evidence - 1.8 * border_share(mask))


def _most_varied_shade(colour: Bytes) -> cv2.typing.MatLike:
    """Along the first principal axis of colour, so that red on green has edges too."""
    values = colour.reshape(-1, 3).astype(np.float32)
    values -= values.mean(axis=0)
    shade = values @ np.linalg.eigh(values.T @ values)[1][:, -1]
    shade = (shade - shade.min()) * (255 / max(float(np.ptp(shade)), 1))
    return np.asarray(shade.reshape(colour.shape[:2]), np.float32)


def _reached_from_border(edges: Mask) -> Mask:
    """Pixels with a straight way, free of edges, to some side."""
    down, across = np.cumsum(edges, axis=0), np.cumsum(edges, axis=1)
    free = (down == 0) | (across == 0) | (down == down[-1]) | (across == across[:, -1:])
    return np.asarray(free & ~edges)
