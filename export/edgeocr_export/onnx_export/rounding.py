"""Round a layer's weights so that their errors cancel on real inputs (Frantar et al., GPTQ, 2023).

Weights are rounded one input at a time, and those of the later inputs make up for each error.
"""

from collections.abc import Sequence

import numpy as np
import onnx
import onnxruntime
import torch
from numpy.typing import NDArray
from onnx import helper, numpy_helper
from torch import Tensor

from edgeocr_export.onnx_export.graphs import attributes_of

_DAMPING = 0.01  # of the inputs' mean square, so that few samples cannot mislead
_MOST_ROWS = 1024  # of one sample's inputs to one layer


def round_with_feedback(
    source: onnx.ModelProto, quantized: onnx.ModelProto, samples: Sequence[NDArray[np.float32]]
) -> None:
    """Change only the integer weights of `quantized`, within the range that they have."""
    floats, rounded = ({c.name: c for c in m.graph.initializer} for m in (source, quantized))
    layers = [node for node in source.graph.node if node.op_type in ("Conv", "Gemm")]
    for layer, products in zip(layers, _input_products(source, layers, samples), strict=True):
        name = layer.input[1]
        axis = int(layer.op_type == "Gemm" and not attributes_of(layer).get("transB"))  # of outputs
        weights = numpy_helper.to_array(floats[name]).swapaxes(0, axis)
        steps = numpy_helper.to_array(rounded[f"{name}_scale"]).reshape(-1, 1)
        exact = torch.from_numpy(weights.reshape(len(weights), -1) / steps)
        target = rounded[f"{name}_quantized"]
        levels = cancelling_levels(exact, products, int(abs(numpy_helper.to_array(target)).max()))
        target.raw_data = levels.to(torch.int8).numpy().swapaxes(0, axis).tobytes()


def cancelling_levels(exact: Tensor, products: Tensor, limit: int) -> Tensor:
    """Integers near `exact` (outputs, inputs). `products` is XᵀX, of some rows X of inputs."""
    order = products.diagonal().argsort(descending=True, stable=True)  # the strongest inputs first
    products = products[order][:, order].double()
    products.diagonal().add_(_DAMPING * products.diagonal().mean() + 1e-9)
    shares = torch.linalg.cholesky(torch.linalg.inv(products), upper=True)
    levels = exact.double().T[order]
    for at, row in enumerate(levels):
        whole = row.round().clamp(-limit, limit)
        levels[at + 1 :].addr_(shares[at, at + 1 :], (whole - row) / shares[at, at])
        row.copy_(whole)
    return levels[order.argsort()].T.contiguous()


def _input_products(
    source: onnx.ModelProto, layers: list[onnx.NodeProto], samples: Sequence[NDArray[np.float32]]
) -> list[Tensor]:
    probe = onnx.ModelProto.FromString(source.SerializeToString())
    names = [layer.input[0] for layer in layers]
    probe.graph.output.extend(helper.make_empty_tensor_value_info(name) for name in set(names))
    session = onnxruntime.InferenceSession(
        probe.SerializeToString(), None, ["CPUExecutionProvider"]
    )
    totals = [torch.zeros(()) for _ in layers]
    generator = torch.Generator().manual_seed(0)
    for sample in samples:
        for at, given in enumerate(session.run(names, {"input": sample})):
            rows = _rows_of(layers[at], torch.from_numpy(given))
            rows = rows[torch.randperm(len(rows), generator=generator)[:_MOST_ROWS]]
            totals[at] = totals[at] + rows.T @ rows
    return totals


def _rows_of(layer: onnx.NodeProto, given: Tensor) -> Tensor:
    """(places, inputs): what the layer's weights are multiplied with, at each place."""
    if layer.op_type == "Gemm":
        return given
    shape = attributes_of(layer)
    geometry = shape["kernel_shape"], shape["dilations"], shape["pads"][:2], shape["strides"]
    return torch.nn.functional.unfold(given, *geometry)[0].T
