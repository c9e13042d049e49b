"""The language pack, which is one flat file. See docs/formats.md."""

import mmap
import os
import struct
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import Alphabet, lower
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.interruptions import reraise_interruption
from edgeocr_runtime.native.binding import check_pack
from edgeocr_runtime.native.language import NgramTable, WordTrie

FORMAT_VERSION = 1
MAGIC = b"EOCRLANG"
# Magic, version, CRC-32 of all that follows it, order; the length of each section.
HEADER = struct.Struct("<8s9I")
CHECKED_FROM = 16
MOST_SYMBOLS = 255
_DIGITS_AS_ZERO = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True, slots=True)
class Pack:
    symbols: str  # folded characters; the first is symbol 1
    order: int
    buckets: NDArray[np.uint32]
    entries: NDArray[np.uint32]
    arcs: NDArray[np.uint32]
    word_buckets: NDArray[np.uint32]
    word_entries: NDArray[np.uint32]

    def to_bytes(self) -> bytes:
        codes = np.array([ord(char) for char in self.symbols])
        sections = [
            codes,
            self.buckets,
            self.entries,
            self.arcs,
            self.word_buckets,
            self.word_entries,
        ]
        body = struct.pack("<7I", self.order, *map(len, sections))
        body += b"".join(np.asarray(section, "<u4").tobytes() for section in sections)
        return MAGIC + struct.pack("<2I", FORMAT_VERSION, zlib.crc32(body)) + body

    @classmethod
    def from_buffer(cls, buffer: bytes | mmap.mmap, name: str = "the pack") -> "Pack":
        check_pack(buffer, os.fsencode(name))
        order, *counts = HEADER.unpack_from(buffer)[3:]
        numbers = np.frombuffer(buffer, np.uint32, offset=HEADER.size)
        codes, *sections = np.split(numbers, np.cumsum(counts[:-1]))
        return cls("".join(map(chr, codes.tolist())), order, *sections)

    @classmethod
    def open(cls, path: Path) -> "Pack":
        return cls.from_buffer(_mapped(path), str(path))


class Language:
    """A pack for one model's alphabet. The engine takes its content, and the papers' its tables."""

    def __init__(self, source: Pack | Path, alphabet: Alphabet) -> None:
        self._source, self._alphabet = source, alphabet
        self.name = str(source.absolute()) if isinstance(source, Path) else "the pack"

    def content(self) -> bytes | mmap.mmap:
        return _mapped(self._source) if isinstance(self._source, Path) else self._source.to_bytes()

    @cached_property
    def symbols(self) -> NDArray[np.uint8]:
        """Of each class."""
        symbols = [self._pack.symbols.find(fold(char)) + 1 for char in self._alphabet.characters]
        return np.array(symbols, np.uint8)

    @cached_property
    def ngrams(self) -> NgramTable:
        return NgramTable(self._pack.buckets, self._pack.entries, self._pack.order)

    @cached_property
    def words(self) -> NgramTable | None:
        """Their unigrams and bigrams, if the pack has any."""
        buckets, entries = self._pack.word_buckets, self._pack.word_entries
        return NgramTable(buckets, entries, 2) if len(entries) else None

    @cached_property
    def dictionary(self) -> WordTrie:
        return WordTrie(self._pack.arcs, self.symbols)

    @cached_property
    def _pack(self) -> Pack:
        return Pack.open(self._source) if isinstance(self._source, Path) else self._source


def _mapped(path: Path) -> bytes | mmap.mmap:
    try:
        with path.open("rb") as file:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        reraise_interruption(error)
        raise ModelError(f"{path} cannot be read: {error.strerror}") from error
    except ValueError:  # an empty file cannot be mapped
        return b""


def fold(text: str) -> str:
    """Packs know neither case nor one digit from another, so they cannot bend a number."""
    return lower(text).translate(_DIGITS_AS_ZERO)
