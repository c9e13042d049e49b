"""Draw a result over its frame."""

import math
import unicodedata
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.result.labels import Label, place_labels
from edgeocr_runtime.result.model import Page

Colour = tuple[int, int, int]  # BGR


class Palette(NamedTuple):
    dark: Colour
    bright: Colour
    pale: Colour


_SURE = Palette((35, 90, 0), (80, 190, 20), (228, 248, 224))
_UNSURE = Palette((0, 60, 170), (0, 140, 255), (205, 232, 255))
_WHITE = 255, 255, 255
_SURE_FROM = 0.7
_FONT = cv2.FONT_HERSHEY_SIMPLEX
_DRAWS_UNICODE = hasattr(cv2, "FontFace")  # from OpenCV 5
# A text is drawn at this size, in pixels, and then fitted to its label.
_HEIGHT, _BASELINE, _CAPITAL, _MARGIN = 48, 38, 32, 2
_STROKE = 1 if _DRAWS_UNICODE else 3


def draw(page: Page, pixels: Pixels) -> Bytes:
    if pixels.size != page.size:
        raise InputError(
            "the frame is {}x{}, but the result is of one of {}x{}: pass the frame and the "
            "rotation that were read".format(*pixels.size, *page.size)
        )
    canvas = pixels.resized(*pixels.size)
    labels = place_labels(page, lambda text: _lettering(text).shape[1] / _HEIGHT)
    thickness = max(1, round(max(page.size) / 700))
    for word in (word for label in labels for word in label.outlined):
        outline, colour = np.rint(word.quad).astype(np.int32), _palette(word.confidence).bright
        cv2.polylines(canvas, [outline], True, colour, thickness, cv2.LINE_AA)
    for label in labels:  # every ground before any letter, since close lines overlap
        palette, ground = _palette(label.confidence), np.rint(label.ground).astype(np.int32)
        colour = palette.dark if label.beside else palette.pale
        cv2.fillConvexPoly(canvas, ground, colour, cv2.LINE_AA)
        if not label.beside:  # ink may stand a little out of its quad
            cv2.polylines(canvas, [ground], True, colour, thickness + 1)
    for label in labels:
        _write(canvas, label, _WHITE if label.beside else _palette(label.confidence).dark)
    return canvas


def _palette(confidence: float) -> Palette:
    return _SURE if confidence >= _SURE_FROM else _UNSURE


@cache
def _font_scale() -> float:
    """Measured, since OpenCV 4 and 5 have different fonts."""
    ink = np.zeros((2 * _HEIGHT, 2 * _HEIGHT), np.uint8)
    cv2.putText(ink, "H", (_MARGIN, _HEIGHT), _FONT, 1, 255, _STROKE)
    return _CAPITAL / cv2.boundingRect(ink)[3]


def _lettering(text: str) -> Bytes:
    """White on black, _HEIGHT high."""
    if not _DRAWS_UNICODE:  # a letter without its accent is more legible than "??"
        text = "".join(
            [c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)]
        )
    scale = _font_scale()
    (width, _), _ = cv2.getTextSize(text, _FONT, scale, _STROKE)
    ink = np.zeros((_HEIGHT, width + 2 * _MARGIN), np.uint8)
    cv2.putText(ink, text, (_MARGIN, _BASELINE), _FONT, scale, 255, _STROKE, cv2.LINE_AA)
    return ink


def _write(canvas: Bytes, label: Label, colour: Colour) -> None:
    """Centred in the label, and narrowed if it would not fit."""
    start, end, _, foot = label.corners
    length, height = math.dist(start, end), math.dist(start, foot)
    left, top = np.clip(np.floor(label.corners.min(axis=0)), 0, None).astype(int)
    right, bottom = np.clip(np.ceil(label.corners.max(axis=0)) + 1, 0, None).astype(int)
    window = canvas[top:bottom, left:right]
    if not window.size or min(length, height) < 1:
        return
    letters = _lettering(label.text)
    size = max(round(min(length, height * letters.shape[1] / _HEIGHT)), 1), round(height)
    ink = cv2.resize(
        letters, size, interpolation=cv2.INTER_AREA if height < _HEIGHT else cv2.INTER_LINEAR
    )
    along, down = (end - start) / length, (foot - start) / height
    origin = np.rint(start + (length - size[0]) / 2 * along - (left, top))
    turn = np.column_stack([along, down, origin])
    share = cv2.warpAffine(ink, turn, window.shape[1::-1])[..., None] / np.float32(255)
    window[:] = np.rint(window + share * (np.array(colour, np.float32) - window))
