"""How many cells of browser-drawn tables come back in the right row and column, rightly read.

python benchmarks/tables.py [--tables 50] [--seed 1000] [--verbose]

It needs the extra `documents`, and `chromium` on the PATH.
"""
# Brief run: --tables 3

import argparse
import shutil
from collections import Counter
from importlib.util import find_spec

import cv2
import numpy as np
from table_pages import samples

import edgeocr


def words_by_cell(sample, words):
    """The words that were read within each cell's borders, by (row, column)."""
    found = {}
    for word in words:
        centre = np.float32([[np.mean(word.quad, axis=0)]])
        point = cv2.perspectiveTransform(centre, np.linalg.inv(sample.view))[0, 0]
        inside = ((sample.boxes[..., :2] <= point) & (point < sample.boxes[..., 2:])).all(axis=-1)
        for place in np.argwhere(inside).tolist():
            found.setdefault(tuple(place), set()).add(id(word))
    return found


def verdicts(sample, result):
    """For each printed cell: "right", "misread" or "misplaced", its text, and the text found.

    Only the largest table counts, from its first row and column, so one row too many at its top
    misplaces every cell. A misread cell holds just the words that were read within its borders.
    """
    rows = max(
        (table.rows for table in result.tables), key=lambda r: len(r) * len(r[0]), default=()
    )
    cells = {(r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}
    belonging = words_by_cell(sample, result.words)
    for r, row in enumerate(sample.rows):
        for c, text in enumerate(row):
            if not (cell := cells.get((r, c))):
                yield "misplaced", text, None
            elif cell.text == text:
                yield "right", text, cell.text
            else:
                in_place = set(map(id, cell.words)) == belonging.get((r, c), set())
                yield "misread" if in_place else "misplaced", text, cell.text


def report(readings, verbose=False):
    """Of pairs of a sample and its result."""
    counts = {name: Counter() for name in ("flat", "photographed", "all")}
    for number, (sample, result) in enumerate(readings):
        found = list(verdicts(sample, result))
        shapes = [(len(table.rows), len(table.rows[0])) for table in result.tables]
        for name in "photographed" if sample.photographed else "flat", "all":
            counts[name].update(verdict for verdict, _, _ in found)
            counts[name].update(tables=1, cells=len(found), empty=sum(not t for _, t, _ in found))
            counts[name].update(shaped=shapes == [sample.boxes.shape[:2]])
        if verbose and (wrong := [cell for cell in found if cell[0] != "right"]):
            print(number, sample.style, sample.boxes.shape[:2], shapes, len(wrong), wrong[:4])
    for name, count in counts.items():
        shares = (f"{count[v] / count['cells']:.2%} {v}" for v in ("right", "misread", "misplaced"))
        print(
            f"{name}: {count['shaped']} of {count['tables']} tables have the right shape; "
            f"of {count['cells']:,} cells ({count['empty']} empty), {', '.join(shares)}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1000, help="those under 1000 are for tuning")
    parser.add_argument("--verbose", action="store_true", help="list the wrong cells")
    args = parser.parse_args()
    if not (shutil.which("chromium") and find_spec("playwright")):
        parser.exit(77, "chromium or playwright is not installed\n")  # 77 is a skip
    reader = edgeocr.Reader(threads=1)
    drawn = samples(args.seed, args.tables)
    report(((sample, reader.read(sample.picture)) for sample in drawn), args.verbose)
