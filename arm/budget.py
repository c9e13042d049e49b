"""Millions of instructions in each stage of one read, on each emulated core.

arm/setup && python arm/budget.py [IMAGE]

The frame is NV21, as a camera gives it. By default it is the 1280x720 sample, with five lines.
It is read twice through the same Python host: with ONNX Runtime, and with the runner.
"""

import mmap
import os
import subprocess
import sys
import tempfile
from pathlib import Path

CORES = ("cortex-a53", "cortex-a76")


def count(core, image):
    """Runs on the emulated core, with the instruction counter as the reader's clock."""
    import cv2
    import numpy as np

    import edgeocr
    from edgeocr._cli.options import SAMPLE
    from edgeocr_runtime.host import Host
    from edgeocr_runtime.network import Network

    def second_read(frame, *, runner):
        Network.prefers_runner = runner
        reader = edgeocr.Reader(threads=1)
        return [reader.read(frame) for _ in range(2)][-1]

    with Path(os.environ["INSTRUCTION_COUNTER"]).open("rb") as file:
        counter = memoryview(mmap.mmap(file.fileno(), 8, access=mmap.ACCESS_READ)).cast("Q")
    Host.clock = staticmethod(lambda: counter[0] / 1e9)  # so that a millisecond is a million
    cv2.setNumThreads(0)
    picture = cv2.imread(image or str(SAMPLE))
    height, width = (side - side % 2 for side in picture.shape[:2])
    planes = cv2.cvtColor(picture[:height, :width], cv2.COLOR_BGR2YUV_YV12).ravel()
    chroma = planes[width * height :].reshape(2, -1).T.ravel()
    frame = edgeocr.Frame.from_nv21(
        np.concatenate([planes[: width * height], chroma]), width, height
    )
    results = {
        "ONNX Runtime": second_read(frame, runner=False),
        "runner": second_read(frame, runner=True),
    }
    if core == CORES[0]:
        stages = results["runner"].timings
        print("| Core | Networks | Lines |", " | ".join(stages), "|")
        print("|---|---" + "|--:" * (1 + len(stages)) + "|")
    for name, result in results.items():
        counts = " | ".join(f"{millions:.1f}" for millions in result.timings.values())
        print(f"| {core} | {name} | {len(result.lines)} | {counts} |")


def main(image=""):
    for core in CORES:
        with tempfile.NamedTemporaryFile() as counter:
            command = [Path(__file__).with_name("python"), core, __file__, core, image]
            subprocess.run(
                command, env=os.environ | {"INSTRUCTION_COUNTER": counter.name}, check=True
            )


if __name__ == "__main__":
    (count if "INSTRUCTION_COUNTER" in os.environ else main)(*sys.argv[1:])
