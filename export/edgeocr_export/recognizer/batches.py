"""Batches of one fixed shape: strips of any width, packed side by side into rows."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from edgeocr_export.alphabet import FOREIGN, MIMIC
from edgeocr_export.synth.chance import Rng
from edgeocr_export.synth.strips import Sample
from edgeocr_runtime.native.binding import normalize
from edgeocr_runtime.rectify import COLUMN_WIDTH, NEUTRAL, STRIP_HEIGHT, STRIP_MARGIN

ROW_WIDTH = 448
_ROOM_A_CHARACTER = 12  # pixels of a row; the loss's cost grows with the longest text


class Batch(NamedTuple):
    """Columns are numbered through all rows, as if those lay end to end."""

    pixels: Tensor  # (rows, 1, STRIP_HEIGHT, row width) uint8
    bounds: Tensor  # (strips, 2) first column, and one past the last
    lengths: Tensor  # (strips,) characters
    labels: Tensor  # (strips, characters, 2) two acceptable classes, mostly the same
    starts: Tensor  # (strips, characters) left edge in columns; NaN where unknown
    gaps: Tensor  # (columns,) 1 between glyphs, 0 on one, NaN where unknown
    foreign: Tensor  # (columns,) 1 in text that is not ours, 0 in ours, NaN elsewhere
    omits_marks: Tensor  # (strips,) the print may show a mark that the label leaves out


class StripBatches:
    """Each batch depends on its generator alone, so a resumed run sees the same data."""

    def __init__(
        self,
        draw: Callable[[Rng], Sample],
        alphabet: str,
        rows: int,
        row_width: int = ROW_WIDTH,
    ) -> None:
        self._draw, self._rows, self._width = draw, rows, row_width
        self._classes = _classes(alphabet)

    def __call__(self, rng: Rng) -> Batch:
        samples: list[Sample] = []
        room = self._rows * self._width
        while room > 0:
            sample = self._draw(rng)
            if _fits(sample, self._classes, self._width):
                samples.append(sample)
                room -= _room(sample)
        return pack(samples, self._classes, self._rows, self._width)


def all_in_batches(samples: Sequence[Sample], alphabet: str, rows: int) -> list[Batch]:
    """Every sample that fits a row, once."""
    classes = _classes(alphabet)
    groups: list[list[Sample]] = []
    room = 0
    for sample in samples:
        if _fits(sample, classes, ROW_WIDTH):
            if room < _room(sample):
                groups.append([])
                room = rows * ROW_WIDTH // 2  # packing drops nothing from rows that are half full
            groups[-1].append(sample)
            room -= _room(sample)
    return [pack(group, classes, rows) for group in groups]


def pack(
    samples: Sequence[Sample], classes: dict[str, int], rows: int, row_width: int = ROW_WIDTH
) -> Batch:
    """Place the widest first, each in the first row with room. Drop what fits nowhere."""
    pixels = np.full((rows, 1, STRIP_HEIGHT, row_width), NEUTRAL, np.uint8)
    used, placed = np.zeros(rows, int), []
    for sample in sorted(samples, key=_room, reverse=True):
        free = used + _room(sample) <= row_width
        if free[row := int(free.argmax())]:
            x = used[row] + STRIP_MARGIN
            pixels[row, 0, :, x : x + sample.pixels.shape[1]] = normalize(
                np.ascontiguousarray(sample.pixels)
            )
            placed.append((sample, (row * row_width + used[row]) // COLUMN_WIDTH))
            used[row] += _room(sample)

    longest = max(1, *(len(sample.text) for sample, _ in placed))
    labels = np.zeros((len(placed), longest, 2), np.int64)
    starts = np.full((len(placed), longest), np.nan, np.float32)
    gaps = np.full(rows * row_width // COLUMN_WIDTH, np.nan, np.float32)
    foreign = gaps.copy()
    bounds = [(first, first + _room(sample) // COLUMN_WIDTH) for sample, first in placed]
    for index, ((sample, _), (first, last)) in enumerate(zip(placed, bounds, strict=True)):
        for position, char in enumerate(sample.text):
            other = char.lower() if sample.caseless else char
            labels[index, position] = classes[char], classes.get(other, classes[char])
        foreign[first:last] = 0 if sample.text.strip(FOREIGN + MIMIC + " ") else np.nan
        if sample.extents is not None:
            extents = first + (sample.extents + STRIP_MARGIN) / COLUMN_WIDTH
            starts[index, : len(extents)] = extents[:, 0]
            gaps[first:last] = 1
            for char, (left, right) in zip(sample.text, extents.tolist(), strict=True):
                if char != " ":
                    gaps[int(left) : max(round(right), int(left) + 1)] = 0
                if char in (FOREIGN, MIMIC):
                    foreign[int(left) : int(right) + 2] = 1
    lengths = np.array([len(sample.text) for sample, _ in placed])
    omits_marks = np.array([sample.omits_marks for sample, _ in placed])
    arrays = pixels, np.array(bounds), lengths, labels, starts, gaps, foreign, omits_marks
    return Batch(*(torch.from_numpy(array) for array in arrays))


def _classes(alphabet: str) -> dict[str, int]:
    own = {char: index for index, char in enumerate(alphabet)}
    return own | {FOREIGN: 0, MIMIC: len(alphabet)}  # noise, and any class


def _fits(sample: Sample, classes: dict[str, int], row_width: int) -> bool:
    width = max(_room(sample), _ROOM_A_CHARACTER * len(sample.text))
    return width <= row_width and all(char in classes for char in sample.text)


def _room(sample: Sample) -> int:
    """Pixels that a strip takes with its margins, in whole columns."""
    return int(-(-sample.pixels.shape[1] // COLUMN_WIDTH) * COLUMN_WIDTH + 2 * STRIP_MARGIN)
