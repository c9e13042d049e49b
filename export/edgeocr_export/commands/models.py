"""The commands that make the shipped networks: synth, train, average, bundle and hog."""

from argparse import Namespace

import cv2
import numpy as np

from edgeocr._reader import MODELS
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.bundle import check_replaceable, write_bundle
from edgeocr_export.commands.fonts import system_fonts
from edgeocr_export.data.crops import RealText, load_real_text
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.detector.task import CROPS, detector_task
from edgeocr_export.hog.lines import ALPHABET as HOG_ALPHABET
from edgeocr_export.hog.lines import PlacedLines
from edgeocr_export.hog.networks import train_hog
from edgeocr_export.onnx_export.networks import export_networks
from edgeocr_export.onnx_export.samples import real_samples, synthetic_samples
from edgeocr_export.recognizer.task import ROWS, recognizer_task
from edgeocr_export.shapes import measure_shapes
from edgeocr_export.synth.folder import write_scenes, write_strips
from edgeocr_export.synth.strips import StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training import loop
from edgeocr_export.training.checkpoint import averaged
from edgeocr_export.training.process import prepare_process
from edgeocr_runtime.bundle import PACK_SUFFIX, Bundle
from edgeocr_runtime.language.pack import Pack
from edgeocr_runtime.rerank.shapes import SHAPES
from edgeocr_runtime.settings import Settings
from edgeocr_runtime.textfile import read_lines

_SHARED_WITH_HOG = ("detector.onnx", SHAPES, PACK_SUFFIX)


def synth(args: Namespace) -> None:
    rng, typesetter = (
        np.random.default_rng(args.seed),
        Typesetter(system_fonts(args, args.unseen), Texts()),
    )
    if args.kind == "strips":
        write_strips(args.out, StripMaker(typesetter), rng, args.count)
    else:
        write_scenes(args.out, lambda: SceneBatches(typesetter, [], 1).scene(rng), args.count)


def train(args: Namespace) -> None:
    prepare_process(args.seed, args.threads)
    typesetter = Typesetter(system_fonts(args), Texts())
    run = loop.Run(args.run, args.steps, args.seed, args.rate, args.start_from)
    if args.network == "recognizer":
        print(loop.train(recognizer_task(typesetter, args.data, args.batch or ROWS), run))
    else:
        print(loop.train(detector_task(typesetter, args.data, args.batch or CROPS), run))


def average(args: Namespace) -> None:
    averaged(args.checkpoints).save(args.out)


def bundle(args: Namespace) -> None:
    check_replaceable(args.out)
    settings = Bundle.open(args.settings_from).settings if args.settings_from else Settings()
    packs = {path.stem + PACK_SUFFIX: Pack.open(path).to_bytes() for path in args.pack}
    card = _card(args)
    fonts = system_fonts(args)
    if args.data:
        samples = real_samples(args.data, args.samples)
    else:
        samples = synthetic_samples(Typesetter(fonts, Texts()), args.samples)
    alphabet, networks = export_networks(args.recognizer, args.detector, samples, not args.float)
    write_bundle(
        args.out,
        "conv",
        alphabet,
        networks | packs | {SHAPES: measure_shapes(fonts, alphabet)},
        settings,
        card,
    )


def hog(args: Namespace) -> None:
    check_replaceable(args.out)
    cv2.setNumThreads(0)
    base = Bundle.open(args.base or MODELS / "default")
    real = load_real_text(args.data, ALPHABET) if args.data else RealText([], [])
    maker = StripMaker(Typesetter(system_fonts(args), Texts()), real.backgrounds)
    networks = train_hog(PlacedLines(maker, real.crops, base), args.rounds, args.run)
    shared = {name: base.read(name) for name in base.checksums if name.endswith(_SHARED_WITH_HOG)}
    settings = Bundle.open(args.settings_from).settings if args.settings_from else base.settings
    write_bundle(args.out, "hog", HOG_ALPHABET, shared | networks, settings, _card(args))


def _card(args: Namespace) -> str:
    if args.card:
        return "\n".join(read_lines(args.card))
    data = "synthetic and labelled images" if args.data else "synthetic images"
    return (
        f"# Model card\n\nMade by `edgeocr-export {args.command}` with {data}. The training data, "
        "licences and limits are not recorded: `--card` takes a card that has them.\n"
    )
