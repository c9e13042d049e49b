"""`edgeocr-export train` and `average`"""

import math
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
from torch import Tensor

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.commands.fonts import system_material
from edgeocr_export.data.crops import load_real_text
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.detector.loss import detector_loss
from edgeocr_export.detector.network import Detector
from edgeocr_export.detector.task import CROPS, detector_task, drawn_pages, load_photos
from edgeocr_export.recognizer.batches import StripBatches
from edgeocr_export.recognizer.loss import recognizer_loss
from edgeocr_export.recognizer.mix import TrainingMix
from edgeocr_export.recognizer.network import Recognizers
from edgeocr_export.recognizer.shape import CAREFUL, DEFAULT_SHAPES, named_shapes
from edgeocr_export.recognizer.task import ROWS, recognizer_task
from edgeocr_export.recognizer.validation import Validation
from edgeocr_export.synth.material import Material
from edgeocr_export.training import loop
from edgeocr_export.training.checkpoint import Checkpoint, averaged
from edgeocr_export.training.feed import Batch
from edgeocr_export.training.process import chosen_device, drawing_workers, placed, prepare_process
from edgeocr_runtime.errors import InputError

_Network = TypeVar("_Network", Recognizers, Detector)
_GPU_BATCHES = {"recognizer": 256, "detector": 96}


def train(args: Namespace) -> None:
    if not (args.steps or args.minutes):
        raise InputError("say how long to train, with --steps or --minutes")
    if args.prune and not args.start_from:
        raise InputError("--prune needs a trained network: name one with --start-from")
    prepare_process(args.seed, args.threads)
    device = chosen_device(args.device)
    run = loop.Run(
        args.run,
        args.steps,
        args.seed,
        args.rate,
        Checkpoint.load(args.start_from, args.network).steps if args.start_from else 0,
        seconds=60 * (args.minutes or math.inf),
        device=device,
        workers=drawing_workers(device, args.workers),
        reuse=args.reuse,
    )
    size = args.batch or (_GPU_BATCHES[args.network] if device.type == "cuda" else None)
    print(f"training on {device}", file=sys.stderr)
    print(
        (_train_recognizers if args.network == "recognizer" else _train_detector)(args, run, size)
    )


def average(args: Namespace) -> None:
    averaged(args.checkpoints).save(args.out)


def _train_recognizers(args: Namespace, run: loop.Run, rows: int | None) -> Path:
    shapes = named_shapes(args.shapes) if args.shapes else None
    if args.start_from:
        model = Recognizers.load(args.start_from).grown(ALPHABET, shapes)
    else:
        model = Recognizers.untrained(ALPHABET, shapes or DEFAULT_SHAPES)
    teacher = Recognizers.load(args.teacher).members[CAREFUL] if args.teacher else None
    if teacher and teacher.alphabet != model.alphabet:
        raise InputError(f"{args.teacher} cannot teach a recognizer with another alphabet")
    report = Validation(args.dev, model.alphabet, run.device) if args.dev else None
    material = _material(args)
    if model.alphabet != ALPHABET:  # scripts that it was fine-tuned for are no longer foreign
        material = Material(material.fonts, material.texts)
    mix = TrainingMix(material, load_real_text(args.data or (), model.alphabet))
    if args.prune:
        few = StripBatches(mix, model.alphabet, min(rows or ROWS, ROWS))
        model = _pruned(model, args.prune, recognizer_loss, few)
    batches = StripBatches(mix, model.alphabet, rows or ROWS)
    task = recognizer_task(model, batches, teacher and placed(teacher, run.device), report)
    return loop.train(task, run)


def _train_detector(args: Namespace, run: loop.Run, crops: int | None) -> Path:
    if args.shapes or args.dev:
        raise InputError("--shapes and --dev are for the recognizers")
    model = Detector.load(args.start_from) if args.start_from else Detector()
    teacher = placed(Detector.load(args.teacher), run.device) if args.teacher else None
    material = _material(args)
    sources = material.fonts, material.texts, load_photos(args.data or ()) + drawn_pages(material)
    if args.prune:
        few = SceneBatches(*sources, min(crops or CROPS, CROPS))
        model = _pruned(model, args.prune, detector_loss, few)
    return loop.train(detector_task(model, SceneBatches(*sources, crops or CROPS), teacher), run)


def _pruned(
    wide: _Network,
    channels: list[int],
    loss: Callable[[_Network, Batch], Tensor],
    draw: Callable[[np.random.Generator], Batch],
) -> _Network:
    wide.eval()
    return wide.pruned(tuple(channels), lambda n: loss(wide, draw(np.random.default_rng(n))))


def _material(args: Namespace) -> Material:
    return Material.load(args.material) if args.material else system_material(args)
