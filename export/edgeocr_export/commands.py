"""What each command of `edgeocr-export` does."""

import ctypes
import platform
from argparse import Namespace
from pathlib import Path

import cv2
import numpy as np
import torch

from edgeocr_export.bundle import check_replaceable, save_settings, write_bundle
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.detector.task import CROPS, detector_task
from edgeocr_export.language.english import SPELLING_LIST, english_corpus
from edgeocr_export.language.pack import build_pack
from edgeocr_export.onnx_export.networks import export_networks
from edgeocr_export.onnx_export.samples import real_samples, synthetic_samples
from edgeocr_export.recognizer.task import ROWS, recognizer_task
from edgeocr_export.synth.fonts import FONT_FOLDERS, Fonts, load_fonts
from edgeocr_export.synth.folder import write_scenes, write_strips
from edgeocr_export.synth.strips import StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training import loop
from edgeocr_export.tuning.confidence import calibration_errors, fit_confidence
from edgeocr_export.tuning.weights import tune_weights
from edgeocr_runtime.bundle import PACK_SUFFIX, Bundle
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.language.pack import Language, Pack
from edgeocr_runtime.settings import Settings
from edgeocr_runtime.textfile import read_lines


def synth(args: Namespace) -> None:
    rng, typesetter = np.random.default_rng(args.seed), Typesetter(_fonts(args, args.unseen), Texts())
    if args.kind == "strips":
        write_strips(args.out, StripMaker(typesetter), rng, args.count)
    else:
        write_scenes(args.out, lambda: SceneBatches(typesetter, [], 1).scene(rng), args.count)


def train(args: Namespace) -> None:
    torch.manual_seed(args.seed)
    torch.set_num_threads(args.threads or torch.get_num_threads())
    torch.set_flush_denormal(True)
    cv2.setNumThreads(0)  # the images are too small to share out
    _keep_freed_memory()
    typesetter = Typesetter(_fonts(args), Texts())
    run = loop.Run(args.run, args.steps, args.seed, args.rate, args.start_from)
    if args.network == "recognizer":
        print(loop.train(recognizer_task(typesetter, args.data, args.batch or ROWS), run))
    else:
        print(loop.train(detector_task(typesetter, args.data, args.batch or CROPS), run))


def language(args: Namespace) -> None:
    corpus = english_corpus(args.spelling_list or SPELLING_LIST, args.data)
    pack = build_pack(corpus, args.budget, args.order)
    write_whole(args.out, pack.to_bytes())
    print(f"{args.out}: {args.out.stat().st_size:,} bytes, {len(pack.entries):,} n-grams")


def bundle(args: Namespace) -> None:
    check_replaceable(args.out)
    settings = Bundle.open(args.settings_from).settings if args.settings_from else Settings()
    packs = {path.stem + PACK_SUFFIX: Pack.open(path).to_bytes() for path in args.pack}
    card = "\n".join(read_lines(args.card)) if args.card else _bare_card(args)
    if args.data:
        samples = real_samples(args.data, args.samples)
    else:
        samples = synthetic_samples(Typesetter(_fonts(args), Texts()), args.samples)
    alphabet, networks = export_networks(args.recognizer, args.detector, samples, not args.float)
    write_bundle(args.out, alphabet, networks | packs, settings, card)


def tune(args: Namespace) -> None:
    settings = tune_weights(*_opened(args), args.data, _fonts(args))
    save_settings(args.bundle, settings)
    print(settings.weights)


def calibrate(args: Namespace) -> None:
    save_settings(args.bundle, fit_confidence(*_opened(args), args.data))
    for name, (words, error) in calibration_errors(*_opened(args), args.data).items():
        print(f"{name}: expected calibration error {error:.3f} on {words:,} held-out words")


def _opened(args: Namespace) -> tuple[Bundle, Language]:
    opened = Bundle.open(args.bundle)
    return opened, Language(Pack.open(opened.pack_path(args.language)), opened.alphabet)


def _fonts(args: Namespace, unseen: bool = False) -> Fonts:
    return load_fonts(args.run, args.fonts or FONT_FOLDERS, unseen)


def _bare_card(args: Namespace) -> str:
    packs = ", ".join(Path(path).name for path in args.pack) or "none"
    return (
        f"# Model card\n\n- Checkpoints: {args.recognizer.name}, {args.detector.name}\n"
        f"- Precision: {'float32' if args.float else 'int8'}\n- Language packs: {packs}\n"
        "- Training data, licences and limits: not recorded. `--card` takes a card that has them.\n"
    )


def _keep_freed_memory() -> None:
    """Otherwise glibc maps and clears every large tensor afresh, at each step."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        ctypes.CDLL(None).mallopt(trim_threshold, 2**30)
        ctypes.CDLL(None).mallopt(mmap_threshold, 2**25)
