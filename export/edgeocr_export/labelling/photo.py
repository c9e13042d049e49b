"""What a worker does with one photo: read it, and keep the lines that its text verifies."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import cv2
import numpy as np

from edgeocr._bulk.readers import ReaderRecipe
from edgeocr._reader import Reader
from edgeocr_export.data.crops import LONGEST_LABEL, WIDEST_CROP, straighten
from edgeocr_export.data.labels import Region
from edgeocr_export.labelling.align import KnownText, Match
from edgeocr_runtime.alphabet import lower
from edgeocr_runtime.bidi import has_right_to_left
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.result.model import Line, Quad

_MARGIN = 3  # pixels of the crop
_CHARACTERS_A_RIB = 6
_SHORT, _SURE = 4, 0.6  # a line of fewer characters matches by chance, so it must be this sure
_AS_PRINTED = 0.6  # of the matches are whole lines, if the text has the print's line breaks
_FEWEST_TO_TELL = 4


@dataclass(frozen=True, slots=True)
class Verified:
    png: bytes
    text: str
    reading: str
    confidence: float
    quad: Quad


@dataclass(frozen=True, slots=True)
class LabelPhoto:
    recipe: ReaderRecipe
    text: str | InputError  # its lines, or why they could not be had

    def __call__(self, name: str, source: bytes | Path) -> tuple[list[Verified], int]:
        """The lines that are kept, and how many were read."""
        if isinstance(self.text, InputError):
            raise self.text
        reader, known, pixels = self.recipe.reader(), _known(self.text), load(source)
        picture = pixels.resized(*pixels.size, grey=True)
        lines = reader.read(source).lines
        matches = [(line, match) for line in lines if (match := known.find(line.text))]
        whole = [(line, match) for line, match in matches if match.whole_line]
        # Part of a printed line may have lost a sign or a digit at its end.
        if len(whole) >= max(_AS_PRINTED * len(matches), _FEWEST_TO_TELL):
            matches = whole
        kept = [_verified(reader, picture, line, match) for line, match in matches]
        return [crop for crop in kept if crop], len(lines)


@lru_cache(1)
def _known(text: str) -> KnownText:
    return KnownText(text.split("\n"))


def _verified(reader: Reader, picture: Bytes, line: Line, match: Match) -> Verified | None:
    if len(match.text) > LONGEST_LABEL or (len(match.text) < _SHORT and line.confidence < _SURE):
        return None
    crop = straighten(picture, Region(_outline(line), match.text), _MARGIN)
    if crop is None or crop.shape[1] > WIDEST_CROP * len(crop):
        return None
    if match.edits and not _could_say(reader, crop, match.text):
        return None
    png = cv2.imencode(".png", crop)[1].tobytes()
    return Verified(png, match.text, line.text, line.confidence, line.quad)


def _could_say(reader: Reader, crop: Bytes, text: str) -> bool:
    """The print may really differ from the known text, as where a price has changed."""
    if not reader._engine.constraints.can_spell(text):  # new characters are what is to be learned
        return True
    return lower(reader.read_line(crop, lexicon=[text]).text) == lower(text)


def _outline(line: Line) -> np.ndarray:
    """Along the top, and back along the bottom."""
    if has_right_to_left(line.text):
        return np.array(line.quad, np.float32)
    quads = np.array([char.quad for word in line.words for char in word.chars], np.float32)
    lefts = quads[: max(len(quads) - 2, 1) : _CHARACTERS_A_RIB]
    return np.vstack([lefts[:, 0], quads[-1, 1:3], lefts[::-1, 3]])
