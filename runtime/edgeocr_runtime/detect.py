"""Find lines of text: look at a reduced frame, then closer only where the text is small."""

import math
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock, Pace
from edgeocr_runtime.closer import boxes_around, flagged_patches
from edgeocr_runtime.coverage import cover_of
from edgeocr_runtime.frame.pixels import Box, Bytes, Pixels
from edgeocr_runtime.native.bands import evened
from edgeocr_runtime.native.tracing import trace
from edgeocr_runtime.network import Network
from edgeocr_runtime.rectify import NEUTRAL, Band

# What the network is trained to predict.
MAP_STRIDE = 4
HEIGHT_UNIT = 24.0  # pixels at a log height of 0
BAND_SHARE = 0.44  # of the text's height
END_PULL = 0.25  # text heights by which the band stops short of each end

SMALLEST_LOOK = 160 * 128  # pixels
_SIDE_MULTIPLE = 32
_TILE, _TILE_OVERLAP = 1152, 64  # larger looks are tiled, to bound the network's memory
_ZOOM_STEP = 2.2
_BLIND_SCALE = 0.25  # below this, legible text may leave no trace, so all gets a closer look
_NEARLY_FULL = 0.7  # a closer pass at this scale may as well skip the resizing
_CROP_SIDE, _CROP_PIXELS = 64, 64 * 256  # at which a caller's crop is traced
_TINY_TEXT = 9.0  # pixels; worth enlarging beyond the frame's own size
_LARGE_TEXT = 90.0  # pixels; better seen from further away
_STEP_BACK = 1 / 3
_FAR_TEXT = 30.0  # pixels; the least that can be traced from there
_AIMLESS, _AIMLESS_SCORE = 0.08, 0.8  # a line with less sense than this needs that score
_SHORT_BAND = 2.0  # heights; a character or two may well have no sense
_SHORT_SCORE = 0.8  # of the least score: such a band is little but its fading ends
_HIDING_SCORE = 0.75  # from afar, a column of small words passes for a weak large line
_WOBBLE = 0.08  # text heights by which a traced line may stray from a smooth one by chance
_DEADLINE_SHARE = 0.55  # of the time left, that one look may take


class _Found(NamedTuple):
    bands: list[Band]
    small: list[Band]  # level boxes around what the network flags as too small to trace


