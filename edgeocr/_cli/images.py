"""`edgeocr IMAGE...`"""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from pathlib import Path

from edgeocr._bulk.journal import Journal
from edgeocr._bulk.progress import Progress
from edgeocr._bulk.readers import ReaderRecipe
from edgeocr._bulk.sources import STANDARD_INPUT, find_images, identity
from edgeocr._cli import options
from edgeocr._cli.drawings import Drawings
from edgeocr._cli.pages import Pages, ReadPages, pack_words
from edgeocr._reader import Reader
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.result import jsonfile, markup, table
from edgeocr_runtime.result.result import Result

_DOCUMENTS = {"tsv": table.tsv, "hocr": markup.hocr, "alto": markup.alto}
_PROGRESS_FROM = 20  # images


def main(arguments: list[str]) -> int:
    parser = _parser()
    args = parser.parse_intermixed_args(arguments)
    sources = args.images + [str(options.SAMPLE)] * args.sample
    if not sources:
        parser.error("name an image or a folder, or try --sample")
    if args.out and (args.format not in (None, "json") or STANDARD_INPUT in sources):
        parser.error("--out takes image files, and writes JSON Lines")
    reader = Reader(**options.reader_options(args))
    read_options = options.read_options(args, reader)
    lists = {name: read_options.pop(name) for name in ("words", "lexicon")}
    words = {name: pack_words(Path(file)) for name, file in lists.items() if file}
    problems = options.Problems()
    names = find_images(sources, problems.report, args.draw)
    job = ReaderRecipe.of(reader, args.threads).job(read_options, words) if args.out else None
    with Journal(args.out, jsonfile.FORMAT, job) if job else nullcontext() as journal:
        total = len(names)
        if journal:
            by_path = {identity(name): name for name in names}
            total, names = len(by_path), [n for p, n in by_path.items() if p not in journal.done]
        several = total > 1 or names != sources
        drawings = Drawings(args.draw, names, several, total > len(names)) if args.draw else None
        workers, recipe = options.workers(args, reader, len(names))
        form = "json" if journal else args.format
        read = ReadPages(
            recipe, read_options, words, form, drawings.suffix if drawings else None, job
        )
        progress = Progress(total, total - len(names), bool(journal) or total >= _PROGRESS_FROM)
        results: list[Result] = []
        for name, outcome in workers.map((name, read.of(name)) for name in names):
            pages = Pages(error=outcome) if isinstance(outcome, InputError) else outcome
            if pages.error or not pages.complete or not journal:
                progress.clear()
            if drawings:
                drawings.save(pages.drawings, name)
            if journal:
                journal.append(pages.shown)
            else:
                _show(args, pages, name, several)
            results += pages.results
            if not pages.complete:
                options.complain(f"{name}: the deadline left part of it unread")
            if pages.error:
                problems.report_image(name, pages.error)
            progress.advance()
        progress.finish()
    if results:
        sys.stdout.write(_DOCUMENTS[args.format](results))
    return int(problems.count > 0)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="edgeocr",
        description="Read the text in images.",
        epilog="Other commands: watch, bench and binarize. Each has its own --help.",
    )
    parser.add_argument(
        "images", nargs="*", metavar="IMAGE", help="a file, folder or glob; - for standard input"
    )
    parser.add_argument("--sample", action="store_true", help="read the picture that ships")
    formats = parser.add_mutually_exclusive_group()
    for name in ("json", *_DOCUMENTS):
        shape = "a line for each image" if name == "json" else "one document"
        formats.add_argument(
            f"--{name}", dest="format", action="store_const", const=name, help=f"print {shape}"
        )
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="write JSON Lines here; a second run resumes"
    )
    parser.add_argument(
        "--draw",
        type=Path,
        metavar="OUT",
        help="save the picture with its readings; a folder for several",
    )
    options.add_read_flags(parser)
    options.add_reader_flags(parser)
    options.add_worker_flags(parser)
    return parser


def _show(args: Namespace, pages: Pages, name: str, several: bool) -> None:
    for page, text in enumerate(pages.shown, 1):
        if not args.format and (several or len(pages.shown) > 1 or pages.error):
            print(f"==> {name}{f', page {page}' if page > 1 else ''} <==")
        if text:
            print(text, flush=True)
