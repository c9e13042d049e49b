"""What the detector should predict for labelled regions."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.data.labels import Region
from edgeocr_export.data.outlines import Points, along, arc_lengths, spine

# What the network is trained to predict, and cython_ext/engine/detect/trace.pxd expects.
MAP_STRIDE = 4
HEIGHT_UNIT = 24.0  # pixels at a log height of 0
BAND_SHARE = 0.44  # of the text's height
END_PULL = 0.25  # text heights by which the band stops short of each end

SMALLEST_TEXT = 5.5  # pixels; smaller text is neither text nor background
# Text from the first height to the second is flagged for a closer pass, and up to the third may be.
FAINTEST_TEXT, SMALL_TEXT, LARGEST_FLAGGED = 1.7, 8.5, 12.0
_SHORTEST_BAND = 0.5  # text heights; a lone "1" would otherwise fall between the map's cells
_END_EMPHASIS = 3.0  # on a mark at a line's end, which is little ink
_LONE_EMPHASIS = 3.0  # on a character alone, whose band is only a few cells
_FINE = 2  # the band is drawn this much finer than the map, for soft edges


def draw_targets(
    regions: Sequence[Region], height: int, width: int, by_word: bool = True
) -> NDArray[np.float32]:
    """(7, height / 4, width / 4): band, weight, log height, cosine, sine, small text, weight."""
    shape = (height // MAP_STRIDE, width // MAP_STRIDE)
    band = np.zeros((shape[0] * _FINE, shape[1] * _FINE), np.uint8)
    geometry = np.zeros((*shape, 4), np.float32)  # emphasis, log height, cosine, sine
    ignored, reached = np.zeros(shape, np.uint8), np.zeros(shape, np.uint8)
    small, maybe_small, stressed = np.zeros((3, *shape), np.uint8)
    for region in regions:
        if (region.points.max(0) < 0).any() or (region.points.min(0) > (width, height)).any():
            continue
        found = spine(region)
        tall = float(np.linalg.norm(found[1], axis=1).mean()) if found else 0.0
        if tall < LARGEST_FLAGGED:
            _fill(small if FAINTEST_TEXT < tall < SMALL_TEXT else maybe_small, region.points, 1)
        if found is None or tall < SMALLEST_TEXT:
            _fill(ignored, region.points, 1)
            continue
        length = float(arc_lengths(found[0])[-1])
        pull = min(END_PULL * tall, (length - _SHORTEST_BAND * tall) / 2)
        centres, downs = along(*found, np.linspace(pull, length - pull, len(found[0])))
        _fill(band, _ribbon(centres, downs, BAND_SHARE - 1.5 / tall), 255, _FINE)
        emphasis = float(np.clip(24 / tall, 0.4, 1.5))  # or large text would outweigh small
        if len(region.text) == 1:
            emphasis *= _LONE_EMPHASIS
        _draw_geometry(geometry, centres, downs, tall, emphasis)
        for char, start in ((region.text[:1], 0.0), (region.text[-1:], length - 0.7 * tall)):
            if char and not char.isalnum():
                end = along(*found, np.array([start, start + 0.7 * tall]))
                _fill(stressed, _ribbon(*end, BAND_SHARE), 1)
        if by_word:
            longer = along(*found, np.linspace(-0.7 * tall, length + 0.7 * tall, 6))
            reached += _fill(np.zeros(shape, np.uint8), _ribbon(*longer, BAND_SHARE), 1)
    soft = cv2.resize(band, shape[::-1], interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    # Some sets label words and others lines, so the gap between two words may go either way.
    unknown = ((ignored > 0) | (reached > 1)) & (soft < 0.5)
    weight = np.where(geometry[..., 0] > 0, geometry[..., 0], 1) * ~unknown
    weight *= np.where(stressed, _END_EMPHASIS, 1)
    beside_small = cv2.dilate(small | maybe_small, np.ones((3, 3), np.uint8))
    small_maps = small, (beside_small == 0) | (small > 0)
    maps = [soft, weight, *geometry.transpose(2, 0, 1)[1:], *small_maps]
    return np.stack(maps).astype(np.float32)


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
