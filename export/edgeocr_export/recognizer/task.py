"""Put the recognizer's network, data and loss together."""

from pathlib import Path

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.data.crops import RealText, load_real_text
from edgeocr_export.recognizer.augment import augment
from edgeocr_export.recognizer.batches import Batch, StripBatches
from edgeocr_export.recognizer.loss import recognizer_loss
from edgeocr_export.recognizer.network import Recognizer
from edgeocr_export.synth.chance import Rng, one_of
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training.loop import Task

ROWS = 20
REAL_SHARE = 0.33
_CASELESS_KEPT = 0.3  # receipt lines are long and alike


def recognizer_task(
    typesetter: Typesetter, data: Path | None, rows: int = ROWS
) -> Task[Recognizer, Batch]:
    """With no `data`, it trains on synthetic strips alone."""
    real = load_real_text(data, ALPHABET) if data else RealText([], [])
    maker = StripMaker(typesetter, real.backgrounds)

    def draw(rng: Rng) -> Sample:
        if real.crops and rng.random() < REAL_SHARE:
            crop = one_of(rng, real.crops)
            if not crop.caseless or rng.random() < _CASELESS_KEPT:
                return augment(rng, crop)
        return maker.sample(rng)

    batches = StripBatches(draw, ALPHABET, rows)
    return Task("recognizer", Recognizer(ALPHABET), batches, recognizer_loss, ALPHABET)
