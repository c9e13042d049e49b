"""Lines that are not just set from left to right: columns of letters, and dot leaders."""

import numpy as np
from numpy.typing import NDArray

from edgeocr_export.alphabet import NOISE
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.dots import draw_dot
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
    """A dot leader with one of its sides, both or none. The dots are a space between the two,
    and otherwise noise: left without a class, they would be read as some letter.
    """
    left = right = None
    while not (left and right):
        faces = [one_of(rng, typesetter.fonts.print_faces)]
        left = typesetter.set(rng, texts.english_word(rng).capitalize(), faces)
        right = typesetter.set(rng, one_of(rng, (amount(rng), str(whole(rng, 1, 99)))), faces)
    leader, pitch = _leader(rng, len(left.ink))
    end, start = int(left.span[1]) + whole(rng, 3, 14), int(right.span[0]) - whole(rng, 0, 12)
    ink = np.hstack([left.ink[:, :end], leader, right.ink[:, max(start, 0) :]])
    later = right.extents + (end + leader.shape[1] - max(start, 0))
    rows = min(left.top, right.top), max(left.bottom, right.bottom)
    kind, shown = rng.random(), min(pitch * log_uniform(rng, 2.2, 10), leader.shape[1] - 2 * pitch)
    if kind < 0.12:
        return InkLine(leader, "", left.extents[:0], *rows, (0, leader.shape[1]))
    if kind < 0.45:
        extents = np.vstack([left.extents, [[end, end + shown]]]).astype(np.float32)
        return InkLine(ink, left.text + NOISE, extents, *rows)
    if kind < 0.8:
        last_dot = end + leader.shape[1]
        extents = np.vstack([[[last_dot - pitch - shown, last_dot]], later]).astype(np.float32)
        return InkLine(ink, NOISE + right.text, extents, *rows)
    extents = np.vstack([left.extents, [[left.span[1], later.min()]], later]).astype(np.float32)
    return InkLine(ink, f"{left.text} {right.text}", extents, *rows)


def _leader(rng: Rng, rows: int) -> tuple[NDArray[np.uint8], float]:
    """A row of dots, and their pitch in pixels."""
    radius = log_uniform(rng, 1.1, 3)
    pitch = 2 * radius * log_uniform(rng, 1.6, 5)
    leader = np.zeros((rows, round(min(pitch * whole(rng, 7, 18), 260))), np.uint8)
    y = BASELINE - radius - one_of(rng, (0, 0, rng.uniform(-3, 12)))
    for x in np.arange(radius + 1, leader.shape[1] - radius, pitch):
        draw_dot(leader, x, y, radius - 0.5)
    return leader, pitch
