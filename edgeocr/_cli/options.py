"""The flags that several commands share."""

import math
import re
import sys
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace, _ArgumentGroup
from pathlib import Path
from typing import Any

from edgeocr._bulk.readers import ReaderRecipe
from edgeocr._bulk.workers import Workers
from edgeocr._cli.urls import with_urls_cleaned
from edgeocr._reader import OWN_LANGUAGE, Reader, cores_at_hand
from edgeocr_runtime.decode.decoders import DECODERS
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.result.search import compile_search

SAMPLE = Path(__file__).parents[1] / "sample.jpg"
BLANK = b"P5 1 1 255 \0"  # a picture to try flags on
_IMAGES_A_WORKER = 8  # fewer do not repay starting one
_MOST_WORKERS = 61 if sys.platform == "win32" else 1024


def complain(problem: object, program: str = "edgeocr") -> None:
    print(with_urls_cleaned(f"{program}: {problem}"), file=sys.stderr)


class Problems:
    """Those that do not stop a run, but make it end in failure."""

    def __init__(self, program: str = "edgeocr") -> None:
        self.count, self._program = 0, program

    def report(self, problem: object) -> None:
        self.count += 1
        complain(problem, self._program)

    def report_image(self, name: str, error: Exception) -> None:
        self.report(error if str(error).startswith(f"{Path(name)}: ") else f"{name}: {error}")


def add_reader_flags(parser: ArgumentParser, decoders: bool = True) -> None:
    group = parser.add_argument_group("model")
    group.add_argument("--model", help="a bundle's folder, or the name of one that ships")
    group.add_argument(
        "--language",
        default=OWN_LANGUAGE,
        help="a code (de, de-DE, deu), a pack's path, or 'none' (the bundle's own)",
    )
    group.add_argument("--la", dest="language", default=SUPPRESS, help=SUPPRESS)  # before --layout
    parser.set_defaults(decoder="beam")
    if decoders:
        group.add_argument("--decoder", choices=list(DECODERS))
    group.add_argument("--threads", type=int, help="default: the cores at hand, up to 4")


def reader_options(args: Namespace) -> dict[str, Any]:
    options = {"model": args.model, "threads": args.threads, "decoder": args.decoder}
    if args.language is not OWN_LANGUAGE:
        options["language"] = None if args.language.lower() == "none" else args.language
    return options


def add_worker_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("many images")
    group.add_argument("--workers", type=int, help="processes (one for each core)")
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")


def workers(
    args: Namespace, reader: Reader, images: int, documents: int = 0
) -> tuple[Workers, ReaderRecipe]:
    """Whole images share the cores better than the stages of one image do.

    `documents` of the images may be long, so each repays a worker of its own.
    """
    if args.workers is not None and args.workers < 1:
        raise InputError(f"--workers must be at least 1, not {args.workers}")
    wanted = args.workers or min(cores_at_hand(), max(images // _IMAGES_A_WORKER, documents))
    processes = max(min(wanted, images, _MOST_WORKERS), 1)
    one_each = args.workers or args.scheduler or processes > 1
    threads = args.threads or (1 if one_each else None)
    if documents and processes > 1 and not (args.threads or args.workers or args.scheduler):
        threads = min(cores_at_hand() // processes, reader._engine.threads)  # the cores left over
    return Workers(processes, args.scheduler), ReaderRecipe.of(reader, threads)


def add_frame_flags(group: _ArgumentGroup) -> None:
    group.add_argument("--rotation", type=int, default=0, help="degrees clockwise to upright")
    group.add_argument("--region", type=_region, metavar="X,Y,W,H", help="read only this part")
    group.add_argument("--deadline-ms", type=float, metavar="MS", help="time limit for a frame")


def add_read_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    add_frame_flags(group)
    group.add_argument("--re", dest="region", type=_region, help=SUPPRESS)  # from before --redo
    group.add_argument("--allow", metavar="CHARS", help="the characters that a line must keep to")
    group.add_argument("--pattern", metavar="REGEX", help="what a whole line must match")
    group.add_argument("--p", dest="pattern", help=SUPPRESS)  # short for it before there was --pdf
    group.add_argument("--find", metavar="REGEX", help="print only these parts of the lines")
    group.add_argument("--words", metavar="FILE", help="extra words to favour, one a line")
    group.add_argument("--lexicon", metavar="FILE", help="the only words that may be read")


def read_options(args: Namespace, reader: Reader) -> dict[str, Any]:
    """Checked at once, so that a bad flag is one error and not one for each frame."""
    names = ("rotation", "deadline_ms", "allow", "pattern", "words", "lexicon")
    options = {name: getattr(args, name) for name in names}
    reader.read(BLANK, **options)
    return options | {"region": args.region}


def search(args: Namespace) -> re.Pattern[str] | None:
    return None if args.find is None else compile_search(args.find)


def _region(text: str) -> tuple[float, ...]:
    try:
        region = tuple(map(float, text.split(",")))
    except ValueError:
        region = ()
    if len(region) != 4 or not all(map(math.isfinite, region)):
        raise ArgumentTypeError(
            f"a region is X,Y,WIDTH,HEIGHT in pixels, such as 0,100,640,80, not {text!r}"
        )
    return region
