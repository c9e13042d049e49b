"""arm/test runs this file on x86 for its readings, and then as a test on each emulated core."""

import json
import os
import platform
from pathlib import Path

import cv2
import numpy as np
import pytest

import edgeocr
from edgeocr._cli.options import SAMPLE
from edgeocr_runtime.native.binding import CAN_USE_RUNNER
from edgeocr_runtime.network import Network


def readings():
    """A file, a turned camera frame, and a blurred crop that needs further looks."""
    reader, photo = edgeocr.Reader(threads=1), cv2.imread(str(SAMPLE))
    part = np.rot90(photo[420:600, 360:880]).copy()
    planes = cv2.cvtColor(part, cv2.COLOR_BGR2YUV_I420)
    blurred = cv2.resize(photo[525:590, 440:790], (64, 12), interpolation=cv2.INTER_LINEAR_EXACT)
    lines = [
        *reader.read(SAMPLE).lines,
        *reader.read(edgeocr.Frame.from_i420(planes, 180, 520, rotation=90)).lines,
        reader.read_line(blurred),
    ]
    return [[line.text, line.confidence, np.ravel(line.quad).tolist()] for line in lines]


@pytest.mark.skipif("X86_READINGS" not in os.environ, reason="needs arm/test")
def test_arm_reads_as_x86_does():
    assert platform.machine() == "aarch64" and "dist-packages" in edgeocr.__file__
    expected = json.loads(Path(os.environ["X86_READINGS"]).read_text())
    assert len(expected) == 8
    # The runner gives x86's bytes. ONNX Runtime rounds otherwise on ARM, which moves a traced line.
    pixels = 0.01 if Network.prefers_runner else 3  # under half of a strip's column
    for (text, confidence, quad), other in zip(readings(), expected, strict=True):
        assert text == other[0]
        assert confidence == pytest.approx(other[1], abs=0.02)
        assert quad == pytest.approx(other[2], abs=pixels)


if __name__ == "__main__":
    Network.prefers_runner = CAN_USE_RUNNER
    print(json.dumps(readings()))
