"""The C runner, through tests/c/run_network.c, beside ONNX Runtime as its reference."""

import io
import platform
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import cv2
import numpy as np
import onnxruntime

from edgeocr._cli.options import SAMPLE

TESTS = Path(__file__).parents[1]
SOURCES = TESTS.parent / "cython_ext" / "c"
COMPARABLE = platform.machine() == "x86_64"  # on other CPUs, ONNX Runtime rounds its sums otherwise
_PROGRAMS = tempfile.TemporaryDirectory()


class Refused(Exception):
    pass


@cache
def compiled(*flags):
    """The runner for this machine, as a function like `run_with`'s."""
    program = Path(_PROGRAMS.name, "".join(["run_network", *flags]))
    sources = [TESTS / "c" / "run_network.c", SOURCES / "runner" / "runner.c"]
    options = ["-O1", "-ffp-contract=off", "-I", SOURCES, *flags]
    subprocess.run(["cc", *options, *sources, "-lm", "-pthread", "-o", program], check=True)
    return run_with([program])


def run_with(command):
    def run(network, given, threads=1):
        arguments = [*command, *map(str, (threads, *given.shape))]
        done = subprocess.run(arguments, input=given.tobytes() + network, capture_output=True)
        assert done.returncode in (0, 1), done.stderr
        if done.returncode:
            raise Refused(done.stderr.decode("ascii"))
        printed, outputs = io.BytesIO(done.stdout), {}
        while line := printed.readline():
            name, *sides = line.decode().split()
            shape = [int(side) for side in sides]
            outputs[name] = np.frombuffer(printed.read(4 * np.prod(shape)), "f4").reshape(shape)
        return outputs

    return run


def session_of(network):
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(network, options, ["CPUExecutionProvider"])


def assert_same(run, network, given, threads=1, tolerance=1e-5):
    """The tolerance is for floats. It is far less than one step of a byte."""
    session, actual = session_of(network), run(network, given, threads)
    assert list(actual) == [output.name for output in session.get_outputs()]
    expected = session.run(None, {session.get_inputs()[0].name: given})
    for own, wanted in zip(actual.values(), expected, strict=True):
        assert own.shape == wanted.shape
        np.testing.assert_allclose(own, wanted, rtol=tolerance, atol=tolerance)


def rows(*shape):
    return np.random.default_rng(1).exponential(0.3, shape).astype(np.float32)


def networks_in(bundle):
    """The forest is for Python's own decoders."""
    return [path for path in sorted(bundle.glob("*.onnx")) if path.name != "forest.onnx"]


def assert_same_network(run, path, tolerance=1e-5):
    network, picture = path.read_bytes(), cv2.imread(str(SAMPLE))
    if path.stem == "detector":
        given = cv2.resize(picture, (288, 160), interpolation=cv2.INTER_AREA)[None]
    elif path.stem.endswith("segmenter"):
        strip = cv2.resize(picture[:, :, 1], (76, 32), interpolation=cv2.INTER_AREA)
        given = strip[None, ..., None]
    else:
        given = rows(7, session_of(network).get_inputs()[0].shape[1])
    assert_same(run, network, given, 3, tolerance)


def assert_runs_bundle(bundle, tolerance=1e-5):
    """So that what the export writes also works in C, on Android and in a browser."""
    for path in networks_in(bundle):
        assert_same_network(compiled(), path, tolerance if COMPARABLE else np.inf)
