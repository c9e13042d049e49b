"""Compose a line of ink from a face's glyphs."""

import string
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.alphabet import ALPHABET, NOISE, ORNAMENTS, capitals
from edgeocr_export.synth.atlas import CAP_HEIGHT, Face, Glyph
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.texts import LineSource
from edgeocr_runtime.alphabet import PLAIN_FORMS
from edgeocr_runtime.bidi import reordered

BASELINE = 48  # row of the canvas
CANVAS_HEIGHT = 68
_SIDE = 16  # blank columns at each end
_ALONE = string.digits * 5 + string.ascii_uppercase + "ÀÉÈ"


@dataclass(frozen=True, slots=True)
class InkLine:
    ink: NDArray[np.uint8]  # (rows, columns) coverage
    text: str  # as it should be read, from left to right; an ornament is NOISE
    extents: NDArray[np.float32]  # (characters, 2) left and right x of each
    top: int  # rows that hold ink
    bottom: int
    ends: tuple[float, float] | None = None  # x, if the line takes in more than its characters

    @property
    def span(self) -> tuple[float, float]:
        return self.ends or (float(self.extents.min()), float(self.extents.max()))


class Typesetter:
    """Draws random strings in random faces."""

    def __init__(
        self, fonts: Fonts, texts: LineSource, alphabet: str = ALPHABET, warped: float = 0
    ) -> None:
        """A `warped` share of the lines is bent out of shape, which makes up for few faces."""
        self.fonts, self._texts, self._warped = fonts, texts, warped
        self._ornaments = set(ORNAMENTS) - set(alphabet)

    def character(self, rng: Rng) -> InkLine:
        """One digit or capital alone."""
        char, face = one_of(rng, _ALONE), self.fonts.pick(rng)
        return typeset(rng, char if char in face.glyphs else "A", face)

    def line(self, rng: Rng, most_words: int = 4) -> InkLine:
        while True:
            if line := self.set(rng, reordered(self._texts.line(rng, most_words))):
                warped = self._warped and rng.random() < self._warped
                return _restyle(rng, _warp(rng, line) if warped else line)

    def set(
        self, rng: Rng, text: str, faces: Sequence[Face] = (), as_designed: bool = False
    ) -> InkLine | None:
        """In one of `faces`, or any. None if a few of them all lack some character."""
        for _ in range(4 if text else 0):
            face = one_of(rng, faces) if faces else self.fonts.pick(rng)
            face = self.fonts.with_fallbacks(rng, face, text)
            for shown in (text, capitals(text)):
                if all(char in face.glyphs for char in shown):
                    return typeset(rng, shown, face, self._ornaments, as_designed)
        return None


def typeset(
    rng: Rng,
    text: str,
    face: Face,
    ornaments: Container[str] = ORNAMENTS,
    as_designed: bool = False,
) -> InkLine:
    """Set `text` with random tracking, and now and then as small capitals or off the baseline.

    Documents keep near the face's own spacing, `as_designed`, which is what tells their spaces.
    """
    if as_designed:
        tracking = CAP_HEIGHT * rng.uniform(-0.02, 0.03)
        space = face.glyphs[" "].advance * log_uniform(rng, 0.8, 1.25)
    else:
        spread = rng.uniform(-0.06, 0.12) if rng.random() < 0.87 else rng.random() * 0.7
        tracking = CAP_HEIGHT * spread
        space = face.glyphs[" "].advance * log_uniform(rng, 0.7, 1.5) + max(tracking, 0)
    wobble = 2 if rng.random() < 0.06 else 0
    small_capitals = text.isupper() and rng.random() < 0.07
    smaller = rng.uniform(0.62, 0.85)
    pen, placed = float(_SIDE), []
    for index, char in enumerate(text):
        glyph = face.glyphs[char]
        if char == " ":
            placed.append((glyph, 0, 0))
            pen += space + tracking + (rng.random() * CAP_HEIGHT if rng.random() < 0.1 else 0)
            continue
        if small_capitals and index and text[index - 1] != " ":
            glyph = shrunk(glyph, smaller)
        if index and text[index - 1 : index + 1] in _KERNED:
            pen -= 0.1 * CAP_HEIGHT
        y = BASELINE + glyph.top + (whole(rng, -wobble, wobble) if wobble else 0)
        placed.append((glyph, max(round(pen + glyph.left), 0), max(y, 0)))
        pen += glyph.advance + (tracking if glyph.advance else 0)
    width = max(x + glyph.ink.shape[1] for glyph, x, _ in placed) + _SIDE
    ink = np.zeros((CANVAS_HEIGHT, width), np.uint8)
    extents = stamp(ink, text, placed)
    _, top, _, height = cv2.boundingRect(ink)
    label = "".join(NOISE if char in ornaments else PLAIN_FORMS.get(char, char) for char in text)
    # A line of dots or dashes is still as tall as its lower case.
    return InkLine(ink, label, extents, min(top, BASELINE - 19), max(top + height, BASELINE))


