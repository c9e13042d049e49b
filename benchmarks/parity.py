"""How often the aarch64 build, under qemu, gives the same text as this Python.

arm/setup && python benchmarks/parity.py data/dev/words
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

import edgeocr
from edgeocr._bulk.sources import find_images

ROOT = Path(__file__).parents[1]
READ_CROPS = """
import json, sys, edgeocr
reader = edgeocr.Reader(threads=1)
print(json.dumps([reader.read_line(name).text for name in json.load(sys.stdin)]))
"""


def arm(names, reader):
    ours = [reader.read_line(name).text for name in names]
    for core in ("cortex-a53", "cortex-a76"):
        command = [ROOT / "arm" / "python", core, "-c", READ_CROPS]
        theirs = json.loads(subprocess.check_output(command, input=json.dumps(names).encode()))
        same = sum(a == b for a, b in zip(ours, theirs, strict=True))
        print(f"{core}: the same text for {same:,} of {len(names):,} crops", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    images, _ = find_images([parser.parse_args().folder], sys.exit)
    arm(images, edgeocr.Reader(threads=1))
