"""A script for a new process: the time and memory from importing edgeocr to its first result."""

import importlib
import json
import os
import sys
from pathlib import Path
from time import perf_counter
from typing import Any


def first_read(image: str, reader: dict[str, Any]) -> dict[str, Any]:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    start = perf_counter()
    for library in ("cv2", "numpy", "onnxruntime"):  # that a reader may need
        importlib.import_module(library)
    before, libraries = _peak_megabytes(), perf_counter()
    importlib.import_module("edgeocr").Reader(**reader).read(image)
    done, peak = perf_counter(), _peak_megabytes()
    return {
        "libraries_ms": round(1000 * (libraries - start), 1),
        "cold_start_ms": round(1000 * (done - libraries), 1),
        "peak_memory_mb": peak and round(peak, 1),
        "reader_memory_mb": peak and before and round(peak - before, 1),
    }


def _peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    if (status := Path("/proc/self/status")).exists():  # rusage would include the parent's peak
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


if __name__ == "__main__":
    print(json.dumps(first_read(*json.loads(sys.argv[1]))))
