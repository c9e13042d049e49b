"""`Stream` on drawn clips in which signs cross a busy photo, grow, and pass behind each other.

python benchmarks/traffic.py data/dev/no-text
"""

# Brief run: {dev}/no-text --clips 1

import argparse
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import edgeocr

SIZE, FRAMES, BRIEF = (1280, 720), 60, 3
TEXTS = "EXIT 24", "Airport", "CITY CENTRE", "KX58 TRM", "Bus lane", "Harbour Road", "STOP", "Taxi"


@dataclass
class Sign:
    text: str
    picture: np.ndarray
    start: np.ndarray  # its centre
    velocity: np.ndarray  # pixels a frame
    growth: float  # a frame

    def draw(self, frame, owners, number, step):
        """`owners` gets its number wherever it shows. Return how many pixels it would take."""
        zoom, half = 0.5 * self.growth**step, np.array(self.picture.shape[1::-1]) / 2
        warp = np.column_stack([zoom * np.eye(2), self.start + step * self.velocity - zoom * half])
        cv2.warpAffine(self.picture, warp, SIZE, frame, borderMode=cv2.BORDER_TRANSPARENT)
        mask = np.full(self.picture.shape[:2], number, np.uint8)
        cv2.warpAffine(mask, warp, SIZE, owners, cv2.INTER_NEAREST, cv2.BORDER_TRANSPARENT)
        return 4 * zoom**2 * half.prod()


def make_sign(text, rng):
    font, ground = ImageFont.load_default(56), tuple(rng.integers(0, 120, 3).tolist())
    picture = Image.new("RGB", (int(font.getlength(text)) + 50, 100), ground)
    ImageDraw.Draw(picture).text((25, 50), text, "white", font, "lm")
    middle, velocity = rng.uniform((400, 200), (880, 520)), rng.uniform((-14, -3), (14, 3))
    start = middle - velocity * FRAMES / 2
    return Sign(text, np.array(picture), start, velocity, rng.uniform(1, 1.012))


def clip(photo, rng):
    """Each frame, with the texts that are wholly in view."""
    signs = [make_sign(text, rng) for text in rng.choice(TEXTS, 4, replace=False)]
    scene = cv2.resize(photo, (SIZE[0] + 2 * FRAMES, SIZE[1]))
    grain = rng.normal(0, 4, (SIZE[1] + FRAMES, SIZE[0], 3)).astype(np.int16)
    for step in range(FRAMES):
        frame, owners = scene[:, 2 * step :][:, : SIZE[0]].copy(), np.zeros(SIZE[::-1], np.uint8)
        areas = [sign.draw(frame, owners, number, step) for number, sign in enumerate(signs, 1)]
        shown = np.bincount(owners.ravel(), minlength=len(signs) + 1)[1:] / areas
        frame = cv2.GaussianBlur(frame, (3, 3), 0.7)
        frame = cv2.add(frame, grain[step:][: SIZE[1]], dtype=cv2.CV_8U)
        yield frame, {sign.text for sign, share in zip(signs, shown, strict=True) if share > 0.95}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of .jpg photos with no text")
    parser.add_argument("--clips", type=int, default=10)
    args = parser.parse_args()
    cv2.setNumThreads(1)
    reader, totals = edgeocr.Reader(threads=1), Counter()
    for number, path in enumerate(sorted(args.folder.rglob("*.jpg"))[: args.clips]):
        calls = {"read": reader.read, "stream": edgeocr.Stream(reader).update}
        ids, lives, waits = defaultdict(set), Counter(), Counter()
        for frame, legible in clip(cv2.imread(str(path)), np.random.default_rng(number)):
            for name, call in calls.items():
                start = perf_counter()
                lines = call(frame).lines
                totals[f"{name} ms"] += 1000 * (perf_counter() - start)
                found = legible & {line.text for line in lines}
                totals[f"{name} right"] += len(found)
            for line in lines:
                ids[line.text].add(line.track_id)
                lives[line.track_id] += 1
            shown = " ".join(line.text for line in lines)  # signs that touch may share a line
            waits = Counter({text: waits[text] + 1 for text in legible if text not in shown})
            totals.update(legible=len(legible), late=list(waits.values()).count(BRIEF + 1))
        own = [len(ids[text]) for text in TEXTS if ids[text]]
        totals.update(signs=len(own), steady=own.count(1), tracks=len(lives))
        totals.update(brief=sum(frames <= BRIEF for frames in lives.values()))
    print(f"Stream takes {totals['stream ms'] / totals['read ms']:.2f} of read's time")
    for name in calls:
        print(
            f"{name}: {totals[f'{name} right'] / totals['legible']:.1%} of signs in view are read"
        )
    print(
        "{steady} of {signs} signs keep one id; {brief} of {tracks} tracks are brief".format(
            **totals
        )
    )
    print(f"{totals['late']} times, a sign in view waits over {BRIEF} frames")


if __name__ == "__main__":
    main()
