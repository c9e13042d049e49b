"""How many figures of a dense table are read, at 11 to 24 pixels, in frames of several sizes.

python benchmarks/dense_figures.py
"""
# Brief run: --tables 1

import argparse
from collections import Counter

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import edgeocr

FRAMES = (640, 480), (1280, 720), (1920, 1080), (1240, 1754), (2000, 2280)
FONTS = (
    "DejaVuSans.ttf",
    "DejaVuSansMono.ttf",
    "LiberationSans-Regular.ttf",
    "LiberationSerif-Regular.ttf",
)
FORMATS = "{:.0f}", "{:.2f}", "{:,.2f}", "-{:.1f}"


def table(rng, frame):
    """A grey picture and its figures. A third are ruled, and a third photographed."""
    size = int(rng.integers(11, 25 if frame[0] > 1000 else 16))
    font, form = ImageFont.truetype(rng.choice(FONTS), size), str(rng.choice(FORMATS))
    low = 10 ** int(rng.integers(1, 5))
    across = int(font.getlength(form.format(9 * low)) + size * rng.uniform(1.5, 3.5))
    down, kind = int(size * rng.uniform(1.3, 2.2)), rng.integers(3)
    picture, figures = Image.new("L", frame, 255), []
    draw, margin = ImageDraw.Draw(picture), max(frame) // 16
    for y in range(margin, frame[1] - margin - down, down):
        for x in range(margin + across, frame[0] - margin, across):
            figures.append(form.format(rng.uniform(low, 9 * low)))
            draw.text((x - size * 0.6, y + down / 2), figures[-1], 0, font, "rm")
            if kind == 1:
                draw.rectangle((x - across, y, x, y + down), outline=90)
    if kind < 2:
        return np.array(picture), figures
    skewed = np.array(picture.rotate(rng.uniform(-4, 4), Image.BICUBIC, fillcolor=255))
    lit = cv2.GaussianBlur(skewed, (0, 0), size / 30) * np.linspace(0.5, 0.8, frame[0]) + 20
    return (lit + rng.normal(0, 2, lit.shape)).astype(np.uint8), figures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--model", default="default")
    args = parser.parse_args()
    reader, shares = edgeocr.Reader(model=args.model, threads=1), []
    for number in range(args.tables):
        rng = np.random.default_rng((args.seed, number))
        picture, figures = table(rng, FRAMES[number % len(FRAMES)])
        read = Counter(word.text for word in reader.read(picture).words)
        shares.append((read & Counter(figures)).total() / len(figures))
    print(f"{np.mean(shares):.1%} of a table's figures are read exactly, on average")
    print("the worst:", *(f"{shares[n]:.1%} (table {n})" for n in np.argsort(shares)[:8]))


if __name__ == "__main__":
    main()
