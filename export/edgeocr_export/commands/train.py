"""`edgeocr-export train` and `average`"""

from argparse import Namespace

from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.commands.fonts import system_fonts
from edgeocr_export.data.crops import load_real_text
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.detector.network import Detector
from edgeocr_export.detector.task import CROPS, detector_task, load_photos
from edgeocr_export.recognizer.batches import StripBatches
from edgeocr_export.recognizer.mix import TrainingMix
from edgeocr_export.recognizer.network import Recognizers
from edgeocr_export.recognizer.shape import DEFAULT_SHAPES, named_shapes
from edgeocr_export.recognizer.task import ROWS, recognizer_task
from edgeocr_export.synth.fonts import FONT_FOLDERS
from edgeocr_export.synth.texts import Texts
from edgeocr_export.training import loop
from edgeocr_export.training.checkpoint import Checkpoint, averaged
from edgeocr_export.training.process import prepare_process
from edgeocr_runtime.errors import InputError


def train(args: Namespace) -> None:
    prepare_process(args.seed, args.threads)
    earlier = Checkpoint.load(args.start_from, args.network).steps if args.start_from else 0
    run = loop.Run(args.run, args.steps, args.seed, args.rate, earlier)
    print((_train_recognizers if args.network == "recognizer" else _train_detector)(args, run))


def average(args: Namespace) -> None:
    averaged(args.checkpoints).save(args.out)


def _train_recognizers(args: Namespace, run: loop.Run) -> str:
    shapes = named_shapes(args.shapes) if args.shapes else None
    if args.start_from:
        model = Recognizers.load(args.start_from).grown(ALPHABET, shapes)
    else:
        model = Recognizers.untrained(ALPHABET, shapes or DEFAULT_SHAPES)
    real = load_real_text(args.data or (), model.alphabet)
    # Scripts that a model was fine-tuned for are no longer foreign to it.
    foreign_fonts = (args.fonts or FONT_FOLDERS) if model.alphabet == ALPHABET else ()
    mix = TrainingMix(system_fonts(args), Texts(), real, foreign_fonts)
    batches = StripBatches(mix, model.alphabet, args.batch or ROWS)
    return str(loop.train(recognizer_task(model, batches), run))


def _train_detector(args: Namespace, run: loop.Run) -> str:
    if args.shapes:
        raise InputError("--shapes is for the recognizers")
    model = Detector.load(args.start_from) if args.start_from else Detector()
    photos = load_photos(args.data or ())
    batches = SceneBatches(system_fonts(args), Texts(), photos, args.batch or CROPS)
    return str(loop.train(detector_task(model, batches), run))
