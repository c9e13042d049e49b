"""Strips with the position of every character: synthetic ones, and real ones that we align."""

import string
import unicodedata
from collections.abc import Sequence

import numpy as np

from edgeocr_export.alphabet import NOISE, RARE_SYMBOLS
from edgeocr_export.data.crops import Crop
from edgeocr_export.recognizer.augment import augment
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.stages import Stages

# As in the paper, about a hundred classes, in which a letter with an accent is the plain letter.
ALPHABET = NOISE + " " + string.digits + string.ascii_letters + string.punctuation + "€£¥°"
ALPHABET += RARE_SYMBOLS

_REAL_SHARE = 0.45
_LONGEST = 260  # pixels


class PlacedLines:
    """Real crops have no character boxes, so they are model-labelled by `aligner`."""

    def __init__(self, maker: StripMaker, crops: Sequence[Crop], aligner: Bundle) -> None:
        self._maker, self._crops = maker, crops
        self._scorer = Stages(aligner, None)
        self._decoder = BeamDecoder(aligner, None)

    def __call__(self, rng: Rng) -> Sample:
        while True:
            real = self._crops and rng.random() < _REAL_SHARE
            sample = augment(rng, one_of(rng, self._crops)) if real else self._maker.sample(rng)
            text = "".join(unicodedata.normalize("NFD", char)[0] for char in sample.text)
            if sample.pixels.shape[1] > _LONGEST or not set(ALPHABET).issuperset(text):
                continue
            if not real and text:
                return Sample(sample.pixels, text, sample.extents)
            if real and (aligned := self._aligned(sample)):
                return aligned

    def _aligned(self, sample: Sample) -> Sample | None:
        lattice = self._scorer.score(sample.pixels)
        reading = self._decoder.align(lattice, sample.text) if sample.text.isascii() else None
        if reading is None or len(reading.labels) != len(sample.text):
            return None
        boxes = lattice.boxes(np.array(reading.segments))
        text = reading.text if sample.caseless else sample.text
        return Sample(sample.pixels, text, boxes[:, :2].astype(np.float32))
