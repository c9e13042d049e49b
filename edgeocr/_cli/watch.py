"""`edgeocr watch SOURCE`"""

import re
from contextlib import closing
from itertools import groupby

from edgeocr._cli import options, videos
from edgeocr._cli.parser import Parser
from edgeocr._cli.shown import as_json
from edgeocr._reader import Reader
from edgeocr._stream import Stream
from edgeocr_runtime.result.result import Result


def main(arguments: list[str]) -> int:
    parser = Parser(
        prog="edgeocr watch",
        description="Follow the text in a video. Prints the lines whenever they change.",
    )
    parser.add_argument(
        "source", metavar="SOURCE", help="a video file, a webcam's number or a camera's URL"
    )
    parser.add_argument("--json", action="store_true", help="print a line for every frame")
    videos.add_camera_flags(parser)
    options.add_read_flags(parser)
    options.add_reader_flags(parser)
    args = parser.parse_args(arguments)
    reader = Reader(**options.reader_options(args))
    stream, read_options = Stream(reader), options.read_options(args, reader)
    find = options.search(args)
    shown: dict[tuple[int | None, int], str] = {}  # by track, and by place in its line
    with closing(videos.frames(args.source, args.camera_timeout)) as frames:
        for number, frame in enumerate(frame for frame in frames if frame is not None):
            result = stream.update(frame, **read_options)
            texts = _texts(result, find)
            if args.json:
                print(as_json(result, find, frame=number), flush=True)
            elif texts != shown:
                rows = [f"#{track} {text}" for (track, _), text in texts.items()]
                print("\n".join([f"==> frame {number} <==", *rows]), flush=True)
            shown = texts
    return 0


def _texts(result: Result, find: re.Pattern[str] | None) -> dict[tuple[int | None, int], str]:
    if not find:
        return {(line.track_id, 0): line.text for line in result.lines}
    by_track = groupby(result.find(find), lambda match: match.line.track_id)
    return {(track, n): m.text for track, matches in by_track for n, m in enumerate(matches)}
