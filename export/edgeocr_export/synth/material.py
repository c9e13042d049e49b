"""What synthesis needs of fonts and word lists, and a file of it for a machine that has neither."""

import lzma
import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.foreign import ForeignLines
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import InkLine, Typesetter
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole

_HEADER = b"edgeocr material 1\n"  # raise it when a pickled class changes
_FOREIGN_LINES = 9000


@dataclass(frozen=True, slots=True)
class Material:
    fonts: Fonts
    texts: Texts
    foreign: Callable[[Rng], InkLine] | None = None  # draws a line in another script

    @classmethod
    def installed(cls, fonts: Fonts, texts: Texts, font_folders: Sequence[Path]) -> "Material":
        foreign = ForeignLines(Typesetter(fonts, texts), font_folders)
        return cls(fonts, texts, foreign.line if foreign else None)

    @classmethod
    def load(cls, path: Path) -> "Material":
        content = path.read_bytes()
        if not content.startswith(_HEADER):
            raise InputError(f"{path} was not written by this version of `edgeocr-export material`")
        try:
            fonts, texts, lines = pickle.loads(lzma.decompress(content.removeprefix(_HEADER)))
        except lzma.LZMAError as error:
            raise InputError(f"{path} is damaged: {error}") from error
        return cls(fonts, texts, partial(one_of, items=lines) if lines else None)

    def save(self, path: Path, foreign_lines: int = _FOREIGN_LINES) -> None:
        """It rounds the glyphs to 16 levels, in place, as those compress far better."""
        rng = np.random.default_rng(0)
        lines = [self.foreign(rng) for _ in range(foreign_lines)] if self.foreign else []
        faces = self.fonts.faces + self.fonts.displays
        glyphs = [glyph.ink for face in faces for glyph in face.glyphs.values()]
        for ink in glyphs + [line.ink for line in lines]:
            ink[:] = (ink.astype(np.uint16) + 8) // 17 * 17
        content = pickle.dumps((self.fonts, self.texts, lines))
        write_whole(path, _HEADER + lzma.compress(content, preset=2))
