"""Folders of labelled word crops (`labels.tsv`) and whole scenes (`labels.jsonl`)."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.data.labelfile import read_labels
from edgeocr_runtime.errors import InputError
from edgeocr_runtime.files import FileFinder
from edgeocr_runtime.textfile import read_lines

DOCUMENT = "document"  # the source of rendered pages
TRACED = "traced"  # and of the lines that our detector finds in other scenes
LEADER_SHOWN = 1.3  # heights of dots in a line, so that the first is not read as a full stop
_NUMBERED_CODES = 0.75  # share of a set of codes that have a digit, at the least
_USUAL_MARKS = 0.13  # share of the words of print that have one, at the least


@dataclass(frozen=True, slots=True)
class Region:
    """A labelled word or line."""

    points: NDArray[np.float32]  # (n, 2) clockwise from the text's top left
    text: str
    ignore: bool = False  # unreadable: neither text nor background
    breaks: tuple[int, ...] = ()  # x of each space, in a rendered document's level lines


@dataclass(frozen=True, slots=True)
class Scene:
    path: Path
    regions: list[Region]
    source: str

    @property
    def caseless(self) -> bool:
        """Whether it is labelled in upper case, whatever the print shows."""
        return self.source == "sroie"


def rectangle(left: float, top: float, right: float, bottom: float) -> NDArray[np.float32]:
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]], np.float32)


def read_words(folder: Path) -> list[tuple[Path, str]]:
    return [(label.image, label.text) for label in read_labels(folder)]


def read_scenes(folder: Path) -> list[Scene]:
    scenes, finder = [], FileFinder()
    labels = finder.find(folder, "labels.jsonl")
    for number, row in _rows(labels):
        try:
            entry = json.loads(row)
            regions = [
                Region(
                    np.array(w["points"], np.float32).reshape(-1, 2),
                    w["text"],
                    w["ignore"],
                    tuple(w.get("breaks", ())),
                )
                for w in entry["words"]
            ]
            scenes.append(
                Scene(finder.find(folder, entry["image"]), regions, entry.get("source", ""))
            )
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{labels}, line {number}: {error!r}") from error
    return scenes


def omits_marks(labels: Iterable[str]) -> bool:
    """Whether so few of a set's labels have a mark that they must leave some out, as on signs."""
    marked = [not word.isalnum() for label in labels for word in label.split()]
    return sum(marked) < _USUAL_MARKS * len(marked)


def are_codes(labels: Iterable[str]) -> bool:
    numbered = [any(map(str.isdigit, label)) for label in labels]
    return sum(numbered) > _NUMBERED_CODES * len(numbered)


def folders_with(root: Path, labels: str) -> list[Path]:
    """`root` and those of its subfolders that hold a file named `labels`."""
    if not root.is_dir():
        raise InputError(f"{root} is not a folder")
    finder, folders = FileFinder(), [root, *sorted(filter(Path.is_dir, root.iterdir()))]
    return [folder for folder in folders if finder.find(folder, labels).is_file()]


def read_image(path: Path, colour: bool = False) -> NDArray[np.uint8]:
    # On Windows, OpenCV opens only paths that the system's code page can spell.
    content = np.frombuffer(path.read_bytes() if path.is_file() else b"", np.uint8)
    image = cv2.imdecode(content, cv2.IMREAD_COLOR) if len(content) else None
    if image is None:
        raise InputError(f"{path} is missing, or is not an image")
    return np.asarray(image if colour else cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), np.uint8)


def _rows(path: Path) -> list[tuple[int, str]]:
    lines = read_lines(path)
    return [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
