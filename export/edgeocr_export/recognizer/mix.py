"""What the recognizers train on, and in what shares."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from edgeocr_export.data.crops import RealText
from edgeocr_export.recognizer.augment import augment, cut_from_page
from edgeocr_export.synth.arrangements import stacked, with_leader
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.displays import display
from edgeocr_export.synth.dots import dotted
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.foreign import ForeignLines
from edgeocr_export.synth.plates import plate
from edgeocr_export.synth.strips import (
    Sample,
    StripMaker,
    photocopy,
    photograph,
    photograph_clearly,
    photograph_display,
    reversed_sample,
    with_faint_point,
)
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import InkLine, Typesetter

_Draw = Callable[[Rng], Sample]
_REVERSED_PRINT, _FAINT = 0.08, 0.25


class TrainingMix:
    """A kind of material that is not at hand leaves its share to the others."""

    def __init__(
        self, fonts: Fonts, texts: Texts, real: RealText, font_folders: Sequence[Path] = ()
    ) -> None:
        self._typesetter = typesetter = Typesetter(fonts, texts)
        self._texts, self._photos = texts, real.backgrounds
        foreign, photos = ForeignLines(typesetter, font_folders), real.backgrounds
        signs = [crop for crop in real.crops if crop.omits_marks]
        print_ = [crop for crop in real.crops if not crop.omits_marks and not crop.caseless]
        caseless = [crop for crop in real.crops if crop.caseless]
        # In proportion to the number of strips.
        shares: list[tuple[float, _Draw]] = [
            (60 * bool(signs), lambda rng: augment(rng, one_of(rng, signs))),
            (8 * bool(print_), lambda rng: augment(rng, one_of(rng, print_))),
            (3.5 * bool(caseless), lambda rng: augment(rng, one_of(rng, caseless))),
            (1.5 * bool(real.false_lines), lambda r: augment(r, one_of(r, real.false_lines))),
            (15 * bool(real.page_lines), lambda r: cut_from_page(r, one_of(r, real.page_lines))),
            (24, StripMaker(typesetter, photos).sample),
            (13, self._printed),
            (6, lambda rng: photograph(rng, plate(rng, typesetter), photos, alone=True)),
            (3, lambda rng: photograph_clearly(rng, plate(rng, typesetter))),
            (6.5, lambda rng: photograph_display(rng, display(rng, typesetter), photos)),
            (2, lambda rng: self._either_way(rng, dotted(rng, typesetter))),
            (1.5, lambda rng: self._either_way(rng, stacked(rng, typesetter, texts))),
            (1.3, lambda rng: photocopy(rng, with_leader(rng, typesetter, texts))),
            (3 * bool(foreign), lambda rng: self._either_way(rng, foreign.line(rng))),
        ]
        self._draws = [draw for share, draw in shares if share]
        self._chances = np.cumsum([share for share, _ in shares if share])

    def __call__(self, rng: Rng) -> Sample:
        index = np.searchsorted(self._chances[:-1], rng.random() * self._chances[-1])
        return self._draws[int(index)](rng)

    def _printed(self, rng: Rng) -> Sample:
        faces, line = self._typesetter.fonts.print_faces, None
        while line is None:
            line = self._typesetter.set(rng, self._texts.printed(rng), faces, as_designed=True)
        sample = photocopy(rng, with_faint_point(rng, line) if rng.random() < _FAINT else line)
        return reversed_sample(rng, sample) if rng.random() < _REVERSED_PRINT else sample

    def _either_way(self, rng: Rng, line: InkLine) -> Sample:
        return photocopy(rng, line) if rng.random() < 0.4 else photograph(rng, line, self._photos)
