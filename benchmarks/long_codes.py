"""Whether confidences tell right long codes from wrong ones, and a pattern leaves the right alone.

python benchmarks/long_codes.py

The labels are synthetic, from sharp to barely legible. They are drawn as for calibration, with
another seed. A label's confidence is the product of its words'.
"""

# Brief run: --count 12 --fonts {fonts}

import argparse
import math
from collections import defaultdict
from pathlib import Path

import numpy as np

import edgeocr
from edgeocr_export.synth.fonts import FONT_FOLDERS
from edgeocr_export.tuning.long_codes import labels

ANY_CODE = r"[A-Z0-9< /:-]+"
SHARP = 0.25  # of the damage
SURE = 0.9


def outcome(reader, label):
    """Its confidence, and whether it is right, sharp, and changed by a pattern that it fits."""
    result = reader.read(label.picture)
    confidence = math.prod(word.confidence for word in result.words) if result.words else 0
    right = result.text == label.text
    changed = right and reader.read(label.picture, pattern=ANY_CODE).text != label.text
    return confidence, right, label.damage < SHARP, changed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=800)
    parser.add_argument("--fonts", type=Path, nargs="+", default=FONT_FOLDERS)
    parser.add_argument("--model", default="default")
    args = parser.parse_args()
    reader, table = edgeocr.Reader(model=args.model, threads=1), defaultdict(list)
    for label in labels(args.count, seed=7, folders=args.fonts):
        table[label.kind].append(outcome(reader, label))
    for kind, rows in sorted(table.items()):
        confidences, *flags = np.transpose(rows)
        right, sharp, changed = np.array(flags, bool)
        print(f"{kind}: {right.sum()} of {len(rows)} right, {changed.sum()} changed by the pattern")
        for name, own in ("sharp and right", sharp & right), ("right", right), ("wrong", ~right):
            if own.any():
                median, sure = np.median(confidences[own]), np.sum(confidences[own] >= SURE)
                print(f"  {name:<16} median {median:.2f}, {sure} of {own.sum()} sure")


if __name__ == "__main__":
    main()
