"""`edgeocr watch SOURCE`"""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path
from typing import Any

import cv2

from edgeocr._cli import options
from edgeocr._cli.parser import Parser
from edgeocr._cli.shown import as_json
from edgeocr._reader import Reader
from edgeocr._stream import Stream
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame import opencv
from edgeocr_runtime.frame.kinds import is_url
from edgeocr_runtime.result.result import Result


def main(arguments: list[str]) -> int:
    parser = Parser(
        prog="edgeocr watch",
        description="Follow the text in a video. Prints the lines whenever they change.",
    )
    parser.add_argument("source", metavar="SOURCE", help="a video file, or a webcam's number")
    parser.add_argument("--json", action="store_true", help="print a line for every frame")
    options.add_read_flags(parser)
    options.add_reader_flags(parser)
    args = parser.parse_args(arguments)
    reader = Reader(**options.reader_options(args))
    stream, read_options = Stream(reader), options.read_options(args, reader)
    find = options.search(args)
    shown: dict[tuple[int | None, int], str] = {}  # by track, and by place in its line
    for number, frame in enumerate(_frames(args.source)):
        result = stream.update(frame, **read_options)
        texts = _texts(result, find)
        if args.json:
            print(as_json(result, find, frame=number), flush=True)
        elif texts != shown:
            rows = [f"==> frame {number} <==", *(f"#{n} {text}" for (n, _), text in texts.items())]
            print("\n".join(rows), flush=True)
        shown = texts
    return 0


def _texts(result: Result, find: re.Pattern[str] | None) -> dict[tuple[int | None, int], str]:
    if not find:
        return {(line.track_id, 0): line.text for line in result.lines}
    by_track = groupby(result.find(find), lambda match: match.line.track_id)
    return {(track, n): m.text for track, matches in by_track for n, m in enumerate(matches)}


def _frames(source: str) -> Iterator[Any]:
    if is_url(source):
        raise InputError(f"{source}: a URL is not fetched. Download the video, and name the file.")
    is_webcam = source.isdecimal() and len(source) < 4 and not Path(source).is_file()
    if not is_webcam and not Path(source).exists():  # OpenCV would also open network addresses
        raise InputError(f"{source}: no such file. Give a video file, or a webcam's number.")
    os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
    with opencv.silenced(), ExitStack() as stack:
        capture = cv2.VideoCapture(int(source) if is_webcam else _openable(source, stack))
        stack.callback(capture.release)
        capture.set(cv2.CAP_PROP_BUFFERSIZE, 1)  # a live frame that has waited is of no use
        capture.set(cv2.CAP_PROP_ORIENTATION_AUTO, 1)  # OpenCV 4.11 leaves it off
        promised, count = capture.get(cv2.CAP_PROP_FRAME_COUNT), 0
        while (frame := capture.read()[1]) is not None:
            count += 1
            yield frame
    if is_webcam:
        raise InputError(f"webcam {source} {'stopped' if count else 'cannot be opened'}")
    if not count:
        raise InputError(f"{source} is not a video that OpenCV can decode")
    if count < 0.9 * promised - 2:  # the header's count is often an estimate
        raise InputError(f"{source} is cut short or damaged: {count} of {promised:.0f} frames read")


def _openable(source: str, stack: ExitStack) -> str:
    """OpenCV crashes on a name that is not UTF-8, so such a file goes by its descriptor."""
    path = Path(source).absolute()
    if re.search("[\ud800-\udfff]", str(path)):
        return f"/dev/fd/{stack.enter_context(path.open('rb')).fileno()}"
    return str(path)
