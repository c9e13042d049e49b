"""A `Reader` that travels as its options, and is loaded once in each process."""

import threading
from dataclasses import dataclass
from typing import Any

from edgeocr._reader import Reader
from edgeocr_runtime.errors import ModelError

_loaded: dict["ReaderRecipe", Reader] = {}
_lock = threading.Lock()


@dataclass(frozen=True, slots=True)
class ReaderRecipe:
    arguments: tuple[Any, ...]
    fingerprint: str  # of the model's and the pack's content

    @classmethod
    def of(cls, reader: Reader, threads: int | None) -> "ReaderRecipe":
        model, language, own_threads, decoder = reader._arguments
        recipe = cls((model, language, threads, decoder), reader._fingerprint())
        if threads == own_threads:
            _keep(recipe, reader)
        return recipe

    def reader(self) -> Reader:
        with _lock:
            if self not in _loaded:
                reader = Reader(*self.arguments)
                if reader._fingerprint() != self.fingerprint:
                    raise ModelError("a worker has another version of the model or language pack")
                _keep(self, reader)
            return _loaded[self]


def _keep(recipe: ReaderRecipe, reader: Reader) -> None:
    _loaded.clear()  # a cluster's worker outlives many jobs
    _loaded[recipe] = reader
