"""How often another build gives the same text as this Python.

arm/setup && python benchmarks/parity.py arm data/dev/words
android_demo/tools/test && python benchmarks/parity.py android data/dev/scenes
"""

# Brief run: arm {dev}/meters --core cortex-a76
# Brief run: android {dev}/plates

import argparse
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import cv2
import numpy as np

import edgeocr
from edgeocr._bulk.sources import find_images

ROOT = Path(__file__).parents[1]
ARM = Path(os.environ.get("ARM_WORK", ROOT / "build" / "arm"))
ANDROID = Path(os.environ.get("ANDROID_WORK", ROOT / "build" / "android"))
CORES = "cortex-a53", "cortex-a76"
READ_CROPS = """
import json, sys, edgeocr
reader = edgeocr.Reader(threads=1)
print(json.dumps([reader.read_line(name).text for name in json.load(sys.stdin)]))
"""
WORDS = ["the", "of", "and", "centre", "coffee", "street", "university", "no parking"]
OPTIONS = {
    "frame": {},
    "allow": {"allow": "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"},
    "pattern": {"pattern": r"[A-Z][a-z]+( \w+)*|\d+"},
    "words": {"words": WORDS},
    "lexicon": {"lexicon": WORDS},
}


def require(path, command):
    if not path.exists():
        print(f"{path} is missing: run {command} first", file=sys.stderr)
        sys.exit(77)  # which .ci/benchmarks.py tells from a failure


def arm(names, reader, cores):
    require(ARM / "installed", "arm/setup")
    ours = [reader.read_line(name).text for name in names]
    for core in cores:
        command = [ROOT / "arm" / "python", core, "-c", READ_CROPS]
        theirs = json.loads(subprocess.check_output(command, input=json.dumps(names).encode()))
        same = sum(a == b for a, b in zip(ours, theirs, strict=True))
        print(f"{core}: the same text for {same:,} of {len(names):,} crops", flush=True)


def android(names, reader):
    """Each image as an NV21 frame: free, under each constraint, as a crop, and in a clip."""
    require(ANDROID / "drive", "android_demo/tools/test")
    sys.path.insert(0, str(ROOT / "tests" / "support"))
    import jvm

    same, total = Counter(), Counter()

    def compare(kind, ours, theirs):
        texts = [line.text for line in ours], [line["text"] for line in theirs]
        same[kind] += sum(a == b for a, b in zip(*texts, strict=False))
        total[kind] += max(map(len, texts))

    with jvm.driven(ANDROID / "drive") as ask:
        for name in names:
            picture, stream = cv2.imread(name), edgeocr.Stream(reader)
            raw = jvm.nv21(picture)
            frame = edgeocr.Frame.from_nv21(*raw)
            for kind, options in OPTIONS.items():
                compare(kind, reader.read(frame, **options).lines, ask(*raw, **options)["lines"])
            compare("crop", [reader.read_line(frame)], [ask(*raw, call="read_line")])
            for step in range(4):
                raw = jvm.nv21(np.roll(picture, 5 * step, axis=1))
                theirs = ask(*raw, call="update" if step else "new_stream")["lines"]
                compare("clip", stream.update(edgeocr.Frame.from_nv21(*raw)).lines, theirs)
    for kind, count in total.items():
        print(f"{kind}: the same text for {same[kind]:,} of {count:,} lines")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", choices=["arm", "android"])
    parser.add_argument("folder")
    parser.add_argument("--core", choices=CORES, action="append", help="for arm; by default, both")
    args = parser.parse_args()
    images, ours = find_images([args.folder], sys.exit)[0], edgeocr.Reader(threads=1)
    arm(images, ours, args.core or CORES) if args.build == "arm" else android(images, ours)
