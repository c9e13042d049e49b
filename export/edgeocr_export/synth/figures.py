"""Figures that are not set as running text: in boxes, under a bar code, and with small cents."""

import string
from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.atlas import CAP_HEIGHT, Glyph
from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.patterns import digits
from edgeocr_export.synth.technical import CODE_CHARACTERS
from edgeocr_export.synth.typeset import BASELINE, CANVAS_HEIGHT, InkLine, Typesetter, shrunk, stamp

_CAP_LINE = BASELINE - CAP_HEIGHT
_SIDE = 30  # blank columns at each end
_BAR_CODES = ("# ###### ######", "###### ######", "# ##### ##### #", "#### ####", "######")


def boxed(rng: Rng, typesetter: Typesetter) -> InkLine:
    """A character in each cell of a comb, in each box, or on each wheel of a counter."""
    characters = one_of(rng, (string.digits,) * 3 + (CODE_CHARACTERS,))
    text = "".join(one_of(rng, characters) for _ in range(whole(rng, 2, 9)))
    text, glyphs = _in_one_face(rng, typesetter, text)
    cell = _widest(glyphs) + whole(rng, 5, 26)
    pitch = cell + one_of(rng, (0, 0, whole(rng, 3, 14)))
    reach, thickness, shade = whole(rng, 3, 14), whole(rng, 1, 3), whole(rng, 90, 255)
    comb = rng.random() < 0.25
    top, bottom = BASELINE - 6 if comb else _CAP_LINE - reach, BASELINE + reach
    ink = _canvas(pitch * len(text))
    for x in range(_SIDE, _SIDE + pitch * len(text), pitch):
        corners = np.array([(x, top), (x, bottom), (x + cell, bottom), (x + cell, top)])
        cv2.polylines(ink, [corners], not comb, shade, thickness)
    line = _placed(ink, text, glyphs, _centred(glyphs, pitch, cell))
    return line if rng.random() < 0.6 else replace(line, top=_CAP_LINE - reach, bottom=bottom)


def with_boxed_digit(rng: Rng, typesetter: Typesetter) -> InkLine:
    """A freight container's number, or its end. Only its check digit is in a box."""
    owner = "".join(one_of(rng, string.ascii_uppercase) for _ in range(3)) + "U "
    text = one_of(rng, (owner, "")) + digits(rng, one_of(rng, ("###### #", "### ### #")))
    text, glyphs = _in_one_face(rng, typesetter, text)
    spacing, reach = whole(rng, 0, 6), whole(rng, 4, 10)
    pens = _SIDE + np.cumsum([0, *(glyph.advance + spacing for glyph in glyphs[:-1])])
    lefts = [round(pen + glyph.left) for pen, glyph in zip(pens, glyphs, strict=True)]
    lefts[-1] += reach
    right = lefts[-1] + glyphs[-1].ink.shape[1] + reach
    ink, corner = _canvas(right - _SIDE), (lefts[-1] - reach, _CAP_LINE - reach)
    cv2.rectangle(ink, corner, (right, BASELINE + reach), 255, whole(rng, 1, 3))
    line = _placed(ink, text, glyphs, lefts)
    return replace(line, ends=(lefts[0], right))


