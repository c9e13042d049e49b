"""Read one picture many times, under different settings, and run each network once an input."""

import os
from dataclasses import dataclass, field
from time import process_time
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.host import Host
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.native import binding
from edgeocr_runtime.network import Network
from edgeocr_runtime.score.scorers import make_scorer

_Outputs = list[NDArray[np.float32]]


class Replay:
    """The networks of one bundle, with what they have answered."""

    def __init__(self) -> None:
        self.networks: dict[str, Network] = {}
        self.answers: dict[tuple[Any, ...], tuple[_Outputs, float]] = {}
        self.seconds = 0.0  # of CPU that the calls so far would have taken, all run afresh

    def reader(self, bundle: Bundle, language: Language | None) -> binding.Reader:
        """The bundles of all readers may differ only in their settings."""
        host = _ReplayingHost(bundle, language, make_scorer(bundle), replay=self)
        return binding.Reader(host, os.fsencode(host.pack_name), 1)

    def run(self, name: str, batch: NDArray[np.generic]) -> _Outputs:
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
class _ReplayedNetwork:
    replay: Replay
    name: str
    outputs: list[str]

    def __call__(self, batch: NDArray[np.generic]) -> _Outputs:
        return self.replay.run(self.name, batch)


@dataclass(frozen=True)
class _ReplayingHost(Host):
    replay: Replay = field(default_factory=Replay)

    def open_network(self, name: str, content: bytes, threads: int) -> Network:
        if name not in self.replay.networks:
            self.replay.networks[name] = super().open_network(name, content, threads)
        outputs = self.replay.networks[name].outputs
        return cast(Network, _ReplayedNetwork(self.replay, name, outputs))