def stamp(
    ink: NDArray[np.uint8], text: str, placed: Sequence[tuple[Glyph, int, int]]
) -> NDArray[np.float32]:
    """Draw each character's glyph with its top left at (x, y), and return their extents."""
    extents = np.zeros((len(text), 2), np.float32)
    for extent, (glyph, x, y) in zip(extents, placed, strict=True):
        area = ink[y : y + glyph.ink.shape[0], x : x + glyph.ink.shape[1]]
        np.maximum(area, glyph.ink[: len(area), : area.shape[1]], out=area)
        extent[:] = x, x + glyph.ink.shape[1]
    for index, char in enumerate(text):
        if char == " ":
            extents[index] = extents[index - 1, 1], extents[index + 1, 0]
    return extents


def displaced(picture: cv2.typing.MatLike, shifts: NDArray[np.float64]) -> cv2.typing.MatLike:
    """`shifts` is a coarse grid (rows, columns, 2) of x and y, in pixels."""
    height, width = picture.shape
    dx, dy = cv2.split(
        cv2.resize(shifts.astype("f4"), (width, height), None, 0, 0, cv2.INTER_CUBIC)
    )
    ys, xs = np.indices((height, width), np.float32)
    return cv2.remap(picture, xs + dx, ys + dy, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


_KERNED = frozenset(
    [a + b for a in "TVWYPF" for b in "Aaeo.,"] + [a + b for a in "AL" for b in "TVWY"]
)


def shrunk(glyph: Glyph, scale: float) -> Glyph:
    height, width = (max(round(side * scale), 1) for side in glyph.ink.shape)
    ink = cv2.resize(glyph.ink, (width, height), interpolation=cv2.INTER_AREA)
    top = round(glyph.top * scale)
    return Glyph(np.asarray(ink), round(glyph.left * scale), top, glyph.advance * scale)


def _warp(rng: Rng, line: InkLine) -> InkLine:
    """Move each part of a glyph a little, and thicken its strokes one way, as other faces do."""
    height, width = line.ink.shape
    ink = displaced(
        line.ink, rng.normal(0, rng.uniform(0.6, 1.8), (height // 9, width // 9 + 2, 2))
    )
    ink = cv2.dilate(ink, np.ones(one_of(rng, ((1, 1), (1, 1), (3, 1), (4, 1), (1, 3))), np.uint8))
    return replace(line, ink=np.asarray(ink, np.uint8))


def _restyle(rng: Rng, line: InkLine) -> InkLine:
    """Change the strokes as sign makers, screens and printers do."""
    ink: cv2.typing.MatLike = line.ink
    kind = rng.random()
    if kind < 0.16:  # heavier
        ink = cv2.dilate(ink, np.ones((whole(rng, 1, 3), whole(rng, 2, 3)), np.uint8))
    elif kind < 0.18:  # hollow
        ink = cv2.subtract(cv2.dilate(ink, np.ones((4, 4), np.uint8)), ink)
    elif kind < 0.23:  # pixels, or a dot matrix
        pitch = whole(rng, 2, 3)
        coarse = cv2.resize(ink, None, fx=1 / pitch, fy=1 / pitch, interpolation=cv2.INTER_AREA)
        lit = (coarse > 0.4 * coarse.max()).astype(np.uint8) * 255
        ink = cv2.resize(lit, ink.shape[::-1], interpolation=cv2.INTER_NEAREST)
        if pitch == 3:
            ink[::3] //= 5
            ink[:, ::3] //= one_of(rng, (1, 5))
    elif kind < 0.27:  # worn paint, or a thermal head with weak dots
        shape = one_of(rng, ((1, ink.shape[1] // 2), (CANVAS_HEIGHT // 3, ink.shape[1] // 3)))
        wear = cv2.resize(rng.random(shape, np.float32), ink.shape[::-1])
        ink = (ink * np.clip(wear * 2.4, 0.1, 1)).astype(np.uint8)
    elif kind < 0.285:  # underlined
        ink[BASELINE + 3 : BASELINE + 5, _SIDE:-_SIDE] = 255
    return replace(line, ink=np.asarray(ink, np.uint8))
