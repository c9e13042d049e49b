"""`Stream`."""

import threading

from edgeocr._reader import Reader, shared_reader
from edgeocr_runtime.constraints.compiler import Pattern
from edgeocr_runtime.constraints.wordlist import Words
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Region, Source
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.result import Result


class Stream:
    """Follows lines through the frames of one video. Streams can share a `reader`."""

    def __init__(self, reader: Reader | None = None) -> None:
        if not isinstance(reader, Reader | None):
            raise InputError(f"a Stream takes an edgeocr.Reader, not {reader!r}")
        self._reader = reader or shared_reader()
        self._state = binding.Stream()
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
        request, squared = self._reader._request(
            frame, rotation, region, deadline_ms, allow, pattern, words, lexicon
        )
        with self._lock:
            return squared.result_in_frame(self._reader._engine.read(request, self._state))
