"""Mix the user's material with ordinary text, so that the model does not forget that."""

import math
import string

from edgeocr_export.finetune.faces import system_faces
from edgeocr_export.finetune.job import Job
from edgeocr_export.recognizer.batches import ROW_WIDTH, StripBatches
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_runtime.rectify import STRIP_HEIGHT

_ROWS = 10
_REHEARSED_FACES = 80
_REHEARSAL_SHARE = 0.25
_WIDEST_STRETCH = 1.15  # a wider row would hold every augmented crop, but is slower


class Mix:
    def __init__(self, job: Job, alphabet: str) -> None:
        self._materials, self._alphabet = job.materials, alphabet
        faces = system_faces(string.ascii_uppercase, "", _REHEARSED_FACES)
        self._rehearsal = (
            StripMaker(Typesetter(Fonts(faces), job.ordinary, alphabet)) if faces else None
        )

    def __call__(self, rng: Rng) -> Sample:
        if self._rehearsal and rng.random() < _REHEARSAL_SHARE:
            return self._rehearsal.sample(rng)
        return one_of(rng, self._materials).draw(rng)

    def batches(self) -> StripBatches:
        """Longer lines get fewer and wider rows."""
        widest = (
            _WIDEST_STRETCH * STRIP_HEIGHT * max(material.widest for material in self._materials)
        )
        joined = math.ceil((widest + STRIP_HEIGHT) / ROW_WIDTH)
        return StripBatches(self, self._alphabet, math.ceil(_ROWS / joined), joined * ROW_WIDTH)
