"""Texts, quads and confidences derive from characters. The engine has the rules for that."""

import io
import math
import struct
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple

from edgeocr_runtime.native import binding
from edgeocr_runtime.result.formulas import without_formula_in_csv

Point = tuple[float, float]
Quad = tuple[Point, Point, Point, Point]  # clockwise from the text's own top left
Rectangle = tuple[int, int, int, int]  # x, y, width and height in whole pixels
# Its text, quad, confidence and whether it is clipped; its characters' quads and confidences.
PackedWord = tuple[str, Quad, float, bool, bytes, list[float]]

_CORNERS = struct.Struct("8d")


@dataclass(frozen=True, slots=True)
class Char:
    text: str
    quad: Quad
    confidence: float

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)


class _Lazy:
    """Making the characters takes 5% of a page's time, and most callers never ask for them."""

    __slots__ = ("_packed",)
    _packed: PackedWord | None

    if not TYPE_CHECKING:  # or any name would pass for an attribute

        def __getattr__(self, name: str) -> object:
            if name == "_packed":
                return None
            if name == "clipped":
                return bool(self._packed and self._packed[3])
            if name == "chars" and self._packed:
                object.__setattr__(self, name, _unpacked(self._packed))
            return object.__getattribute__(self, name)


@dataclass(frozen=True, slots=True)
class Word(_Lazy):
    chars: tuple[Char, ...]
    clipped: bool = False  # the edge of the frame or region may hide a part of it

    @property
    def text(self) -> str:
        return self._packed[0] if self._packed else "".join([char.text for char in self.chars])

    @property
    def quad(self) -> Quad:
        return self._packed[1] if self._packed else binding.quad_of_chars(self._corners())

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    @property
    def confidence(self) -> float:
        """The probability that the word is right, with its punctuation, case aside."""
        return self._packed[2] if self._packed else binding.confidence_of_chars(self._confidences())

    def _corners(self) -> bytes:
        return self._packed[4] if self._packed else _corners([char.quad for char in self.chars])

    def _confidences(self) -> list[float]:
        return self._packed[5] if self._packed else [char.confidence for char in self.chars]

    def __repr__(self) -> str:
        return f"Word({self.text!r}, confidence={self.confidence:.2f})"


class Alternative(NamedTuple):
    """Another text that a line may have."""

    text: str
    confidence: float


@dataclass(frozen=True, slots=True)
class Line:
    words: tuple[Word, ...] = ()
    alternatives: tuple[Alternative, ...] = ()  # the likeliest first, without the line's own text
    track_id: int | None = None  # set by a Stream

    @property
    def text(self) -> str:
        return " ".join([word.text for word in self.words])

    @property
    def quad(self) -> Quad:
        return binding.quad_of_chars(b"".join([word._corners() for word in self.words]))

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    @property
    def confidence(self) -> float:
        """The mean of its words', weighted by their lengths; 0 for an empty line."""
        return binding.confidence_of_words([word._confidences() for word in self.words])

    @property
    def clipped(self) -> bool:
        return any(word.clipped for word in self.words)

    def __repr__(self) -> str:
        return f"Line({self.text!r}, confidence={self.confidence:.2f})"


@dataclass(frozen=True, slots=True)
class Block:
    """A paragraph, or a row of a table or a receipt."""

    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return "\n".join([line.text for line in self.lines])

    @property
    def quad(self) -> Quad:
        return binding.quad_of_lines(_corners([line.quad for line in self.lines if line.words]))

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    def __repr__(self) -> str:
        return f"Block({self.text!r})"


@dataclass(frozen=True, slots=True)
class Cell:
    text: str  # on one line; empty for an empty cell
    quad: Quad  # as wide as its column's text, and as high as its row's
    words: tuple[Word, ...]

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    @property
    def confidence(self) -> float:
        """The probability that all its words are right; 1 with none."""
        return math.prod([word.confidence for word in self.words], start=1.0)

    def __repr__(self) -> str:
        return f"Cell({self.text!r}, confidence={self.confidence:.2f})"


@dataclass(frozen=True, slots=True)
class Table:
    rows: tuple[tuple[Cell, ...], ...]  # all of one length

    @property
    def quad(self) -> Quad:
        top, bottom = self.rows[0], self.rows[-1]
        (a, b, *_), first, last = top[0].quad, top[0].quad[0], top[-1].quad[0]
        leftward = sum([(b[axis] - a[axis]) * (last[axis] - first[axis]) for axis in (0, 1)]) < 0
        left, right = (-1, 0) if leftward else (0, -1)
        return top[left].quad[0], top[right].quad[1], bottom[right].quad[2], bottom[left].quad[3]

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    def to_csv(self) -> str:
        """Text that a spreadsheet would run as a formula gains a leading apostrophe."""
        import csv  # here, so that reading starts sooner

        file = io.StringIO()
        rows = [[without_formula_in_csv(cell.text) for cell in row] for row in self.rows]
        csv.writer(file, lineterminator="\n").writerows(rows)
        return file.getvalue()

    def __repr__(self) -> str:
        return f"Table({[[cell.text for cell in row] for row in self.rows]!r})"


@dataclass(frozen=True, slots=True)
class Page:
    """The facts of a result, which its formats are written from."""

    lines: tuple[Line, ...]  # in reading order
    size: tuple[int, int]  # width and height of the upright frame
    complete: bool = True  # False if a deadline left work undone
    timings: dict[str, float] = field(default_factory=dict, compare=False)  # ms for each stage
    _block_sizes: tuple[int, ...] = field(default=(), compare=False, repr=False)  # in lines
    # Found on first use, or loaded. A copy with other lines starts without them.
    _tables: tuple[Table, ...] | None = field(default=None, init=False, compare=False, repr=False)

    @property
    def blocks(self) -> tuple[Block, ...]:
        """Where the lines' grouping is not known, each is a block."""
        known = sum(self._block_sizes) == len(self.lines)
        ends = accumulate(self._block_sizes if known else [1] * len(self.lines), initial=0)
        return tuple([Block(self.lines[start:end]) for start, end in pairwise(ends) if end > start])


def lazy_word(packed: PackedWord) -> Word:
    word = object.__new__(Word)
    object.__setattr__(word, "_packed", packed)
    return word


def _unpacked(packed: PackedWord) -> tuple[Char, ...]:
    text, *_, corners, confidences = packed
    quads = [(own[:2], own[2:4], own[4:6], own[6:]) for own in _CORNERS.iter_unpack(corners)]
    return tuple(map(Char, text, quads, confidences))


def _corners(quads: Iterable[Quad]) -> bytes:
    return b"".join([_CORNERS.pack(*a, *b, *c, *d) for a, b, c, d in quads])


def upright(quad: Quad) -> Rectangle:
    """The box around a quad. It never starts below 0, so it can slice an array."""
    xs, ys = ([max(round(point[axis], 2), 0) for point in quad] for axis in (0, 1))
    x, y = math.floor(min(xs)), math.floor(min(ys))
    return x, y, math.ceil(max(xs)) - x, math.ceil(max(ys)) - y
