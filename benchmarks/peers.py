"""Accuracy against time, for edgeocr and whichever peers are installed, on your labelled folders.

pip install matplotlib rapidfuzz rapidocr faster-paddle
python benchmarks/peers.py FOLDER... plot.svg

A folder has labels.tsv (crops) or labels.jsonl (whole images). Every reader has one thread and
its own defaults, and they take turns on each image. Times for whole images include decoding.
"""

# Brief run: {dev}/words {dev}/scenes {out}/plot.svg

import argparse
import os
import re
from collections import Counter
from pathlib import Path
from time import perf_counter
from types import SimpleNamespace

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import cv2
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import LogLocator

import edgeocr
from edgeocr_export.data.labels import read_scenes, read_words
from edgeocr_export.tuning.scoring import f_score, folded, tally


def decoded(content):
    return cv2.imdecode(np.frombuffer(content, np.uint8), cv2.IMREAD_COLOR)


def words_along(text, corners):
    """A peer gives lines, so each word gets its share of the line's length."""
    a, b, c, d = np.float32(corners)
    for word in re.finditer(r"\S+", text):
        start, end = np.divide(word.span(), len(text))
        quad = [a + start * (b - a), a + end * (b - a), d + end * (c - d), d + start * (c - d)]
        yield SimpleNamespace(text=word[0], quad=quad)


def box(left, top, right, bottom):
    return (left, top), (right, top), (right, bottom), (left, bottom)


def ours():
    reader = edgeocr.Reader(threads=1)
    return lambda crop: reader.read_line(crop).text, lambda file: reader.read(file).words


def paddle_small():
    from rapidocr import RapidOCR

    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    engine = RapidOCR(params=threads | {"Global.log_level": "critical"})

    def scene(file):
        found = engine(decoded(file), use_det=True, use_cls=True)
        lines = zip(found.txts, found.boxes, strict=True) if getattr(found, "txts", None) else ()
        return [word for line in lines for word in words_along(*line)]

    return lambda crop: " ".join(engine(crop, use_det=False, use_cls=False).txts or ()), scene


def paddle_tiny():
    from faster_paddle import OcrEngine

    engine = OcrEngine(model_size="tiny", threads=1)
    return None, lambda file: [
        word
        for line in engine.ocr(file)["bounds"].values()
        for word in words_along(line["text"], box(*line["topLeftCoord"], *line["bottomRightCoord"]))
    ]


READERS = {"edgeocr": ours, "PP-OCRv6 small": paddle_small, "PP-OCRv6 tiny": paddle_tiny}


def installed(whole_images):
    for name, make in READERS.items():
        try:
            if read := make()[whole_images]:
                yield name, read
        except ImportError as error:
            print(f"{name} is left out: {error}")


def measure(folder, whole_images, limit):
    """For each reader: its accuracy, and its milliseconds for each image."""
    if whole_images:
        images = [(scene.path, scene.regions) for scene in read_scenes(folder)]
    else:
        images = read_words(folder)
    readers = dict(installed(whole_images))
    counts, times = {name: Counter() for name in readers}, {name: [] for name in readers}
    for number, (path, truth) in enumerate(images[:limit]):
        image = path.read_bytes() if whole_images else decoded(path.read_bytes())
        for name, read in readers.items():
            if not number:
                read(image)  # a first call also loads things
            start = perf_counter()
            found = read(image)
            times[name].append(1000 * (perf_counter() - start))
            counts[name].update(
                tally(found, truth) if whole_images else [folded(found) == folded(truth)]
            )
    score = f_score if whole_images else lambda count: 100 * count[True] / count.total()
    return {name: (score(counts[name]), times[name]) for name in readers}


def draw(axes, folder, limit):
    whole_images = (folder / "labels.jsonl").is_file()
    accuracy = "End-to-end F" if whole_images else "Crops right, folded, %"
    print(f"\n| {folder.name} | {accuracy} | Mean ms | p95 ms |\n|---|--:|--:|--:|")
    for name, (score, times) in measure(folder, whole_images, limit).items():
        print(f"| {name} | {score:.1f} | {np.mean(times):.1f} | {np.percentile(times, 95):.1f} |")
        axes.scatter(np.mean(times), score, 60, f"C{list(READERS).index(name)}", label=name)
    axes.set(xscale="log", title=folder.name, ylabel=accuracy)
    axes.margins(0.25)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("plot", type=Path)
    parser.add_argument("--limit", type=int, help="read only the first so many images")
    args = parser.parse_args()
    cv2.setNumThreads(1)
    columns = min(len(args.folders), 3)
    rows = -(-len(args.folders) // columns)
    figure, entries = (
        plt.figure(figsize=(2 + 2.4 * columns, 1 + 2.4 * rows), layout="constrained"),
        {},
    )
    for number, folder in enumerate(args.folders, 1):
        draw(axes := figure.add_subplot(rows, columns, number), folder, args.limit)
        entries |= {dots.get_label(): dots for dots in axes.collections}
    figure.legend(entries.values(), entries, loc="outside upper center", ncols=len(entries))
    figure.supxlabel("Mean ms for an image, on one thread")
    plt.rcParams["svg.fonttype"] = "none"
    plt.savefig(args.plot, metadata={"Date": None} if args.plot.suffix == ".svg" else None)


if __name__ == "__main__":
    main()
