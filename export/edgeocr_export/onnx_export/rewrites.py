"""Rewrites of a quantized graph that give the same bytes out, and avoid ONNX Runtime's slow paths.

Each wraps its channels-last steps in transposes, which ONNX Runtime cancels against its own.
"""

import itertools
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import helper, numpy_helper

from edgeocr_export.onnx_export.graphs import attributes_of

_FOLDED = 4  # pixels of a row that become channels
_CHANNELS_LAST, _CHANNELS_FIRST = [0, 2, 3, 1], [0, 3, 1, 2]


def speed_up(model: onnx.ModelProto) -> None:
    graph = _Graph(model.graph)
    _fold_first_convolution(graph)
    for node in [node for node in graph.nodes if node.op_type == "Resize"]:
        _enlarge_by_copying(graph, node)
    graph.finish()


def _fold_first_convolution(graph: "_Graph") -> None:
    """The fast kernels need a multiple of four input channels, and an image has one or three."""
    conv = next(node for node in graph.nodes if node.op_type == "Conv")
    shape = attributes_of(conv)
    (row_stride, stride), (top, left, bottom, _) = shape["strides"], shape["pads"]
    kernel, *biases = map(graph.source, conv.input[1:])  # a bias of zeros is left out
    weights = graph.constant(kernel.input[0])  # (outputs, channels, rows, columns)
    outputs, channels, rows, columns = weights.shape
    places, padding = _FOLDED // stride, -(-left // _FOLDED)  # outputs and zeros, a folded pixel
    wide = np.zeros((places, outputs, channels, rows, (1 + 2 * padding) * _FOLDED), weights.dtype)
    for place in range(places):
        start = padding * _FOLDED + place * stride - left
        wide[place, ..., start : start + columns] = weights
    folded = wide.reshape(places * outputs, channels, rows, -1, _FOLDED).transpose(0, 4, 1, 2, 3)
    graph.replace(kernel, 0, folded.reshape(places * outputs, _FOLDED * channels, rows, -1))
    for node, first in ((kernel, 1), *((bias, 0) for bias in biases)):
        for index in range(first, len(node.input)):
            graph.replace(node, index, np.tile(graph.constant(node.input[index]), places))
    conv.ClearField("attribute")
    geometry = {"strides": [row_stride, 1], "pads": [top, padding, bottom, padding]}
    conv.attribute.extend(helper.make_attribute(*item) for item in geometry.items())

    pixels = graph.reshape(graph.input, [0, 0, -1, _FOLDED * channels])
    graph.source(conv.input[0]).input[0] = graph.add("Transpose", pixels, perm=_CHANNELS_FIRST)
    if places > 1:
        result = graph.user(conv.output[0]).output[0]
        users = [node for node in graph.nodes if result in node.input]
        unfolded = graph.add("Transpose", result, perm=_CHANNELS_LAST)
        unfolded = graph.reshape(unfolded, [0, 0, -1, outputs])
        unfolded = graph.add("Transpose", unfolded, perm=_CHANNELS_FIRST)
        for node in users:
            node.input[0] = unfolded


def _enlarge_by_copying(graph: "_Graph", resize: onnx.NodeProto) -> None:
    """Its nearest-neighbour Resize moves one byte at a time; Concat moves whole pixels and rows."""
    small = graph.source(resize.input[0]).input[0]
    conv = graph.source(graph.source(small).input[0])
    channels = len(graph.constant(graph.source(conv.input[1]).input[0]))
    pixels = graph.add("Transpose", small, perm=_CHANNELS_LAST)
    wide = graph.add("Concat", pixels, pixels, axis=3)
    large = graph.reshape(graph.add("Concat", wide, wide, axis=2), [0, -1, 0, channels])
    reader = graph.user(graph.user(resize.output[0]).output[0])
    reader.input[:] = [
        graph.add("Transpose", large, perm=_CHANNELS_FIRST),
        *graph.source(resize.input[0]).input[1:],
    ]


class _Graph:
    def __init__(self, graph: onnx.GraphProto) -> None:
        self._graph, self.input = graph, graph.input[0].name
        self.nodes: list[onnx.NodeProto] = [
            onnx.NodeProto.FromString(node.SerializeToString()) for node in graph.node
        ]
        self._constants = {item.name: numpy_helper.to_array(item) for item in graph.initializer}
        self._names = (f"rewritten_{number}" for number in itertools.count())

    def source(self, name: str) -> onnx.NodeProto:
        return next(node for node in self.nodes if name in node.output)

    def user(self, name: str) -> onnx.NodeProto:
        return next(node for node in self.nodes if name in node.input)

    def constant(self, name: str) -> NDArray[np.generic]:
        return self._constants[name]

    def replace(self, node: onnx.NodeProto, index: int, value: NDArray[np.generic]) -> None:
        node.input[index] = next(self._names)
        self._constants[node.input[index]] = value

    def add(self, kind: str, *inputs: str, **attributes: Any) -> str:
        name = next(self._names)
        self.nodes.append(helper.make_node(kind, inputs, [name], name, **attributes))
        return name

    def reshape(self, name: str, shape: list[int]) -> str:
        """A 0 keeps that side as it is."""
        self._constants[target := next(self._names)] = np.array(shape, np.int64)
        return self.add("Reshape", name, target)

    def finish(self) -> None:
        """Keep what the outputs need, each node after its inputs."""
        sources = {name: node for node in self.nodes for name in node.output}
        nodes: list[onnx.NodeProto] = []
        constants: list[onnx.TensorProto] = []

        def need(name: str) -> None:
            if name in self._constants:
                constants.append(numpy_helper.from_array(self._constants.pop(name), name))
            elif node := sources.pop(name, None):
                for source in node.input:
                    need(source)
                nodes.append(node)

        for output in self._graph.output:
            need(output.name)
        del self._graph.node[:], self._graph.initializer[:]
        self._graph.node.extend(nodes)
        self._graph.initializer.extend(constants)
