"""Lines that are not just set from left to right: columns of letters, and dot leaders."""

import numpy as np

from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.patterns import amount
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import BASELINE, InkLine, Typesetter

_AROUND = 20  # pixels


def stacked(rng: Rng, typesetter: Typesetter, texts: Texts) -> InkLine:
    """Upright capitals in a column, as the strip that is cut down along them shows it.

    There are no digits: a column of those is a table's, and each is a line of its own.
    """
    text = ""
    while not (3 <= len(text) <= 9 and text.isascii() and text.isalpha()):
        text = texts.english_word(rng).upper()
    fonts = typesetter.fonts
    face = one_of(rng, fonts.print_faces) if rng.random() < 0.5 else fonts.pick(rng)
    glyphs = [np.rot90(face.glyphs[char].ink) for char in text]
    gap, tall = whole(rng, 3, 20), max(len(glyph) for glyph in glyphs)
    width = sum(glyph.shape[1] + gap for glyph in glyphs) + 2 * _AROUND
    ink, x = np.zeros((tall + 2 * _AROUND, width), np.uint8), _AROUND
    extents = np.zeros((len(text), 2), np.float32)
    for extent, glyph in zip(extents, glyphs, strict=True):
        y = _AROUND + (tall - len(glyph)) // 2
        ink[y : y + len(glyph), x : x + glyph.shape[1]] = glyph
        extent[:], x = (x, x + glyph.shape[1]), x + glyph.shape[1] + gap
    return InkLine(ink, text, extents, _AROUND, _AROUND + tall)


def with_leader(rng: Rng, typesetter: Typesetter, texts: Texts) -> InkLine:
    """One side of a dot leader, or both. The dots are read as a space."""
    left = right = None
    while not (left and right):
        faces = [one_of(rng, typesetter.fonts.print_faces)]
        left = typesetter.set(rng, texts.english_word(rng).capitalize(), faces)
        right = typesetter.set(rng, one_of(rng, (amount(rng), str(whole(rng, 1, 99)))), faces)
    pitch, size = whole(rng, 8, 20), whole(rng, 3, 5)
    leader = np.zeros((len(left.ink), pitch * whole(rng, 6, 12)), np.uint8)
    leader[BASELINE - size : BASELINE, np.arange(leader.shape[1]) % pitch < size] = 255
    end, start = int(left.span[1]) + whole(rng, 3, 14), int(right.span[0]) - whole(rng, 0, 12)
    ink = np.hstack([left.ink[:, :end], leader, right.ink[:, max(start, 0) :]])
    later = right.extents + (end + leader.shape[1] - max(start, 0))
    rows = min(left.top, right.top), max(left.bottom, right.bottom)
    kind, shown = rng.random(), pitch * rng.uniform(2.2, 4)
    if kind < 0.4:
        return InkLine(ink, left.text, left.extents, *rows, (left.span[0], end + shown))
    if kind < 0.8:
        return InkLine(ink, right.text, later, *rows, (later.min() - pitch - shown, later.max()))
    extents = np.vstack([left.extents, [[left.span[1], later.min()]], later]).astype(np.float32)
    return InkLine(ink, f"{left.text} {right.text}", extents, *rows)
