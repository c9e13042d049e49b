"""Small ONNX networks with random weights, in the forms that the export writes.

python tests/support/small_networks.py FOLDER    writes some there, as seeds for fuzzing
"""

import sys
from pathlib import Path

import numpy as np
from onnx import TensorProto, helper, numpy_helper

TO_FIRST, TO_LAST = [0, 3, 1, 2], [0, 2, 3, 1]


class Graph:
    """With `int8`, every result is rounded to bytes. `now` names the latest one."""

    def __init__(self, int8, takes_pixels=True):
        self.int8, self.rank, self.rng = int8, 4 if takes_pixels else 2, np.random.default_rng(0)
        self.nodes, self.constants, self.now = [], [], "input"
        if takes_pixels:
            self.scale = np.float32(1 / 64)
            self.add("Transpose", perm=TO_FIRST)
            self.add("DequantizeLinear", self.scale, np.uint8(128))
        else:
            self.round(0.02, 100)

    def add(self, kind, *others, first=None, **attributes):
        """`others` are names or arrays."""
        inputs = [self._name(own) for own in (self.now if first is None else first, *others)]
        self.now = f"t{len(self.nodes)}"
        self.nodes.append(helper.make_node(kind, inputs, [self.now], **attributes))
        return self.now

    def _name(self, given):
        if isinstance(given, str):
            return given
        self.constants.append(numpy_helper.from_array(np.asarray(given), f"c{len(self.constants)}"))
        return self.constants[-1].name

    def round(self, scale, zero):
        if self.int8:
            self.scale = np.float32(scale)
            self.add("QuantizeLinear", self.scale, np.uint8(zero))
            self.add("DequantizeLinear", self.scale, np.uint8(zero))
        return self.now

    def layer(self, shape, zero=120, weights=None, **attributes):
        """A Conv or a Gemm, by the weights' `shape`. With no `zero`, its result stays in floats."""
        source, count = self.now, shape[0]
        weights = np.int8(self.rng.integers(-64, 65, shape) if weights is None else weights)
        steps = np.float32(self.rng.uniform(0.01, 0.03, count) / np.sqrt(weights[0].size))
        bias = np.int32(self.rng.integers(-3000, 3000, count))
        if self.int8:
            constants = [
                self.add(
                    "DequantizeLinear", unit, np.zeros_like(own, shape=count), first=own, axis=0
                )
                for own, unit in ((weights, steps), (bias, steps * self.scale))
            ]
        else:
            constants = [(weights.T * steps).T, np.float32(bias / 3000)]
        kind, usual = ("Conv", {}) if len(shape) == 4 else ("Gemm", {"transB": 1})
        self.add(kind, *constants, first=source, **usual | attributes)
        return self.now if zero is None else self.round(0.0213, zero)

    def file(self):
        kind = TensorProto.UINT8 if self.rank == 4 else TensorProto.FLOAT
        given = helper.make_tensor_value_info("input", kind, [None] * self.rank)
        made = helper.make_tensor_value_info(self.now, TensorProto.FLOAT, None)
        graph = helper.make_graph(self.nodes, "small", [given], [made], self.constants)
        opsets = [helper.make_opsetid("", 18)]
        return helper.make_model(graph, opset_imports=opsets, ir_version=9).SerializeToString()


def convolution(int8, shape, **options):
    graph = Graph(int8)
    graph.layer(shape, **options)
    graph.add("Transpose", perm=TO_LAST)
    return graph.file()


def detector(int8, wide=5):
    """For three channels, and even sides."""
    graph = Graph(int8)
    fine = graph.layer((wide, 3, 1, 1), zero=0)
    graph.layer((wide, wide, 3, 3), strides=[2, 2], pads=[1] * 4)
    if int8:
        graph.nodes.pop()  # the bytes themselves are copied
        pixels = graph.add("Transpose", first=graph.nodes[-1].output[0], perm=TO_LAST)
        graph.add("Concat", graph.add("Concat", pixels, axis=3), axis=2)
        graph.add("Reshape", np.int64([0, -1, 0, wide]))
        graph.add("Transpose", perm=TO_FIRST)
        graph.add("DequantizeLinear", graph.scale, np.uint8(120))
    else:
        graph.add("Relu")
        modes = {"coordinate_transformation_mode": "asymmetric", "nearest_mode": "floor"}
        graph.add("Resize", "", np.float32([1, 1, 2, 2]), **modes)
    graph.add("Add", graph.now, first=fine)
    graph.round(0.0371, 0)
    graph.layer((1, wide, 1, 1))
    graph.add("Transpose", perm=TO_LAST)
    graph.add("Sigmoid")
    return graph.file()


def classifier(int8, inputs=6):
    graph = Graph(int8, takes_pixels=False)
    graph.layer((9, inputs), zero=0)
    graph.layer((19, 9), zero=None)
    graph.add("LogSoftmax", axis=1)
    return graph.file()


if __name__ == "__main__":
    for network in (detector, classifier):
        for int8 in (True, False):
            Path(sys.argv[1], f"{network.__name__}-{int8}").write_bytes(network(int8))
