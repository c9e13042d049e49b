"""A reader with fake networks that say just what a test tells them to. All else is real."""

from dataclasses import dataclass, replace
from unittest import mock

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import edgeocr
from edgeocr_runtime.host import Host
from edgeocr_runtime.lattice import Lattice

NOTHING = "\0"  # the class of noise
_FONT = ImageFont.load_default(48)
_SHADE_STEP = 25  # each line's ink is this much lighter than the last, which tells them apart
_INK = 110  # darker than the grey that pads the detector's input
_RULED_OUT = 1e-7  # the probability of a class that the script does not name


class ScriptedReader(edgeocr.Reader):
    def __init__(self, **options):
        self._scorer = _Scorer()

        def host(*parts, **named):
            real = _Host(*parts, **named)
            self._scorer.alphabet = real.bundle.alphabet
            return replace(real, scorer=self._scorer)

        with mock.patch("edgeocr_runtime.engine.Host", host):
            super().__init__(threads=1, **options)

    def picture(self, *lines):
        """Of up to four lines, which the networks will see as they are given here.

        A line is a text, or a list of characters and, for those in doubt, {character: probability}.
        """
        self._scorer.lines = [[_odds(glyph) for glyph in line] for line in lines]
        texts = list(map(_printed, self._scorer.lines))
        width = round(max(map(_FONT.getlength, texts)))
        image = Image.new("L", (width + 40, 120 * len(texts) - 40), 255)
        for row, text in enumerate(texts):
            ink = _SHADE_STEP * row
            ImageDraw.Draw(image).text((20, 10 + 120 * row), text, ink, _FONT, stroke_width=1)
        return np.array(image)

    def text_of(self, line, **options):
        """What `read` and `read_line` agree on."""
        image = self.picture(line)
        (agreed,) = {self.read(image, **options).text, self.read_line(image, **options).text}
        return agreed


def _odds(glyph):
    return {glyph: 1} if isinstance(glyph, str) else glyph


def _printed(line):
    return "".join(max(odds.keys() - {NOTHING}, key=lambda c: (odds[c], c)) for odds in line)


class _Scorer:
    """One segment for each character, and a blank at each end."""

    alphabet, lines = None, ()

    def score(self, strip):
        inked, width = np.flatnonzero(strip.min(axis=0) < _INK), strip.shape[1]
        cuts, glyphs = [0, width], [{NOTHING: 1}]
        if len(inked) > 1 and self.lines:  # opening a reader tries its scorer
            line = self.lines[min(round(int(strip.min()) / _SHADE_STEP), len(self.lines) - 1)]
            edges = np.cumsum([0, *map(_FONT.getlength, _printed(line))])
            left, right = max(inked[0], 0.5), min(inked[-1] + 1, width - 0.5)
            cuts = [0, *(left + (right - left) * edges / edges[-1]), width]
            glyphs = [*glyphs, *line, *glyphs]
        odds = np.full((len(glyphs), len(self.alphabet)), _RULED_OUT, np.float32)
        for row, glyph in zip(odds, glyphs, strict=True):
            row[[self.alphabet.characters.index(char) for char in glyph]] = list(glyph.values())
        cuts, spans = np.float32(cuts), np.int32([(at, at + 1) for at in range(len(glyphs))])
        return Lattice(cuts, spans, np.zeros(len(spans), "f4"), np.log(odds), cuts[1:], strip)


def _detect(batch):
    """Each run of inked rows is a line that surely reads from left to right."""
    ink = np.uint8(batch[0, :, :, 0] < _INK)
    band = np.zeros((1, ink.shape[0] // 4, ink.shape[1] // 4, 1), np.float32)
    geometry = np.tile(np.float32([0, 1, 0, 1, 0]), band.shape)  # log height, axis, direction
    edges = np.flatnonzero(np.diff(ink.any(axis=1), prepend=0, append=0))
    for top, bottom in edges.reshape(-1, 2):
        left, _, width, height = cv2.boundingRect(ink[top:bottom])
        if height >= 8:
            rows = slice(round((top + 0.28 * height) / 4), round((top + 0.72 * height) / 4))
            band[0, rows, left // 4 : (left + width) // 4 + 1] = 1
            geometry[0, top // 4 : bottom // 4 + 1, :, 0] = np.log(height / 24)
    return {"band": band, "geometry": geometry}


@dataclass(frozen=True)
class _Host(Host):
    def open_network(self, name, content, threads):
        assert name == "detector.onnx"
        return _detect
