"""`edgeocr IMAGE...`"""

from argparse import Namespace
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from pathlib import Path

from edgeocr._bulk.jobs import job_name
from edgeocr._bulk.journal import Journal
from edgeocr._bulk.progress import Progress
from edgeocr._bulk.resume import Resumption
from edgeocr._bulk.sources import STANDARD_INPUT, find_images, identity, skipped_note
from edgeocr._bulk.spool import Spool
from edgeocr._cli import options, searchable
from edgeocr._cli.drawings import Drawings
from edgeocr._cli.pages import Pages, PdfOptions, ReadPages, pack_words
from edgeocr._cli.parser import Parser
from edgeocr._reader import Reader
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.result import jsonfile, markup, table
from edgeocr_runtime.result.result import Result

_DOCUMENTS: dict[str, Callable[[Iterable[Result], list[str]], str]] = {
    "tsv": lambda pages, _: table.tsv(pages),
    "hocr": markup.hocr,
    "alto": markup.alto,
}
_PROGRESS_FROM = 20  # images


def main(arguments: list[str]) -> int:
    args = _parsed(arguments)
    reader, find = Reader(**options.reader_options(args)), options.search(args)
    read_options = options.read_options(args, reader)
    lists = {name: read_options.pop(name) for name in ("words", "lexicon")}
    words = {name: pack_words(Path(file)) for name, file in lists.items() if file}
    problems = options.Problems()
    names = _images(args, problems)
    total, job, journal, pdf = len(names), None, None, None
    with ExitStack() as stack:
        if args.out:
            asked = [args.find] * bool(find) + [{"layout": True}] * args.layout
            job = job_name(reader, read_options, words, *asked)
            journal = stack.enter_context(Journal(args.out, jsonfile.FORMAT, job))
            resumed = Resumption(journal, names)
            total, names = resumed.total, resumed.unread
        if args.pdf:
            pdf_job = job_name(reader, read_options, words, args.redo, args.upright)
            pdf = stack.enter_context(searchable.output(args, names, pdf_job, problems))
            total, names = len(pdf.unread) + pdf.earlier, pdf.unread
        earlier, several = total - len(names), total > 1 or names != args.images
        drawings = Drawings(args.draw, names, several, earlier > 0) if args.draw else None
        documents = sum(name.lower().endswith((".pdf", ".tif", ".tiff")) for name in names)
        workers, recipe = options.workers(args, reader, len(names), documents * args.to_folder)
        read = ReadPages(
            recipe,
            read_options,
            words,
            format="json" if journal else args.format,
            find=find,
            layout=args.layout,
            several=several,
            drawing_suffix=drawings.suffix if drawings else None,
            pdf=_pdf_options(args),
            journal_job=job,
        )
        is_shown = bool(journal) or args.to_folder or total >= _PROGRESS_FROM
        progress = Progress(total, earlier, is_shown, "files" if args.to_folder else "images")
        document, printer = _Document(args.format), _Printer(args, several)
        is_apart = args.to_folder and len(names) > 1 and args.workers != 1
        jobs = ((name, read.of(name)) for name in names)
        outcomes = workers.map_apart(jobs) if is_apart else workers.map(jobs)
        for name, outcome in stack.enter_context(closing(outcomes)):
            pages = Pages(error=outcome) if isinstance(outcome, InputError) else outcome
            if pages.error or not pages.complete or not journal:
                progress.clear()
            if drawings:
                drawings.save(pages.drawings, name)
            if journal and pages.shown:
                journal.append(pages.shown)
                resumed.supersede(name, pages.first_text, lambda record: record.get("text", ""))
            elif not journal and _prints(args):
                printer.add(name, pages)
            if pdf:
                pdf.add(name, pages)
            document.add(name, pages.results)
            if not pages.complete:
                options.complain(f"{name}: the deadline left part of it unread")
            if pages.error:
                problems.report_image(name, pages.error)
            progress.advance()
        progress.finish()
        document.print()
        if pdf:
            pdf.finish()
    return int(problems.count > 0)


def _prints(args: Namespace) -> bool:
    """A folder of PDFs is a job for hours, so its text is printed only on request."""
    return not args.to_folder or bool(args.format) or args.layout or args.find is not None


def _pdf_options(args: Namespace) -> PdfOptions | None:
    is_only = not _prints(args) and not args.draw
    return PdfOptions(args.redo, args.upright, args.to_folder, is_only) if args.pdf else None


