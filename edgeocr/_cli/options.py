"""The flags that several commands share."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from edgeocr._reader import Reader
from edgeocr_runtime.decode.decoders import DECODERS

SAMPLE = Path(__file__).parents[1] / "sample.jpg"


def complain(problem: object) -> None:
    print(f"edgeocr: {problem}", file=sys.stderr)


def add_reader_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("model")
    group.add_argument("--model", help="a bundle's folder, or the name of one that ships")
    group.add_argument("--language", default="en", help="a code, a pack's path, or 'none' (en)")
    group.add_argument("--decoder", choices=list(DECODERS), default="beam")
    group.add_argument("--threads", type=int, help="default: the cores at hand, up to 4")


def reader_options(args: Namespace) -> dict[str, Any]:
    language = None if args.language == "none" else args.language
    return {
        "model": args.model,
        "language": language,
        "threads": args.threads,
        "decoder": args.decoder,
    }


def add_read_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument("--rotation", type=int, default=0, help="degrees clockwise to upright")
    group.add_argument("--region", type=_region, metavar="X,Y,W,H", help="read only this part")
    group.add_argument("--deadline-ms", type=float, metavar="MS", help="time limit for a frame")
    group.add_argument("--allow", metavar="CHARS", help="the characters that a line must keep to")
    group.add_argument("--pattern", metavar="REGEX", help="what a whole line must match")
    group.add_argument("--words", metavar="FILE", help="extra words to favour, one a line")
    group.add_argument("--lexicon", metavar="FILE", help="the only words that may be read")


def read_options(args: Namespace, reader: Reader) -> dict[str, Any]:
    """Checked at once, so that a bad flag is one error and not one for each frame."""
    names = ("rotation", "deadline_ms", "allow", "pattern", "words", "lexicon")
    options = {name: getattr(args, name) for name in names}
    reader.read(b"P5 1 1 255 \0", **options)
    return options | {"region": args.region}


def _region(text: str) -> tuple[float, ...]:
    x, y, width, height = map(float, text.split(","))
    return x, y, width, height
