"""How many words with a digit are read at a confidence of 0.9, and how many of those are exact.

python benchmarks/sure_numbers.py data/dev/scans data/dev/screens
"""

# Brief run: {dev}/scans {dev}/scenes

import argparse
from pathlib import Path

import numpy as np

import edgeocr
from edgeocr_export.data.labels import read_scenes
from edgeocr_export.tuning.scoring import FOUND_OVERLAP, overlap
from edgeocr_runtime.alphabet import plain

SURE = 0.9


def outcomes(reader, scene):
    """For each word with a digit, its confidence, and whether it is right and has a label."""
    for word in reader.read(scene.path).words:
        if any(char.isdigit() for char in word.text):
            under = [r for r in scene.regions if overlap(word.quad, r) >= FOUND_OVERLAP]
            right = any(word.text in plain(r.text).split() for r in under if not r.ignore)
            if right or not any(region.ignore for region in under):
                yield word.confidence, right, bool(under)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", help="each with a labels.jsonl")
    parser.add_argument("--model", default="default")
    args = parser.parse_args()
    reader = edgeocr.Reader(model=args.model, threads=1)
    scenes = [scene for folder in args.folders for scene in read_scenes(folder)]
    words = [outcome for scene in scenes for outcome in outcomes(reader, scene)]
    sure = np.array([facts for confidence, *facts in words if confidence >= SURE])
    right, labelled = sure.sum(axis=0)
    print(f"{len(sure) / len(words):.1%} of {len(words):,} words with a digit are sure")
    print(f"{right / len(sure):.1%} of those are exactly right")
    print(f"{right / labelled:.1%} are, of those that lie on a label")


if __name__ == "__main__":
    main()
