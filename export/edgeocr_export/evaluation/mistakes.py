"""One page of the worst mistakes, with their pictures in it."""

import base64
from collections.abc import Callable
from dataclasses import dataclass
from html import escape

import cv2
from rapidfuzz.distance import Levenshtein

from edgeocr_runtime.frame.pixels import Pixels

_PICTURE_SIZE = 560, 64  # at most
_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="edgeocr">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>edgeocr's mistakes</title>
<style>
body { font: 15px system-ui, sans-serif; margin: 2em; color: #222; background: #fff }
table { border-collapse: collapse }
th, td { text-align: left; padding: .4em .8em; border-bottom: 1px solid #ddd }
td[dir] { font: 17px ui-monospace, monospace; white-space: pre-wrap }
mark { background: #fcc } small { color: #666 } img { display: block }
</style></head><body>
"""
MARKER = b'<meta name="generator" content="edgeocr">'


@dataclass(frozen=True, slots=True)
class Mistake:
    name: str
    label: str  # empty for a word that is not there
    reading: str  # empty for one that was missed
    confidence: float
    picture: Callable[[], Pixels]

    @property
    def badness(self) -> float:
        """More characters wrong is worse, and so is being sure of them."""
        folded = Levenshtein.normalized_distance(self.label.casefold(), self.reading.casefold())
        return (folded + 0.01) * (1 + 2 * self.confidence)


def mistakes_page(title: str, summary: str, mistakes: list[Mistake], most: int) -> str:
    worst = sorted(mistakes, key=lambda mistake: -mistake.badness)[:most]
    rows = [
        f'<tr><td><img alt="" src="{_data_url(mistake.picture())}">'
        f"<small>{escape(mistake.name)}</small></td>"
        f'<td dir="auto">{_marked(mistake.label, mistake.reading)}</td>'
        f'<td dir="auto">{_marked(mistake.reading, mistake.label)}</td>'
        f"<td>{mistake.confidence:.2f}</td></tr>\n"
        for mistake in worst
    ]
    table = (
        f"<p>The worst {len(worst):,} of {len(mistakes):,} mistakes. A wrong label shows here too."
        "</p>\n<table><tr><th>Picture</th><th>Label</th><th>Reading</th><th>Confidence</th></tr>\n"
        f"{''.join(rows)}</table>"
    )
    body = table if worst else "<p>No mistakes.</p>"
    return f"{_HEAD}<h1>{escape(title)}</h1>\n<p>{escape(summary)}</p>\n{body}\n</body></html>\n"


def _marked(text: str, other: str) -> str:
    pieces = [
        (step.tag == "equal", escape(text[step.src_start : step.src_end]))
        for step in Levenshtein.opcodes(text, other)
    ]
    marked = "".join(piece if same else f"<mark>{piece}</mark>" for same, piece in pieces if piece)
    return marked or "<small>nothing</small>"


def _data_url(pixels: Pixels) -> str:
    zoom = min(limit / side for limit, side in zip(_PICTURE_SIZE, pixels.size, strict=True))
    width, height = (max(round(side * zoom), 1) for side in pixels.size)
    jpeg = cv2.imencode(".jpg", pixels.resized(width, height))[1].tobytes()
    return "data:image/jpeg;base64," + base64.b64encode(jpeg).decode()
