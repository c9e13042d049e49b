"""What a second core gives: to one read, and to an archive.

python benchmarks/cores.py data/dev/scenes

The machine's own limit is two separate runs of `edgeocr` at once, each on half of the files.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np

import edgeocr
from edgeocr._bulk.sources import find_images

COPIES = 6  # of each image, so that starting the workers hardly counts


def one_read(names):
    readers, times = [edgeocr.Reader(threads=count) for count in (1, 2)], []
    for name in names * 2:
        times.append([reader.read(name).timings["total"] for reader in readers])
    one, two = np.mean(times, axis=0)
    print(f"one read: {one:.1f} ms on one thread, {two:.1f} on two, {one / two:.2f} times as fast")


def archive(names):
    with tempfile.TemporaryDirectory() as scratch:
        halves = [Path(scratch, half) for half in "ab"]
        for half in halves:
            half.mkdir()
        for number, name in enumerate(names * COPIES):
            shutil.copy(name, halves[number // len(names) % 2] / f"{number}{Path(name).suffix}")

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
            return COPIES * len(names) / (perf_counter() - start)

        one, two = rate((scratch, "1")), rate((scratch, "2"))
        limit = rate(*((half, "1") for half in halves))
    print(f"archive: {one:.1f} images a second, {two:.1f} with two workers ({two / one:.2f} times)")
    print(f"the machine's limit: {limit:.1f} ({limit / one:.2f} times)")


if __name__ == "__main__":
    images, _ = find_images(sys.argv[1:], sys.exit)
    one_read(images)
    archive(images)
