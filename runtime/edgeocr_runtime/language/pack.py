"""The language pack: one flat file, mapped and never parsed. See docs/formats.md."""

import mmap
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.alphabet import Alphabet, lower
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.language.trie import MOST_SYMBOLS
from edgeocr_runtime.language.words import WordModel
from edgeocr_runtime.native.language import NgramTable, WordTrie

FORMAT_VERSION = 1
MAGIC = b"EOCRLANG"
# Magic, version, CRC-32 of all that follows it, order; the length of each section.
HEADER = struct.Struct("<8s9I")
CHECKED_FROM = 16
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
    def from_buffer(cls, buffer: bytes | mmap.mmap) -> "Pack":
        if len(buffer) < HEADER.size or buffer[: len(MAGIC)] != MAGIC:
            raise ModelError("it is not a language pack")
        _, version, checksum, order, *counts = HEADER.unpack_from(buffer)
        if version != FORMAT_VERSION:
            raise ModelError(
                f"its format version is {version}, and this edgeocr reads {FORMAT_VERSION}"
            )
        if len(buffer) != (size := HEADER.size + 4 * sum(counts)):
            raise ModelError(f"it is damaged: it has {len(buffer):,} bytes and needs {size:,}")
        if zlib.crc32(memoryview(buffer)[CHECKED_FROM:]) != checksum:
            raise ModelError("it is damaged: its checksum is wrong")
        numbers = np.frombuffer(buffer, np.uint32, offset=HEADER.size)
        codes, buckets, entries, arcs, *words = np.split(numbers, np.cumsum(counts[:-1]))
        if not (1 <= order <= 8 and 0 < len(codes) <= MOST_SYMBOLS and codes.max() <= 0x10FFFF):
            raise ModelError("it is damaged: its order or its symbols are out of range")
        if min(len(buckets), len(words[0])) < 2 or not len(arcs):
            raise ModelError("it is damaged: a section is missing")
        return cls("".join(map(chr, codes.tolist())), order, buckets, entries, arcs, *words)

    @classmethod
    def open(cls, path: Path) -> "Pack":
        try:
            with path.open("rb") as file:
                return cls.from_buffer(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        except OSError as error:
            raise ModelError(f"{path} cannot be read: {error.strerror}") from error
        except (ModelError, ValueError) as error:  # an empty file cannot be mapped
            raise ModelError(f"{path} cannot be used: {error}") from error


class Language:
    """A pack, bound to one model's alphabet."""

    def __init__(self, pack: Pack, alphabet: Alphabet) -> None:
        symbols = [pack.symbols.find(fold(char)) + 1 for char in alphabet.characters]
        self.symbols = np.array(symbols, np.uint8)  # of each class
        self.ngrams = NgramTable(pack.buckets, pack.entries, pack.order)
        self.dictionary = WordTrie(pack.arcs, self.symbols)
        words = NgramTable(pack.word_buckets, pack.word_entries, 2)
        self.words = WordModel(words) if len(pack.word_entries) else None


def fold(text: str) -> str:
    """Packs know neither case nor one digit from another, so they cannot bend a number."""
    return lower(text).translate(_DIGITS_AS_ZERO)
