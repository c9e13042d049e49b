"""What a second core gives: to one read, and to an archive.

python benchmarks/cores.py data/dev/scenes

The machine's own limit is two separate runs of `edgeocr` at once, each on half of the files.
"""

# Brief run: {dev}/scenes --copies 1

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np

import edgeocr
from edgeocr._bulk.sources import find_images


def one_read(names):
    readers, times = [edgeocr.Reader(threads=count) for count in (1, 2)], []
    for name in names * 2:
        times.append([reader.read(name).timings["total"] for reader in readers])
    one, two = np.mean(times, axis=0)
    print(f"one read: {one:.1f} ms on one thread, {two:.1f} on two, {one / two:.2f} times as fast")


def archive(names, copies):
    with tempfile.TemporaryDirectory() as scratch:
        halves = [Path(scratch, half) for half in "ab"]
        for half in halves:
            half.mkdir()
        for number, name in enumerate(names * copies):
            shutil.copy(
                name,
                halves[(number // len(names) + number % len(names)) % 2]
                / f"{number}{Path(name).suffix}",
            )

        def rate(*jobs):
            start, runs = perf_counter(), []
            for number, (folder, workers) in enumerate(jobs):
                (out := Path(scratch, f"{number}.jsonl")).unlink(missing_ok=True)
                command = [
                    sys.executable,
                    "-m",
                    "edgeocr",
                    folder,
                    "--out",
                    out,
                    "--workers",
                    workers,
                ]
                runs.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            if any([run.wait() for run in runs]):  # noqa: C419
                sys.exit("a run failed")
            return copies * len(names) / (perf_counter() - start)

        one, two = rate((scratch, "1")), rate((scratch, "2"))
        limit = rate(*((half, "1") for half in halves))
    print(f"archive: {one:.1f} images a second, {two:.1f} with two workers ({two / one:.2f} times)")
    print(f"the machine's limit: {limit:.1f} ({limit / one:.2f} times)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+")
    parser.add_argument(
        "--copies", type=int, default=6, help="of each image, so that starting hardly counts"
    )
    args = parser.parse_args()
    images, _ = find_images(args.folders, sys.exit)
    one_read(images)
    archive(images, args.copies)
