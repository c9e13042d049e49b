"""The networks as the runtime calls them: channels last, and one call for each stage."""

import logging
import warnings
from dataclasses import dataclass
from typing import Any

import onnx
import torch
from torch import Tensor, nn

from edgeocr_export.detector.network import BAND, SMALL_TEXT, Detector
from edgeocr_export.recognizer.network import FOREIGN_TAG, POOLED_COLUMNS, Recognizer

_OPSET = 18
_IR_VERSION = 9  # what ONNX Runtime 1.20 still opens


@dataclass(frozen=True, slots=True)
class Graph:
    name: str
    module: nn.Module
    outputs: list[str]
    free_axes: dict[int, str]  # of the input
    takes_pixels: bool  # bytes (1, height, width, channels); the module takes them centred


def detector_graph(detector: Detector) -> Graph:
    axes = {1: "height", 2: "width"}
    outputs = ["band", "geometry", "small"]
    return Graph("detector", _DetectorMaps(detector).eval(), outputs, axes, True)


def segmenter_graph(recognizer: Recognizer) -> Graph:
    module = _SegmenterColumns(recognizer).eval()
    return Graph("segmenter", module, ["features", "tags", "foreign"], {2: "width"}, True)


def characters_graph(recognizer: Recognizer) -> Graph:
    module = _PooledCharacters(recognizer).eval()
    return Graph("characters", module, ["log_probs", "fit"], {0: "segments"}, False)


def to_onnx(graph: Graph, example: Tensor) -> onnx.ModelProto:
    logging.getLogger("torch.onnx").setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        program = torch.onnx.export(
            graph.module,
            (example,),
            input_names=["input"],
            output_names=graph.outputs,
            opset_version=_OPSET,
            dynamic_shapes=(dict.fromkeys(graph.free_axes, torch.export.Dim.DYNAMIC),),
            dynamo=True,
            verbose=False,
        )
    assert program is not None
    model: onnx.ModelProto = program.model_proto
    model.ir_version = _IR_VERSION
    for axis, name in graph.free_axes.items():
        model.graph.input[0].type.tensor_type.shape.dim[axis].dim_param = name
    # The exporter records stack traces, with the paths of whoever ran it.
    parts = model.graph
    annotated: list[Any] = [
        model,
        parts,
        *parts.node,
        *parts.input,
        *parts.output,
        *parts.initializer,
    ]
    for part in annotated:
        part.ClearField("metadata_props")
    parts.ClearField("value_info")
    return model


def attributes_of(node: onnx.NodeProto) -> dict[str, Any]:
    return {item.name: onnx.helper.get_attribute_value(item) for item in node.attribute}


class _DetectorMaps(nn.Module):
    """Separate heads, so that the logits' wide range costs the geometry no precision."""

    def __init__(self, detector: Detector) -> None:
        super().__init__()
        self.detector = detector
        self.band = _some_channels(detector.head, slice(BAND, BAND + 1))
        self.geometry = _some_channels(detector.head, slice(BAND + 1, SMALL_TEXT))
        self.small = _some_channels(detector.head, slice(SMALL_TEXT, None))

    def forward(self, frame: Tensor) -> tuple[Tensor, ...]:
        features = self.detector.features(frame.permute(0, 3, 1, 2))
        heads = self.band, self.geometry, self.small
        band, geometry, small = (head(features).permute(0, 2, 3, 1) for head in heads)
        return band.sigmoid(), geometry, small.sigmoid()


class _SegmenterColumns(nn.Module):
    def __init__(self, recognizer: Recognizer) -> None:
        super().__init__()
        self.segmenter = recognizer.segmenter
        self.tags = _some_channels(self.segmenter.head, slice(FOREIGN_TAG))
        self.foreign = _some_channels(self.segmenter.head, slice(FOREIGN_TAG, None))

    def forward(self, strip: Tensor) -> tuple[Tensor, ...]:
        features = self.segmenter.features(strip.permute(0, 3, 1, 2))
        outputs = features, self.tags(features), self.foreign(features)
        return tuple(output.permute(0, 2, 3, 1) for output in outputs)


class _PooledCharacters(nn.Module):
    """Takes the rows of `edgeocr_runtime.native.binding.propose`."""

    def __init__(self, recognizer: Recognizer) -> None:
        super().__init__()
        network = recognizer.characters
        inputs = 3 * network.project.in_features + POOLED_COLUMNS
        self.hidden = nn.Linear(inputs, network.hidden)
        self.classes = nn.Linear(network.hidden, len(recognizer.alphabet))
        self.fit = network.fit
        with torch.no_grad():
            parts = [*torch.split(network.project.weight, network.hidden), network.widths.T]
            self.hidden.weight.copy_(torch.cat(parts, dim=1))
            self.hidden.bias.zero_()
            # What all classes share changes no odds, and would use up the weights' range.
            weights = network.class_weights()
            self.classes.weight.copy_(weights - weights.mean(dim=0))
            self.classes.bias.copy_(network.bias)

    def forward(self, pooled: Tensor) -> tuple[Tensor, Tensor]:
        hidden = self.hidden(pooled).relu()
        return torch.log_softmax(self.classes(hidden), dim=1), self.fit(hidden)


def _some_channels(conv: nn.Conv2d, channels: slice) -> nn.Conv2d:
    assert conv.bias is not None
    part = nn.Conv2d(conv.in_channels, len(conv.weight[channels]), 1)
    part.load_state_dict({"weight": conv.weight[channels], "bias": conv.bias[channels]})
    return part
