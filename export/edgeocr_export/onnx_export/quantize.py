"""Static 8-bit quantization, in the form that gives the same outputs on every CPU."""

import logging
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray
from onnx import helper, numpy_helper
from onnxruntime import quantization

from edgeocr_export.onnx_export.rounding import round_with_feedback

# Without VNNI, x86 sums pairs of products in 16 bits, which full-range weights overflow.
REDUCE_RANGE = True
_PIXEL_SCALE, _PIXEL_ZERO = np.array(1 / 64, np.float32), np.array(128, np.uint8)  # see `centred`
_PIXEL_RANGE = {"scale": _PIXEL_SCALE, "zero_point": _PIXEL_ZERO}
LOGIT_LIMIT = 8.0  # of one-channel heads, either way
_LOGIT_RANGE = {"scale": np.array(LOGIT_LIMIT / 128, np.float32), "zero_point": _PIXEL_ZERO}
_HEAVY_FLOAT_OPS = {"Conv", "FusedConv", "Gemm", "FusedGemm", "MatMul", "Add", "Relu"}


def quantize(
    model: onnx.ModelProto, samples: Sequence[NDArray[np.float32]], takes_pixels: bool
) -> onnx.ModelProto:
    """Ranges are each sample's extremes, averaged, so that rare outliers cost no precision."""
    ranges = {name: [_LOGIT_RANGE] for name in _lone_logits(model)}
    ranges |= {"input": [_PIXEL_RANGE]} if takes_pixels else {}
    options = {"CalibMovingAverage": True, "ForceQuantizeNoInputCheck": True}
    logging.disable(logging.WARNING)  # it advises a pre-processing that the exporter has done
    try:
        with tempfile.TemporaryDirectory() as folder:
            source, target = Path(folder, "float.onnx"), Path(folder, "int8.onnx")
            onnx.save(model, source)
            quantization.quantize_static(
                source,
                target,
                _Samples(samples),
                quant_format=quantization.QuantFormat.QDQ,
                op_types_to_quantize=["Conv", "Gemm", "Add", "Relu", "Resize", "Transpose"],
                per_channel=True,
                reduce_range=REDUCE_RANGE,
                activation_type=quantization.QuantType.QUInt8,
                weight_type=quantization.QuantType.QInt8,
                extra_options=options | {"TensorQuantOverrides": ranges},
            )
            quantized = onnx.load(target)
    finally:
        logging.disable(logging.NOTSET)
    round_with_feedback(model, quantized, samples)
    _leave_classes_in_float(quantized)
    return quantized


def _leave_classes_in_float(model: onnx.ModelProto) -> None:
    """Class logits span some 200 nats, so a byte would round each to most of a nat."""
    sources = {node.output[0]: node for node in model.graph.node}
    for softmax in [node for node in model.graph.node if node.op_type == "LogSoftmax"]:
        from_bytes = sources[softmax.input[0]]
        to_bytes = sources[from_bytes.input[0]]
        softmax.input[0] = to_bytes.input[0]
        for constant in [c for c in model.graph.initializer if c.name in to_bytes.input]:
            model.graph.initializer.remove(constant)
        model.graph.node.remove(from_bytes)
        model.graph.node.remove(to_bytes)


def _lone_logits(model: onnx.ModelProto) -> list[str]:
    """The outputs of one-channel heads. A rare flag would be cut off at its usual range."""
    channels = {weights.name: weights.dims[:1] for weights in model.graph.initializer}
    layers = [node for node in model.graph.node if node.op_type in ("Conv", "Gemm")]
    return [node.output[0] for node in layers if channels.get(node.input[1]) == [1]]


def take_bytes(model: onnx.ModelProto) -> None:
    """Change a model that takes centred pixels into one that takes their bytes."""
    graph = model.graph
    first = next(node for node in graph.node if "input" in node.input)
    if first.op_type == "QuantizeLinear":  # its output is the bytes themselves
        graph.node.remove(first)
        graph.input[0].name = first.output[0]
    else:
        names = ["pixels", "pixel_scale", "pixel_zero"]
        graph.initializer.extend(
            [
                numpy_helper.from_array(_PIXEL_SCALE, names[1]),
                numpy_helper.from_array(_PIXEL_ZERO, names[2]),
            ]
        )
        graph.node.insert(0, helper.make_node("DequantizeLinear", names, ["input"]))
        graph.input[0].name = names[0]
    graph.input[0].type.tensor_type.elem_type = onnx.TensorProto.UINT8
    graph.ClearField("value_info")


def float_islands(model: onnx.ModelProto) -> list[str]:
    """The heavy operators that ONNX Runtime would still run in float."""
    with tempfile.TemporaryDirectory() as folder:
        options = onnxruntime.SessionOptions()
        options.log_severity_level = 3
        options.optimized_model_filepath = str(Path(folder, "optimized.onnx"))
        onnxruntime.InferenceSession(model.SerializeToString(), options, ["CPUExecutionProvider"])
        nodes = onnx.load(options.optimized_model_filepath).graph.node
    return [f"{node.op_type} {node.name}" for node in nodes if node.op_type in _HEAVY_FLOAT_OPS]


class _Samples(quantization.CalibrationDataReader):  # type: ignore[misc]
    def __init__(self, samples: Sequence[NDArray[np.float32]]) -> None:
        self._feeds = ({"input": sample} for sample in samples)

    def get_next(self) -> dict[str, NDArray[np.float32]] | None:
        return next(self._feeds, None)
