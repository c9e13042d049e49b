"""The share of a read that is spent outside the networks and the decoding of the file.

python benchmarks/overhead.py data/dev/scenes data/dev/receipts
"""

# Brief run: {dev}/scenes

import os
import sys
from collections import Counter
from pathlib import Path
from time import perf_counter

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import cv2

import edgeocr
from edgeocr._bulk.sources import find_images
from edgeocr_runtime.host import Host

spent = Counter()


def open_timed(*arguments, open_network=Host.open_network):
    network = open_network(*arguments)

    def call(batch):
        start = perf_counter()
        outputs = network(batch)
        spent[network.path.stem] += 1000 * (perf_counter() - start)
        return outputs

    return call


if __name__ == "__main__":
    cv2.setNumThreads(1)
    Host.open_network = open_timed
    reader = edgeocr.Reader(threads=1)
    for folder in sys.argv[1:]:
        files, total = [Path(name).read_bytes() for name in find_images([folder], sys.exit)[0]], 0
        spent.clear()
        for file in files:
            timings = reader.read(file).timings
            total += timings["total"]
            spent["file"] += timings["frame"]
        spent["all else"] = total - spent.total()
        parts = ", ".join(f"{name} {ms / len(files):.2f}" for name, ms in spent.items())
        print(f"{folder}: {total / len(files):.2f} ms: {parts} ({spent['all else'] / total:.1%})")
