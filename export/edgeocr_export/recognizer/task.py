"""Put the recognizer's network, data and loss together."""

from pathlib import Path

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.data.crops import RealText, load_real_text
from edgeocr_export.recognizer.batches import Batch, StripBatches
from edgeocr_export.recognizer.loss import recognizer_loss
from edgeocr_export.recognizer.network import Recognizer
from edgeocr_export.synth.strips import StripMaker
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training.loop import Task

ROWS = 20
REAL_SHARE = 0.33


def recognizer_task(
    typesetter: Typesetter, data: Path | None, rows: int = ROWS
) -> Task[Recognizer, Batch]:
    """With no `data`, it trains on synthetic strips alone."""
    real = load_real_text(data, ALPHABET) if data else RealText([], [])
    maker = StripMaker(typesetter, real.backgrounds)
    batches = StripBatches(maker, real.crops, ALPHABET, rows, REAL_SHARE)
    return Task("recognizer", Recognizer(ALPHABET), batches, recognizer_loss, ALPHABET)
