"""How often another build gives the same text as this Python.

arm/setup && python benchmarks/parity.py arm data/dev/words
android_demo/tools/test && python benchmarks/parity.py android data/dev/scenes
"""

import argparse
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests" / "support"))

import cv2  # noqa: E402

import edgeocr  # noqa: E402
import jvm  # noqa: E402
from edgeocr._bulk.sources import find_images  # noqa: E402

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


def android(names, reader):
    same = lines = 0
    with jvm.driven(Path(os.environ.get("ANDROID_WORK", ROOT / "build/android"), "drive")) as ask:
        for name in names:
            frame = jvm.nv21(cv2.imread(name))
            ours = Counter(line.text for line in reader.read(edgeocr.Frame.from_nv21(*frame)).lines)
            theirs = Counter(line["text"] for line in ask(*frame)["lines"])
            same += (ours & theirs).total()
            lines += max(ours.total(), theirs.total())
    print(f"the same text for {same:,} of {lines:,} lines, in {len(names):,} frames")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", choices=["arm", "android"])
    parser.add_argument("folder")
    args = parser.parse_args()
    measure = arm if args.build == "arm" else android
    measure(find_images([args.folder], sys.exit), edgeocr.Reader(threads=1))
