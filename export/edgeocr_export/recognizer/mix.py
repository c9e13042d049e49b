"""What the recognizers train on, and in what shares."""

from collections.abc import Callable
from functools import partial

import numpy as np

from edgeocr_export.data.crops import Crop, RealText
from edgeocr_export.recognizer.augment import augment, cut_from_page
from edgeocr_export.synth.arrangements import stacked, with_leader
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.displays import display
from edgeocr_export.synth.disturbances import disturbed
from edgeocr_export.synth.dots import dotted
from edgeocr_export.synth.figures import (
    along_raised_cents,
    boxed,
    small_cents,
    under_bars,
    with_boxed_digit,
)
from edgeocr_export.synth.inline_code import with_inline_code
from edgeocr_export.synth.material import Material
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
from edgeocr_export.synth.technical import fine_distinction, form_text, screen_text
from edgeocr_export.synth.texts import SignWords
from edgeocr_export.synth.typeset import InkLine, Typesetter

_Share = tuple[float, Callable[[Rng], Sample]]  # in proportion to the number of strips
_REVERSED_PRINT, _FAINT, _DISTURBED = 0.11, 0.25, 0.14


class TrainingMix:
    """A kind of material that is not at hand leaves its share to the others."""

    def __init__(self, material: Material, real: RealText) -> None:
        self._typesetter = Typesetter(material.fonts, material.texts)
        self._texts, self._photos = material.texts, real.backgrounds
        shares = _real_shares(real) + self._synthetic_shares()
        if foreign := material.foreign:
            shares.append((3.5, lambda rng: self._either_way(rng, foreign(rng))))
        self._draws = [draw for _, draw in shares]
        self._chances = np.cumsum([share for share, _ in shares])

    def __call__(self, rng: Rng) -> Sample:
        index = np.searchsorted(self._chances[:-1], rng.random() * self._chances[-1])
        sample = self._draws[int(index)](rng)
        return disturbed(rng, sample) if rng.random() < _DISTURBED else sample

    def _synthetic_shares(self) -> list[_Share]:
        typesetter, texts, photos = self._typesetter, self._texts, self._photos
        signs = Typesetter(typesetter.fonts, SignWords(texts), warped=0.2)
        return [
            (42, StripMaker(typesetter, photos).sample),
            # A hard word takes little of a row, and teaches more than a line of clear print.
            (30, lambda rng: photograph(rng, signs.line(rng), photos, least_damage=0.35)),
            (14, self._printed),
            (3.5, partial(self._typed, partial(screen_text, texts=texts))),
            (4, partial(self._typed, partial(form_text, texts=texts))),
            (4, partial(self._typed, partial(fine_distinction, texts=texts))),
            (2.5, partial(self._typed, texts.accented)),
            (4, lambda rng: photocopy(rng, with_inline_code(rng, typesetter.fonts, texts))),
            (6, lambda rng: photograph(rng, plate(rng, typesetter), photos, alone=True)),
            (2.5, lambda rng: photograph_clearly(rng, plate(rng, typesetter))),
            (6, lambda rng: photograph_display(rng, display(rng, typesetter), photos)),
            (2, lambda rng: self._either_way(rng, dotted(rng, typesetter))),
            (1.2, lambda rng: self._either_way(rng, stacked(rng, typesetter, texts))),
            (1.3, lambda rng: photocopy(rng, with_leader(rng, typesetter, texts))),
            (1.5, lambda rng: self._either_way(rng, boxed(rng, typesetter))),
            (0.4, lambda rng: self._either_way(rng, with_boxed_digit(rng, typesetter))),
            (1.3, lambda rng: self._either_way(rng, under_bars(rng, typesetter))),
            (2, self._price),
        ]

    def _printed(self, rng: Rng) -> Sample:
        faces, line = self._typesetter.fonts.print_faces, None
        while line is None:
            line = self._typesetter.set(rng, self._texts.printed(rng), faces, as_designed=True)
        sample = photocopy(rng, with_faint_point(rng, line) if rng.random() < _FAINT else line)
        return reversed_sample(rng, sample) if rng.random() < _REVERSED_PRINT else sample

    def _typed(self, text: Callable[[Rng], str], rng: Rng) -> Sample:
        faces = self._typesetter.fonts.screen_faces
        if not (line := self._typesetter.set(rng, text(rng), faces, as_designed=True)):
            return self._printed(rng)
        return photocopy(rng, line) if rng.random() < 0.85 else photograph_clearly(rng, line)

    def _price(self, rng: Rng) -> Sample:
        """Never as a photocopy, which would wipe out the cents."""
        price = one_of(rng, (small_cents, along_raised_cents))(rng, self._typesetter)
        if rng.random() < 0.7:
            return photograph_clearly(rng, price)
        return photograph(rng, price, self._photos)

    def _either_way(self, rng: Rng, line: InkLine) -> Sample:
        return photocopy(rng, line) if rng.random() < 0.4 else photograph(rng, line, self._photos)


def _real_shares(real: RealText) -> list[_Share]:
    words = [crop for crop in real.crops if not crop.of_codes]
    kinds = [
        (54, [crop for crop in words if crop.omits_marks]),  # signs
        (8, [crop for crop in words if not crop.omits_marks and not crop.caseless]),
        (2.5, [crop for crop in words if crop.caseless]),
        (4.2, [crop for crop in real.crops if crop.of_codes]),
        (1.5, real.false_lines),
    ]
    shares: list[_Share] = [(share, partial(_one_crop, crops)) for share, crops in kinds if crops]
    if real.page_lines:
        shares.append((20, lambda rng: cut_from_page(rng, one_of(rng, real.page_lines))))
    return shares


def _one_crop(crops: list[Crop], rng: Rng) -> Sample:
    return augment(rng, one_of(rng, crops))
