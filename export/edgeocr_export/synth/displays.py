"""Seven- and fourteen-segment displays, with their faint unlit segments."""

import string
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.dots import draw_dot
from edgeocr_export.synth.patterns import digits, meter_reading
from edgeocr_export.synth.small_print import add_small_print
from edgeocr_export.synth.typeset import InkLine, Typesetter, typeset

_TALL, _AROUND = 44, 40  # pixels
# Each segment's ends, in digit widths and heights.
_SEGMENTS = {
    "a": ((0, 0), (1, 0)),
    "b": ((1, 0), (1, 0.5)),
    "c": ((1, 0.5), (1, 1)),
    "d": ((0, 1), (1, 1)),
    "e": ((0, 0.5), (0, 1)),
    "f": ((0, 0), (0, 0.5)),
    "g": ((0, 0.5), (1, 0.5)),
}
_LIT = {"0": "abcdef", "1": "bc", "2": "abdeg", "3": "abcdg", "4": "bcfg", "5": "acdfg", "-": "g"}
_LIT |= {"6": "acdefg", "7": "abc", "8": "abcdefg", "9": "abcdfg"}
_VARIANTS = {"6": ("cdefg", 0.08), "7": ("abcf", 0.3), "9": ("abcfg", 0.15)}  # and their chances


@dataclass(frozen=True, slots=True)
class _Digit:
    width: float  # pixels
    tall: float
    stroke: float
    joint: float  # the gap at each end of a segment
    slant: float


def display(rng: Rng, typesetter: Typesetter) -> InkLine:
    if typesetter.fonts.displays and rng.random() < 0.15:
        return _from_font(rng, typesetter)
    text, stroke = meter_reading(rng), _TALL * log_uniform(rng, 0.05, 0.19)
    width = max(_TALL * log_uniform(rng, 0.4, 1.3), 3.2 * stroke)
    digit = _Digit(
        width, _TALL, stroke, rng.uniform(-0.5, 1.6), one_of(rng, (0, 0.2)) * rng.random()
    )
    gap = max(width * log_uniform(rng, 0.12, 0.6), 0.9 * stroke + 2)
    unlit = int(255 * 0.22 * rng.random() ** 2) if rng.random() < 0.5 else 0
    lit = _LIT | {char: form for char, (form, chance) in _VARIANTS.items() if rng.random() < chance}
    ink = np.zeros(
        (_TALL + 2 * _AROUND, round((len(text) + 1) * (width + gap)) + 4 * _AROUND), "u1"
    )
    extents, x = np.zeros((len(text), 2), np.float32), 1.5 * _AROUND
    _draw_digit(ink, x - width - gap, digit, "", unlit * (rng.random() < 0.5))
    point_room, small_decimals = one_of(rng, (0, 0, stroke, stroke + gap / 2)), rng.random() < 0.35
    for index, char in enumerate(text):
        if char in ".:":
            room = point_room if char == "." else stroke + gap / 2
            centre, radius = x + (room - gap) / 2, max(stroke * rng.uniform(0.35, 0.75), 1.3)
            for y in (_TALL - radius + whole(rng, 0, 2),) if char == "." else (13, 31):
                lean = digit.slant * (_TALL / 2 - y)
                draw_dot(ink, centre + lean, _AROUND + y, radius)
            extents[index], x = (centre - radius, centre + radius), x + room
            if char == "." and small_decimals:
                size = rng.uniform(0.4, 0.8)
                digit = replace(digit, width=width * size, tall=_TALL * size, stroke=stroke * size)
        else:
            _draw_digit(ink, x, digit, lit[char], unlit)
            left = x + digit.width - digit.stroke if char == "1" else x
            extents[index], x = (left, x + digit.width), x + digit.width + gap
    ends = _add_surroundings(rng, ink, typesetter, float(extents[0, 0]), x - gap)
    return InkLine(ink, text, extents, _AROUND, _AROUND + _TALL, ends)


def _draw_digit(ink: NDArray[np.uint8], x: float, digit: _Digit, lit: str, unlit: int) -> None:
    half = digit.stroke / 2
    origin = np.array([x + half, _AROUND + _TALL - digit.tall + half])
    size = digit.width - digit.stroke, digit.tall - digit.stroke
    for name in sorted(_SEGMENTS if unlit else lit, key=lit.__contains__):
        start, end = origin + np.array(_SEGMENTS[name]) * size
        along = np.sign(end - start)
        start, end = start + along * digit.joint, end - along * digit.joint
        inward, across = along * half, along[::-1] * half
        sides = [start + inward + across, end - inward + across]
        outline = np.array([start, *sides, end, *(side - 2 * across for side in sides[::-1])])
        outline[:, 0] += digit.slant * (_AROUND + _TALL / 2 - outline[:, 1])
        shade = 255 if name in lit else unlit
        cv2.fillConvexPoly(ink, np.rint(16 * outline).astype(np.int32), shade, cv2.LINE_AA, 4)


def _add_surroundings(
    rng: Rng, ink: NDArray[np.uint8], typesetter: Typesetter, left: float, right: float
) -> tuple[float, float]:
    """Units, status words and the window's edge. Returns how far a crop may reach."""
    if rng.random() < 0.4:
        y = _AROUND + whole(rng, 0, _TALL - 12)
        unit = ink[:, round(right) + whole(rng, 6, 12) :]
        add_small_print(rng, unit, typesetter, 0, y, whole(rng, 9, 15), most=3)
    for y in (_AROUND - whole(rng, 14, 20), _AROUND + _TALL + whole(rng, 2, 6)):
        if rng.random() < 0.4:
            add_small_print(rng, ink, typesetter, whole(rng, 0, ink.shape[1]), y, 12, most=5)
    if rng.random() < 0.5:
        shade = whole(rng, 60, 255)
        ink[: _AROUND - whole(rng, 3, 20)] = ink[_AROUND + _TALL + whole(rng, 3, 20) :] = shade
        ink[:, : max(round(left) - whole(rng, 8, 60), 0)] = shade
    if rng.random() < 0.6:
        return left, right
    return left - rng.uniform(0, _AROUND), right + rng.uniform(0, _AROUND)


def _from_font(rng: Rng, typesetter: Typesetter) -> InkLine:
    face = one_of(rng, typesetter.fonts.displays)
    text = meter_reading(rng)
    if "14" in face.family and rng.random() < 0.7:
        text = "".join(one_of(rng, string.ascii_uppercase) for _ in range(whole(rng, 2, 6)))
        text += digits(rng, one_of(rng, ("", "", " #", " ##")))
    return typeset(rng, text, face)
