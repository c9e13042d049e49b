"""Whether `clipped` catches the fields that the frame's edge cuts, and spares other text.

python benchmarks/clipped.py data/dev/plates --whole data/dev/pages data/dev/screens

Each plate that is read right is read again, with the edge at several places in it. A reading is
*misleading* if it is wrong, has a confidence of 0.9 or more, and is not clipped.
"""

# Brief run: {dev}/scenes --whole {dev}/scans

import argparse
from collections import defaultdict
from pathlib import Path

import cv2
import numpy as np

import edgeocr
from edgeocr_export.data.labels import read_scenes
from edgeocr_export.tuning.scoring import FOUND_OVERLAP, folded, overlap

SURE = 0.9


def words_on(field, result):
    return [word for word in result.words if overlap(word.quad, field) >= FOUND_OVERLAP]


def spelling(text):
    """Plates' labels mix up O and 0."""
    return folded(text).replace("o", "0")


def regions_that_cut(words, width, height):
    """By name, the part of the picture that is left."""
    chars = [char for word in words for char in word.chars]
    (first, _, first_width, _), (last, top, last_width, tall) = chars[0].box, chars[-1].box
    edges = {
        "through the last character": (0, 0, last + last_width // 2, height),
        "leaving a fifth of it": (0, 0, last + last_width // 5, height),
        "just before it": (0, 0, last - 1, height),
        "through the first character": (first + first_width // 2, 0, width, height),
        "through the top quarter": (0, top + tall // 4, width, height),
        "through the bottom quarter": (0, 0, width, top + 3 * tall // 4),
    }
    return {name: region for name, region in edges.items() if min(region[2:]) > 0}


def outcomes(reader, scene):
    """For each edge, whether the reading is wrong and sure, and whether it is clipped."""
    image, field = cv2.imread(str(scene.path)), scene.regions[0]
    whole = words_on(field, reader.read(image))
    if not whole or spelling("".join(word.text for word in whole)) != spelling(field.text):
        return
    for name, region in regions_that_cut(whole, *image.shape[1::-1]).items():
        words = words_on(field, reader.read(image, region=region))
        wrong = spelling("".join(word.text for word in words)) != spelling(field.text)
        sure = bool(words) and edgeocr.Line(tuple(words)).confidence >= SURE
        yield name, (wrong and sure, any(word.clipped for word in words), bool(words))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fields", type=Path, help="pictures whose first label is the field to cut")
    parser.add_argument("--whole", type=Path, nargs="*", default=[], help="with no text cut off")
    args = parser.parse_args()
    reader, table = edgeocr.Reader(threads=1), defaultdict(list)
    for scene in filter(lambda scene: scene.regions, read_scenes(args.fields)):
        for name, outcome in outcomes(reader, scene):
            table[name].append(outcome)
    print(f"{'the edge':<30}{'fields':>7}{'read':>6}{'clipped':>9}{'wrong, sure':>13}  misleading")
    for name, rows in table.items():
        bad, clipped, read = np.transpose(rows)
        counts = f"{len(rows):>7}{read.sum():>6}{clipped.sum():>9}{bad.sum():>13}"
        print(f"{name:<30}{counts}{np.mean(bad & ~clipped):>12.1%}")
    for folder in args.whole:
        lines = [line for scene in read_scenes(folder) for line in reader.read(scene.path).lines]
        print(f"{folder.name}: {sum(line.clipped for line in lines)} of {len(lines)} lines clipped")


if __name__ == "__main__":
    main()