class _Printer:
    """For the formats that go page by page."""

    def __init__(self, args: Namespace, several: bool) -> None:
        self._args, self._several, self._has_table = args, several, False

    def add(self, name: str, pages: Pages) -> None:
        form, is_headed = self._args.format, self._several or len(pages.shown) > 1 or pages.error
        for page, text in enumerate(pages.shown, 1):
            if is_headed and not form and (text or self._args.find is None):
                print(f"==> {name}{f', page {page}' if page > 1 else ''} <==")
            if text and form == "csv":
                print("\n" * self._has_table + text, end="", flush=True)
                self._has_table = True
            elif text:
                print(text, flush=True)
        if form == "csv" and pages.shown and not any(pages.shown):
            options.complain(f"{name}: no table was found")


class _Document:
    """One for all pages, if the format asks for that."""

    def __init__(self, form: str | None) -> None:
        self._write = _DOCUMENTS.get(form or "")
        self._results: Spool[Result] = Spool()
        self._names: list[str] = []

    def add(self, name: str, results: Iterable[Result]) -> None:
        for result in results if self._write else ():
            self._results.append(result)
            self._names.append(name)

    def print(self) -> None:
        if self._write and self._names:
            print(self._write(self._results, self._names), end="")


def _images(args: Namespace, problems: options.Problems) -> list[str]:
    names, others = find_images(args.images, problems.report, args.draw)
    own = {identity(str(path)) for path in (args.out, args.words, args.lexicon) if path}
    if others := [path for path in others if path not in own]:
        options.complain(skipped_note(others))
    return names


def _parsed(arguments: list[str]) -> Namespace:
    parser = _parser()
    args = parser.parse_intermixed_args(arguments)
    args.images += [str(options.SAMPLE)] * args.sample
    if not args.images:
        parser.error("name an image or a folder, or try --sample")
    if args.out and (args.format in _DOCUMENTS or STANDARD_INPUT in args.images):
        parser.error("--out takes image files, and writes JSON Lines")
    if args.pdf == "":
        parser.error("--pdf takes a .pdf file or a folder/ to write")
    if args.out and args.pdf:
        parser.error("--pdf does not combine with --out: use --json")
    if args.out and args.format == "csv":
        parser.error("--out writes JSON Lines, whose records hold the tables: leave out --csv")
    if args.format not in (None, "json") and (args.layout or args.find is not None):
        flag = "--layout" if args.layout else "--find"
        parser.error(f"{flag} prints text or --json, not --{args.format}")
    if args.layout and args.find is not None and not (args.format or args.out):
        parser.error("--find prints only the matches, so --layout needs --json")
    if (args.redo or args.upright) and not args.pdf:
        parser.error("--redo and --upright change what --pdf writes, so they need it")
    args.to_folder = bool(args.pdf) and searchable.is_folder(args.pdf)
    if args.to_folder and (args.format in _DOCUMENTS or STANDARD_INPUT in args.images):
        parser.error("--pdf to a folder resumes, so it takes files and prints no whole document")
    return args


def _parser() -> Parser:
    parser = Parser(
        prog="edgeocr",
        description="Read the text in images and PDFs.",
        epilog="Other commands: scan, watch, bench and binarize. Each has its own --help.",
    )
    parser.add_argument(
        "images", nargs="*", metavar="IMAGE", help="a file, folder or glob; - for standard input"
    )
    parser.add_argument("--sample", action="store_true", help="read the picture that ships")
    formats = parser.add_mutually_exclusive_group()
    shapes = {"json": "a line for each image", "csv": "the tables"}
    for name, shape in (shapes | dict.fromkeys(_DOCUMENTS, "one document")).items():
        formats.add_argument(
            f"--{name}", dest="format", action="store_const", const=name, help=f"print {shape}"
        )
    parser.add_argument("--layout", action="store_true", help="keep columns and indentation")
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="write JSON Lines here; a second run resumes"
    )
    parser.add_argument(
        "--pdf", metavar="OUT", help="save a searchable PDF; in a folder/, one for each file"
    )
    parser.add_argument("--redo", action="store_true", help="replace a PDF's earlier text layer")
    parser.add_argument("--upright", action="store_true", help="turn its sideways pages upright")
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
