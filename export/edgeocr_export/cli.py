"""The command `edgeocr-export`. It parses before it imports, so that help is quick."""

import argparse
import importlib
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import edgeocr
from edgeocr._cli import options
from edgeocr._cli.output import checked_output
from edgeocr_runtime.errors import InputError, ModelError

_Command = Callable[..., argparse.ArgumentParser]
_UNITS = {"": 1, "B": 1, "K": 10**3, "KB": 10**3, "M": 10**6, "MB": 10**6}


def main(argv: Sequence[str] | None = None) -> int:
    # PyTorch's threads otherwise spin while they wait, and starve each other on a busy machine.
    os.environ.setdefault("OMP_WAIT_POLICY", "passive")
    try:
        with checked_output(), warnings.catch_warnings():
            args = _parser().parse_args(argv)
            module = importlib.import_module(f"edgeocr_export.commands.{args.module}")
            warnings.showwarning = lambda message, *_, **__: _complain(f"warning: {message}")
            return int(getattr(module, args.command)(args) or 0)
    except ModuleNotFoundError as error:
        _complain(f"{error}: install edgeocr[export]")
        return 1
    except (InputError, ModelError, OSError) as error:
        _complain(error)
        return 1
    except KeyboardInterrupt:
        return 130


def _complain(problem: object) -> None:
    options.complain(problem, "edgeocr-export")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="edgeocr-export", description="Make edgeocr's models.")
    parser.add_argument("--version", action="version", version=f"edgeocr {edgeocr.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(
        module: str, name: str, purpose: str, draws_text: bool = True
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=purpose, description=purpose)
        sub.set_defaults(module=module)
        if draws_text:
            sub.add_argument("--run", type=Path, default=Path("runs"), help="working folder (runs)")
            sub.add_argument(
                "--fonts", type=Path, action="extend", nargs="+", help="font files or folders"
            )
        return sub

    _add_fitting(command)
    _add_documents(command)
    _add_mining(command)
    _add_fonts(partial(command, "fonts"))
    _add_training(partial(command, "train"))
    _add_models(partial(command, "models"))
    _add_tuning(partial(command, "tuning"))
    return parser


def _add_fitting(command: _Command) -> None:
    finetune = command("finetune", "finetune", "fit the reader to a job; the same command resumes")
    finetune.add_argument("out", type=Path, help="the new bundle's folder")
    finetune.add_argument("--crops", type=Path, action="append", help="a folder with labels.tsv")
    finetune.add_argument("--words", type=Path, help="text to draw in the fonts, a line each")
    finetune.add_argument("--language", help="a code, for its letters, words and pack; or a pack")
    finetune.add_argument("--add", default="", metavar="CHARS", help="new characters to read")
    finetune.add_argument("--steps", type=_positive, default=1200, help="(1200)")
    finetune.add_argument("--start-from", type=Path, help="a checkpoint (the shipped one)")
    finetune.add_argument("--seed", type=_natural, default=0)
    finetune.add_argument("--threads", type=_positive)

    label = command("label", "label", "cut model-labelled crops from photos of known text", False)
    label.add_argument("images", nargs="+", metavar="IMAGE", help="a file, folder or glob")
    label.add_argument("--out", type=Path, required=True, help="a folder; a second run resumes")
    label.add_argument(
        "--text",
        type=Path,
        help="one file for all, or a folder with NAME.txt for each (NAME.txt beside each photo)",
    )
    options.add_reader_flags(label)
    options.add_worker_flags(label)

    language = command("language", "language", "build a language pack within a budget", False)
    language.add_argument("source", help="a language's code, or a file of text or words")
    language.add_argument("out", type=Path)
    language.add_argument("--budget", type=_size, default=10**6, help="such as 500KB (1MB)")
    language.add_argument("--word-budget", type=_size, help="of that, for word n-grams (a tenth)")
    language.add_argument("--order", type=int, choices=range(1, 9), default=8)
    language.add_argument("--add", type=Path, action="append", default=[], help="more own text")
    language.add_argument("--exclude", type=Path, help="words to leave out, one a line")
    language.add_argument("--data", type=Path, help="training folders whose labels add words")
    language.add_argument("--spelling-list", type=Path, help="real words (Debian's list)")

    evaluate = command("evaluate", "evaluate", "score a bundle, and show its mistakes", False)
    evaluate.add_argument("folder", type=Path, help="with labels.tsv or labels.jsonl")
    evaluate.add_argument("--page", type=Path, default=Path("mistakes.html"), help="(%(default)s)")
    evaluate.add_argument("--worst", type=_positive, default=100, help="mistakes to show (100)")
    evaluate.add_argument("--json", action="store_true", help="print the figures as JSON")
    options.add_reader_flags(evaluate)


def _add_documents(command: _Command) -> None:
    documents = command("documents", "documents", "render documents as labelled scenes", False)
    documents.add_argument("out", type=Path)
    documents.add_argument("sources", type=Path, nargs="*", help="PDF and HTML files, or folders")
    documents.add_argument("--pdf-pages", type=_natural, default=450, help="(%(default)s)")
    documents.add_argument("--web-pages", type=_natural, default=750, help="(%(default)s)")
    documents.add_argument("--seed", type=_natural, default=0)


def _add_mining(command: _Command) -> None:
    mine = command("mine", "mine", "save the detector's lines, true and false, to train on", False)
    mine.add_argument("out", type=Path)
    mine.add_argument("--data", type=Path, required=True, help="labelled training scenes")
    mine.add_argument("--model", help="a bundle's folder (the default bundle)")


