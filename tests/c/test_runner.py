"""The runner against ONNX Runtime.

RUNNERS lists other builds of run_network.c to test, as commands with semicolons between them.
"""

import os
import shlex

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

import c_runner
from c_runner import TESTS, Refused, assert_same, networks_in, rows
from edgeocr._reader import MODELS
from edgeocr_runtime.native.binding import CAN_USE_RUNNER
from small_networks import TO_LAST, Graph, classifier, convolution, detector

pytestmark = pytest.mark.skipif(not c_runner.COMPARABLE, reason="needs ONNX Runtime on x86")

BUILDS = {"usual": [], "plain": ["-DEDGEOCR_PLAIN_KERNEL"]}
if CAN_USE_RUNNER:
    BUILDS["avx2"] = ["-mavx2", "-mfma", "-DEDGEOCR_NO_AVX512"]
    BUILDS["vnni, if the CPU has it"] = ["-mavx2", "-mfma"]
OTHERS = [command for command in os.environ.get("RUNNERS", "").split(";") if command]
NETWORKS = networks_in(MODELS / "default") + networks_in(TESTS / "stored" / "bundle-1")


@pytest.fixture(scope="module", params=OTHERS or list(BUILDS))
def run(request):
    if OTHERS:
        return c_runner.run_with(shlex.split(request.param))
    return c_runner.compiled(*BUILDS[request.param])


def pixels(*shape):
    return np.random.default_rng(1).integers(0, 256, (1, *shape), np.uint8)


@pytest.mark.parametrize("path", NETWORKS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_bundles_network_gives_what_onnx_runtime_gives(run, path):
    c_runner.assert_same_network(run, path)


@pytest.mark.parametrize("int8", [True, False])
@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ((1, 1, 1, 1), {}),
        ((24, 24, 3, 3), {"pads": [1, 1, 1, 1]}),
        ((17, 5, 3, 3), {"pads": [2, 0, 1, 3], "strides": [2, 3]}),
        ((160, 20, 3, 3), {"pads": [2, 4, 2, 4], "dilations": [2, 4], "zero": 0}),
        ((41, 8, 1, 1), {}),
        ((64, 8, 1, 1), {}),
        ((7, 3, 4, 1), {"dilations": [3, 1], "zero": None}),
    ],
)
def test_a_convolution_of_any_size(run, int8, shape, options):
    assert_same(run, convolution(int8, shape, **options), pixels(11, 13, shape[1]))


@pytest.mark.parametrize("sides", [(7, 7), (9, 10), (12, 83), (150, 141)])
@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ((16, 16, 3, 3), {"pads": [1, 1, 1, 1]}),
        ((48, 21, 3, 3), {"pads": [0, 3, 2, 0], "dilations": [2, 3], "zero": 0}),
        ((32, 17, 3, 3), {"pads": [1, 1, 1, 1], "strides": [2, 1]}),
        ((16, 40, 1, 3), {"pads": [0, 4, 0, 4], "dilations": [1, 4]}),
        ((16, 16, 2, 3), {"pads": [9, 0, 9, 0], "dilations": [3, 1], "strides": [3, 1]}),
        ((5, 16, 3, 3), {"pads": [1, 1, 1, 1], "strides": [2, 2], "zero": None}),
    ],
)
def test_tiles_and_bands_of_any_size(run, shape, options, sides):
    assert_same(run, convolution(True, shape, **options), pixels(*sides, shape[1]), threads=2)


@pytest.mark.parametrize("weight", [-128, -64, 127])
@pytest.mark.parametrize("inputs", [16, 112, 128, 224, 240])
def test_the_largest_sums_of_a_tile_do_not_overflow(run, weight, inputs):
    """The inputs lie on both sides of the limit, beyond which a layer is not tiled."""
    graph, shape, step = Graph(int8=False), (16, inputs, 3, 3), np.float32(2**18)
    pixels = graph.add("DequantizeLinear", np.float32(1), np.uint8(0), first="t0")
    weights = graph.add("DequantizeLinear", np.float32(1), first=np.full(shape, weight, np.int8))
    graph.add("Conv", weights, first=pixels)
    graph.add("QuantizeLinear", step, np.uint8(255 * (weight < 0)))
    graph.add("DequantizeLinear", step, np.uint8(255 * (weight < 0)))
    graph.add("Transpose", perm=TO_LAST)
    signs = np.array([1, 1, -1, -1, 1, 1])  # these give the largest values at one point
    plane = np.hstack([np.outer(signs, signs) > 0, np.ones((6, 6))]) * 255
    (made,) = run(graph.file(), np.uint8(plane)[None, ..., None].repeat(inputs, 3)).values()
    sums = sliding_window_view(plane, (3, 3)).sum(axis=(2, 3)) * inputs * weight
    assert (made[0] == (np.rint(sums / step).clip(-255, 255) * step)[..., None]).all()


