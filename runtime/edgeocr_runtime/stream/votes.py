"""Fuse the readings of one line from several frames, word by word."""

import math
from dataclasses import dataclass, replace

import numpy as np

from edgeocr_runtime.rectify import Band
from edgeocr_runtime.rerank.confidence import shared_out
from edgeocr_runtime.result.model import Alternative, Line, Word

_FADING = 0.9  # of the votes so far, at each new reading
_LOYALTY = 1.1  # a word that is on show keeps its place until it is clearly beaten
_INDEPENDENCE = 0.3  # frames repeat each other's mistakes: 0 counts them as one, 1 as unrelated
_FORGOTTEN = 0.02  # votes
_MOST_ALTERNATIVES = 5


@dataclass(slots=True)
class _Candidate:
    words: tuple[Word, ...]  # its surest sighting: one word, or a line that must stay whole
    text: str
    votes: float  # the sum of -log(1 - confidence)
    best_vote: float
    shown: bool = False


class Votes:
    """All positions are in the pixels of one frame, which the caller chooses."""

    def __init__(self) -> None:
        self._candidates: list[_Candidate] = []
        self._readings = 0.0
        self._texts: dict[str, float] = {}  # of whole lines

    def add(self, line: Line, band: Band, whole: bool) -> Line:
        """Return the fused line. `whole` keeps a reading in one piece, as a pattern needs."""
        self._readings = self._readings * _FADING + 1
        for candidate in self._candidates:
            candidate.votes *= _FADING
        old = [candidate for candidate in self._candidates if candidate.votes > _FORGOTTEN]
        groups = [line.words] if whole and line.words else [(word,) for word in line.words]
        seen = [_sighting(words) for words in groups]
        spans = _spans(old + seen, band)
        self._candidates, kept_spans = list(old), spans[: len(old)]
        for new, span in zip(seen, spans[len(old) :], strict=True):
            same = (
                c
                for c, s in zip(old, spans, strict=False)
                if c.text == new.text and _clash(s, span)
            )
            if (known := next(same, None)) is None:
                self._candidates.append(new)
                kept_spans.append(span)
            else:
                known.votes += new.votes
                if new.votes > known.best_vote:
                    known.words, known.best_vote = new.words, new.votes
        fused = Line(self._elect(kept_spans, whole))
        return replace(fused, alternatives=self._alternatives(line, fused))

    def _elect(self, spans: list[tuple[float, float]], whole: bool) -> tuple[Word, ...]:
        ranked = sorted(
            zip(spans, self._candidates, strict=True),
            key=lambda entry: -entry[1].votes * (_LOYALTY if entry[1].shown else 1),
        )
        chosen: list[tuple[tuple[float, float], _Candidate]] = []
        for span, candidate in ranked:
            candidate.shown = not any(whole or _clash(span, other) for other, _ in chosen)
            if candidate.shown:
                chosen.append((span, candidate))
        return tuple(
            _with_confidence(
                word, 1 - math.exp(-candidate.votes / self._readings ** (1 - _INDEPENDENCE))
            )
            for _, candidate in sorted(chosen, key=lambda entry: entry[0])
            for word in candidate.words
        )

    def _alternatives(self, line: Line, fused: Line) -> tuple[Alternative, ...]:
        texts = {text: votes * _FADING for text, votes in self._texts.items() if votes > 1e-4}
        for text, confidence in [(line.text, line.confidence), *line.alternatives]:
            texts[text] = texts.get(text, 0.0) + confidence
        self._texts = texts
        others = sorted(texts.keys() - {fused.text, ""}, key=lambda text: (-texts[text], text))
        return tuple(
            Alternative(text, round(min(texts[text] / self._readings, fused.confidence), 5))
            for text in others[:_MOST_ALTERNATIVES]
        )


def _sighting(words: tuple[Word, ...]) -> _Candidate:
    line = Line(words)
    vote = -math.log(1 - min(line.confidence, 0.999))
    return _Candidate(words, line.text, vote, vote)


def _spans(candidates: list[_Candidate], band: Band) -> list[tuple[float, float]]:
    """Where each starts and ends, in pixels along the band."""
    if not candidates:
        return []
    sides = [(c.words[0].chars[0].quad[::3], c.words[-1].chars[-1].quad[1:3]) for c in candidates]
    points = np.array(sides).mean(axis=2)  # (candidates, 2, 2)
    offsets = points[:, :, None] - band.ribs[:, :2]
    nearest = np.square(offsets).sum(axis=3).argmin(axis=2)
    ribs = band.ribs[nearest]
    forward = ribs[..., :1:-1] * [1, -1] / np.hypot(ribs[..., 2], ribs[..., 3])[..., None]
    along = nearest * band.length / (len(band.ribs) - 1) + ((points - ribs[..., :2]) * forward).sum(
        2
    )
    return [(min(ends), max(ends)) for ends in along.tolist()]


def _clash(a: tuple[float, float], b: tuple[float, float]) -> bool:
    return min(a[1], b[1]) - max(a[0], b[0]) >= 0.3 * min(a[1] - a[0], b[1] - b[0])


def _with_confidence(word: Word, confidence: float) -> Word:
    doubts = [1e-4 - math.log(max(char.confidence, 1e-9)) for char in word.chars]
    shares = zip(word.chars, shared_out(confidence, doubts), strict=True)
    return Word(tuple(replace(char, confidence=own) for char, own in shares))
