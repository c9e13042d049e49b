"""How often the npm package gives the same text as this Python, on the same pixels.

python web/bench/parity.py data/dev

The folder has scenes, receipts and words. Each result is compared as Python opens its JSON.
"""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path

import cv2
import numpy as np
from labels import VALUES, label
from node import started_node

import edgeocr
from edgeocr._bulk.sources import find_images

WORDS = ["the", "of", "and", "centre", "coffee", "street", "harbour", "no parking"]
CONSTRAINTS = {
    "allow": "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789",
    "pattern": r"[A-Z][a-z]+( \w+)*|\d+",
    "words": WORDS,
    "lexicon": WORDS,
}
CLIP_FRAMES = 6


class Tally:
    def __init__(self):
        self.same, self.total = Counter(), Counter()

    def add(self, name, ours, theirs):
        """A line that only one of them has counts against them."""
        self.same[name] += (Counter(ours) & Counter(theirs)).total()
        self.total[name] += max(len(ours), len(theirs))

    def add_lines(self, name, ours, document):
        theirs = edgeocr.Result.from_json(json.dumps(document))
        self.add(name, *([line.text for line in result.lines] for result in (ours, theirs)))

    def add_scans(self, name, ours, theirs):
        self.add(
            name,
            [(scan.kind, scan.text, *scan.fields.items()) for scan in ours],
            [(scan["kind"], scan["text"], *scan["fields"].items()) for scan in theirs],
        )


def images(folder, every=1):
    return (cv2.imread(name) for name in find_images([str(folder)], sys.exit)[0][::every])


def clip(image):
    return (np.roll(image, 3 * step, axis=1) for step in range(CLIP_FRAMES))


def compare(folder, every, labels, node):
    reader, tally = edgeocr.Reader(threads=1), Tally()
    for name in "scenes", "receipts":
        for image in images(folder / name):
            tally.add_lines(name, reader.read(image), node("read", image))
    for crop in images(folder / "words"):
        tally.add("crops", [reader.read_line(crop).text], [node("readLine", crop)["text"]])
    for image in images(folder / "scenes", every):
        for name, value in CONSTRAINTS.items():
            option = {name: value}
            tally.add_lines(name, reader.read(image, **option), node("read", image, option))
        stream = edgeocr.Stream(reader)
        node("newStream")
        for frame in clip(image):
            tally.add_lines("clips", stream.update(frame), node("update", frame))
    for kind in VALUES:
        for seed in range(labels):
            image, scanner = label(kind, seed), edgeocr.Scanner(kind, reader=reader)
            node("newScanner", kind)
            tally.add_scans(kind, scanner.read(image), node("scanStill", image))
            for frame in clip(image):
                tally.add_scans(kind, scanner.update(frame), node("scanFrame", frame))
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=3, help="of scenes, for constraints and clips")
    parser.add_argument("--labels", type=int, default=10, help="to draw of each scanner's kind")
    parser.add_argument("--least", type=float, default=0, help="fail under this percentage, in all")
    args = parser.parse_args()
    with started_node() as node:
        tally = compare(args.folder, args.every, args.labels, node)
    for name, total in tally.total.items():
        print(f"{name}: the same for {tally.same[name]:,} of {total:,}")
    share = 100 * tally.same.total() / tally.total.total()
    print(f"in all: {share:.2f}%")
    sys.exit(share < args.least)
