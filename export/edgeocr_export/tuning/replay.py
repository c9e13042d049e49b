"""Read one picture many times, under different settings, and run each network once an input."""

import os
from dataclasses import dataclass, field
from functools import partial
from time import process_time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.host import Host
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.native import binding
from edgeocr_runtime.network import Outputs, Run
from edgeocr_runtime.score.scorers import make_scorer


class Replay:
    """The networks of one bundle, with what they have answered."""

    def __init__(self) -> None:
        self.networks: dict[str, Run] = {}
        self.answers: dict[tuple[Any, ...], tuple[Outputs, float]] = {}
        self.seconds = 0.0  # of CPU that the calls so far would have taken, all run afresh

    def reader(self, bundle: Bundle, language: Language | None) -> binding.Reader:
        """The bundles of all readers may differ only in their settings."""
        host = _ReplayingHost(bundle, language, make_scorer(bundle), replay=self)
        return binding.Reader(host, os.fsencode(host.pack_name), 1)

    def run(self, name: str, batch: NDArray[np.generic]) -> Outputs:
        key = name, batch.shape, hash(batch.tobytes())
        if key not in self.answers:
            before = process_time()
            self.answers[key] = self.networks[name](batch), process_time() - before
        outputs, seconds = self.answers[key]
        self.seconds += seconds
        return outputs

    def forget(self) -> None:
        self.answers.clear()


@dataclass(frozen=True)
class _ReplayingHost(Host):
    replay: Replay = field(default_factory=Replay)

    def open_network(self, name: str, content: bytes, threads: int) -> Run:
        if name not in self.replay.networks:
            self.replay.networks[name] = super().open_network(name, content, threads)
        return partial(self.replay.run, name)
