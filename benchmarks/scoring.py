"""End-to-end word scores, for the benchmarks that a folder of still images cannot give.

A hit has the same letters and digits as a labelled word, and overlaps 30% of the smaller box.
Words under three characters and unreadable regions are not scored.
"""

import re
import unicodedata
from collections import Counter

import cv2
import numpy as np

from edgeocr import Word
from edgeocr_export.data.labels import Region


def fold(text: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", text).lower())


def tally(words: tuple[Word, ...], regions: list[Region]) -> Counter[str]:
    wanted = [r for r in regions if not r.ignore and len(fold(r.text)) >= 3]
    unscored = [r for r in regions if r.ignore or len(fold(r.text)) < 3]
    counts = Counter(labelled=len(wanted))
    for word in (word for word in words if len(fold(word.text)) >= 3):
        same = (i for i, r in enumerate(wanted) if fold(r.text) == fold(word.text) and _share(word, r) >= 0.3)
        if (index := next(same, None)) is not None:
            counts.update(hits=1, reported=1)
            del wanted[index]
        elif all(_share(word, region) < 0.5 for region in unscored):
            counts.update(reported=1)
    return counts


def f_score(counts: Counter[str]) -> float:
    return round(200 * counts["hits"] / max(counts["labelled"] + counts["reported"], 1), 1)


def _share(word: Word, region: Region) -> float:
    hulls = [cv2.convexHull(np.float32(points)) for points in (word.quad, region.points)]
    return cv2.intersectConvexConvex(*hulls)[0] / max(min(map(cv2.contourArea, hulls)), 1e-6)