@pytest.mark.parametrize("weight", [-128, -64, 63, 64, 127])
def test_the_largest_sums_do_not_overflow(run, weight):
    """Against the exact answer, as ONNX Runtime's own sums may saturate."""
    graph, shape = Graph(int8=True), (1, 32, 1, 1)
    weights = graph.add("DequantizeLinear", np.float32(1), first=np.full(shape, weight, np.int8))
    graph.add("Conv", weights, first="t1")
    graph.add("Transpose", perm=TO_LAST)
    given = np.uint8([0, 255]).repeat(32).reshape(1, 1, 2, 32)
    (sums,) = run(graph.file(), given).values()
    assert sums.ravel().tolist() == [32 * weight * (byte - 128) / 64 for byte in (0, 255)]


def test_every_pair_of_bytes_is_added_as_onnx_runtime_adds_it(run):
    graph = Graph(int8=True)
    source, halves = graph.now, []
    for channel, (scale, zero) in enumerate([(0.0156, 0), (0.0489, 164)]):
        weights = np.int8([channel == 0, channel == 1]).reshape(1, 2, 1, 1)
        graph.add("Conv", graph.add("DequantizeLinear", np.float32(1), first=weights), first=source)
        graph.add("QuantizeLinear", np.float32(1 / 64), np.uint8(128))
        halves.append(graph.add("DequantizeLinear", np.float32(scale), np.uint8(zero)))
    graph.add("Add", halves[1], first=halves[0])
    graph.round(0.0192, 0)  # in these ratios, many sums are near a half
    graph.add("Transpose", perm=TO_LAST)
    assert_same(run, graph.file(), np.uint8(np.dstack(np.mgrid[:256, :256]))[None])


@pytest.mark.parametrize("int8", [True, False])
def test_the_other_operators(run, int8):
    assert_same(run, detector(int8), pixels(6, 10, 3))
    assert_same(run, classifier(int8), rows(5, 6))


@pytest.mark.parametrize(
    ("kind", "others", "attributes", "message"),
    [
        ("Tanh", [], {}, "the operator Tanh"),
        ("Relu", [], {"domain": "com.example"}, "the operator com.example.Relu"),
        ("Caf\xe9", [], {}, r"the operator Caf\?\?"),
        ("Conv", [np.ones((2, 1, 1, 1), "f4")], {"group": 2}, "this group of Conv"),
        ("Conv", [np.ones((2, 2, 1, 1), "f4")], {"auto_pad": "VALID"}, "this auto_pad of Conv"),
        ("Conv", [np.ones((2, 2, 1), "f4")], {}, "the weights of the Conv that makes 't2'"),
        ("Conv", [np.ones((2, 2, 1, 1), "f8")], {}, "the type or rank of 'c2'"),
        ("Conv", [np.ones((2, 2, 1, 1), "f4")], {"strides": [0, 1]}, "the strides of the Conv"),
        ("Gemm", [np.ones((2, 2), "f4")], {}, "the transB of the Gemm"),
        ("Transpose", [], {"perm": [0, 1, 3, 2]}, "the perm of the Transpose"),
        ("Resize", ["", np.float32([1, 1, 3, 3])], {}, "the scales of the Resize"),
        ("Resize", ["", np.float32([1, 1, 2, 2])], {"mode": "linear"}, "this mode of Resize"),
        ("Reshape", [np.int64([0, -1])], {}, "the input layout of the Reshape"),
        ("QuantizeLinear", [np.float32(1), np.int8(0)], {}, "constants of the QuantizeLinear"),
        ("Add", [np.float32(1)], {}, "the inputs of the Add"),
        ("Add", ["nothing"], {}, "uses 'nothing' without making it"),
        ("Relu", [], {}, "its output 't2' is not floats with channels last"),
    ],
)
def test_what_it_does_not_know_is_refused_by_name(run, kind, others, attributes, message):
    graph = Graph(int8=True)
    graph.add(kind, *others, **attributes)
    with pytest.raises(Refused, match=message):
        run(graph.file(), pixels(4, 4, 2))


@pytest.mark.parametrize(
    ("network", "given", "message"),
    [
        (b"", pixels(2, 2, 3), "not an ONNX file"),
        (b"version https://git-lfs", pixels(2, 2, 3), "not an ONNX file"),
        (detector(True)[:500], pixels(2, 2, 3), "cut short"),
        (detector(True), pixels(2, 2, 1), "does not fit its weights"),
        (detector(True), pixels(3, 3, 3), "differ in shape"),
        (detector(True), pixels(0, 2, 3), "its input is empty"),
        (detector(True), rows(2, 3), "not of the type"),
        (convolution(True, (1, 1, 3, 3)), pixels(2, 9, 1), "smaller than its window"),
    ],
    ids=range(8),
)
def test_a_damaged_file_or_an_unfit_input_is_an_error(run, network, given, message):
    with pytest.raises(Refused, match=message):
        run(network, given)
