import numpy as np
import onnxruntime
import torch
from pytest import approx

from edgeocr_export.onnx_export import graphs
from edgeocr_export.onnx_export.quantize import quantize


def test_a_flag_that_no_sample_raised_can_still_rise():
    head = torch.nn.Conv2d(1, 1, 1).eval()
    head.load_state_dict({"weight": torch.full((1, 1, 1, 1), 5.0), "bias": torch.tensor([-4.0])})
    dark = np.zeros((1, 1, 4, 4), np.float32)
    model = graphs.to_onnx(graphs.Graph("flag", head, ["flag"], {}, True), torch.from_numpy(dark))
    session = onnxruntime.InferenceSession(quantize(model, [dark], True).SerializeToString())
    assert session.run(None, {"input": dark + 1.5})[0] == approx(dark + 3.5, abs=0.1)
