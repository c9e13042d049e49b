"""`edgeocr IMAGE...`"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

import cv2

from edgeocr._cli import options
from edgeocr._reader import Reader
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import write_whole
from edgeocr_runtime.frame.frame import Frame
from edgeocr_runtime.result import jsonfile, markup, table
from edgeocr_runtime.result.result import Result

_DOCUMENTS = {"tsv": table.tsv, "hocr": markup.hocr, "alto": markup.alto}


def main(arguments: list[str]) -> int:
    parser = _parser()
    args = parser.parse_intermixed_args(arguments)
    names = args.images + [str(options.SAMPLE)] * args.sample
    if not names:
        parser.error("name an image, or try --sample")
    reader = Reader(**options.reader_options(args))
    read_options = options.read_options(args, reader)
    drawings = _Drawings(args.draw, names) if args.draw else None
    pages: list[Result] = []
    failed = False
    for name in names:
        try:
            for number, frame, alone in _pages(name):
                result = reader.read(frame, **read_options)
                if args.format in _DOCUMENTS:
                    pages.append(result)
                else:
                    _show(args, result, name, number, headed=len(names) > 1 or not alone)
                if not result.complete:
                    options.complain(f"{name}: the deadline left part of it unread")
                if drawings:
                    drawings.save(
                        result.draw(frame, args.rotation), name, None if alone else number
                    )
        except InputError as error:
            named = str(error).startswith(f"{Path(name)}: ")
            options.complain(error if named else f"{name}: {error}")
            failed = True
    if pages:
        sys.stdout.write(_DOCUMENTS[args.format](pages))
    return int(failed)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="edgeocr",
        description="Read the text in images.",
        epilog="Other commands: watch, bench and binarize. Each has its own --help.",
    )
    parser.add_argument(
        "images", nargs="*", metavar="IMAGE", help="a file, or - for standard input"
    )
    parser.add_argument("--sample", action="store_true", help="read the picture that ships")
    formats = parser.add_mutually_exclusive_group()
    for name in ("json", *_DOCUMENTS):
        shape = "a line for each image" if name == "json" else "one document"
        formats.add_argument(
            f"--{name}", dest="format", action="store_const", const=name, help=f"print {shape}"
        )
    parser.add_argument(
        "--draw",
        type=Path,
        metavar="OUT",
        help="save the picture with its readings; a folder for several",
    )
    options.add_read_flags(parser)
    options.add_reader_flags(parser)
    return parser


def _pages(name: str) -> Iterator[tuple[int, Frame, bool]]:
    """Each page's number, the page, and whether it is the only one."""
    frames = Frame.pages(sys.stdin.buffer.read() if name == "-" else name)
    first = next(frames)
    try:
        second = next(frames, None)
    except InputError:  # the page before a damaged one is still read
        yield 1, first, False
        raise
    yield 1, first, second is None
    if second is not None:
        yield 2, second, False
        yield from ((number, frame, False) for number, frame in enumerate(frames, 3))


def _show(args: Namespace, result: Result, name: str, page: int, headed: bool) -> None:
    if args.format == "json":
        print(jsonfile.dumps(result, image=name, page=page), flush=True)
        return
    if headed:
        print(f"==> {name}{f', page {page}' if page > 1 else ''} <==")
    if result.lines:
        print(result.text, flush=True)


class _Drawings:
    """Names each drawing so that it replaces neither an input nor another drawing."""

    def __init__(self, out: Path, names: list[str]) -> None:
        self._out, self._in_folder = out, len(names) > 1 or out.is_dir()
        self._taken = {Path(name).resolve() for name in names}
        if len(names) > 1 and cv2.haveImageWriter(f"x{out.suffix}") and not out.is_dir():
            raise InputError(f"--draw takes a folder for several images, not {out}")
        if not self._in_folder and not cv2.haveImageWriter(f"x{out.suffix}"):
            raise InputError(f"--draw cannot write {out}: end its name with .png or .jpg")
        if not self._in_folder and out.resolve() in self._taken:
            raise InputError(f"--draw would replace the image {out}: give another name")

    def save(self, picture: cv2.typing.MatLike, name: str, page: int | None) -> None:
        base = self._out / f"{Path(name).stem}.png" if self._in_folder else self._out
        path = base = base.with_stem(f"{base.stem}-{page}") if page else base
        copies = 1
        while path.resolve() in self._taken:
            copies += 1
            path = base.with_stem(f"{base.stem}.{copies}")
        self._taken.add(path.resolve())
        try:
            written, content = cv2.imencode(path.suffix, picture)
        except cv2.error:
            written = False
        if not written:
            raise InputError(f"the drawing cannot be saved as {path.suffix}: try .png")
        write_whole(path, content.tobytes())