def under_bars(rng: Rng, typesetter: Typesetter) -> InkLine:
    """A bar code's digits. Its guard bars come down between the groups of one number."""
    text, glyphs = _in_one_face(rng, typesetter, digits(rng, one_of(rng, _BAR_CODES)))
    pitch = _widest(glyphs) + whole(rng, 1, 7)
    ink, module = _canvas(pitch * len(text)), max(pitch // 7, 2)
    first_outside, last_outside = text[1] == " ", text[-2] == " "
    bars = ink[: _CAP_LINE - whole(rng, 2, 8), _SIDE + pitch * first_outside : -20]
    bars[:] = 255 * np.repeat(rng.random(bars.shape[1]) < 0.5, module)[: bars.shape[1]]
    guards = [place for place, char in enumerate(text) if char == " "]
    guards += [-1] * (not first_outside) + [len(text)] * (not last_outside)
    foot = BASELINE - whole(rng, 0, 20)  # a shorter bar could be an inch mark
    for place in guards:
        middle = _SIDE + place * pitch + pitch // 2
        for x in (middle - module * 3 // 2, middle + module // 2):
            ink[:foot, max(x, 0) : x + module] = 255
    line = _placed(ink, text, glyphs, _centred(glyphs, pitch, pitch))
    line = replace(line, text=text.replace(" ", ""), extents=line.extents[np.array([*text]) != " "])
    with_guards = max(_SIDE - pitch * (not first_outside), 0), ink.shape[1] - _SIDE * last_outside
    return line if rng.random() < 0.4 else replace(line, ends=with_guards)


def small_cents(rng: Rng, typesetter: Typesetter, raised: float = 0.6) -> InkLine:
    """A shelf price, whose last two digits are small, and with some chance `raised`."""
    units = one_of(rng, ("", "", "$", "€", "£")) + str(whole(rng, 0, 10 ** whole(rng, 1, 2)))
    text = units + one_of(rng, ".,") + digits(rng, one_of(rng, ("##", "#9", "#5")))
    (text, glyphs), scale = _in_one_face(rng, typesetter, text), rng.uniform(0.42, 0.7)
    rise = (rng.random() < raised) * round(CAP_HEIGHT * (1 - scale))
    cents = [shrunk(glyph, scale) for glyph in glyphs[-2:]]
    glyphs[-2:] = [replace(glyph, top=glyph.top - rise) for glyph in cents]
    pens = np.cumsum([0, *(glyph.advance for glyph in glyphs)])
    lefts = [_SIDE + round(pen + glyph.left) for pen, glyph in zip(pens, glyphs, strict=False)]
    return _placed(_canvas(int(pens[-1])), text, glyphs, lefts)


def along_raised_cents(rng: Rng, typesetter: Typesetter) -> InkLine:
    """As the detector may trace a price: rising toward the cents, so that the point lies low."""
    price = small_cents(rng, typesetter, raised=1)
    left, right = price.span
    slope = min(rng.uniform(0, 0.8) * CAP_HEIGHT / (right - left), 0.3)
    centre = left + rng.uniform(0.15, 0.4) * (right - left), BASELINE - CAP_HEIGHT / 2
    turn = cv2.getRotationMatrix2D(centre, -np.degrees(slope), 1)
    ink = cv2.warpAffine(price.ink, turn, price.ink.shape[::-1])
    return replace(price, ink=np.asarray(ink, np.uint8), bottom=BASELINE + whole(rng, 2, 8))


def _in_one_face(rng: Rng, typesetter: Typesetter, text: str) -> tuple[str, list[Glyph]]:
    """Where no face has all of `text`, capitals stand in, since every face has those."""
    faces, needed = typesetter.fonts.print_faces, set(text)
    able = [face for face in faces if face.glyphs.keys() >= needed]
    glyphs = one_of(rng, able or faces).glyphs
    text = "".join(char if char in glyphs else one_of(rng, string.ascii_uppercase) for char in text)
    return text, [glyphs[char] for char in text]


def _canvas(width: int) -> NDArray[np.uint8]:
    return np.zeros((CANVAS_HEIGHT, width + 2 * _SIDE), np.uint8)


def _widest(glyphs: Sequence[Glyph]) -> int:
    return int(max(glyph.ink.shape[1] for glyph in glyphs))


def _centred(glyphs: Sequence[Glyph], pitch: int, cell: int) -> list[int]:
    return [_SIDE + n * pitch + (cell - g.ink.shape[1]) // 2 for n, g in enumerate(glyphs)]


def _placed(
    ink: NDArray[np.uint8], text: str, glyphs: Sequence[Glyph], lefts: Sequence[int]
) -> InkLine:
    places = [(glyph, x, BASELINE + glyph.top) for glyph, x in zip(glyphs, lefts, strict=True)]
    bottom = max(y + len(glyph.ink) for glyph, _, y in places)
    return InkLine(ink, text, stamp(ink, text, places), _CAP_LINE, max(bottom, BASELINE))
