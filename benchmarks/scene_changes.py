"""How often a line outlasts its picture in a `Stream`: after a cut, or when a label is swapped.

python benchmarks/scene_changes.py data/dev/scenes
"""

# Brief run: {dev}/scenes --swaps 2

import argparse
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import edgeocr

SIZE = 640, 480
TEMPLATES = "SN ########", "@@## @@@", "##.## kg", "@@@@", "LOT ####-@", "###"
WORDS = "Apples", "Garlic", "Onions", "Pepper", "Lemons", "Celery", "Endive", "Carrot"


def outlasting(before, after):
    """The texts that are still shown under their old ids."""
    old = {(line.track_id, line.text) for line in before.lines}
    return [line.text for line in after.lines if (line.track_id, line.text) in old]


def cuts(reader, paths, followers):
    """For each cut from a photo to one of the next, the texts that stay and are not in that one."""
    photos = [cv2.resize(cv2.imread(str(path)), SIZE, None, 0, 0, cv2.INTER_AREA) for path in paths]
    for at, photo in enumerate(photos):
        for path, other in list(zip(paths, photos, strict=True))[at + 1 :][:followers]:
            stream = edgeocr.Stream(reader)
            texts = outlasting(stream.update(photo), stream.update(other))
            own = reader.read(other).text if texts else ""
            yield [f"{text} over {path.name}" for text in texts if text not in own]


def label(photo, text, style, rng):
    """Small print in a tight box, so that much of its picture is the same whatever it says."""
    height, ink, paper, blur, shade = style
    picture, font = Image.fromarray(photo).convert("L"), ImageFont.load_default(height)
    box = 200, 200, 200 + 7.2 * height, 200 + 1.15 * height
    ImageDraw.Draw(picture).rectangle(box, paper, ink, 2)
    ImageDraw.Draw(picture).text((200 + height / 3, 200 + 0.6 * height), text, ink, font, "lm")
    light = 1 - shade * np.clip(np.arange(SIZE[0]) / (2 * height) - 100 / height - 0.5, 0, 1)
    frame = cv2.GaussianBlur(np.array(picture) * light, (0, 0), blur)
    return np.clip(frame + rng.normal(0, 3, frame.shape), 0, 255).astype(np.uint8)


def two_texts(rng):
    if rng.random() < 0.3:
        return rng.choice(WORDS, 2, replace=False).tolist()
    template, fillings = rng.choice(TEMPLATES), {"#": "0123456789", "@": "ABCDEFGHKLMNPRSTUVWXYZ"}
    return ["".join(rng.choice(list(fillings.get(c, c))) for c in template) for _ in range(2)]


def swaps(reader, paths, count):
    """For each label that was read, whether its text outlasts it."""
    for number in range(count):
        rng = np.random.default_rng(number)
        photo = cv2.resize(cv2.imread(str(paths[number % len(paths)])), (16, 12))
        photo = cv2.resize(photo, SIZE, interpolation=cv2.INTER_CUBIC)
        ink, paper = rng.permutation([rng.integers(20, 110), rng.integers(170, 240)]).tolist()
        style = int(rng.integers(16, 48)), ink, paper, rng.uniform(0.5, 1.6), rng.uniform(0, 0.6)
        stream, (old, new) = edgeocr.Stream(reader), two_texts(rng)
        for _ in range(3):
            before = stream.update(label(photo, old, style, rng))
        if old != new and old in before.text:
            after = stream.update(label(photo, new, style, rng))
            yield [f"{old} for {new}"] * (old in after.text)


def report(name, outcomes):
    outcomes = list(outcomes)
    stale = [text for texts in outcomes for text in texts]
    print(
        f"{name}: a line stays after {sum(map(bool, outcomes))} of {len(outcomes)}",
        *stale,
        sep="\n  ",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of .jpg photos with text")
    parser.add_argument("--followers", type=int, default=2, help="photos to cut to from each")
    parser.add_argument("--swaps", type=int, default=100)
    args = parser.parse_args()
    cv2.setNumThreads(1)
    reader, paths = edgeocr.Reader(threads=1), sorted(args.folder.rglob("*.jpg"))
    report("Cuts", cuts(reader, paths, args.followers))
    report("Swaps", swaps(reader, paths, args.swaps))


if __name__ == "__main__":
    main()
