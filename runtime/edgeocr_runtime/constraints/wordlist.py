"""The caller's word lists: compiled by the engine, and remembered."""

import os
import threading
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

from edgeocr_runtime.alphabet import plain
from edgeocr_runtime.constraints.kinds import compile_as
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.interruptions import reraise_interruption
from edgeocr_runtime.native.binding import Constraint, Reader

Words: TypeAlias = Iterable[str] | str | os.PathLike[str]  # entries, or a file of them

MOST_CHARACTERS = 5_000_000
_REMEMBERED = 8


def compile_words(reader: Reader, kind: str, entries: Iterable[str]) -> Constraint:
    return compile_as(reader, kind, "\n".join(map(plain, entries)))


class WordLists:
    """Compiles each list once, however often the caller passes it."""

    def __init__(self, reader: Reader, name: str) -> None:
        self._reader, self._name = reader, name
        self._recent: list[tuple[Any, Constraint]] = []
        self._lock = threading.Lock()

    def get(self, words: Words) -> Constraint:
        path = Path(words) if isinstance(words, str | os.PathLike) else None
        key = self._file_key(path) if path else self._collection(words)
        with self._lock:
            for index, (known, compiled) in enumerate(self._recent):
                # Comparing with a copy notices a list that was changed in place, and is quick
                # because the strings are the same objects.
                if known is key or (type(known) is type(key) and known == key):
                    self._recent.insert(0, self._recent.pop(index))
                    return compiled
            compiled = self._compile(_entries_in(path) if path else key)
            copy = key.copy() if isinstance(key, list | set) else key
            self._recent = [(copy, compiled), *self._recent[: _REMEMBERED - 1]]
            return compiled

    def _compile(self, entries: Any) -> Constraint:
        return compile_words(self._reader, self._name, self._checked(entries))

    def _checked(self, entries: Iterable[object]) -> Iterator[str]:
        """One at a time, since a generator may never end."""
        characters = 0
        for entry in entries:
            if not isinstance(entry, str):
                raise InputError(f"{self._name} must hold strings, not {entry!r}")
            if (characters := characters + len(entry)) > MOST_CHARACTERS:
                raise self._over_limit("characters")
            yield entry

    def _over_limit(self, unit: str) -> InputError:
        return InputError(f"{self._name} is over the limit of {MOST_CHARACTERS:,} {unit}")

    def _collection(self, words: Any) -> Any:
        if isinstance(words, list | tuple | set | frozenset):
            return words
        if isinstance(words, bytes) or not isinstance(words, Iterable):
            raise InputError(f"{self._name} is a list of strings or a file's path, not {words!r}")
        entries = list(islice(self._checked(words), MOST_CHARACTERS + 1))
        if len(entries) > MOST_CHARACTERS:  # empty ones
            raise self._over_limit("entries")
        return entries

    def _file_key(self, path: Path) -> str:
        try:
            status = path.stat()
        except (OSError, ValueError) as error:
            reraise_interruption(error)
            raise InputError(
                f"{self._name} names the file {str(path)[:80]!r}, which does not exist. "
                "To give the words themselves, pass a list."
            ) from None
        return f"{path.absolute()} {status.st_ino} {status.st_mtime_ns} {status.st_size}"


def _entries_in(path: Path) -> list[str]:
    from edgeocr_runtime.constraints import wordfile  # here, so that reading starts sooner

    return wordfile.read_entries(path)
