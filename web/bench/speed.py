"""The npm package in Node against tesseract.js and our Python, on a folder of labelled photos.

npm install --prefix PEERS sharp tesseract.js@7 @tesseract.js-data/eng
python web/bench/speed.py data/dev/scenes PEERS

Each has one thread, and they take turns on each photo. Times are of CPU, and include decoding.
"""

import argparse
from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean
from time import process_time
from types import SimpleNamespace

import cv2
from node import started_node

import edgeocr
from edgeocr_export.data.labels import read_scenes
from edgeocr_export.tuning.scoring import f_score, tally

IN_NODE = "edgeocr", "tesseract.js", "tesseract.js, sparse text"
WARM_UP = 3  # photos, in which V8 compiles the hot functions


def compare(scenes, peers):
    reader = edgeocr.Reader(threads=1)

    def in_python(path):
        start = process_time()
        return reader.read(path).words, 1000 * (process_time() - start)

    def in_node(engine):
        def read(path):
            words = node("wordsInFile", engine, str(path), str(peers))
            return [SimpleNamespace(**word) for word in words], node.ms

        return read

    readers = {name: in_node(name) for name in IN_NODE}
    readers["edgeocr in Python"] = in_python
    counts, times = defaultdict(Counter), defaultdict(list)
    with started_node() as node:
        for scene in scenes[:WARM_UP]:
            for read in readers.values():
                read(scene.path)
        for scene in scenes:
            for name, read in readers.items():
                words, ms = read(scene.path)
                counts[name].update(tally(words, scene.regions))
                times[name].append(ms)
    print("| Reader | F | Mean ms of CPU | Against edgeocr in Node |\n|---|--:|--:|--:|")
    for name, own in times.items():
        ratio = mean(own) / mean(times["edgeocr"])
        print(f"| {name} | {f_score(counts[name]):.1f} | {mean(own):.1f} | {ratio:.2f} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("peers", type=Path)
    parser.add_argument("--every", type=int, default=1, help="read only every so many photos")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    compare(read_scenes(args.folder)[:: args.every], args.peers)
