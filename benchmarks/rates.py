"""Each network's multiply-adds a second, beside the best that ONNX Runtime does on this machine.

python benchmarks/rates.py
"""

# Brief run: --repeats 1

import argparse
import math
import os
from time import perf_counter

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import numpy as np
import onnx
import onnxruntime
from onnx import helper, numpy_helper

from edgeocr._reader import MODELS

# Typical inputs: a first pass, a line of about 15 characters, and its segments.
PICTURES = {"detector": (1, 480, 640, 3), "segmenter": (1, 32, 256, 1)}
SEGMENTS = 64
NETWORKS = "detector", "segmenter", "characters", "quick-segmenter", "quick-characters"


def typical_input(name, model):
    if shape := PICTURES.get(name.removeprefix("quick-")):
        return np.zeros(shape, np.uint8)
    depth = model.graph.input[0].type.tensor_type.shape.dim[1].dim_value
    return np.zeros((SEGMENTS, depth), np.float32)


def seconds(model, batch, repeats):
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(model.SerializeToString(), options)
    times = []
    for _ in range(repeats):
        start = perf_counter()
        session.run(None, {model.graph.input[0].name: batch})
        times.append(perf_counter() - start)
    return np.median(times)


def multiply_adds(model, batch):
    """A weight of zero that a rewrite added counts too."""
    fixed = onnx.ModelProto.FromString(model.SerializeToString())
    for side, length in zip(
        fixed.graph.input[0].type.tensor_type.shape.dim, batch.shape, strict=True
    ):
        side.dim_value = length
    graph = onnx.shape_inference.infer_shapes(fixed, data_prop=True).graph
    shapes = {v.name: [d.dim_value for d in v.type.tensor_type.shape.dim] for v in graph.value_info}
    layers = [
        (shapes[n.input[1]], shapes[n.output[0]])
        for n in graph.node
        if n.op_type in ("Conv", "Gemm")
    ]
    return sum(math.prod(weights) * math.prod(out) // out[1] for weights, out in layers)


def large_convolution(channels, side, repeats):
    """Three-by-three layers in a row, so that the changes of layout at the ends hardly count."""
    layers, rng = 6, np.random.default_rng(0)
    constants = {"scale": np.float32(0.1), "zero": np.uint8(0), "weight_zero": np.int8(0)}
    constants["weights"] = rng.integers(-63, 64, (channels, channels, 3, 3), np.int8)
    inputs = ["scale", "zero", "weights", "scale", "weight_zero", "scale", "zero"]
    nodes = [
        helper.make_node("QLinearConv", [f"x{n}", *inputs], [f"x{n + 1}"], pads=[1] * 4)
        for n in range(layers)
    ]
    shape = 1, channels, side, side
    ends = [
        [helper.make_tensor_value_info(f"x{n}", onnx.TensorProto.UINT8, shape)] for n in (0, layers)
    ]
    tensors = [numpy_helper.from_array(np.asarray(v), name) for name, v in constants.items()]
    graph = helper.make_graph(nodes, "convolutions", *ends, tensors)
    model = helper.make_model(graph, ir_version=9, opset_imports=[helper.make_opsetid("", 18)])
    return layers * 9 * (channels * side) ** 2 / seconds(model, np.zeros(shape, np.uint8), repeats)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=60)
    repeats = parser.parse_args().repeats
    best = max(large_convolution(channels, 48, repeats) for channels in (128, 256))
    print("| Network | M multiply-adds | ms | G a second | Of the best |\n|---|--:|--:|--:|--:|")
    for name in NETWORKS:
        network = onnx.load(MODELS / "default" / f"{name}.onnx")
        batch = typical_input(name, network)
        work, time = multiply_adds(network, batch), seconds(network, batch, repeats)
        rate = f"{work / time / 1e9:.0f} | {work / time / best:.0%}"
        print(f"| {name} | {work / 1e6:.0f} | {1000 * time:.2f} | {rate} |")
    print(f"| A large 3×3 convolution | | | {best / 1e9:.0f} | |")
