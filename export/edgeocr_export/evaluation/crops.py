"""Scores on labelled crops."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from time import perf_counter

from rapidfuzz.distance import LCSseq, Levenshtein

from edgeocr._reader import Reader
from edgeocr_export.tuning.scoring import folded
from edgeocr_runtime.frame.pixels import Bytes
from edgeocr_runtime.result.model import Line


@dataclass(slots=True)
class CropScore:
    pairs: list[tuple[str, str]] = field(default_factory=list)  # each label and reading
    seconds: float = 0.0

    def read(self, reader: Reader, image: Bytes | Path, label: str) -> Line:
        start = perf_counter()
        line = reader.read_line(image)
        self.seconds += perf_counter() - start
        self.pairs.append((label, line.text))
        return line

    def figures(self) -> dict[str, float]:
        """In percent, but for the count and the time."""
        pairs, count = self.pairs, max(len(self.pairs), 1)
        words = sum(len(label.split()) for label, _ in pairs)
        right = sum(LCSseq.similarity(label.split(), text.split()) for label, text in pairs)
        edits = sum(Levenshtein.distance(label, text) for label, text in pairs)
        figures = {
            "exact": 100 * sum(label == text for label, text in pairs) / count,
            "folded": 100 * sum(folded(label) == folded(text) for label, text in pairs) / count,
            "wrong_words": 100 * (words - right) / max(words, 1),
            "wrong_characters": 100 * edits / max(sum(len(label) for label, _ in pairs), 1),
            "ms_mean": 1000 * self.seconds / count,
        }
        return {"crops": len(pairs)} | {name: round(value, 2) for name, value in figures.items()}

    def summary(self) -> str:
        return (
            "{exact:.1f}% exact, {folded:.1f}% folded, {wrong_words:.1f}% of words wrong, "
            "{wrong_characters:.1f}% of characters wrong"
        ).format(**self.figures())


def score_crops(reader: Reader, crops: Iterable[tuple[Bytes | Path, str]]) -> CropScore:
    score = CropScore()
    for image, label in crops:
        score.read(reader, image, label)
    return score
