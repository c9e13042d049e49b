"""The commands that fit a bundle's settings: tune, learn and calibrate."""

from argparse import Namespace

import numpy as np
from tqdm import trange

from edgeocr._reader import PACK_FOLDERS
from edgeocr_export.bundle import add_files, save_settings
from edgeocr_export.commands.fonts import system_fonts
from edgeocr_export.data.crops import Crop
from edgeocr_export.data.labels import folders_with, read_image, read_words
from edgeocr_export.recognizer.augment import augment
from edgeocr_export.synth.chance import one_of
from edgeocr_export.synth.strips import Sample, StripMaker
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_export.tuning.cases import Case, load_cases
from edgeocr_export.tuning.confidence import calibration_errors, fit_confidence
from edgeocr_export.tuning.effort import tune_effort
from edgeocr_export.tuning.learned import learn_decoder
from edgeocr_export.tuning.scenes import tune_on_scenes
from edgeocr_export.tuning.weights import PARTS, tune_part
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.stages import Stages


def tune(args: Namespace) -> None:
    cases: list[Case] = []
    for part in args.only or [*PARTS, "scenes"]:
        if part == "scenes":
            settings = tune_on_scenes(*_opened(args), args.data, args.sweeps)
        elif part == "effort":
            settings = tune_effort(*_opened(args), args.data, args.sweeps, args.time_price)
            print(settings["detection"])
        else:
            engine = Stages(*_opened(args))
            cases = cases or load_cases(engine, args.data, system_fonts(args))
            settings = tune_part(part, *_opened(args), cases, args.sweeps)
        save_settings(args.bundle, settings)
        print(settings[PARTS[part][0] if part in PARTS else "judging"], flush=True)


def learn(args: Namespace) -> None:
    opened, language = _opened(args)
    words = (
        [w for folder in folders_with(args.data, "labels.tsv") for w in read_words(folder)]
        if args.data
        else []
    )
    rng, maker = np.random.default_rng(1), StripMaker(Typesetter(system_fonts(args), Texts()))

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
    pack = opened.pack_path(args.language or opened.language, *PACK_FOLDERS)
    return opened, Language(pack, opened.alphabet)
