"""`Reader`, and `read` with a shared one."""

import hashlib
import io
import os
import threading
from dataclasses import replace
from pathlib import Path
from typing import Any

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import Pattern
from edgeocr_runtime.constraints.wordlist import Words
from edgeocr_runtime.engine import Engine, Request, checked_deadline
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.frame.buffers import whole_number
from edgeocr_runtime.frame.frame import Region, Source, load_with_original, region_box
from edgeocr_runtime.host import now
from edgeocr_runtime.language.pack import CHECKED_FROM, Language
from edgeocr_runtime.result.model import Line
from edgeocr_runtime.result.result import Result
from edgeocr_runtime.squaring import Squared

MODELS = Path(__file__).parent / "models"
PACK_FOLDERS = Path(__file__).parent / "languages", MODELS / "default"
_SHIPPED: dict[object, str] = {"default": "default", "hog": "hog", "hog-mrf": "hog"}
_MOST_DEFAULT_THREADS = 4
_MOST_THREADS = 256


class _Unspecified(str):
    """Tells a default from the same text given by the caller."""


OWN_LANGUAGE = _Unspecified("en")


class Reader:
    """A loaded model. It can be shared between threads, and pickled.

    Args:
        model: A bundle's folder, or the name of one that ships: "hog" or "hog-mrf".
        language: "en", "de", "es", "fr", "it", "pt", another code that the bundle has a pack for,
            or a pack's path. "de-DE", "DE" and "deu" all mean "de". None uses no language model.
            A bundle that was fine-tuned for a language has that as its default.
        threads: How many one read may use. By default, the cores at hand, up to 4.
        decoder: "beam", "two-pass", "semi-markov" (also "-open" and "-closed"), "crf" or "learned".
    """

    def __init__(
        self,
        model: str | os.PathLike[str] | None = None,
        language: str | os.PathLike[str] | None = OWN_LANGUAGE,
        threads: int | None = None,
        decoder: str = "beam",
    ) -> None:
        for name, value in (("model", model), ("language", language)):
            if not isinstance(value, str | os.PathLike | None):
                raise InputError(f"{name} must be a name or a path, not {value!r}")
        count = min(cores_at_hand(), _MOST_DEFAULT_THREADS)
        count = count if threads is None else whole_number("threads", threads, 1)
        bundle = open_bundle(model)
        language = bundle.language if isinstance(language, _Unspecified) else language
        pack = None if language is None else bundle.pack_path(Path(language), *PACK_FOLDERS)
        bound = Language(pack, bundle.alphabet) if pack else None
        self._engine = Engine(bundle, bound, min(count, _MOST_THREADS), decoder)
        bundle.verify()
        if pack and pack.parent not in (bundle.folder, *PACK_FOLDERS):
            language = pack.absolute()
        self._sources = bundle, pack
        named = model is None or model in _SHIPPED
        self._arguments = model if named else bundle.folder, language, threads, decoder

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
        request, squared = self._request(
            frame, rotation, region, deadline_ms, allow, pattern, words, lexicon
        )
        return squared.result_in_frame(self._engine.read(request))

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
        squared = Squared.of(*load_with_original(crop, rotation))
        return squared.line_in_frame(self._engine.read_line(squared.pixels, constraints))

    def _request(
        self,
        frame: Source,
        rotation: int,
        region: Region | None,
        deadline_ms: float | None,
        *rules: Any,
    ) -> tuple[Request, Squared]:
        started, deadline = now(), checked_deadline(deadline_ms)
        constraints = self._engine.constraints.compile(*rules)
        squared = Squared.of(*load_with_original(frame, rotation))
        box = squared.box(region_box(region, squared.size))
        return Request(squared.pixels, box, constraints, deadline, started), squared

    def _fingerprint(self) -> str:
        """Equal for readers that give the same results."""
        bundle, pack = self._sources
        with pack.open("rb") if pack else io.BytesIO() as file:
            checksum = file.read(CHECKED_FROM)
        parts = bundle.scorer, bundle.checksums, bundle.settings, checksum, self._arguments[3]
        return hashlib.sha256(ascii(parts).encode()).hexdigest()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments


def open_bundle(model: str | os.PathLike[str] | None) -> Bundle:
    shipped = _SHIPPED.get("default" if model is None else model)
    bundle = Bundle.open(MODELS / shipped if shipped else Path(model or "").absolute())
    return replace(bundle, scorer="hog-mrf") if model == "hog-mrf" else bundle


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


def cores_at_hand() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1
