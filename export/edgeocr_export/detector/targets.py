"""What the detector should predict for labelled regions."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.data.labels import Region
from edgeocr_export.data.outlines import Points, along, arc_lengths, spine
from edgeocr_runtime.detect import BAND_SHARE, END_PULL, HEIGHT_UNIT, MAP_STRIDE

SMALLEST_TEXT = 5.5  # pixels; smaller text is neither text nor background
_FINE = 2  # the band is drawn this much finer than the map, for soft edges


def draw_targets(regions: Sequence[Region], height: int, width: int) -> NDArray[np.float32]:
    """(5, height / 4, width / 4): band, loss weight, log height, cosine and sine."""
    shape = (height // MAP_STRIDE, width // MAP_STRIDE)
    band = np.zeros((shape[0] * _FINE, shape[1] * _FINE), np.uint8)
    geometry = np.zeros((*shape, 4), np.float32)  # emphasis, log height, cosine, sine
    ignored, reached = np.zeros(shape, np.uint8), np.zeros(shape, np.uint8)
    for region in regions:
        if (region.points.max(0) < 0).any() or (region.points.min(0) > (width, height)).any():
            continue
        found = spine(region)
        tall = float(np.linalg.norm(found[1], axis=1).mean()) if found else 0.0
        if found is None or tall < SMALLEST_TEXT:
            _fill(ignored, region.points, 1)
            continue
        length = float(arc_lengths(found[0])[-1])
        pull = min(END_PULL * tall, 0.25 * length)
        centres, downs = along(*found, np.linspace(pull, length - pull, len(found[0])))
        _fill(band, _ribbon(centres, downs, BAND_SHARE - 1.5 / tall), 255, _FINE)
        emphasis = float(np.clip(24 / tall, 0.4, 1.5))  # or large text would outweigh small
        _draw_geometry(geometry, centres, downs, tall, emphasis)
        longer = along(*found, np.linspace(-0.7 * tall, length + 0.7 * tall, 6))
        reached += _fill(np.zeros(shape, np.uint8), _ribbon(*longer, BAND_SHARE), 1)
    soft = cv2.resize(band, shape[::-1], interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    # Some sets label words and others lines, so the gap between two words may go either way.
    unknown = ((ignored > 0) | (reached > 1)) & (soft < 0.5)
    weight = np.where(geometry[..., 0] > 0, geometry[..., 0], 1) * ~unknown
    return np.stack([soft, weight, *geometry.transpose(2, 0, 1)[1:]]).astype(np.float32)


def _draw_geometry(
    geometry: NDArray[np.float32], centres: Points, downs: Points, tall: float, emphasis: float
) -> None:
    forward = centres[1:] - centres[:-1]
    cos, sin = forward.T / (np.hypot(*forward.T) + 1e-6)
    down_x, down_y = (downs[1:] + downs[:-1]).T / 2
    log_heights = np.log(np.maximum(abs(cos * down_y - sin * down_x), 0.5 * tall) / HEIGHT_UNIT)
    outline = _ribbon(centres, downs, 0.6)
    for i, values in enumerate(zip(log_heights.tolist(), cos.tolist(), sin.tolist(), strict=True)):
        _fill(geometry, outline[[i, i + 1, -i - 2, -i - 1]], (emphasis, *values))


def _ribbon(centres: Points, downs: Points, share: float) -> Points:
    half = downs * (share / 2)
    return np.concatenate([centres - half, (centres + half)[::-1]])


def _fill(
    canvas: NDArray[np.generic], outline: Points, value: float | tuple[float, ...], fine: int = 1
) -> NDArray[np.uint8]:
    sixteenths = np.rint(outline * (16 * fine / MAP_STRIDE) - 8).astype(np.int32)
    return cv2.fillPoly(canvas, [sixteenths], value, shift=4)  # type: ignore[arg-type,return-value]
