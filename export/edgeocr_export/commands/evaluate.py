"""`edgeocr-export evaluate`"""

import json
import warnings
from argparse import Namespace
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from edgeocr._cli.options import reader_options
from edgeocr._reader import Reader, open_bundle
from edgeocr_export.data.labelfile import check_images_exist, label_file, load_labelled, read_labels
from edgeocr_export.data.labels import read_scenes
from edgeocr_export.evaluation.crops import CropScore
from edgeocr_export.evaluation.mistakes import MARKER, Mistake, mistakes_page
from edgeocr_export.tuning.scoring import FOUND_OVERLAP, f_score, match, overlap
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import FileFinder, write_whole
from edgeocr_runtime.frame.frame import load, region_box
from edgeocr_runtime.frame.pixels import Pixels

_Outcome = tuple[dict[str, float], str, list[Mistake]]  # figures, their summary, and mistakes


def evaluate(args: Namespace) -> None:
    if args.page.exists() and MARKER not in args.page.read_bytes()[:200]:
        raise InputError(f"{args.page} is not a page of ours: name another with --page")
    reader = Reader(**reader_options(args))
    if FileFinder().find(args.folder, "labels.jsonl").is_file() and not label_file(args.folder):
        figures, summary, mistakes = _scenes(reader, args.folder)
    else:
        figures, summary, mistakes = _crops(
            reader, args.folder, open_bundle(args.model).alphabet.characters
        )
    title = f"{args.model or 'The default model'} on {args.folder}"
    page = mistakes_page(title, summary, mistakes, args.worst)
    write_whole(args.page, page.encode(errors="replace"))
    print(json.dumps(figures) if args.json else f"{summary}\nmistakes: {args.page}")


def _crops(reader: Reader, source: Path, alphabet: str) -> _Outcome:
    labels, score, mistakes = read_labels(source), CropScore(), []
    check_images_exist(labels)
    known = set(alphabet)
    if unreadable := [label for label in labels if not known.issuperset(label.text)]:
        warnings.warn(
            f"{len(unreadable):,} labels have characters that the model lacks, such as "
            f"{min(set(unreadable[0].text) - known)!r} at {unreadable[0].where}",
            stacklevel=1,
        )
    for label in tqdm(labels, unit="crop", mininterval=2, delay=2):
        try:
            line = score.read(reader, label.image, label.text)
        except InputError as error:
            raise InputError(f"{label.where}: {error}") from error
        if line.text != label.text:
            picture = partial(load_labelled, label)
            mistakes.append(
                Mistake(label.image.name, label.text, line.text, line.confidence, picture)
            )
    return score.figures(), f"{len(labels):,} crops: {score.summary()}", mistakes


def _scenes(reader: Reader, folder: Path) -> _Outcome:
    scenes, counts, mistakes, milliseconds = read_scenes(folder), Counter[str](), [], 0.0
    for scene in tqdm(scenes, unit="image", mininterval=2, delay=2):
        result = reader.read(scene.path)
        milliseconds += result.timings["total"]
        matched = match(result.words, scene.regions)
        counts += matched.counts()
        wrong = list(matched.wrong)
        for text, region in matched.missed:
            there = next((w for w in wrong if overlap(w.quad, region) >= FOUND_OVERLAP), None)
            wrong = [word for word in wrong if word is not there]
            reading, sure = (there.text, there.confidence) if there else ("", 0.0)
            picture = partial(_around, scene.path, region.points)
            mistakes.append(Mistake(scene.path.name, text, reading, sure, picture))
        for word in wrong:
            picture = partial(_around, scene.path, word.quad)
            mistakes.append(Mistake(scene.path.name, "", word.text, word.confidence, picture))
    figures = {
        "images": len(scenes),
        "recall": round(100 * counts["hits"] / max(counts["labelled"], 1), 2),
        "precision": round(100 * counts["hits"] / max(counts["reported"], 1), 2),
        "f": round(f_score(counts), 2),
        "ms_mean": round(milliseconds / max(len(scenes), 1), 2),
    }
    summary = "{images:,} images: recall {recall:.1f}%, precision {precision:.1f}%, F {f:.1f}"
    return figures, summary.format(**figures), mistakes


def _around(path: Path, points: ArrayLike) -> Pixels:
    pixels = load(path)
    corners = np.clip(np.asarray(points), 0, np.subtract(pixels.size, 1))
    size = np.ptp(corners, axis=0)
    margin = 2 + 0.15 * size.min()
    (x, y), (width, height) = corners.min(axis=0) - margin, size + 2 * margin
    return pixels.cropped(region_box((x, y, width, height), pixels.size))
