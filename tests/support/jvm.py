"""The Android reader under the desktop JVM, as android_demo/tools/test builds it."""

import json
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import cv2
import numpy as np

BUNDLE = Path(__file__).parents[2] / "edgeocr" / "models" / "default"  # which Android carries


def nv21(picture):
    """Bytes, width and height. An odd row or column is dropped."""
    height, width = (side - side % 2 for side in picture.shape[:2])
    planes = cv2.cvtColor(picture[:height, :width], cv2.COLOR_BGR2YUV_YV12).ravel()
    chroma = planes[width * height :].reshape(2, -1).T.ravel()
    return np.concatenate([planes[: width * height], chroma]).tobytes(), width, height


@contextmanager
def driven(command):
    """Yields a function that asks the JVM to read a frame."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with tempfile.TemporaryDirectory() as folder, subprocess.Popen(command, **pipes) as jvm:

        def ask(data, width, height, rotation=0, bundle=BUNDLE, **more):
            (frame := Path(folder, "frame")).write_bytes(data)
            request = {"bundle": str(bundle), "frame": str(frame), "rotation": rotation}
            print(json.dumps(request | {"width": width, "height": height} | more), file=jvm.stdin)
            jvm.stdin.flush()
            return json.loads(jvm.stdout.readline())

        yield ask