class Detector:
    def __init__(self, bundle: Bundle, threads: int) -> None:
        self._network = Network(bundle, "detector.onnx", ["band", "geometry"], threads, ("small",))
        self._settings = bundle.settings.detection
        self._pace = Pace()

    def first_scale(self, size: tuple[int, int]) -> float:
        return min(1.0, math.sqrt(self._settings.first_look_pixels / (size[0] * size[1])))

    def find(self, pixels: Pixels, clock: Clock) -> list[Band]:
        """Lines of very large text may be found twice: reading them settles which is right."""
        whole, scale = (0, 0, *pixels.size), self.first_scale(pixels.size)
        hurried = not clock.allows(self._cost(whole, scale) / _DEADLINE_SHARE)
        if hurried:
            smallest = math.sqrt(SMALLEST_LOOK / (pixels.size[0] * pixels.size[1]))
            while scale > smallest and self._cost(whole, scale) > _DEADLINE_SHARE * clock.left():
                scale = max(0.9 * scale, smallest)
        first = self._look(pixels, whole, scale)
        bands = first.bands
        if not hurried:
            large = self._step_back(pixels, scale, bands, clock)
            bands = large + self._look_closer(pixels, first, scale, clock)
        return [band for band in bands if self._worth_reading(band)]

    def find_in_crop(self, pixels: Pixels) -> list[Band]:
        """At a small size that does not depend on the crop's own, which keeps it cheap."""
        width, height = pixels.size
        scale = min(_CROP_SIDE / min(width, height), math.sqrt(_CROP_PIXELS / (width * height)))
        return self._look(pixels, (0, 0, width, height), scale).bands

    def _worth_reading(self, band: Band) -> bool:
        """Bricks and windows pass for text, but not for text that runs a certain way."""
        if band.length <= _SHORT_BAND * band.height:
            return (band.score or 0) >= _SHORT_SCORE * self._settings.least_score
        aimless = band.sense < _AIMLESS
        return (band.score or 0) >= (_AIMLESS_SCORE if aimless else self._settings.least_score)

    def _step_back(
        self, pixels: Pixels, scale: float, near: list[Band], clock: Clock
    ) -> list[Band]:
        """Large lines and missed ones, and as spares, those that the first look traced too.

        From further away, the dots of a large dot-matrix letter run together.
        """
        whole, far = (0, 0, *pixels.size), scale * _STEP_BACK
        if min(pixels.size) * scale < _LARGE_TEXT or not clock.allows(2 * self._cost(whole, far)):
            return []
        found = [b for b in self._look(pixels, whole, far).bands if b.height * scale > _FAR_TEXT]
        if not found:
            return []
        sure = [band for band in near if (band.score or 0) >= self._settings.least_score]
        covered = cover_of(sure)
        return [
            replace(b, spare=b.height * scale <= _LARGE_TEXT and covered.share(b.ribs) >= 0.4)
            for b in found
        ]

    def _look_closer(self, pixels: Pixels, found: _Found, scale: float, clock: Clock) -> list[Band]:
        settled: list[Band] = []
        bands, flagged = found
        while scale < 1.5:
            near_full = scale > 0.8
            closer = 2 * scale if near_full else scale * _ZOOM_STEP
            closer = 1.0 if not near_full and closer > _NEARLY_FULL else closer
            limit = (_TINY_TEXT if near_full else self._settings.small_text) / scale
            large = [band for band in bands if band.height >= limit]
            covered = cover_of(b for b in settled + large if (b.score or 0) >= _HIDING_SCORE)
            small = [band for band in bands if band.height < limit]
            small += [p for p in flagged if p.height > 2 * limit or covered.share(p.ribs) < 0.7]
            boxes = boxes_around(small, pixels.size, scale)
            boxes = [(0, 0, *pixels.size)] if scale < _BLIND_SCALE else boxes
            cost = sum(self._cost(box, closer) for box in boxes)
            if not boxes or not clock.allows(cost / _DEADLINE_SHARE):
                break
            settled += large
            looks = [self._look(pixels, box, closer) for box in boxes]
            bands = [band for look in looks for band in look.bands if band.height < 2 * limit]
            bands = [band for band in bands if covered.share(band.ribs) < 0.5]
            flagged, scale = [box for look in looks for box in look.small], closer
        return settled + bands

    def _cost(self, box: Box, scale: float) -> float:
        return self._pace.predict(_work(_scaled_size(box, scale)))

    def _look(self, pixels: Pixels, box: Box, scale: float) -> _Found:
        width, height = _scaled_size(box, scale)
        settings = self._settings
        cell = MAP_STRIDE * (box[2] - box[0]) / width, MAP_STRIDE * (box[3] - box[1]) / height
        rows, columns = -(-height // MAP_STRIDE), -(-width // MAP_STRIDE)
        start = Clock.now()
        band, geometry, *small = self._maps(pixels.cropped(box).resized(width, height))
        lines = trace(
            band[:rows, :, 0],
            geometry[:rows],
            HEIGHT_UNIT / MAP_STRIDE,
            settings.band_threshold,
            settings.seed_threshold,
            settings.widest_gap,
            END_PULL + settings.end_margin,
            columns,
            (*cell, box[0], box[1]),
        )
        self._pace.finish(start, _work((width, height)))
        flags = [flag[:rows, :columns, 0] > settings.small_text_threshold for flag in small]
        boxes = [patch for flag in flags for patch in flagged_patches(flag, cell, box[:2])]
        return _Found([Band(evened(line[0], _WOBBLE), *line[1:]) for line in lines], boxes)

    def _maps(self, image: Bytes) -> list[NDArray[np.float32]]:
        """Each (rows, columns, channels). They may reach past the image's right and bottom."""
        if max(image.shape) <= _TILE + 2 * _TILE_OVERLAP:
            return self._run(image)
        shape = [-(-side // MAP_STRIDE) for side in image.shape[:2]]
        maps: list[NDArray[np.float32]] = []
        for top, bottom, kept_rows in _tiles(image.shape[0]):
            for left, right, kept_columns in _tiles(image.shape[1]):
                y, x = kept_rows.start - top // MAP_STRIDE, kept_columns.start - left // MAP_STRIDE
                parts = self._run(image[top:bottom, left:right])
                maps = maps or [np.empty((*shape, part.shape[2]), np.float32) for part in parts]
                for whole, part in zip(maps, parts, strict=True):
                    target = whole[kept_rows, kept_columns]
                    target[:] = part[y : y + target.shape[0], x : x + target.shape[1]]
        return maps

    def _run(self, image: cv2.typing.MatLike) -> list[NDArray[np.float32]]:
        below, beside = (-side % _SIDE_MULTIPLE for side in image.shape[:2])
        if below or beside:
            image = cv2.copyMakeBorder(
                image, 0, below, 0, beside, cv2.BORDER_CONSTANT, value=(NEUTRAL,) * 3
            )
        return [output[0] for output in self._network(image[None])]


def _scaled_size(box: Box, scale: float) -> tuple[int, int]:
    """What is resized anyway is stretched a little, so that it needs no padding."""
    width, height = (
        _SIDE_MULTIPLE * int(side / _SIDE_MULTIPLE + 0.5)
        if scale != 1 and side > 4 * _SIDE_MULTIPLE
        else max(int(side + 0.5), 1)
        for side in ((box[2] - box[0]) * scale, (box[3] - box[1]) * scale)
    )
    return width, height


def _work(size: tuple[int, int]) -> float:
    """Pixels after padding, and a call's fixed cost in the same unit."""
    width, height = (side + -side % _SIDE_MULTIPLE for side in size)
    return width * height + 6000


def _tiles(length: int) -> list[tuple[int, int, slice]]:
    """Along one side: each tile's pixels, and the cells of the whole map that it supplies."""
    step = _TILE if length > _TILE + 2 * _TILE_OVERLAP else _TILE + 2 * _TILE_OVERLAP
    return [
        (
            max(start - _TILE_OVERLAP, 0),
            start + step + _TILE_OVERLAP,
            slice(start // MAP_STRIDE, (start + step) // MAP_STRIDE),
        )
        for start in range(0, length, step)
    ]
