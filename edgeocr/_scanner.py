"""`Scanner`, and the `Scan`s that it gives."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import ClassVar

from edgeocr._reader import Reader, shared_reader
from edgeocr_runtime.constraints.compiler import Pattern
from edgeocr_runtime.constraints.pattern import for_engine, naming
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.frame import Region, Source
from edgeocr_runtime.host import now
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.model import Quad, Rectangle, upright

_MOST_NAMES = 1000  # a generator may be endless


@dataclass(frozen=True, slots=True)
class Scan:
    """A value that a scanner is sure of."""

    kind: str  # one of `Scanner.KINDS`, or "pattern"
    text: str
    quad: Quad
    confidence: float
    fields: dict[str, str] = field(default_factory=dict, hash=False)

    @property
    def box(self) -> Rectangle:
        return upright(self.quad)

    def __repr__(self) -> str:
        return f"Scan({self.kind!r}, {self.text!r}, confidence={self.confidence:.2f})"


class Scanner:
    """Finds values such as an IBAN or a serial number, and gives each once it is sure.

    Args:
        kinds: One of `Scanner.KINDS`, or several: a list, or joined by commas.
        more_kinds: So that `Scanner("iban", "vin")` works too.
        pattern: A regular expression for values of your own, which get the kind "pattern".
        check: Says whether a value's text is acceptable. It may be asked about any likely reading,
            and more than once. What it raises comes out of `update` or `read`.
        reader: By default, the one that `edgeocr.read` uses. Scanners can share one.
    """

    KINDS: ClassVar[tuple[str, ...]] = tuple(binding.scan_kinds())

    def __init__(
        self,
        kinds: str | Iterable[str] | None = None,
        *more_kinds: str,
        pattern: Pattern | None = None,
        check: Callable[[str], object] | None = None,
        reader: Reader | None = None,
    ) -> None:
        if not isinstance(reader, Reader | None):
            raise InputError(f"a Scanner takes an edgeocr.Reader, not {reader!r}")
        if check is not None and not callable(check):
            raise InputError(f"check must be a function of a value's text, not {check!r}")
        if pattern is not None and not isinstance(getattr(pattern, "pattern", pattern), str):
            raise InputError(f"pattern must be a regular expression, not {pattern!r}")
        names = _c_string(f"{_joined(kinds)},{_joined(more_kinds)}".lower())
        source = None if pattern is None else _c_string(for_engine(pattern))
        self._reader, self._check = reader or shared_reader(), check
        try:
            self._native = binding.Scanner(self._reader._engine.native, names, source)
        except InputError as error:
            raise (error if pattern is None else naming(pattern, error)) from None
        self._lock, self._busy = threading.RLock(), False

    def update(
        self,
        frame: Source,
        rotation: int = 0,
        region: Region | None = None,
        deadline_ms: float | None = None,
    ) -> tuple[Scan, ...]:
        """The values that became sure with this frame of a video. The options are `read`'s."""
        with self._turn():
            return self._scan(frame, rotation, region, deadline_ms, of_video=True)

    def read(
        self,
        frame: Source,
        rotation: int = 0,
        region: Region | None = None,
        deadline_ms: float | None = None,
    ) -> tuple[Scan, ...]:
        """Every value in a still, from the top down. The options are those of `Reader.read`.

        It does not depend on what `update` has seen, nor change that.
        """
        return self._scan(frame, rotation, region, deadline_ms, of_video=False)

    def reset(self) -> None:
        """Forget the video so far, so that each value can fire again."""
        with self._turn():
            self._native.reset()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        with self._lock:
            if self._busy:
                raise InputError("a check cannot update or reset its own scanner")
            try:
                self._busy = True
                yield
            finally:
                self._busy = False

    def _scan(
        self,
        frame: Source,
        rotation: int,
        region: Region | None,
        deadline_ms: float | None,
        of_video: bool,
    ) -> tuple[Scan, ...]:
        request, squared = self._reader._request(frame, rotation, region, deadline_ms, *[None] * 4)
        left, top, right, bottom = request.region
        found = self._native.scan(
            request.pixels,
            (left, top, right - left, bottom - top),
            max(request.deadline_ms - (now() - request.started), 0),
            self._check,
            of_video,
        )
        across, down = (a / b for a, b in zip(squared.size, request.pixels.size, strict=True))
        return tuple(
            Scan(kind, text, _scaled(quad, across, down), confidence, fields)
            for kind, text, quad, confidence, fields in found
        )


def _joined(kinds: str | Iterable[str] | None) -> str:
    try:
        return kinds if isinstance(kinds, str) else ",".join(islice(kinds or (), _MOST_NAMES))
    except TypeError:
        known = ", ".join(Scanner.KINDS)
        raise InputError(f"kinds must be names among {known}, not {kinds!r}") from None


def _c_string(text: str) -> bytes:
    return text.replace("\0", r"\x00").encode("utf-8", "surrogatepass")


def _scaled(quad: Quad, across: float, down: float) -> Quad:
    a, b, c, d = ((x * across, y * down) for x, y in quad)
    return a, b, c, d
