"""`Stream`."""

import threading

from edgeocr._reader import Reader, shared_reader
from edgeocr_runtime.constraints.compiler import Pattern
from edgeocr_runtime.constraints.wordlist import Words
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Region, Source
from edgeocr_runtime.result.result import Result


class Stream:
    """Follows lines through the frames of one video. Streams can share a `reader`."""

    def __init__(self, reader: Reader | None = None) -> None:
        from edgeocr_runtime.stream.tracker import Tracker  # here, so that reading starts sooner

        if not isinstance(reader, Reader | None):
            raise InputError(f"a Stream takes an edgeocr.Reader, not {reader!r}")
        self._reader = reader or shared_reader()
        self._tracker = Tracker(self._reader._engine)
        self._lock = threading.Lock()

    def update(
        self,
        frame: Source,
        rotation: int = 0,
        region: Region | None = None,
        deadline_ms: float | None = None,
        allow: str | None = None,
        pattern: Pattern | None = None,
        words: Words | None = None,
        lexicon: Words | None = None,
    ) -> Result:
        """As `Reader.read`, for the next frame. Each line has a `track_id`."""
        pixels, box, constraints, clock = self._reader._request(
            frame, rotation, region, deadline_ms, allow, pattern, words, lexicon
        )
        with self._lock:
            lines = self._tracker.update(pixels.cropped(box), constraints, clock)
        return self._reader._engine.result(lines, pixels, box, constraints, clock)
