"""The frames of a video file, a webcam or a network camera."""

import math
import os
import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Generator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import cv2

from edgeocr._cli.camera import camera_frames, cut_short, is_cut_short
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame import opencv
from edgeocr_runtime.frame.kinds import is_url, kind_of

_UNMARKED = ".y4m", ".ogv", ".mjpeg", ".mjpg", ".h264", ".h265", ".hevc"  # `kind_of` misses these
_LONGEST_TIMEOUT = 86_400  # seconds


def add_camera_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--camera-timeout",
        type=_seconds,
        default=10,
        metavar="SECONDS",
        help="how long a network camera may send no frame (10)",
    )


def is_camera(source: str) -> bool:
    return is_url(source) or _is_webcam(source) or source.startswith("/dev/video")


def is_video_file(source: str) -> bool:
    path = Path(source)
    if not os.path.isfile(path) or not os.access(path, os.R_OK):  # noqa: PTH113
        return False  # a pipe could be read only once
    with path.open("rb") as file:
        return path.suffix.lower() in _UNMARKED or kind_of(file.read(1024)) == "video"


def frames(source: str, timeout: float) -> Generator[Any]:
    """With a None now and then, while a network camera has no new frame."""
    return camera_frames(source, timeout) if is_url(source) else _local_frames(source)


def _local_frames(source: str) -> Generator[Any]:
    is_webcam = _is_webcam(source)
    if not is_webcam and not Path(source).exists():
        raise InputError(
            f"{source}: no such file. Give a video file, a webcam's number or a camera's URL."
        )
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
    if is_camera(source):
        raise InputError(f"webcam {source} {'stopped' if count else 'cannot be opened'}")
    if not count:
        raise InputError(f"{source} is not a video that OpenCV can decode")
    if is_cut_short(count, promised):
        raise cut_short(source, count, promised)


def _is_webcam(source: str) -> bool:
    return source.isdecimal() and len(source) < 4 and not Path(source).is_file()


def _openable(source: str, stack: ExitStack) -> str:
    """OpenCV crashes on a name that is not UTF-8, so such a file goes by its descriptor."""
    path = Path(source).absolute()
    if re.search("[\ud800-\udfff]", str(path)):
        return f"/dev/fd/{stack.enter_context(path.open('rb')).fileno()}"
    return str(path)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= _LONGEST_TIMEOUT:
        raise ArgumentTypeError(f"it takes seconds, above 0 and up to a day, not {text!r}")
    return seconds
