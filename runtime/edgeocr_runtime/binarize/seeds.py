"""Pixels that are surely text and surely background, found from edges alone."""

import cv2
import numpy as np

from edgeocr_runtime.binarize.thresholds import Mask, border_share
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.native.strokes import stroke_widths

_OPPOSITION = float(np.cos(np.pi / 6))
_WIDTHS = (0.4, 1.8)  # times the usual stroke's


def find_seeds(colour: Bytes) -> tuple[Mask, Mask]:
    """Return the text's seeds and the background's."""
    shade = cv2.GaussianBlur(_most_varied_shade(colour), (0, 0), 0.7)
    dx, dy = (np.asarray(cv2.Sobel(shade, cv2.CV_32F, *axis), np.float32) for axis in ((1, 0), (0, 1)))
    strong = max(float(np.percentile(np.hypot(dx, dy), 80)), 8.0)
    edges = np.asarray(cv2.Canny(dx.astype("i2"), dy.astype("i2"), 0.5 * strong, strong, L2gradient=True), np.uint8)
    outside = _reached_from_border(edges > 0)
    light = shade > cv2.threshold(shade.astype(np.uint8), 0, 1, cv2.THRESH_OTSU)[0]

    # With the wrong polarity, rays run off the image, and the "text" owns the border.
    rays = [stroke_widths(edges, sign * dx, sign * dy, _OPPOSITION) for sign in (1, -1)]
    escapes = (rays[0][1] + 1) / (rays[0][1] + rays[1][1] + 2)
    light_text = escapes + border_share(light) + 0.5 * light.mean() < 1.25
    widths = rays[0 if light_text else 1][0]
    usual = np.median(widths[widths > 0]) if widths.any() else 1
    text = (widths >= _WIDTHS[0] * usual) & (widths <= _WIDTHS[1] * usual)
    text &= light == light_text
    return text, (outside | (rays[1 if light_text else 0][0] > 0)) & (widths == 0) & (light != light_text)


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
