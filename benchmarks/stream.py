"""Compare `Stream` with `read` on clips made from labelled photos with shake, blur and noise."""

# Brief run: {dev}/scenes --frames 3

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

import cv2
import numpy as np

import edgeocr
from edgeocr_export.data.labels import Region, read_scenes
from edgeocr_export.tuning.scoring import f_score, tally


def clip(photo, regions, frames: int, rng) -> Iterator[tuple[np.ndarray, list[Region]]]:
    """A hand's drift, of about 0.5% and 0.3 degrees a frame, with smear, defocus and grain."""
    height, width = photo.shape[:2]
    grain = rng.normal(0, 6, (height + 64, width + 64, 3)).astype(np.int16)
    pose = np.zeros(4)  # x, y, degrees, log zoom
    for _ in range(frames):
        pose = 0.85 * pose + rng.normal(0, [0.005 * width, 0.005 * width, 0.3, 0.004])
        warp = cv2.getRotationMatrix2D((width / 2, height / 2), pose[2], np.exp(pose[3]))
        warp[:, 2] += pose[:2]
        frame = cv2.warpAffine(photo, warp, (width, height), borderMode=cv2.BORDER_REPLICATE)
        dx, dy = np.clip(np.rint(rng.normal(0, 1.5, 2)), -4, 4).astype(int).tolist()
        smear = cv2.line(np.zeros((9, 9), np.float32), (4 - dx, 4 - dy), (4 + dx, 4 + dy), 1.0)
        frame = cv2.GaussianBlur(
            cv2.filter2D(frame, -1, smear / smear.sum()), (5, 5), rng.uniform(0.3, 1.2)
        )
        x, y = rng.integers(64, size=2)
        frame = cv2.add(frame, grain[y : y + height, x : x + width], dtype=cv2.CV_8U)
        yield (
            frame,
            [Region(r.points @ warp[:, :2].T + warp[:, 2], r.text, r.ignore) for r in regions],
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="photos with a labels.jsonl")
    parser.add_argument("--frames", type=int, default=30)
    parser.add_argument("--every", type=int, default=1, help="use every nth photo")
    parser.add_argument("--read-every", type=int, default=1, help="call `read` on every nth frame")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    reader = edgeocr.Reader(threads=1)
    counts = {"read": Counter(), "stream": Counter()}
    for number, scene in enumerate(read_scenes(args.folder)[:: args.every]):
        calls = {"read": reader.read, "stream": edgeocr.Stream(reader).update}
        frames = clip(
            cv2.imread(str(scene.path)), scene.regions, args.frames, np.random.default_rng(number)
        )
        last = {}
        for index, (frame, regions) in enumerate(frames):
            for name in calls if index % args.read_every == 0 else ["stream"]:
                start = perf_counter()
                result = calls[name](frame)
                counts[name].update(frames=1, ms=1000 * (perf_counter() - start))
                counts[name].update(tally(result.words, regions))
                texts = sorted(word.text for word in result.words)
                counts[name].update(changes=int(last.setdefault(name, texts) != texts))
                last[name] = texts
    for name, total in counts.items():
        means = {
            f"{key}_a_frame": round(total[key] / total["frames"], 2) for key in ("ms", "changes")
        }
        print(json.dumps({"method": name, "f": round(f_score(total), 1), **means}))


if __name__ == "__main__":
    main()
