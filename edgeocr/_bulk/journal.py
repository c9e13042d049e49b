"""A JSON Lines file that grows by whole images, and that a second run continues."""

import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType
from typing import Any

from edgeocr_runtime.errors import InputError

_LONGEST_RECORD = 2**28  # bytes
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


class Journal:
    """Each record has its `format`, its image's `path`, that file's `pages` and its `job`.

    Opening it drops what a kill left unfinished: half a line, or some of a file's pages.
    """

    def __init__(self, path: Path, kind: str, job: str) -> None:
        self.done: set[str] = set()  # the paths of images
        self._path, self._kind, self._job = path, kind, job
        path.parent.mkdir(parents=True, exist_ok=True)
        self._file = path.open("a+b")
        try:
            self._lock()
            self._resume()
        except BaseException:
            self._file.close()
            raise

    def append(self, records: Sequence[str]) -> None:
        """All those of one image."""
        self._file.write("".join([f"{record}\n" for record in records]).encode())
        self._file.flush()

    def __enter__(self) -> "Journal":
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        with self._file:
            os.fsync(self._file.fileno())

    def _lock(self) -> None:
        if sys.platform == "win32":
            return
        import fcntl

        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another run is writing {self._path}") from None
        except OSError:  # a file system with no locks
            return

    def _resume(self) -> None:
        self._file.seek(0)
        whole, ended, number = 0, True, 0
        while line := self._file.readline(_LONGEST_RECORD):
            number += 1
            if not line.strip():
                continue
            if (record := self._parse(line, number)) is None:
                break
            if record.get("page", 1) == record.get("pages", 1):
                self.done.add(record["path"])
                whole, ended = self._file.tell(), line.endswith(b"\n")
        self._file.truncate(whole)
        if not ended:
            self.append([""])

    def _parse(self, line: bytes, number: int) -> dict[str, Any] | None:
        """None for the half line that a kill leaves."""
        line = line.removeprefix(_BYTE_ORDER_MARK)
        try:
            record = json.loads(line)
            kind, job, path = record["format"], record["job"], record["path"]
        except (ValueError, KeyError, TypeError, RecursionError):
            opening, half = f'{{"format":"{self._kind}"'.encode(), line.rstrip(b"\0")
            if not line.endswith(b"\n") and half.startswith(opening[: len(half)]):
                return None
            kind = job = path = None
        if kind != self._kind or not isinstance(path, str):
            raise InputError(
                f"{self._path}, line {number}: this is no record of an earlier run, so the file "
                "is left as it is. Name another."
            )
        if job != self._job:
            raise InputError(
                f"{self._path} was begun with another model or other options. "
                "Use the same, or name another file."
            )
        return dict(record)
