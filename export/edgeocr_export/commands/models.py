"""The commands that make images and bundles: synth, bundle and hog."""

from argparse import Namespace

import cv2
import numpy as np

from edgeocr._reader import MODELS
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.bundle import check_replaceable, write_bundle
from edgeocr_export.commands.fonts import system_fonts
from edgeocr_export.data.crops import load_real_text
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.hog.lines import ALPHABET as HOG_ALPHABET
from edgeocr_export.hog.lines import PlacedLines
from edgeocr_export.hog.networks import train_hog
from edgeocr_export.onnx_export.networks import export_networks
from edgeocr_export.onnx_export.samples import calibration_samples
from edgeocr_export.shapes import measure_shapes
from edgeocr_export.synth.folder import write_scenes, write_strips
from edgeocr_export.synth.strips import StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_runtime.bundle import PACK_SUFFIX, SHAPES, Bundle
from edgeocr_runtime.language.pack import Pack
from edgeocr_runtime.native.binding import default_settings
from edgeocr_runtime.textfile import read_lines

_SHARED_WITH_HOG = ("detector.onnx", SHAPES, PACK_SUFFIX)


def synth(args: Namespace) -> None:
    rng, fonts = np.random.default_rng(args.seed), system_fonts(args, args.unseen)
    if args.kind == "strips":
        write_strips(args.out, StripMaker(Typesetter(fonts, Texts())), rng, args.count)
    else:
        batches = SceneBatches(fonts, Texts(), [], 1)
        scenes = (batches.scene(rng) for _ in range(args.count))
        write_scenes(args.out, ((scene.image, scene.regions) for scene in scenes))


def bundle(args: Namespace) -> None:
    check_replaceable(args.out)
    settings = (
        Bundle.open(args.settings_from).settings if args.settings_from else default_settings()
    )
    packs = {path.stem + PACK_SUFFIX: Pack.open(path).to_bytes() for path in args.pack}
    card = _card(args)
    fonts = system_fonts(args)
    samples = calibration_samples(fonts, args.data or (), args.samples)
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
    real = load_real_text([args.data] if args.data else [], ALPHABET)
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
