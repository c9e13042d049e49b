"""Export scikit-learn's classifiers with skl2onnx, and check each against its source."""

from typing import Any

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray
from onnxscript import optimizer, rewriter
from onnxscript.rewriter.rules.common import matmul_add_to_gemm_rule
from skl2onnx import convert_sklearn
from skl2onnx.common.data_types import FloatTensorType

from edgeocr_export.onnx_export.quantize import float_islands, quantize
from edgeocr_runtime.errors import ModelError

# Mean difference in a row's likeliest probability.
_INT8_TOLERANCE = 0.05
_FOREST_TOLERANCE = 0.002  # thresholds are stored as float32


def export_dense(network: Any, inputs: NDArray[np.float32]) -> bytes:
    model = _converted(network, inputs)
    for initializer in model.graph.initializer:
        if initializer.name.startswith("intercepts"):  # (1, n) to (n,), as a quantized bias is
            initializer.dims[:] = initializer.dims[-1:]
    model = rewriter.rewrite(optimizer.optimize(model), [matmul_add_to_gemm_rule])
    model = quantize(model, np.array_split(inputs, 8), takes_pixels=False)
    if islands := float_islands(model):
        raise ModelError(
            f"the {type(network).__name__} would run these in float: {', '.join(islands)}"
        )
    return _checked(model, network, inputs, _INT8_TOLERANCE)


def export_forest(forest: Any, inputs: NDArray[np.float32]) -> bytes:
    model = _converted(forest, inputs)
    for node in model.graph.node:  # optional, and a fifth of the file
        unused = ("nodes_hitrates", "nodes_missing_value_tracks_true")
        for attribute in [attribute for attribute in node.attribute if attribute.name in unused]:
            node.attribute.remove(attribute)
    return _checked(model, forest, inputs, _FOREST_TOLERANCE)


def _converted(estimator: Any, inputs: NDArray[np.float32]) -> onnx.ModelProto:
    opsets = {"": 18, "ai.onnx.ml": 3}
    types = [("input", FloatTensorType([None, inputs.shape[1]]))]
    model = convert_sklearn(
        estimator, "classifier", types, options={"zipmap": False}, target_opset=opsets
    )
    return onnx.utils.Extractor(onnx.shape_inference.infer_shapes(model)).extract_model(
        ["input"], ["probabilities"]
    )


def _checked(
    model: onnx.ModelProto, estimator: Any, inputs: NDArray[np.float32], tolerance: float
) -> bytes:
    content: bytes = model.SerializeToString()
    session = onnxruntime.InferenceSession(content, None, ["CPUExecutionProvider"])
    (actual,) = session.run(["probabilities"], {session.get_inputs()[0].name: inputs})
    error = float(np.abs(actual - estimator.predict_proba(inputs)).max(axis=1).mean())
    if not error <= tolerance:
        raise ModelError(
            f"the exported {type(estimator).__name__} is off by {error:.3f} on average"
        )
    return content
