"""One face's glyphs, rendered once so that lines can be composed with numpy alone."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont
from numpy.typing import NDArray
from PIL import ImageFont

CAP_HEIGHT = 28  # pixels; every face is scaled to this
# The first of these that a face has sets its size. Each is this share of a capital's height.
_GAUGES = {"E": 1.0, "H": 1.0, "Е": 1.0, "Ε": 1.0, "8": 1.0, "ה": 0.85}


@dataclass(frozen=True, slots=True)
class Glyph:
    ink: NDArray[np.uint8]  # (height, width) coverage, cropped to the ink
    left: int  # from the pen
    top: int  # from the baseline, negative above it
    advance: float


@dataclass(frozen=True, slots=True)
class Face:
    family: str
    glyphs: dict[str, Glyph]


def render_face(path: Path, characters: str) -> Face:
    """Render those of `characters` that the font file has."""
    with TTFont(path, lazy=True, fontNumber=0) as tables:
        mapped = tables.getBestCmap() or {}
        family = tables["name"].getBestFamilyName() or path.stem
    probe = ImageFont.truetype(path, 100, layout_engine=ImageFont.Layout.BASIC)
    gauge = next((char for char in (*_GAUGES, *characters) if ord(char) in mapped), None)
    tall = render_glyph(probe, gauge) if gauge else None
    if not gauge or tall is None or tall.ink.shape[0] < 30:
        return Face(family, {})
    font = probe.font_variant(size=100 * CAP_HEIGHT * _GAUGES.get(gauge, 1) / tall.ink.shape[0])
    rendered = {char: render_glyph(font, char) for char in characters if ord(char) in mapped}
    glyphs = {char: glyph for char, glyph in rendered.items() if glyph is not None}
    space = min(max(font.getlength(" "), 0.33 * CAP_HEIGHT), CAP_HEIGHT)
    glyphs[" "] = Glyph(np.zeros((0, 0), np.uint8), 0, 0, space)
    return Face(family, glyphs)


def render_glyph(font: ImageFont.FreeTypeFont, char: str) -> Glyph | None:
    """`char` may be a whole word, in a script whose letters join."""
    mask, (left, top) = font.getmask2(char, mode="L", anchor="ls")
    box = mask.getbbox()
    if box is None or max(mask.size) > 3 * font.size * len(char):
        return None
    ink = np.frombuffer(bytes(mask), np.uint8).reshape(mask.size[::-1])
    ink = ink[box[1] : box[3], box[0] : box[2]].copy()
    return Glyph(ink, left + box[0], top + box[1], font.getlength(char))
