"""`Reader`, and `read` with a shared one."""

import os
import threading
from dataclasses import replace
from pathlib import Path
from typing import Any

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.clock import Clock
from edgeocr_runtime.constraints.compiler import Pattern
from edgeocr_runtime.constraints.wordlist import Words
from edgeocr_runtime.engine import Engine
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.buffers import whole_number
from edgeocr_runtime.frame.frame import Region, Source, load, region_box
from edgeocr_runtime.language.pack import Language, Pack
from edgeocr_runtime.result.model import Line
from edgeocr_runtime.result.result import Result

MODELS = Path(__file__).parent / "models"
_SHIPPED: dict[object, str] = {"default": "default", "hog": "hog", "hog-mrf": "hog"}
_MOST_DEFAULT_THREADS = 4
_MOST_THREADS = 256


class Reader:
    """A loaded model. It can be shared between threads, and pickled.

    Args:
        model: A bundle's folder, or the name of one that ships: "hog" or "hog-mrf".
        language: A language code that the bundle has a pack for, or a pack's path.
            None reads by sight alone.
        threads: How many one read may use. By default, the cores at hand, up to 4.
        decoder: "beam", "semi-markov" (also "-open" and "-closed"), "crf" or "learned".
    """

    def __init__(
        self,
        model: str | os.PathLike[str] | None = None,
        language: str | os.PathLike[str] | None = "en",
        threads: int | None = None,
        decoder: str = "beam",
    ) -> None:
        for name, value in (("model", model), ("language", language)):
            if not isinstance(value, str | os.PathLike | None):
                raise InputError(f"{name} must be a name or a path, not {value!r}")
        count = _default_threads() if threads is None else whole_number("threads", threads, 1)
        shipped = _SHIPPED.get("default" if model is None else model)
        folder = MODELS / shipped if shipped else Path(model or "").absolute()
        bundle = Bundle.open(folder)
        bundle.verify()
        if model == "hog-mrf":
            bundle = replace(bundle, scorer="hog-mrf")
        pack = None if language is None else bundle.pack_path(Path(language))
        bound = Language(Pack.open(pack), bundle.alphabet) if pack else None
        self._engine = Engine(bundle, bound, min(count, _MOST_THREADS), decoder)
        own_pack = pack is None or pack.parent == folder
        language = pack.absolute() if pack and not own_pack else language
        self._arguments = model if shipped else folder, language, threads, decoder

    def read(
        self,
        frame: Source,
        rotation: int = 0,
        region: Region | None = None,
        deadline_ms: float | None = None,
        allow: str | None = None,
        pattern: Pattern | None = None,
        words: Words | None = None,
        lexicon: Words | None = None,
    ) -> Result:
        """Find and read the lines of text in a frame.

        Args:
            frame: An array (grey, BGR or BGRA), a path, encoded bytes, a PIL image or a `Frame`.
            rotation: Degrees clockwise that make the frame upright.
            region: The part to read, as (x, y, width, height) in the upright frame.
            deadline_ms: Return what is done by then, the most prominent lines first.
            allow: The characters that a line must keep to. The space is always allowed.
            pattern: A regular expression that a whole line must match.
            words: Extra words to favour: strings, or the path of a file with one a line.
            lexicon: The only words that may be read, in the same forms.

        Raises:
            InputError: The frame or an option cannot be used.
        """
        clock = Clock(deadline_ms)
        constraints = self._engine.constraints.compile(allow, pattern, words, lexicon)
        with clock.stage("frame"):
            pixels = load(frame, rotation)
        return self._engine.read(pixels, region_box(region, pixels.size), constraints, clock)

    def read_line(
        self,
        crop: Source,
        rotation: int = 0,
        *,
        allow: str | None = None,
        pattern: Pattern | None = None,
        words: Words | None = None,
        lexicon: Words | None = None,
    ) -> Line:
        """Read a crop of one line, with the options of `read`. Its text may be empty."""
        constraints = self._engine.constraints.compile(allow, pattern, words, lexicon)
        return self._engine.read_line(load(crop, rotation), constraints)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments


_shared: Reader | None = None
_shared_lock = threading.Lock()


def shared_reader() -> Reader:
    global _shared
    with _shared_lock:
        _shared = _shared or Reader()
        return _shared


def read(
    frame: Source,
    rotation: int = 0,
    region: Region | None = None,
    deadline_ms: float | None = None,
    allow: str | None = None,
    pattern: Pattern | None = None,
    words: Words | None = None,
    lexicon: Words | None = None,
) -> Result:
    """`Reader.read` with the default model, which the first call loads."""
    return shared_reader().read(
        frame, rotation, region, deadline_ms, allow, pattern, words, lexicon
    )


def _default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_DEFAULT_THREADS)
