"""A JSON Lines file that grows by whole images, and that a second run continues."""

import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, NamedTuple

from edgeocr._bulk.lock import locked
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import replacing

Record = dict[str, Any]
_LONGEST_RECORD = 2**28  # bytes
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


class Version(NamedTuple):
    """Of the file that was read. Both are empty in the first release's records."""

    stamp: str
    sha256: str


class Journal:
    """Each record has its `format`, its image's `path`, that file's `pages` and its `job`.

    Opening it drops what a kill left unfinished: half a line, or some of a file's pages.
    """

    def __init__(self, path: Path, kind: str, job: str) -> None:
        self.versions: dict[str, Version] = {}  # by the path of each image that it held at first
        self._path, self._kind, self._job = path, kind, job
        self._amended: dict[str, Record | None] = {}
        path.parent.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            stack.enter_context(locked(path))
            self._file = path.open("a+b")
            stack.callback(lambda: self._file.close())
            self.last_written = path.stat().st_mtime_ns
            self._resume()
            self._held = stack.pop_all()

    @property
    def done(self) -> set[str]:
        return set(self.versions)

    def append(self, records: Iterable[str]) -> None:
        """All those of one image."""
        self._file.writelines(f"{record}\n".encode() for record in records)
        self._file.flush()

    def records(self) -> Iterator[Record]:
        return (record for _, record in self._lines())

    def amend(self, path: str, keys: Record | None) -> None:
        """At the next `settle`, change these keys in an image's records, or drop them for None."""
        self._amended[path] = keys

    def settle(self) -> None:
        if not self._amended:
            return
        real = self._path.resolve()
        with replacing(real) as draft:
            for line, record in self._lines():
                if (keys := self._amended.get(record["path"], {})) is not None:
                    changed = keys and json.dumps(record | keys, separators=(",", ":")) + "\n"
                    draft.write(changed.encode() if changed else line)
            with suppress(OSError):  # a file system with no modes
                shutil.copymode(real, draft.name)
            self._amended = {}
            self._file.close()  # Windows replaces no open file
        self._file = real.open("a+b")

    def __enter__(self) -> "Journal":
        return self

    def __exit__(self, *_: object) -> None:
        with self._held:
            self.settle()
            if not self._file.closed:
                os.fsync(self._file.fileno())

    def _resume(self) -> None:
        whole, ended = 0, True
        for line, record in self._lines():
            if record.get("page", 1) == record.get("pages", 1):
                version = (str(record.get(key, "")) for key in Version._fields)
                self.versions[record["path"]] = Version(*version)
                whole, ended = self._file.tell(), line.endswith(b"\n")
        if whole < self._file.seek(0, os.SEEK_END):
            self._file.truncate(whole)
        if not ended:
            self.append([""])

    def _lines(self) -> Iterator[tuple[bytes, Record]]:
        self._file.seek(0)
        for number, line in enumerate(iter(lambda: self._file.readline(_LONGEST_RECORD), b""), 1):
            if not line.strip():
                continue
            if (record := self._parse(line, number)) is None:
                return
            yield line, record

    def _parse(self, line: bytes, number: int) -> Record | None:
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
