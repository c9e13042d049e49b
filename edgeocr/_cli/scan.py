"""`edgeocr scan KIND SOURCE...`"""

import json
import os
import sys
from argparse import Namespace
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from edgeocr._bulk.sources import STANDARD_INPUT, find_images, skipped_note
from edgeocr._cli import options, videos
from edgeocr._cli.parser import Parser
from edgeocr._cli.urls import without_secrets
from edgeocr._reader import Reader
from edgeocr._scanner import Scan, Scanner
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Frame
from edgeocr_runtime.frame.kinds import is_url

FORMAT, FORMAT_VERSION = "edgeocr-scan", 1


class _Found(NamedTuple):
    scan: Scan
    source: str  # as it may be printed
    place: dict[str, int]  # its page or its frame


def main(arguments: list[str]) -> int:
    args = _parsed(arguments)
    search = _Search(args, Reader(**options.reader_options(args)))
    printed = 0
    with closing(search.all_sources()) as everything:
        for found in islice(everything if args.repeat else _once(everything, args), args.count):
            print(_as_json(found) if args.json else found.scan.text.replace("\n", " "), flush=True)
            printed += 1
    if args.count and printed < args.count:
        search.problems.report(f"found {printed} of the {args.count} that --count asks for")
    elif not printed and not search.problems.count:
        options.complain("no value was found")
    return int(search.problems.count > 0)


def is_meant(arguments: list[str]) -> bool:
    """A file or folder named `scan` is read, unless the rest makes sense only to this command."""
    if not os.path.lexists("scan") or any(
        (_is_kinds(word) and not os.path.lexists(word))
        or is_url(word)
        or videos.is_video_file(word)
        for word in arguments
    ):
        return True
    if any(word.startswith("--pattern") for word in arguments):
        options.complain("reading ./scan; for the command `scan`, run it from another folder")
    return False


class _Search:
    def __init__(self, args: Namespace, reader: Reader) -> None:
        self.problems, self._args, self._reader = options.Problems(), args, reader
        self._options = {"rotation": args.rotation, "deadline_ms": args.deadline_ms}
        self._for_stills = self._scanner()
        self._for_stills.read(options.BLANK, **self._options)  # a bad flag is one error
        self._options["region"] = args.region

    def all_sources(self) -> Generator[_Found]:
        """The files in their order, and then all cameras at once."""
        cameras = [source for source in self._args.sources if videos.is_camera(source)]
        files = [source for source in self._args.sources if source not in cameras]
        names, others = find_images(files, self.problems.report)
        names += filter(videos.is_video_file, others)
        if skipped := [path for path in others if path not in names]:
            options.complain(skipped_note(skipped))
        for name in names:
            with closing(self._in_source(name)) as steps:
                yield from filter(None, steps)
        with ExitStack() as stack:
            turns = deque(stack.enter_context(closing(self._in_source(c))) for c in cameras)
            while turns:
                try:
                    yield from filter(None, [next(turns[0])])
                    turns.rotate(-1)
                except StopIteration:
                    turns.popleft()

    def _in_source(self, source: str) -> Generator[_Found | None]:
        name = without_secrets(source) if is_url(source) else source
        try:
            if videos.is_camera(source) or videos.is_video_file(source):
                yield from self._in_video(source, name)
            else:
                yield from self._in_pictures(source)
        except InputError as error:
            self.problems.report(error if name in str(error) else f"{name}: {error}")

    def _in_pictures(self, name: str) -> Iterator[_Found]:
        content = sys.stdin.buffer.read() if name == STANDARD_INPUT else Path(name)
        for page, frame in enumerate(Frame.pages(content), 1):
            for scan in self._for_stills.read(frame, **self._options):
                yield _Found(scan, name, {"page": page})

    def _in_video(self, source: str, name: str) -> Iterator[_Found | None]:
        """With a None after each step, when another camera may have its turn."""
        scanner, numbers = self._scanner(), count()
        with closing(videos.frames(source, self._args.camera_timeout)) as frames:
            for frame in frames:
                if frame is not None:
                    place = {"frame": next(numbers)}
                    for scan in scanner.update(frame, **self._options):
                        yield _Found(scan, name, place)
                yield None

    def _scanner(self) -> Scanner:
        return Scanner(self._args.kinds, pattern=self._args.pattern, reader=self._reader)


def _once(everything: Iterator[_Found], args: Namespace) -> Iterator[_Found]:
    """A record names its source, so JSON has each value once for each source."""
    seen = set()
    for found in everything:
        key = found.scan.text, (found.scan.kind, found.source) if args.json else None
        if key not in seen:
            seen.add(key)
            yield found


def _as_json(found: _Found) -> str:
    scan = found.scan
    record = {
        **{"format": FORMAT, "version": FORMAT_VERSION, "source": found.source, **found.place},
        **{"kind": scan.kind, "text": scan.text, "confidence": round(scan.confidence, 5)},
        "quad": [[round(x, 2), round(y, 2)] for x, y in scan.quad],
        "box": [round(value, 2) for value in scan.box],
        "fields": scan.fields,
    }
    return json.dumps(record, separators=(",", ":"))


def _is_kinds(word: str) -> bool:
    return set(word.lower().split(",")) <= set(Scanner.KINDS)


def _parsed(arguments: list[str]) -> Namespace:
    kinds = ", ".join(Scanner.KINDS)
    parser = Parser(
        prog="edgeocr scan",
        description="Find values such as an IBAN or a serial number, and print each once.",
        epilog=f"KIND is one of {kinds}, or several joined by commas.",
    )
    parser.usage = (
        "%(prog)s KIND SOURCE... [flags]\n       %(prog)s --pattern REGEX SOURCE... [flags]"
    )
    parser.add_argument(
        "sources",
        nargs="*",
        metavar="SOURCE",
        help="a picture, PDF, video, folder or glob; a webcam's number; or a camera's URL",
    )
    parser.add_argument("--pattern", metavar="REGEX", help="find values of this form")
    parser.add_argument("--json", action="store_true", help="print a record for each value")
    parser.add_argument("--count", type=int, metavar="N", help="stop after N values; fewer fail")
    parser.add_argument("--repeat", action="store_true", help="print a value each time it returns")
    videos.add_camera_flags(parser)
    options.add_frame_flags(parser.add_argument_group("reading"))
    options.add_reader_flags(parser, decoders=False)
    args = parser.parse_intermixed_args(arguments)
    first = args.sources[0] if args.sources else ""
    has_kinds = _is_kinds(first) and (args.pattern is None or not os.path.lexists(first))
    if not has_kinds and args.pattern is None:
        parser.error(
            f"{f'{first!r} is no kind: ' * bool(first)}name one of {kinds}, or a --pattern"
        )
    args.kinds = args.sources.pop(0) if has_kinds else None
    if not args.sources:
        parser.error("name a picture, a video, a webcam's number or a camera's URL")
    if args.count is not None and not 0 < args.count <= sys.maxsize:
        parser.error(f"--count takes a number of values, from 1, not {args.count}")
    return args
