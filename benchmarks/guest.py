"""What an app can count on: deadlines, memory, idle threads, large frames and lexicons. Linux."""

# Brief run: {dev}/scenes --share 0.002

import argparse
import math
import os
import subprocess
import sys
from pathlib import Path
from time import perf_counter, process_time, sleep

import cv2
import numpy as np
import wordfreq

import edgeocr
from edgeocr._cli.options import SAMPLE

LARGE_FRAME = """
import sys, time, cv2, numpy, edgeocr
from edgeocr._cli.coldstart import _peak_megabytes
reader = edgeocr.Reader(threads=1)
cv2.setNumThreads(1)
before = _peak_megabytes()
frame = numpy.tile(cv2.imread(sys.argv[1]), (int(sys.argv[2]), int(sys.argv[3]), 1))
results = [reader.read(frame) for _ in range(5)]
ms = min(result.timings["total"] for result in results)
print(f"{frame.shape[1]}x{frame.shape[0]}: {len(results[0].lines)} lines, {ms:.0f} ms, "
      f"{_peak_megabytes() - before:.0f} MB with the frame")
"""


def timed(call, *args, **options) -> float:
    start = perf_counter()
    call(*args, **options)
    return 1000 * (perf_counter() - start)


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def deadlines(photos, _) -> None:
    reader = edgeocr.Reader(threads=1)
    for deadline in (3, 5, 10, 20, 40, 80):
        overruns = (
            np.array([timed(reader.read, p, deadline_ms=deadline) for p in photos]) - deadline
        )
        late = int((overruns > max(5, 0.15 * deadline)).sum())
        print(f"{deadline} ms: worst overrun {overruns.max():.1f} ms, {late} of {len(photos)} late")


def memory(photos, share) -> None:
    reader, rng, levels = edgeocr.Reader(), np.random.default_rng(0), []
    stream, period = edgeocr.Stream(reader), math.ceil(500 * share)
    for index in range(6 * period):
        frame = cv2.resize(photos[index % len(photos)], rng.integers(60, 500, 2).tolist())
        (stream.update if index % 4 == 0 else reader.read)(frame)
        if (index + 1) % period == 0:
            levels.append(round(resident_megabytes()))
    print(f"resident MB after each {period} frames of random sizes: {levels}")
    start = process_time()
    sleep(1)
    print(f"CPU in the idle second after that: {1000 * (process_time() - start):.1f} ms")


def long_stream(photos, share) -> None:
    """Small frames that drift, with a new scene every 200."""
    stream, levels = edgeocr.Stream(edgeocr.Reader(threads=1)), []
    scenes = [cv2.resize(photo, (256, 192), interpolation=cv2.INTER_AREA) for photo in photos]
    period = math.ceil(12_500 * share)
    for index in range(8 * period):
        drift = abs(index % 32 - 16)
        stream.update(scenes[index // 200 % len(scenes)][drift:, drift:][:176, :240])
        if (index + 1) % period == 0:
            levels.append(round(resident_megabytes(), 1))
    print(f"resident MB after each {period:,} frames of a stream: {levels}")


def large_frames(*_) -> None:
    for rows, columns in ((1, 1), (5, 2)):
        subprocess.run(
            [sys.executable, "-c", LARGE_FRAME, SAMPLE, str(rows), str(columns)], check=True
        )


def lexicon(_, share) -> None:
    reader = edgeocr.Reader(threads=1)
    words = [word for word in wordfreq.top_n_list("en", 110_000) if word.isascii()][:100_000]
    line = cv2.imread(str(SAMPLE))[262:326, 300:960]
    for name, crop in (("word", line[:, 130:275]), ("line", line)):
        first = timed(reader.read_line, crop, lexicon=words)
        times = [
            (timed(reader.read_line, crop), timed(reader.read_line, crop, lexicon=words))
            for _ in range(math.ceil(200 * share))
        ]
        free, bound = np.median(times, axis=0)
        print(f"a {name}: {free:.2f} ms, {bound:.2f} with 100,000 words (first call {first:.0f})")


def main() -> None:
    every = deadlines, memory, long_stream, large_frames, lexicon
    checks = {check.__name__: check for check in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", help="of .jpg photos")
    parser.add_argument("--only", choices=checks, action="append")
    parser.add_argument("--share", type=float, default=1, help="of the usual number of frames")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    photos = [
        cv2.imread(str(path)) for folder in args.folders for path in sorted(folder.glob("*.jpg"))
    ]
    for name in args.only or checks:
        checks[name](photos, args.share)


if __name__ == "__main__":
    main()
