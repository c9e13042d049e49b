"""Call the npm package from Python, through driver.js. Run `npm run build` first."""

import json
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np


class Node:
    def __init__(self, process, scratch):
        self._process, self._file = process, scratch / "frame"
        self.ms = 0  # of CPU, on all its threads, for the last call

    def __call__(self, call, *arguments):
        """An array is passed as a BGR frame."""
        sent = [self._frame(own) if isinstance(own, np.ndarray) else own for own in arguments]
        print(json.dumps([call, *sent]), file=self._process.stdin, flush=True)
        if not (line := self._process.stdout.readline()):
            raise SystemExit(f"Node stopped during {call}")
        reply = json.loads(line)
        self.ms = reply["ms"]
        return reply["value"]

    def _frame(self, image):
        self._file.write_bytes(image.tobytes())
        height, width = image.shape[:2]
        return {"file": str(self._file), "format": "BGR", "width": width, "height": height}


@contextmanager
def started_node():
    command = ["node", Path(__file__).with_name("driver.js")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with tempfile.TemporaryDirectory() as scratch, subprocess.Popen(command, **pipes) as process:
        yield Node(process, Path(scratch))
