"""Measure the shape model from common faces."""

import io
import zipfile

import numpy as np
from numpy.typing import NDArray

from edgeocr_export.synth.atlas import CAP_HEIGHT, Face
from edgeocr_export.synth.fonts import Fonts
from edgeocr_runtime.decode.shapes import STEPS

_FACES = 20


def measure_shapes(fonts: Fonts, alphabet: str) -> bytes:
    faces = fonts.common(_FACES)
    arrays: dict[str, NDArray[np.integer]] = {
        "characters": np.array([ord(char) for char in alphabet], np.uint32),
        "metrics": np.array(
            [[_metrics(face, char) for char in alphabet] for face in faces], np.int8
        ),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:  # as np.savez, but with no time stamp
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w") as member:
                np.save(member, array)
    return content.getvalue()


def _metrics(face: Face, char: str) -> list[int]:
    if (glyph := face.glyphs.get(char) or face.glyphs.get("H")) is None:
        return [-STEPS, 0, STEPS // 2]
    pixels = glyph.top, glyph.top + glyph.ink.shape[0], glyph.ink.shape[1]
    return [int(np.clip(round(value * STEPS / CAP_HEIGHT), -127, 127)) for value in pixels]
