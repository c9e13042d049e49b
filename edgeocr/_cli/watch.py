"""`edgeocr watch SOURCE`"""

import os
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cv2

from edgeocr._cli import options
from edgeocr._reader import Reader
from edgeocr._stream import Stream
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.result import jsonfile


def main(arguments: list[str]) -> int:
    parser = ArgumentParser(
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
    shown: dict[int | None, str] = {}
    for number, frame in enumerate(_frames(args.source)):
        result = stream.update(frame, **read_options)
        texts = {line.track_id: line.text for line in result.lines}
        if args.json:
            print(jsonfile.dumps(result, frame=number), flush=True)
        elif texts != shown:
            rows = [f"==> frame {number} <==", *(f"#{n} {text}" for n, text in texts.items())]
            print("\n".join(rows), flush=True)
        shown = texts
    return 0


def _frames(source: str) -> Iterator[Any]:
    is_webcam = source.isdecimal() and len(source) < 4 and not Path(source).is_file()
    if not is_webcam and not Path(source).exists():  # OpenCV would also open network addresses
        raise InputError(f"{source}: no such file. Give a video file, or a webcam's number.")
    os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
    cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
    capture = cv2.VideoCapture(int(source) if is_webcam else str(Path(source).absolute()))
    capture.set(cv2.CAP_PROP_BUFFERSIZE, 1)  # a live frame that has waited is of no use
    promised, count = capture.get(cv2.CAP_PROP_FRAME_COUNT), 0
    try:
        while (frame := capture.read()[1]) is not None:
            count += 1
            yield frame
    finally:
        capture.release()
    if is_webcam:
        raise InputError(f"webcam {source} {'stopped' if count else 'cannot be opened'}")
    if not count:
        raise InputError(f"{source} is not a video that OpenCV can decode")
    if count < 0.9 * promised - 2:  # the header's count is often an estimate
        raise InputError(f"{source} is cut short or damaged: {count} of {promised:.0f} frames read")
