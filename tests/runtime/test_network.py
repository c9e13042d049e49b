"""The runner and ONNX Runtime, each in place of the other."""

from pathlib import Path

import numpy as np
import pytest

from edgeocr import ModelError, Reader
from edgeocr._cli.options import SAMPLE
from edgeocr_runtime.native import binding
from edgeocr_runtime.network import Network
from models import DEFAULT

pytestmark = pytest.mark.skipif(not binding.CAN_USE_RUNNER, reason="this CPU has no runner")


@pytest.fixture(autouse=True)
def _prefer_the_runner(monkeypatch):
    monkeypatch.setattr(Network, "prefers_runner", True)


def test_both_read_alike(monkeypatch):
    own = Reader(threads=1).read(SAMPLE)
    monkeypatch.setattr(Network, "prefers_runner", False)
    other = Reader(threads=1).read(SAMPLE)
    assert own.text == other.text and len(own.lines) == 5
    for word, same in zip(own.words, other.words, strict=True):
        assert word.box == pytest.approx(same.box, abs=2)
        assert word.confidence == pytest.approx(same.confidence, abs=0.05)


@pytest.mark.parametrize(("operator", "on_runner"), [("Sigmoid", True), ("Tanh", False)])
def test_onnx_runtime_takes_what_the_runner_does_not_know(operator, on_runner):
    graph = pytest.importorskip("small_networks").Graph(int8=True, takes_pixels=False)
    graph.layer((4, 6), zero=None)
    graph.add(operator)
    network = Network(Path("small.onnx"), graph.file())
    (output,) = network(np.zeros((3, 6), np.float32)).values()
    assert output.shape == (3, 4) and (network.capsule is not None) == on_runner


@pytest.mark.parametrize("batch", [np.zeros((1, 8, 8, 3)), np.zeros((1, 32, 32, 2), np.uint8)])
def test_an_unfit_input_is_refused(batch):
    network = Network(Path("detector.onnx"), DEFAULT.read("detector.onnx"))
    with pytest.raises(ModelError, match=r"cannot run detector\.onnx: "):
        network(batch)
