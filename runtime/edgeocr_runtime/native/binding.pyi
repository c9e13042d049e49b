from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Buffer

from edgeocr_runtime.constraints.compiler import Constraints
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.host import Host
from edgeocr_runtime.lattice import Lattice, Reading
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.result.model import Line, PackedWord, Quad

# Words; the ends of lines and blocks; track ids; and each alternative's line, text and confidence.
Flat: TypeAlias = tuple[
    list[PackedWord], list[int], list[int], list[int], list[tuple[int, str, float]]
]
Floats: TypeAlias = NDArray[np.float32]
_Parts: TypeAlias = tuple[Any, ...]  # the fields of a Band, a Lattice or a Reading
_Attempt: TypeAlias = tuple[_Parts, Flat, list[float], NDArray[np.float64], bool, _Parts]

CAN_USE_RUNNER: bool
RUNNER_IS_QUICKER: bool  # than ONNX Runtime, on this CPU

class Constraint:
    warning: str
    def allowed(self) -> bytes:
        """A flag for each class."""
    def accepts(self, labels: Sequence[int]) -> bool: ...
    def entries(self) -> list[str]: ...
    def trie(self) -> tuple[NDArray[np.uint32], Bytes]:
        """Its arcs, and each class's symbol."""
    def respell(self, text: str) -> str: ...

class Stream: ...

class Reader:
    def __init__(self, host: Host, pack: bytes, threads: int) -> None: ...
    def compile(self, kind: int, text: bytes) -> Constraint: ...
    def read(
        self,
        pixels: Pixels,
        given: Constraints,
        region: tuple[int, int, int, int] | None,
        deadline_ms: float | None,
        single_line: bool,
        stream: Stream | None,
    ) -> tuple[Flat, bool, list[float]]:
        """With whether it is complete, and the timings."""

# Its kind, text, quad, confidence and fields.
ScanParts: TypeAlias = tuple[str, str, Quad, float, dict[str, str]]

class Scanner:
    def __init__(self, reader: Reader, kinds: bytes, pattern: bytes | None) -> None: ...
    def scan(
        self,
        pixels: Pixels,
        region: tuple[int, int, int, int],
        deadline_ms: float,
        check: Callable[[str], object] | None,
        of_video: bool,
    ) -> list[ScanParts]:
        """If `check` raises, a video's other scans come with the next frame's."""
    def reset(self) -> None: ...

def scan_kinds() -> list[str]: ...
def switches() -> list[str]:
    """The rules that `switch_off` knows."""

def switch_off(reader: Reader, names: Sequence[str]) -> None:
    """And all others on. No read may be under way."""

def detect(reader: Reader, pixels: Pixels) -> list[_Parts]: ...
def read_lines(reader: Reader, pixels: Pixels) -> list[_Attempt]:
    """They have no lattices."""

def read_once(reader: Reader, pixels: Pixels, band: Band, quick: bool) -> _Attempt: ...
def read_whole_crop(reader: Reader, pixels: Pixels) -> _Attempt: ...
def score(reader: Reader, strip: Bytes) -> _Parts: ...
def decode(
    reader: Reader, lattice: Lattice, given: Constraints, limits: dict[str, float] | None = None
) -> list[_Parts]:
    """With `limits`, it is the bare beam search, which does not ask what the print plainly says."""

def align(reader: Reader, lattice: Lattice, given: Constraints) -> list[_Parts]: ...
def errors_in(reader: Reader, lattice: Lattice, reading: Reading) -> list[tuple[float, float]]:
    """For each character, the probability of an error, and that if look-alikes count as one."""

def drop_junk(reader: Reader, line: Line, legibilities: list[float]) -> Flat: ...
def lay_out(lines: list[Line], whole: bool) -> Flat:
    """They are given as printed, and come back in logical order."""

def quad_of_chars(corners: bytes) -> Quad:
    """From 8 doubles for each character."""

def quad_of_lines(corners: bytes) -> Quad: ...
def confidence_of_chars(confidences: list[float]) -> float: ...
def confidence_of_words(words: list[list[float]]) -> float:
    """From those of each word's characters."""

def tables_in(
    lines: list[list[tuple[str, Quad]]], right_to_left: bool
) -> list[list[list[tuple[list[int], Quad]]]]:
    """From words as printed, to each table's rows of cells: their words' indices, and corners."""

def levels_in(
    lines: list[list[tuple[str, Quad]]], right_to_left: bool, tolerance: float
) -> list[list[tuple[float, float, list[tuple[int, float, float, float]]]]]:
    """For each direction of text, the levels of the straightened page.

    Each has its middle and height, and each word's index, left, right and `Entry.gap`.
    """

def fuse_readings(lines: list[Line], band: Band) -> Flat: ...
def resize(pixels: Pixels, width: int, height: int, grey: bool) -> Bytes: ...
def find_in_crop(pixels: Pixels) -> _Parts: ...
def widen_to_ink(pixels: Pixels, band: Band) -> _Parts: ...
def coverage(band: Band, other: Band) -> float:
    """The share of the band's centre line that the other covers."""

def cut_strip(pixels: Pixels, band: Band, width: int, height: int) -> Bytes: ...
def normalize(strip: Bytes, margin: int = 0, multiple: int = 1) -> Bytes: ...
def propose(
    features: Floats, tags: Floats, least_logit: float, margin: float
) -> tuple[list[tuple[int, int, float]], Floats]:
    """Each segment's cuts and score, and its row for the character network."""

def context_scores(lattice: Lattice, summed: bool) -> Floats: ...
def glyph_boxes(lattice: Lattice, segments: list[int]) -> NDArray[np.int32]: ...
def spliced(whole: Lattice, part: Lattice, window: dict[str, float]) -> _Parts | None: ...
def settings_of(manifest: bytes) -> dict[str, dict[str, Any]]:
    """All of them, once the engine has checked the manifest."""

def default_settings() -> dict[str, dict[str, Any]]: ...
def check_pack(content: Buffer, name: bytes) -> None: ...
def build_trie(tiers: Mapping[bytes, int]) -> NDArray[np.uint32]:
    """From words, spelled in symbols from 1 up, to their tiers, from 1 (rare) to 3 (common)."""

def has_right_to_left(text: str) -> bool: ...
def reads_right_to_left(text: str) -> bool: ...
def reorder(text: str) -> str: ...
