"""Characters are the only stored fact. Texts, quads and confidences derive from them."""

import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple

from edgeocr_runtime.bidi import has_right_to_left

if TYPE_CHECKING:
    from edgeocr_runtime.result.cells import Table

Point = tuple[float, float]
Quad = tuple[Point, Point, Point, Point]  # clockwise from the text's own top left
Rectangle = tuple[int, int, int, int]  # x, y, width and height in whole pixels
# Its text; its quad, unless it runs right to left; its characters' quads and confidences.
PackedWord = tuple[str, Quad | None, bytes, list[float]]

_CORNERS = struct.Struct("8d")
_NOWHERE: Quad = ((0.0, 0.0),) * 4
_NEARLY_PARALLEL = math.cos(math.radians(15))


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
            if name == "chars" and self._packed:
                object.__setattr__(self, name, _unpacked(self._packed))
            return object.__getattribute__(self, name)


@dataclass(frozen=True, slots=True)
class Word(_Lazy):
    chars: tuple[Char, ...]

    @property
    def text(self) -> str:
        return self._packed[0] if self._packed else "".join([char.text for char in self.chars])

    @property
    def quad(self) -> Quad:
        return (self._packed and self._packed[1]) or enclose(self.chars)

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    @property
    def confidence(self) -> float:
        """The probability that the word is right, with its punctuation, case aside."""
        return math.prod(self._packed[3] if self._packed else [c.confidence for c in self.chars])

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
        return enclose([char for word in self.words for char in word.chars])

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    @property
    def confidence(self) -> float:
        """The mean of its words', weighted by their lengths; 0 for an empty line."""
        length = sum([len(word.chars) for word in self.words])
        return sum([word.confidence * len(word.chars) for word in self.words]) / max(length, 1)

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
        """Along its longest line, or from end to end of a row if that is tighter."""
        quads = [line.quad for line in self.lines if line.words] or [_NOWHERE]
        points = [point for quad in quads for point in quad]
        start, end = max(quads, key=lambda quad: math.dist(quad[0], quad[1]))[:2]
        ways = [(end[0] - start[0], end[1] - start[1])]
        dx, dy = (
            sum([p[axis] for p in quads[-1]]) - sum([p[axis] for p in quads[0]]) for axis in (0, 1)
        )
        along = dx * ways[0][0] + dy * ways[0][1]
        if abs(along) > _NEARLY_PARALLEL * math.hypot(dx, dy) * math.hypot(*ways[0]):
            ways.append((dx, dy) if along > 0 else (-dx, -dy))
        return min([_rectangle(points, *way) for way in ways], key=_area)

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    def __repr__(self) -> str:
        return f"Block({self.text!r})"


@dataclass(frozen=True, slots=True)
class Page:
    """The facts of a result, which its formats are written from."""

    lines: tuple[Line, ...]  # in reading order
    size: tuple[int, int]  # width and height of the upright frame
    complete: bool = True  # False if a deadline left work undone
    timings: dict[str, float] = field(default_factory=dict, compare=False)  # ms for each stage
    _block_sizes: tuple[int, ...] = field(default=(), compare=False, repr=False)  # in lines
    # Found on first use, or loaded. A copy with other lines starts without them.
    _tables: "tuple[Table, ...] | None" = field(default=None, init=False, compare=False, repr=False)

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
    text, _, corners, confidences = packed
    quads = [(own[:2], own[2:4], own[4:6], own[6:]) for own in _CORNERS.iter_unpack(corners)]
    return tuple(map(Char, text, quads, confidences))


def upright(quad: Quad) -> Rectangle:
    """The box around a quad. It never starts below 0, so it can slice an array."""
    xs, ys = ([max(round(point[axis], 2), 0) for point in quad] for axis in (0, 1))
    x, y = math.floor(min(xs)), math.floor(min(ys))
    return x, y, math.ceil(max(xs)) - x, math.ceil(max(ys)) - y


def enclose(chars: Sequence[Char]) -> Quad:
    """The rectangle around some characters, along the way from one end to the other."""
    if not chars:
        return _NOWHERE
    first, last = _ends(chars)
    dx = last[1][0] + last[2][0] - first[0][0] - first[3][0]
    dy = last[1][1] + last[2][1] - first[0][1] - first[3][1]
    return _rectangle([point for char in chars for point in char.quad], dx, dy)


def _rectangle(points: list[Point], dx: float, dy: float) -> Quad:
    """The smallest around the points whose top side runs in the given direction."""
    length = math.sqrt(dx * dx + dy * dy)  # as the binding rounds it
    cos, sin = (dx / length, dy / length) if length else (1.0, 0.0)
    along = [x * cos + y * sin for x, y in points]
    across = [y * cos - x * sin for x, y in points]
    left, right, top, bottom = min(along), max(along), min(across), max(across)

    def corner(a: float, b: float) -> Point:
        return a * cos - b * sin, a * sin + b * cos

    return corner(left, top), corner(right, top), corner(right, bottom), corner(left, bottom)


def _area(rectangle: Quad) -> float:
    return math.dist(*rectangle[:2]) * math.dist(*rectangle[1:3])


def _ends(chars: Sequence[Char]) -> tuple[Quad, Quad]:
    """The characters at the text's own left and right."""
    if not has_right_to_left("".join([char.text for char in chars])):
        return chars[0].quad, chars[-1].quad
    quads = [char.quad for char in chars]
    dx, dy = (sum([quad[1][axis] - quad[0][axis] for quad in quads]) for axis in (0, 1))
    quads.sort(key=lambda quad: quad[0][0] * dx + quad[0][1] * dy)
    return quads[0], quads[-1]
