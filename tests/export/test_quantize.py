import cv2
import numpy as np
import pytest
import torch
from pytest import approx

import pictures
from c_runner import session_of
from edgeocr_export.onnx_export import graphs
from edgeocr_export.onnx_export.quantize import quantize, take_bytes
from edgeocr_export.onnx_export.rewrites import speed_up
from edgeocr_export.onnx_export.rounding import cancelling_levels
from edgeocr_export.onnx_export.samples import pooled_segments
from edgeocr_export.recognizer.network import Recognizers
from edgeocr_export.training.checkpoint import CHECKPOINTS
from edgeocr_export.training.layers import centred
from edgeocr_runtime.rectify import network_input


def output_of(model, given):
    session = session_of(model.SerializeToString())
    return session.run(None, {session.get_inputs()[0].name: given})[0]


def test_a_flag_that_no_sample_raised_can_still_rise():
    head = torch.nn.Conv2d(1, 1, 1).eval()
    head.load_state_dict({"weight": torch.full((1, 1, 1, 1), 5.0), "bias": torch.tensor([-4.0])})
    dark = np.zeros((1, 1, 4, 4), np.float32)
    model = graphs.to_onnx(graphs.Graph("flag", head, ["flag"], {}, True), torch.from_numpy(dark))
    assert output_of(quantize(model, [dark], True), dark + 1.5) == approx(dark + 3.5, abs=0.1)


@pytest.mark.parametrize("bias", [True, False])
def test_folding_the_first_convolution_changes_no_output(bias):
    torch.manual_seed(0)
    layer = torch.nn.Conv2d(1, 8, 3, stride=2, padding=1, bias=bias).eval()
    layer.register_forward_pre_hook(lambda _, given: given[0].permute(0, 3, 1, 2))
    pixels = np.random.default_rng(0).integers(0, 256, (1, 8, 16, 1), np.uint8)
    given = centred(torch.from_numpy(pixels))
    model = graphs.to_onnx(graphs.Graph("first", layer, ["out"], {}, True), given)
    model = quantize(model, [given.numpy()], True)
    take_bytes(model)
    plain = output_of(model, pixels)
    speed_up(model)
    assert np.array_equal(output_of(model, pixels), plain)


def test_rounding_errors_cancel_on_inputs_that_move_together():
    random = torch.Generator().manual_seed(0)
    rows = 1 + 0.1 * torch.randn(500, 64, generator=random)
    exact = 10 * torch.randn(32, 64, generator=random)
    levels = cancelling_levels(exact, rows.T @ rows, 64).float()
    error, nearest_error = ((rows @ (own - exact).T).std() for own in (levels, exact.round()))
    assert torch.equal(levels, levels.round())
    assert error < 0.3 * nearest_error


def test_rounding_keeps_to_the_range_that_no_cpu_overflows():
    levels = cancelling_levels(torch.tensor([[0.4, 0.4, 64.0]]), torch.ones(3, 3), 64)
    assert levels.max() == 64


@torch.no_grad()
def test_the_shipped_character_network_keeps_its_odds_in_8_bits():
    recognizer = Recognizers.load(CHECKPOINTS / "recognizer.pt").members["careful"]
    strip = cv2.resize(pictures.lines("Total -27.83, GH1RARDELLI cows 0O 5S", margin=2), (420, 32))
    pooled = pooled_segments(recognizer, network_input(strip))
    graph = graphs.characters_graph(recognizer)
    model = quantize(graphs.to_onnx(graph, torch.from_numpy(pooled)), [pooled], False)
    got = output_of(model, pooled)
    wanted = graph.module(torch.from_numpy(pooled))[0].numpy()
    assert np.abs(got - wanted)[wanted > -5].mean() < 0.05
