"""Export the networks, and check each against the float model that it came from."""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
import torch
from numpy.typing import NDArray
from tqdm import tqdm

from edgeocr_export.detector.network import Detector
from edgeocr_export.onnx_export import graphs
from edgeocr_export.onnx_export.quantize import LOGIT_LIMIT, float_islands, quantize, take_bytes
from edgeocr_export.onnx_export.rewrites import speed_up
from edgeocr_export.onnx_export.samples import Samples, pooled_segments
from edgeocr_export.recognizer.network import Recognizers
from edgeocr_export.recognizer.shape import QUICK
from edgeocr_export.training.layers import centred
from edgeocr_runtime.bundle import QUICK_PREFIX
from edgeocr_runtime.errors import ModelError
from edgeocr_runtime.frame.pixels import Bytes

# Root-mean-square error, as a share of the output's own size.
FLOAT_TOLERANCE, INT8_TOLERANCE = 1e-3, 0.25
_LEAST_SIZE = 0.1  # a flag that the samples never raise would make any error seem large


def export_networks(
    recognizer_path: Path, detector_path: Path, samples: Samples, int8: bool
) -> tuple[str, dict[str, bytes]]:
    """Return the alphabet, and the ONNX files by name."""
    recognizers, detector = Recognizers.load(recognizer_path), Detector.load(detector_path)
    files = {"detector.onnx": _export(graphs.detector_graph(detector), samples.frames, int8)}
    return recognizers.alphabet, files | export_recognizers(recognizers, samples.strips, int8)


def export_recognizers(
    recognizers: Recognizers, strips: list[Bytes], int8: bool
) -> dict[str, bytes]:
    files = {}
    for name, member in recognizers.members.items():
        prefix = QUICK_PREFIX * (name == QUICK)
        pooled = [pooled_segments(member, strip) for strip in strips]
        files[f"{prefix}segmenter.onnx"] = _export(graphs.segmenter_graph(member), strips, int8)
        files[f"{prefix}characters.onnx"] = _export(graphs.characters_graph(member), pooled, int8)
    return files


def _export(graph: graphs.Graph, inputs: Sequence[NDArray[np.generic]], int8: bool) -> bytes:
    tensors = [torch.from_numpy(batch) for batch in inputs]
    tensors = [centred(tensor) for tensor in tensors] if graph.takes_pixels else tensors
    model = graphs.to_onnx(graph, tensors[0])
    if int8:
        model = quantize(model, [tensor.numpy() for tensor in tensors], graph.takes_pixels)
    if graph.takes_pixels:
        take_bytes(model)
    if int8 and graph.takes_pixels:
        speed_up(model)
    if int8 and (islands := float_islands(model)):
        raise ModelError(f"the {graph.name} would run these in float: {', '.join(islands)}")
    error = _error(graph, model, inputs[-4:], tensors[-4:])
    tqdm.write(
        f"{graph.name}: {model.ByteSize():,} bytes, {error:.2%} from the float model", sys.stderr
    )
    if not error <= (INT8_TOLERANCE if int8 else FLOAT_TOLERANCE):
        raise ModelError(f"the exported {graph.name} is {error:.1%} away from the float model")
    return bytes(model.SerializeToString())


@torch.no_grad()
def _error(
    graph: graphs.Graph,
    model: onnx.ModelProto,
    inputs: Sequence[NDArray[np.generic]],
    tensors: Sequence[torch.Tensor],
) -> float:
    """Of the output that is furthest off."""
    session = onnxruntime.InferenceSession(
        model.SerializeToString(), None, ["CPUExecutionProvider"]
    )
    misses, sizes = np.zeros((2, len(graph.outputs)))
    for batch, tensor in zip(inputs, tensors, strict=True):
        expected = graph.module(tensor)
        expected = expected if isinstance(expected, tuple) else (expected,)
        actual = session.run(graph.outputs, {session.get_inputs()[0].name: batch})
        for index, (want, got) in enumerate(zip(expected, actual, strict=True)):
            limit = LOGIT_LIMIT if got.shape[-1] == 1 else np.inf
            # Away from the text's band, the geometry is neither trained nor used.
            weight = expected[0].numpy() if graph.outputs[index] == "geometry" else 1
            wanted, given = (weight * own.clip(-limit, limit) for own in (want.numpy(), got))
            misses[index] += np.square(wanted - given).sum()
            sizes[index] += max(np.square(wanted).sum(), wanted.size * _LEAST_SIZE**2)
    return float(np.sqrt(misses / sizes).max())
