"""`Stream` on a faint watermark that stays where it is while the picture moves behind it.

python benchmarks/watermark.py data/dev/plates
"""

# Brief run: {dev}/no-text --clips 1 --frames 10

import argparse
from collections import Counter
from difflib import SequenceMatcher
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import edgeocr

SIZE, BRIEF = (960, 540), 3
TEXTS = "www.roadcam.net", "SAMPLE FOOTAGE", "Northgate Media", "CAM 07 EAST", "stockvideo"


def traffic(paths, frames, rng):
    """Parts of photos drive across another, in two lanes. In every other clip the camera pans."""
    scene, *cars = (cv2.imread(str(path)) for path in rng.choice(paths, 7))
    pan = rng.choice([0, 3])
    scene = cv2.resize(scene, (SIZE[0] + pan * frames, SIZE[1]))
    cars = [cv2.resize(car, (400, 260), interpolation=cv2.INTER_AREA) for car in cars]
    lanes = [
        (rng.uniform(40, 120), rng.uniform(5, 12)),
        (rng.uniform(200, 280), -rng.uniform(5, 12)),
    ]
    for step in range(frames):
        frame = scene[:, pan * step :][:, : SIZE[0]].copy()
        for number, car in enumerate(cars):
            top, speed = lanes[number % 2]
            left = (number // 2 * 560 + speed * step) % 1680 - 400
            warp = np.array([[1, 0, left], [0, 1, top]], float)
            cv2.warpAffine(car, warp, SIZE, frame, borderMode=cv2.BORDER_TRANSPARENT)
        yield frame


def footage(path, frames, number):
    capture = cv2.VideoCapture(str(path))
    for _ in range(number * frames % max(int(capture.get(cv2.CAP_PROP_FRAME_COUNT)) - frames, 1)):
        capture.grab()
    while frames and (frame := capture.read()[1]) is not None:
        frames -= 1
        yield cv2.resize(frame, SIZE)


def watermark(text, rng):
    """Its opacity at each pixel, and its box."""
    mask, font = Image.new("L", SIZE), ImageFont.load_default(int(rng.integers(28, 60)))
    place = SIZE[0] / 2, rng.uniform(200, 380)
    ImageDraw.Draw(mask).text(place, text, 255, font, "mm", stroke_width=1)
    return np.array(mask, np.float32)[..., None] / 255 * rng.uniform(0.25, 0.45), mask.getbbox()


def lies_in(line, box):
    (left, top), (right, bottom) = np.min(line.quad, 0), np.max(line.quad, 0)
    inside = box[0] < (left + right) / 2 < box[2] and box[1] < (top + bottom) / 2 < box[3]
    return inside and 0.5 < (bottom - top) / (box[3] - box[1]) < 2.5


def measure(reader, frames, text, rng):
    (opacity, box), stream = watermark(text, rng), edgeocr.Stream(reader)
    totals, lives, ids, spellings = Counter(clips=1), Counter(), Counter(), Counter()
    for frame in frames:
        marked = frame + cv2.multiply(255 - frame, opacity.repeat(3, 2), dtype=cv2.CV_8U)
        compressed = cv2.imencode(".jpg", marked, [cv2.IMWRITE_JPEG_QUALITY, 80])[1]
        lines = stream.update(compressed.tobytes()).lines
        own = [line for line in lines if lies_in(line, box) and is_part(line.text, text)]
        lives.update(line.track_id for line in lines)
        ids.update(line.track_id for line in own)
        spellings.update(line.text for line in own)
        totals.update(frames=1, right=any(line.text == text for line in own))
    brief = sum(count <= BRIEF for count in lives.values())
    totals.update(ids=len(ids), spellings=len(spellings), steady=len(ids) == 1, seen=bool(ids))
    return totals + Counter(tracks=len(lives), brief=brief)


def is_part(reading, text):
    """Most of its characters, in order: a sign that passes behind is no reading of it."""
    common = SequenceMatcher(None, reading.lower(), text.lower()).get_matching_blocks()
    return sum(block.size for block in common) > len(reading) / 2


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a folder of .jpg photos, or a video")
    parser.add_argument("--clips", type=int, default=10)
    parser.add_argument("--frames", type=int, default=60)
    args = parser.parse_args()
    cv2.setNumThreads(1)
    reader, totals = edgeocr.Reader(threads=1), Counter()
    paths = sorted(args.source.rglob("*.jpg"))
    for number in range(args.clips):
        rng, text = np.random.default_rng(number), TEXTS[number % len(TEXTS)]
        frames = (
            traffic(paths, args.frames, rng) if paths else footage(args.source, args.frames, number)
        )
        totals += measure(reader, frames, text, rng)
    report = (
        "{steady} of {seen} watermarks keep one id; in all, {ids} ids and {spellings} spellings\n"
        "They read right in {right} of {frames} frames; {brief} of {tracks} tracks are brief"
    )
    print(report.format_map(totals))


if __name__ == "__main__":
    main()
