"""How often a label in 14 to 20 pixel type is read, anywhere in a 1280x720 photo.

python benchmarks/small_labels.py data/dev/no-text
"""

# Brief run: {dev}/no-text

import argparse
import io
from collections import defaultdict
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

import edgeocr

SIZE = 1280, 720
TEXTS = "Fire exit", "Room 214", "Keep clear", "SN 48213", "Platform 9", "Push", "12.50", "Lot A7"
FACES = "DejaVuSans.ttf", "DejaVuSerif.ttf", "LiberationSans-Regular.ttf", "DejaVuSans-Bold.ttf"


def labelled(path, text, size, rng):
    """As a JPEG file. The label is a plain patch, dark on light or the other way."""
    photo = Image.open(path).convert("RGB").resize(SIZE)
    font, draw = ImageFont.truetype(rng.choice(FACES), size), ImageDraw.Draw(photo)
    x, y = rng.uniform((8, 8), (SIZE[0] - font.getlength(text) - 8, SIZE[1] - size - 12)).tolist()
    shades = [tuple(rng.integers(low, low + 70, 3).tolist()) for low in rng.permutation([0, 185])]
    draw.rectangle((x - 5, y - 3, x + font.getlength(text) + 5, y + size + 6), shades[0])
    draw.text((x, y), text, shades[1], font)
    photo.filter(ImageFilter.GaussianBlur(0.5)).save(file := io.BytesIO(), "JPEG", quality=88)
    return file.getvalue()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of .jpg photos with no text")
    parser.add_argument("--model", default="default")
    args = parser.parse_args()
    reader, rng = edgeocr.Reader(model=args.model, threads=1), np.random.default_rng(0)
    read = defaultdict(list)
    for path in sorted(args.folder.rglob("*.jpg")):
        for size in 14, 17, 20:
            text = str(rng.choice(TEXTS))
            read[size].append(text in reader.read(labelled(path, text, size, rng)).text)
    for size, outcomes in read.items():
        print(f"{size} pixels: {np.mean(outcomes):.1%} of {len(outcomes)} labels are read exactly")


if __name__ == "__main__":
    main()
