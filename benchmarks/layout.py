"""How well columns are put in order, and how the layout's time grows.

python benchmarks/layout.py order [--pages 30] [--seed 1000]
python benchmarks/layout.py growth
"""
# Brief run: order --pages 1
# Brief run: growth --largest 2

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))

import cv2
import numpy as np

import columns
import edgeocr
import printed
from edgeocr_runtime.native.binding import lay_out

# From Debian's fonts-liberation and fonts-dejavu-core.
FACES = None, "LiberationSerif-Regular.ttf", "LiberationSans-Regular.ttf", "DejaVuSerif.ttf"
VIEWS = "flat", "skewed", "photographed"


def picture_of(sheet, view, blurred):
    corners = np.float32([[(0, 0), (columns.SIZE[0], 0), columns.SIZE, (0, columns.SIZE[1])]])
    size = cv2.perspectiveTransform(corners, view)[0].max(axis=0).astype(int)
    picture = cv2.warpPerspective(np.array(sheet.image), view, size.tolist(), borderValue=120)
    return cv2.GaussianBlur(picture, (0, 0), 0.7) if blurred else picture


def places_of(words, sheet, view):
    """For each word that was read, the index of the printed word under its centre, or -1."""
    centres = np.float32([[np.mean(word.quad, axis=0) for word in words]])
    x, y = cv2.perspectiveTransform(centres, np.linalg.inv(view))[0].T[:, :, None]
    left, top, width, height = np.array([word[1:] for word in sheet.words]).T
    inside = (left <= x) & (x <= left + width) & (top <= y) & (y <= top + height)
    return np.where(inside.any(axis=1), inside.argmax(axis=1), -1)


def order(pages, seed):
    """A misread word counts as in place if it comes when the printed one should."""
    reader, counts = edgeocr.Reader(threads=1), {kind: Counter() for kind in (*VIEWS, "all")}
    for number in range(seed, seed + pages):
        kind = VIEWS[number % len(VIEWS)]
        sheet, view = columns.page(number, FACES), columns.view(kind, number)
        words = reader.read(picture_of(sheet, view, kind == "photographed")).words
        places = places_of(words, sheet, view)
        lengths = np.array([len(word.text) for word in words])[places >= 0]
        wrong = columns.out_of_place(places[places >= 0], lengths)
        for name in kind, "all":
            counts[name].update(pages=1, read=lengths.sum(), wrong=wrong)
            counts[name].update(printed=sum(len(word[0]) for word in sheet.words))
    for name, count in counts.items():
        print(
            f"{name}: {count['pages']} pages, {count['read']:,} of {count['printed']:,} characters "
            f"read, {count['wrong'] / max(count['read'], 1):.2%} of them out of place"
        )


def growth(largest):
    """CPU time for made-up lines, on a page that grows both ways."""
    for name, text in ("prose", "the river runs through town"), ("table", "12.50"):
        for side in [2**power for power in range(largest.bit_length())]:
            lines = [
                printed.line(text, (10 * len(text) + 30) * column, 26 * row)
                for row in range(50 * side)
                for column in range(3 * side)
            ]
            times = []
            for _ in range(5):
                start = time.process_time()
                lay_out(lines, False)
                times.append(time.process_time() - start)
            print(f"{name}: {len(lines):,} lines, {1e6 * min(times) / len(lines):.1f} µs a line")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=["order", "growth"])
    parser.add_argument("--pages", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1000, help="those under 1000 are for tuning")
    parser.add_argument("--largest", type=int, default=16, help="times the smallest page's side")
    args = parser.parse_args()
    order(args.pages, args.seed) if args.measure == "order" else growth(args.largest)
