"""Folders of labelled word crops (`labels.tsv`) and whole scenes (`labels.jsonl`)."""

import json
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.data.labelfile import read_labels
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.textfile import read_lines


@dataclass(frozen=True, slots=True)
class Region:
    """A labelled word or line."""

    points: NDArray[np.float32]  # (n, 2) clockwise from the text's top left
    text: str
    ignore: bool = False  # unreadable: neither text nor background


@dataclass(frozen=True, slots=True)
class Scene:
    path: Path
    regions: list[Region]
    caseless: bool  # labelled in upper case, whatever the print shows


def read_words(folder: Path) -> list[tuple[Path, str]]:
    return [(label.image, label.text) for label in read_labels(folder)]


def read_scenes(folder: Path) -> list[Scene]:
    scenes = []
    for number, row in _rows(folder / "labels.jsonl"):
        try:
            entry = json.loads(row)
            regions = [
                Region(np.array(w["points"], np.float32).reshape(-1, 2), w["text"], w["ignore"])
                for w in entry["words"]
            ]
            scenes.append(Scene(folder / entry["image"], regions, entry.get("source") == "sroie"))
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{folder / 'labels.jsonl'}, line {number}: {error!r}") from error
    return scenes


def folders_with(root: Path, labels: str) -> list[Path]:
    """`root` and those of its subfolders that hold a file named `labels`."""
    if not root.is_dir():
        raise InputError(f"{root} is not a folder")
    return [folder for folder in [root, *sorted(root.iterdir())] if (folder / labels).is_file()]


def read_image(path: Path, colour: bool = False) -> NDArray[np.uint8]:
    image = cv2.imread(str(path)) if path.is_file() else None
    if image is None:
        raise InputError(f"{path} is missing, or is not an image")
    return np.asarray(image if colour else cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), np.uint8)


def _rows(path: Path) -> list[tuple[int, str]]:
    lines = read_lines(path)
    return [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
