"""The engine's stages one by one, for training, tuning and labelling."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.engine import Engine
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.lattice import Lattice
from edgeocr_runtime.native import binding
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.result.flat import lines_of
from edgeocr_runtime.result.model import Line


@dataclass(frozen=True, slots=True)
class Attempt:
    """One reading of a line, as it is printed."""

    band: Band
    line: Line
    legibilities: list[float]  # for each character of its text, that of its word
    features: NDArray[np.float64]  # (words, features) behind each confidence
    quick: bool  # by the quick recognizer alone


class Stages(Engine):
    def detect(self, pixels: Pixels) -> list[Band]:
        return [Band(*parts) for parts in binding.detect(self.native, pixels)]

    def score(self, strip: Bytes) -> Lattice:
        return Lattice(*binding.score(self.native, strip))

    def attempt(self, pixels: Pixels, band: Band, quick: bool = False) -> tuple[Attempt, Lattice]:
        *parts, lattice = binding.read_once(self.native, pixels, band, quick)
        return _attempt(*parts), Lattice(*lattice)

    def read_crop(self, pixels: Pixels) -> tuple[Attempt, Lattice]:
        *parts, lattice = binding.read_whole_crop(self.native, pixels)
        return _attempt(*parts), Lattice(*lattice)

    def read_lines(self, pixels: Pixels) -> list[Attempt]:
        """With the junk, and in no order."""
        return [_attempt(*parts) for *parts, _ in binding.read_lines(self.native, pixels)]


def without_junk(reader: binding.Reader, attempt: Attempt) -> Line:
    return lines_of(binding.drop_junk(reader, attempt.line, attempt.legibilities))[0]


def _attempt(*parts: Any) -> Attempt:
    band, flat, *others = parts
    return Attempt(Band(*band), lines_of(flat)[0], *others)
