"""The faces to fine-tune in: the user's own, or those of the system that have some letters."""

import logging
import string
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont

from edgeocr_export.synth.atlas import Face, render_face
from edgeocr_export.synth.fonts import (
    DRAWN,
    FONT_FOLDERS,
    font_files,
    readable,
    readable_in,
    render_files,
)
from edgeocr_runtime.errors import InputError

_SUFFIXES = (".ttf", ".otf", ".ttc")


def own_faces(paths: Sequence[Path], added: str) -> list[Face]:
    """However odd they look."""
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    faces = []
    for path in paths:
        files = [path]
        if path.is_dir():
            files = sorted(f for f in path.rglob("[!.]*") if f.suffix.lower() in _SUFFIXES)
        if not files or not path.exists():
            raise InputError(
                f"{path} is no font file, and no folder with {', '.join(_SUFFIXES)} files"
            )
        for file in files:
            try:
                faces.append(_without_false_lower_case(render_face(file, added + DRAWN)))
            except Exception as error:  # fontTools raises errors of every class on damaged data
                raise InputError(f"{file} cannot be used as a font: {error}") from error
            if len(faces[-1].glyphs) < 2:
                raise InputError(f"{file} has no character that the model reads: see --add")
    return faces


def _without_false_lower_case(face: Face) -> Face:
    """Many displays have one case. Labels in both would teach the network to guess."""
    lower = [char for char in face.glyphs if char.islower() and char.upper() in face.glyphs]
    same = sum(np.array_equal(face.glyphs[c].ink, face.glyphs[c.upper()].ink) for c in lower)
    if 2 * same <= len(lower):
        return face
    return replace(face, glyphs={c: glyph for c, glyph in face.glyphs.items() if c not in lower})


def system_faces(needed: str, added: str, most: int) -> list[Face]:
    """Up to `most` faces that have all of `needed`."""
    logging.getLogger("fontTools").setLevel(logging.ERROR)

    def has_them(path: Path) -> bool:
        try:
            with TTFont(path, lazy=True) as font:
                return set(map(ord, needed)) <= (font.getBestCmap() or {}).keys()
        except Exception:  # as above
            return False

    paths = font_files(FONT_FOLDERS) if needed.isascii() else font_files(FONT_FOLDERS, has_them)
    picks = sorted(np.random.default_rng(0).permutation(len(paths))[:most])
    faces = render_files([paths[index] for index in picks], added + DRAWN, needed)
    latin = [face for face in faces if face.glyphs.keys() >= set(string.ascii_uppercase)]
    others = [face for face in faces if not face.glyphs.keys() >= set(string.ascii_uppercase)]
    faces = (readable(latin) if latin else []) + others
    letters = "".join(char for char in needed if char.isalpha())
    return readable_in(faces, letters) if faces and not letters.isascii() else faces
