"""Write a file so that nobody ever sees half of it, and find one however it is spelled."""

import errno
import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A draft that replaces `path` in one step, unless the block fails. Makes its folder too."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("w+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """So that long work does not end at a folder that is read-only. Makes that folder too."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if not os.access(path.parent, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


class FileFinder:
    """Windows and macOS ignore a name's case, and macOS may store its accents decomposed."""

    def __init__(self) -> None:
        self._listings: dict[Path, dict[str, list[str]]] = {}

    def find(self, folder: Path, name: str) -> Path:
        """The name as it is given, unless that is missing and just one other spelling is there."""
        if os.path.lexists(folder / name):
            return folder / name
        path = folder
        for part in Path(name).parts:
            spellings = self._listing(path).get(_folded(part), [])
            path /= spellings[0] if len(spellings) == 1 else part
        return path

    def _listing(self, folder: Path) -> dict[str, list[str]]:
        if folder not in self._listings:
            listing = self._listings[folder] = {}
            with suppress(OSError, ValueError):
                for path in folder.iterdir():
                    listing.setdefault(_folded(path.name), []).append(path.name)
        return self._listings[folder]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
