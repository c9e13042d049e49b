"""End-to-end scores by word.

A hit has the same letters and digits as a labelled word, and overlaps 30% of the smaller box.
Words under three characters and unreadable regions are not scored.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import cv2
import numpy as np

from edgeocr_export.data.labels import Region, Scene
from edgeocr_runtime.result.model import Quad, Word

FOUND_OVERLAP = 0.3
_SHORTEST = 3


def folded(text: str) -> str:
    """Letters and digits only, without case or accents."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text).lower())


def labels_one_field(scenes: list[Scene]) -> bool:
    """Whether each has one label, such as a car's plate. Other text is then not labelled."""
    return all(len(scene.regions) == 1 for scene in scenes)


def shows_field(words: Iterable[Word], field: Region) -> bool:
    """Whether a run of the words on it spells it. Plates' labels mix up O and 0."""
    texts = [folded(word.text) for word in words if overlap(word.quad, field) >= FOUND_OVERLAP]
    runs = ["".join(texts[start:end]) for end in range(len(texts) + 1) for start in range(end)]
    return folded(field.text).replace("o", "0") in {run.replace("o", "0") for run in runs}


@dataclass(frozen=True, slots=True)
class Matching:
    hits: int
    wrong: list[Word]
    missed: list[tuple[str, Region]]  # each word, and the region that holds it

    def counts(self) -> Counter[str]:
        labelled, reported = self.hits + len(self.missed), self.hits + len(self.wrong)
        return Counter(hits=self.hits, labelled=labelled, reported=reported)


def match(words: Iterable[Word], regions: list[Region]) -> Matching:
    """A region may be a whole line: any of its words can be found anywhere in it."""
    wanted: dict[str, list[tuple[str, Region]]] = {}
    unscored = [
        region for region in regions if region.ignore or len(folded(region.text)) < _SHORTEST
    ]
    for region in (region for region in regions if not region.ignore):
        for text in region.text.split():
            if len(folded(text)) >= _SHORTEST:
                wanted.setdefault(folded(text), []).append((text, region))
    hits, wrong = 0, []
    for word in words:
        if len(text := folded(word.text)) < _SHORTEST:
            continue
        quad, places = word.quad, wanted.get(text, [])
        found = (n for n, (_, place) in enumerate(places) if overlap(quad, place) >= FOUND_OVERLAP)
        if (index := next(found, None)) is not None:
            hits += 1
            del places[index]
        elif all(overlap(quad, region) < 0.5 for region in unscored):
            wrong.append(word)
    return Matching(hits, wrong, [place for places in wanted.values() for place in places])


def tally(words: Iterable[Word], regions: list[Region]) -> Counter[str]:
    return match(words, regions).counts()


def f_score(counts: Counter[str]) -> float:
    return 200 * counts["hits"] / max(counts["labelled"] + counts["reported"], 1)


def overlap(quad: Quad, region: Region) -> float:
    """As a share of the smaller."""
    hulls = [cv2.convexHull(np.array(points, np.float32)) for points in (quad, region.points)]
    shared, _ = cv2.intersectConvexConvex(hulls[0], hulls[1])
    return shared / max(min(map(cv2.contourArea, hulls)), 1e-6)
