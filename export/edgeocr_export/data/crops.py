"""Real text for the recognizer: word crops, and words and lines cut from labelled scenes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from edgeocr_export.data.labels import (
    DOCUMENT,
    TRACED,
    Region,
    are_codes,
    folders_with,
    omits_marks,
    read_image,
    read_scenes,
    read_words,
)
from edgeocr_export.data.outlines import along, arc_lengths, spine
from edgeocr_runtime.alphabet import plain

LONGEST_LABEL = 100  # characters, for fine-tuning
WIDEST_CROP = 50  # times its height
_TEXT_HEIGHT = 36  # pixels, of text cut from a scene
_CONTEXT = 16  # pixels kept around it


@dataclass(frozen=True, slots=True)
class Crop:
    pixels: NDArray[np.uint8]  # grey
    text: str
    context: int = 0  # pixels of real surroundings on every side of the labelled box
    caseless: bool = False
    omits_marks: bool = False  # the print may show a mark that the label leaves out
    of_codes: bool = False  # from a set of plates, markers or the like


@dataclass(frozen=True, slots=True)
class PageLine:
    page: NDArray[np.uint8]  # grey, and shared with the page's other lines
    region: Region


@dataclass(frozen=True, slots=True)
class RealText:
    crops: list[Crop] = field(default_factory=list)
    backgrounds: list[NDArray[np.uint8]] = field(default_factory=list)  # grey, and without text
    page_lines: list[PageLine] = field(default_factory=list)  # of rendered documents
    false_lines: list[Crop] = field(default_factory=list)  # that our detector traced


def load_real_text(roots: Iterable[Path], alphabet: str) -> RealText:
    """Read every labelled folder under `roots`, keeping the text that `alphabet` can spell."""
    real, known = RealText(), set(alphabet)
    for root in roots:
        for folder in folders_with(root, "labels.tsv"):
            words = read_words(folder)
            omits = omits_marks(text for _, text in words)
            codes = are_codes(text for _, text in words)
            for path, text in tqdm(words, desc=folder.name, mininterval=2):
                real.crops.append(Crop(read_image(path), text, omits_marks=omits, of_codes=codes))
        for folder in folders_with(root, "labels.jsonl"):
            _add_scenes(real, folder)
    real.crops[:] = [crop for crop in real.crops if crop.text and known.issuperset(crop.text)]
    return real


def _add_scenes(real: RealText, folder: Path) -> None:
    scenes = read_scenes(folder)
    omits = omits_marks(r.text for scene in scenes for r in scene.regions if not r.ignore)
    for scene in tqdm(scenes, desc=folder.name, mininterval=2):
        image = read_image(scene.path)
        if scene.source == DOCUMENT:
            real.page_lines.extend(PageLine(image, r) for r in scene.regions if not r.ignore)
            continue
        regions = scene.regions
        if scene.source != TRACED:
            real.backgrounds.extend(_backgrounds(image, regions))
            regions = [*regions, *(_neighbours_joined(regions) if omits else ())]
        for region in regions:
            if (pixels := straighten(image, region, _CONTEXT)) is not None:
                kind = (
                    real.false_lines if scene.source == TRACED and not region.text else real.crops
                )
                kind.append(
                    Crop(
                        pixels,
                        plain(region.text),
                        _CONTEXT,
                        scene.caseless,
                        omits and bool(region.text),
                    )
                )


def straighten(image: NDArray[np.uint8], region: Region, context: int) -> NDArray[np.uint8] | None:
    """The text, `_TEXT_HEIGHT` pixels high, with `context` pixels around it."""
    if (found := spine(region)) is None:
        return None
    centres, downs = found
    scale = _TEXT_HEIGHT / float(np.linalg.norm(downs, axis=1).mean())
    width = round(float(arc_lengths(centres)[-1]) * scale)
    if width < 4 * len(region.text):  # letters stacked upright, not a line
        return None
    fine = 2 if scale < 0.7 else 1  # sample finely, then average, against aliasing
    columns = (np.arange((width + 2 * context) * fine) + 0.5) / fine - context
    rows = (np.arange((_TEXT_HEIGHT + 2 * context) * fine) + 0.5) / fine - context
    points, vectors = along(centres, downs, columns / scale)
    grid = (points + (rows / _TEXT_HEIGHT - 0.5)[:, None, None] * vectors).astype(np.float32)
    xs, ys = grid[..., 0].copy(), grid[..., 1].copy()
    strip = cv2.remap(image, xs, ys, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    strip = cv2.resize(strip, None, fx=1 / fine, fy=1 / fine, interpolation=cv2.INTER_AREA)
    return np.asarray(strip, np.uint8)


def _neighbours_joined(regions: list[Region]) -> Iterator[Region]:
    """Pairs of words that follow each other on a line: real examples of the space."""
    spines = [(region, *found) for region in regions if (found := spine(region)) is not None]
    words = [entry for entry in spines if " " not in entry[0].text]
    for first, centres, downs in words:
        height = float(np.linalg.norm(downs[-1]))
        forward = np.array([downs[-1, 1], -downs[-1, 0]]) / height
        for second, next_centres, next_downs in words:
            gap = (next_centres[0] - centres[-1]) / height
            if not 0.15 < gap @ forward < 0.9 or abs(gap @ downs[-1]) > 0.15 * height:
                continue
            if second is not first and np.linalg.norm(next_downs[0] - downs[-1]) < 0.3 * height:
                half = len(centres)
                points = np.vstack([first.points[:half], second.points, first.points[half:]])
                yield Region(points, f"{first.text} {second.text}")


def _backgrounds(image: NDArray[np.uint8], regions: list[Region]) -> list[NDArray[np.uint8]]:
    rows, columns = 72, 240
    taken = np.zeros_like(image)
    for region in regions:
        cv2.fillPoly(taken, [region.points.astype(np.int32)], 1)
    pieces = [
        np.s_[y : y + rows, x : x + columns]
        for y in range(0, len(image) - rows, rows)
        for x in range(0, image.shape[1] - columns, columns)
    ]
    free = [image[piece] for piece in pieces if not taken[piece].any() and image[piece].std() > 12]
    return [piece.copy() for piece in free[:: max(len(free) // 3, 1)]]
