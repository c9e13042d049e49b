"""The caller's word lists: compiled into a trie, and remembered."""

import os
import threading
import warnings
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import Alphabet, lower, plain
from edgeocr_runtime.bidi import reordered
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.language.trie import MOST_SYMBOLS, build_trie
from edgeocr_runtime.native.language import WordTrie

Words: TypeAlias = Iterable[str] | str | os.PathLike[str]  # entries, or a file of them

MOST_CHARACTERS = 5_000_000
_REMEMBERED = 8
_LONGEST_COMPARED = 64  # characters of an entry, for edit distances


class WordList:
    """Entries match in any case, and are kept in printed order."""

    def __init__(self, entries: Iterable[str], alphabet: Alphabet, name: str) -> None:
        known = frozenset(lower("".join(alphabet.classes)))
        self._spellings: dict[str, list[str]] = {}
        unreadable = []
        for entry in filter(None, map(plain, entries)):
            printed = reordered(entry)
            if known.issuperset(folded := lower(printed)):
                self._spellings.setdefault(folded, []).append(printed)
            else:
                unreadable.append(entry)
        if unreadable:
            problem = f"{name} has {len(unreadable):,} entries with characters that this model "
            problem += f"cannot read, such as {unreadable[0][:40]!r}"
            if not self._spellings:
                raise InputError(problem)
            warnings.warn(problem, stacklevel=2)
        used = sorted(set("".join(self._spellings)))
        if len(used) > MOST_SYMBOLS:
            raise InputError(f"{name} has over {MOST_SYMBOLS} different characters")
        symbols = {ord(char): symbol for symbol, char in enumerate(used, 1)}
        arcs = build_trie(
            {word.translate(symbols).encode("latin-1"): 1 for word in self._spellings}
        )
        by_class = [symbols.get(ord(char), 0) for char in lower(alphabet.characters)]
        self.trie = WordTrie(arcs, np.array(by_class, np.uint8))
        self.most_words = max((word.count(" ") + 1 for word in self._spellings), default=1)
        self._ngrams: dict[int, set[str]] = {}

    def __len__(self) -> int:
        return len(self._spellings)

    def __contains__(self, entry: str) -> bool:
        return lower(entry) in self._spellings

    def spells(self, text: str) -> bool:
        """Whether the text is a run of entries."""
        return self._entries(text) is not None

    def respell(self, text: str) -> str:
        """A run of entries, in the case that the list gives them."""
        printed = self._entries(text) or []
        options = [self._spellings[lower(entry)] for entry in printed]
        return (
            " ".join(p if p in o else min(o) for p, o in zip(printed, options, strict=True)) or text
        )

    def nearest(self, text: str) -> str:
        """The entry at the least edit distance."""
        entries, codes, lengths = self._table
        steps = np.arange(codes.shape[1] + 1, dtype=np.int32)
        distances = np.tile(steps, (len(entries), 1))
        for char in lower(text):
            kept = distances[:, :-1] + (codes != ord(char))
            distances += 1
            np.minimum(distances[:, 1:], kept, out=distances[:, 1:])
            distances = np.minimum.accumulate(distances - steps, axis=1) + steps
        return entries[int(distances[np.arange(len(entries)), lengths].argmin())]

    def ngrams(self, longest: int) -> set[str]:
        """Every run of up to `longest` characters in the entries, with spaces around each."""
        if longest not in self._ngrams:
            padded = [f" {entry} " for entry in self._spellings]
            sizes = range(1, longest + 1)
            self._ngrams[longest] = {
                e[i : i + n] for e in padded for n in sizes for i in range(len(e))
            }
        return self._ngrams[longest]

    @cached_property
    def _table(self) -> tuple[list[str], NDArray[np.uint32], list[int]]:
        entries = list(self._spellings)
        cut = [entry[:_LONGEST_COMPARED] for entry in entries]
        return entries, np.array(cut).view(np.uint32).reshape(len(cut), -1), list(map(len, cut))

    def _entries(self, text: str) -> list[str] | None:
        words = text.split(" ")
        runs: dict[int, list[str]] = {0: []}  # by the number of words that they cover
        for start in range(len(words)):
            for end in range(start + 1, min(start + self.most_words, len(words)) + 1):
                if start in runs and (entry := " ".join(words[start:end])) in self:
                    runs.setdefault(end, [*runs[start], entry])
        return runs.get(len(words))


class WordLists:
    """Compiles each list once, however often the caller passes it."""

    def __init__(self, alphabet: Alphabet, name: str, phrases: bool) -> None:
        self._alphabet, self._name, self._phrases = alphabet, name, phrases
        self._recent: list[tuple[Any, WordList]] = []
        self._lock = threading.Lock()

    def get(self, words: Words) -> WordList:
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

    def _compile(self, entries: Any) -> WordList:
        for entry in entries:
            if not isinstance(entry, str):
                raise InputError(f"{self._name} must hold strings, not {entry!r}")
        if sum(map(len, entries)) > MOST_CHARACTERS:
            raise InputError(f"{self._name} is over the limit of {MOST_CHARACTERS:,} characters")
        if not self._phrases:
            entries = [word for entry in entries for word in entry.split()]
        return WordList(entries, self._alphabet, self._name)

    def _collection(self, words: Any) -> Any:
        if isinstance(words, list | tuple | set | frozenset):
            return words
        if isinstance(words, bytes) or not isinstance(words, Iterable):
            raise InputError(f"{self._name} is a list of strings or a file's path, not {words!r}")
        return list(words)

    def _file_key(self, path: Path) -> str:
        try:
            status = path.stat()
        except (OSError, ValueError):
            raise InputError(
                f"{self._name} names the file {str(path)[:80]!r}, which does not exist. "
                "To give the words themselves, pass a list."
            ) from None
        return f"{path.absolute()} {status.st_ino} {status.st_mtime_ns} {status.st_size}"


def _entries_in(path: Path) -> list[str]:
    from edgeocr_runtime.constraints import wordfile  # here, so that reading starts sooner

    return wordfile.read_entries(path)
