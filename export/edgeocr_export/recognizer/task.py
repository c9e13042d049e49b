"""Put the recognizers' networks, data and loss together."""

from collections.abc import Callable
from functools import partial

from edgeocr_export.recognizer.batches import Batch
from edgeocr_export.recognizer.loss import recognizer_loss
from edgeocr_export.recognizer.network import Recognizer, Recognizers
from edgeocr_export.synth.chance import Rng
from edgeocr_export.training.loop import Task

ROWS = 20


def recognizer_task(
    model: Recognizers,
    batches: Callable[[Rng], Batch],
    teacher: Recognizer | None = None,
    report: Callable[[Recognizers], str] | None = None,
) -> Task[Recognizers, Batch]:
    loss = partial(recognizer_loss, teacher=teacher)
    return Task("recognizer", model.train(), batches, loss, model.alphabet, model.shapes, report)
