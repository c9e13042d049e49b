"""What each command of `edgeocr-export` does."""

import ctypes
import platform
from argparse import Namespace

import cv2
import numpy as np
import torch
from tqdm import trange

from edgeocr._reader import MODELS
from edgeocr_export.alphabet import ALPHABET
from edgeocr_export.bundle import add_files, check_replaceable, save_settings, write_bundle
from edgeocr_export.data.crops import Crop, RealText, load_real_text
from edgeocr_export.data.labels import folders_with, read_image, read_words
from edgeocr_export.detector.batches import SceneBatches
from edgeocr_export.detector.task import CROPS, detector_task
from edgeocr_export.hog.lines import ALPHABET as HOG_ALPHABET
from edgeocr_export.hog.lines import PlacedLines
from edgeocr_export.hog.networks import train_hog
from edgeocr_export.language.english import SPELLING_LIST, english_corpus
from edgeocr_export.language.pack import build_pack
from edgeocr_export.onnx_export.networks import export_networks
from edgeocr_export.onnx_export.samples import real_samples, synthetic_samples
from edgeocr_export.recognizer.augment import augment
from edgeocr_export.recognizer.task import ROWS, recognizer_task
from edgeocr_export.shapes import measure_shapes
from edgeocr_export.synth.chance import one_of
from edgeocr_export.synth.folder import write_scenes, write_strips
from edgeocr_export.synth.fonts import FONT_FOLDERS, Fonts, load_fonts
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.training import loop
from edgeocr_export.tuning.cases import Case, load_cases
from edgeocr_export.tuning.confidence import calibration_errors, fit_confidence
from edgeocr_export.tuning.learned import learn_decoder
from edgeocr_export.tuning.scenes import tune_on_scenes
from edgeocr_export.tuning.weights import PARTS, tune_part
from edgeocr_runtime.bundle import PACK_SUFFIX, Bundle
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.language.pack import Language, Pack
from edgeocr_runtime.rerank.shapes import SHAPES
from edgeocr_runtime.score.scorers import make_scorer
from edgeocr_runtime.settings import Settings
from edgeocr_runtime.textfile import read_lines

_SHARED_WITH_HOG = ("detector.onnx", SHAPES, PACK_SUFFIX)


def synth(args: Namespace) -> None:
    rng, typesetter = (
        np.random.default_rng(args.seed),
        Typesetter(_fonts(args, args.unseen), Texts()),
    )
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
    pack = build_pack(corpus, args.budget, args.order, args.word_budget)
    write_whole(args.out, pack.to_bytes())
    print(f"{args.out}: {args.out.stat().st_size:,} bytes, {len(pack.entries):,} n-grams")


def bundle(args: Namespace) -> None:
    check_replaceable(args.out)
    settings = Bundle.open(args.settings_from).settings if args.settings_from else Settings()
    packs = {path.stem + PACK_SUFFIX: Pack.open(path).to_bytes() for path in args.pack}
    card = _card(args)
    fonts = _fonts(args)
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
    maker = StripMaker(Typesetter(_fonts(args), Texts()), real.backgrounds)
    networks = train_hog(PlacedLines(maker, real.crops, base), args.rounds, args.run)
    shared = {name: base.read(name) for name in base.checksums if name.endswith(_SHARED_WITH_HOG)}
    settings = Bundle.open(args.settings_from).settings if args.settings_from else base.settings
    write_bundle(args.out, "hog", HOG_ALPHABET, shared | networks, settings, _card(args))


def tune(args: Namespace) -> None:
    cases: list[Case] = []
    for part in args.only or [*PARTS, "scenes"]:
        if part == "scenes":
            settings = tune_on_scenes(*_opened(args), args.data, args.sweeps)
        else:
            scorer = make_scorer(Bundle.open(args.bundle))
            cases = cases or load_cases(scorer, args.data, _fonts(args))
            settings = tune_part(part, *_opened(args), cases, args.sweeps)
        save_settings(args.bundle, settings)
        print(getattr(settings, PARTS[part][0] if part in PARTS else "judging"), flush=True)


def learn(args: Namespace) -> None:
    opened, language = _opened(args)
    words = (
        [w for folder in folders_with(args.data, "labels.tsv") for w in read_words(folder)]
        if args.data
        else []
    )
    rng, maker = np.random.default_rng(1), StripMaker(Typesetter(_fonts(args), Texts()))

    def sample() -> Sample:
        if words and rng.random() < 0.6:
            path, text = one_of(rng, words)
            return augment(rng, Crop(read_image(path), text))
        return maker.sample(rng)

    samples = (sample() for _ in trange(args.lines, desc="graphs", mininterval=2))
    add_files(args.bundle, learn_decoder(opened, language, samples))


def calibrate(args: Namespace) -> None:
    save_settings(args.bundle, fit_confidence(*_opened(args), args.data))
    for name, (words, error) in calibration_errors(*_opened(args), args.data).items():
        print(f"{name}: expected calibration error {error:.3f} on {words:,} held-out words")


def _opened(args: Namespace) -> tuple[Bundle, Language]:
    opened = Bundle.open(args.bundle)
    return opened, Language(Pack.open(opened.pack_path(args.language)), opened.alphabet)


def _fonts(args: Namespace, unseen: bool = False) -> Fonts:
    return load_fonts(args.run, args.fonts or FONT_FOLDERS, unseen)


def _card(args: Namespace) -> str:
    if args.card:
        return "\n".join(read_lines(args.card))
    data = "synthetic and labelled images" if args.data else "synthetic images"
    return (
        f"# Model card\n\nMade by `edgeocr-export {args.command}` with {data}. The training data, "
        "licences and limits are not recorded: `--card` takes a card that has them.\n"
    )


def _keep_freed_memory() -> None:
    """Otherwise glibc maps and clears every large tensor afresh, at each step."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        ctypes.CDLL(None).mallopt(trim_threshold, 2**30)
        ctypes.CDLL(None).mallopt(mmap_threshold, 2**25)
