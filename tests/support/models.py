"""Readers with made-up alphabets and networks."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from edgeocr._reader import MODELS
from edgeocr_runtime.bundle import Bundle
from edgeocr_runtime.constraints.compiler import ConstraintCompiler
from edgeocr_runtime.decode.beam import BeamDecoder
from edgeocr_runtime.decode.decoders import BEAM_SUPPORTS
from edgeocr_runtime.host import Host
from edgeocr_runtime.language.pack import Language
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.flat import lines_of
from edgeocr_runtime.settings import changed

DEFAULT = Bundle.open(MODELS / "default")


def decoder_for(alphabet, language=None, **settings):
    """With the engine's default settings, but for those given by section."""
    own = changed(binding.default_settings(), **settings)
    return BeamDecoder(Bundle(Path(), "conv", alphabet, own, {}), language)


def compiler_for(alphabet):
    return ConstraintCompiler(decoder_for(alphabet).native, alphabet, "beam", BEAM_SUPPORTS)


def laid_out(*lines):
    return lines_of(binding.lay_out(list(lines), False))


def watch_networks(monkeypatch, note):
    """Readers that are made from now on call `note(name, batch)` before each run."""
    real = Host.open_network

    def open_network(host, name, *more):
        network = real(host, name, *more)

        def run(batch):
            note(name, batch)
            return network(batch)

        return run

    monkeypatch.setattr(Host, "open_network", open_network)


@dataclass(frozen=True)
class _AlteredHost(Host):
    alter: object = field(default=None)

    def open_network(self, name, content, threads):
        real = super().open_network(name, content, threads)

        def run(batch):
            outputs = real(batch)
            altered = outputs | self.alter(name, outputs)
            return {key: np.asarray(own) for key, own in altered.items()}

        return run


def altered_reader(alter, threads=1, language=False, **settings):
    """The default bundle, but for the outputs that `alter(name, outputs)` returns."""
    bundle = replace(DEFAULT, settings=changed(DEFAULT.settings, **settings))
    pack = Language(DEFAULT.folder / "en.pack", DEFAULT.alphabet) if language else None
    host = _AlteredHost(bundle, pack, alter=alter)
    return binding.Reader(host, host.pack_name.encode(), threads)
