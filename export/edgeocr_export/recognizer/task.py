"""Put the recognizers' networks, data and loss together."""

from collections.abc import Callable

from edgeocr_export.recognizer.batches import Batch
from edgeocr_export.recognizer.loss import recognizer_loss
from edgeocr_export.recognizer.network import Recognizers
from edgeocr_export.synth.chance import Rng
from edgeocr_export.training.loop import Task

ROWS = 20


def recognizer_task(
    model: Recognizers, batches: Callable[[Rng], Batch]
) -> Task[Recognizers, Batch]:
    return Task("recognizer", model.train(), batches, recognizer_loss, model.alphabet, model.shapes)
