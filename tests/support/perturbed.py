"""Other networks of about the same quality, to find tests that rest on a near tie."""

from functools import cache

import numpy as np
import onnx
from onnx import numpy_helper

from edgeocr_runtime.network import Network

# In quantization steps. It changes one reading in 13 of real crops, and costs about a point.
NOISE = 1.0


def perturb_shipped_networks(models, seed):
    """From now on, in this process."""
    shipped = {path.read_bytes() for path in models.glob("*/*.onnx")}
    real = Network.__init__

    def start(network, path, content, *more, **options):
        own = perturbed(content, seed) if content in shipped else content
        real(network, path, own, *more, **options)

    Network.__init__ = start


@cache
def perturbed(content, seed):
    """An ONNX file with noise on its 8-bit weights. Another CPU changes the outputs far less."""
    model, rng = onnx.load_from_string(content), np.random.default_rng(seed)
    for tensor in model.graph.initializer:
        weights = numpy_helper.to_array(tensor)
        if weights.dtype == np.int8 and weights.ndim > 1:
            # A weight of zero may be padding that a rewrite added.
            noisy = weights + np.rint(rng.normal(0, NOISE, weights.shape)) * (weights != 0)
            noisy = noisy.clip(weights.min(), weights.max()).astype(np.int8)
            tensor.CopyFrom(numpy_helper.from_array(noisy, tensor.name))
    return model.SerializeToString()