def _add_fonts(command: _Command) -> None:
    fonts = command("fonts", "unpack fonts to train on from Fontsource packages", draws_text=False)
    fonts.add_argument("out", type=Path)
    fonts.add_argument("packages", type=Path, nargs="+", help=".tgz files from `npm pack`")

    material = command("material", "pack glyphs and words, to train where no fonts are installed")
    material.add_argument("out", type=Path)


def _add_training(command: _Command) -> None:
    train = command("train", "train a network; the same command resumes it")
    train.add_argument("network", choices=["recognizer", "detector"])
    train.add_argument("--steps", type=_positive, help="end after this many")
    train.add_argument("--minutes", type=_positive, help="or after this long, if that is sooner")
    train.add_argument(
        "--data", type=Path, action="append", help="labelled folders; without it, synthetic only"
    )
    train.add_argument(
        "--shapes", help="of the recognizers: default, or a JSON file (those of --start-from)"
    )
    train.add_argument("--start-from", type=Path, help="a checkpoint to train further")
    train.add_argument(
        "--prune", type=_positive, nargs=4, metavar="N", help="thin it to these channels first"
    )
    train.add_argument("--teacher", type=Path, help="a checkpoint whose outputs to learn too")
    train.add_argument("--dev", type=Path, action="append", help="crops to report progress on")
    train.add_argument("--material", type=Path, help="your own file from `material`, for --fonts")
    train.add_argument("--rate", type=float, default=0.01, help="peak learning rate (0.01)")
    train.add_argument(
        "--batch", type=_positive, help="rows of strips or crops (20 or 16; 256 or 96 on a GPU)"
    )
    train.add_argument("--device", choices=["cpu", "cuda"], help="(cuda, if there is one)")
    train.add_argument(
        "--workers", type=_natural, help="that draw batches (the spare cores, on a GPU)"
    )
    train.add_argument("--reuse", type=_positive, default=1, help="steps that a batch serves (1)")
    train.add_argument("--seed", type=_natural, default=0)
    train.add_argument("--threads", type=_positive)

    average = command("average", "average checkpoints of one line of training", draws_text=False)
    average.add_argument("checkpoints", type=Path, nargs="+")
    average.add_argument("--out", type=Path, required=True)


def _add_models(command: _Command) -> None:
    synth = command("synth", "save synthetic images as a labelled folder")
    synth.add_argument("kind", choices=["strips", "scenes"])
    synth.add_argument("out", type=Path)
    synth.add_argument("--count", type=_positive, default=100)
    synth.add_argument("--seed", type=_natural, default=0)
    synth.add_argument(
        "--unseen", action="store_true", help="in the fonts that training leaves out"
    )

    bundle = command("bundle", "quantize and export checkpoints into a bundle")
    bundle.add_argument("out", type=Path)
    bundle.add_argument("--recognizer", type=Path, required=True)
    bundle.add_argument("--detector", type=Path, required=True)
    bundle.add_argument("--pack", type=Path, action="append", default=[], help="such as en.pack")
    bundle.add_argument(
        "--data", type=Path, action="append", help="images to calibrate on; without it, synthetic"
    )
    bundle.add_argument("--samples", type=_positive, default=32, help="calibration batches (32)")
    bundle.add_argument("--float", action="store_true", help="do not quantize")

    hog = command("hog", "train PhotoOCR's own scorer into a bundle; the same command resumes it")
    hog.add_argument("out", type=Path)
    hog.add_argument("--rounds", type=_positive, required=True, help="of 1,000 new lines each")
    hog.add_argument("--data", type=Path, help="labelled folders; without it, synthetic only")
    hog.add_argument("--base", type=Path, help="lends its detector and packs (the default bundle)")
    for sub in (bundle, hog):
        sub.add_argument("--settings-from", type=Path, help="a bundle whose settings to copy")
        sub.add_argument("--card", type=Path, help="the model card")


def _add_tuning(command: _Command) -> None:
    learn = command("learn", "train the decoder 'learned' for a bundle")
    learn.add_argument("bundle", type=Path)
    learn.add_argument("--data", type=Path, help="labelled crops; without it, synthetic only")
    learn.add_argument("--lines", type=_positive, default=8000)

    tune = command("tune", "set a bundle's weights on dev data, by Powell's method")
    parts = ["beam", "second-pass", "semi-markov", "crf", "scenes", "effort"]
    tune.add_argument(
        "--only", choices=parts, action="append", help="default: each in turn, but for effort"
    )
    tune.add_argument(
        "--time-price", type=_natural, default=3, help="points of F that twice the time must bring"
    )
    tune.add_argument("--sweeps", type=_positive, default=2, help="over all weights (2)")
    calibrate = command("calibrate", "fit a bundle's confidences on dev data", draws_text=False)
    for sub in (tune, calibrate):
        sub.add_argument("bundle", type=Path)
        sub.add_argument("--data", type=Path, required=True, help="labelled dev folders")
    for sub in (learn, tune, calibrate):
        sub.add_argument("--language", help="default: the bundle's own")


def _natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _size(text: str) -> int:
    found = re.fullmatch(r"(\d+(?:\.\d+)?) ?([KM]?B?)", text.upper())
    if not found:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 800000, 500KB or 3.5MB")
    return int(float(found[1]) * _UNITS[found[2]])


if __name__ == "__main__":
    sys.exit(main())
