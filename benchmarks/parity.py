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

import cv2
import numpy as np

import edgeocr
from edgeocr._bulk.sources import find_images

ROOT = Path(__file__).parents[1]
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


def arm(names, reader):
    ours = [reader.read_line(name).text for name in names]
    for core in ("cortex-a53", "cortex-a76"):
        command = [ROOT / "arm" / "python", core, "-c", READ_CROPS]
        theirs = json.loads(subprocess.check_output(command, input=json.dumps(names).encode()))
        same = sum(a == b for a, b in zip(ours, theirs, strict=True))
        print(f"{core}: the same text for {same:,} of {len(names):,} crops", flush=True)


def android(names, reader):
    """Each image as an NV21 frame: free, under each constraint, as a crop, and in a clip."""
    sys.path.insert(0, str(ROOT / "tests" / "support"))
    import jvm

    same, total = Counter(), Counter()

    def compare(kind, ours, theirs):
        texts = [line.text for line in ours], [line["text"] for line in theirs]
        same[kind] += sum(a == b for a, b in zip(*texts, strict=False))
        total[kind] += max(map(len, texts))

    with jvm.driven(Path(os.environ.get("ANDROID_WORK", "build/android"), "drive")) as ask:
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
    builds = {"arm": arm, "android": android}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", choices=builds)
    parser.add_argument("folder")
    args = parser.parse_args()
    builds[args.build](find_images([args.folder], sys.exit)[0], edgeocr.Reader(threads=1))
