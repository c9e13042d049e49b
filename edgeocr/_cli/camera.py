"""A network camera, which is connected again whenever it drops or stalls.

OpenCV cannot be interrupted while it waits, and FFmpeg may log the URL. So each connection is a
process, which can be ended at any time and whose messages go nowhere.
"""

import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from edgeocr._cli.options import complain
from edgeocr._cli.urls import without_secrets
from edgeocr_runtime.errors import InputError

_SCHEMES = "rtsp", "rtsps", "http", "https", "rtmp", "rtmps"
_POLL = 0.01  # seconds
_FIRST_PAUSE, _LONGEST_PAUSE = 0.25, 5.0  # seconds before connecting again
_MOST_FRAMES, _MOST_BYTES = 30, 100e6  # that wait to be read


def camera_frames(url: str, timeout: float) -> Generator[Any]:
    """It gives None whenever it has waited a moment, so that other cameras can have a turn."""
    name, (scheme, _, rest) = without_secrets(url), url.partition("://")
    if scheme.lower() not in _SCHEMES:
        raise InputError(f"{name}: a camera's URL begins with one of {', '.join(_SCHEMES)}")
    given, pause = 0, _FIRST_PAUSE
    while True:
        count, earlier = 0, given
        with closing(_Connection(f"{scheme.lower()}://{rest}", timeout)) as connection:
            for frame in connection.frames():
                count += frame is not None
                if frame is not None and count == 1 and earlier:
                    complain(f"{name}: connected again")
                is_new = frame is not None and (count > earlier or not connection.promised)
                given += is_new
                yield frame if is_new else None
        if not given:
            raise InputError(
                f"{name}: no video came. Check the address and the password, "
                "or allow more time with --camera-timeout."
            )
        if count and connection.promised:  # a recording, which starts over at each connection
            if not is_cut_short(count, connection.promised):
                return
            if count == earlier:
                raise cut_short(name, count, connection.promised)
        if count:
            complain(f"{name}: the connection was lost; trying again")
        pause = _FIRST_PAUSE if count else min(2 * pause, _LONGEST_PAUSE)
        yield from _idle(pause)


def is_cut_short(count: int, promised: float) -> bool:
    return count < 0.9 * promised - 2  # the header's count is often an estimate


def cut_short(name: str, count: int, promised: float) -> InputError:
    return InputError(f"{name} is cut short or damaged: {count} of {promised:.0f} frames read")


def _idle(seconds: float) -> Iterator[None]:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        time.sleep(_POLL)
        yield None


class _Connection:
    """If reading falls behind a live camera, the oldest frames are dropped. A recording waits."""

    def __init__(self, url: str, timeout: float) -> None:
        self.promised = 0.0  # frames, if it is a recording
        self._waiting: deque[Any] = deque()
        self._turn, self._is_over = threading.Condition(), False
        self._process = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("camera_process.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # or Ctrl-C would look like a lost connection
        )
        self._receiver = threading.Thread(target=self._receive, args=(url, timeout), daemon=True)
        self._receiver.start()

    def frames(self) -> Iterator[Any]:
        while True:
            with self._turn:
                if self._turn.wait_for(lambda: self._waiting or self._is_over, _POLL) is True:
                    return
                frame = self._waiting.popleft() if self._waiting else None
                self._turn.notify()
            yield frame

    def close(self) -> None:
        self._process.kill()
        self._end()
        self._receiver.join()

    def _receive(self, url: str, timeout: float) -> None:
        try:
            with suppress(EOFError, OSError, pickle.UnpicklingError), self._process as process:
                assert process.stdin and process.stdout
                pickle.dump((url, timeout), process.stdin)
                process.stdin.close()
                self.promised = pickle.load(process.stdout)
                while not self._is_over:
                    self._keep(pickle.load(process.stdout))
        finally:
            self._end()

    def _keep(self, frame: Any) -> None:
        room = max(min(_MOST_FRAMES, _MOST_BYTES // frame.nbytes), 1)
        with self._turn:
            if self.promised:
                self._turn.wait_for(lambda: len(self._waiting) < room or self._is_over)
            if len(self._waiting) >= room:
                self._waiting.popleft()
            self._waiting.append(frame)
            self._turn.notify()

    def _end(self) -> None:
        with self._turn:
            self._is_over = True
            self._turn.notify_all()
