"""What one page of a PDF gains from being read."""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from edgeocr_runtime.frame.original import Matrix, PdfPage
from edgeocr_runtime.frame.pixels import Bytes, Pixels
from edgeocr_runtime.result.model import Page, Word

_LEAST_TO_TURN, _MAJORITY = 4, 2 / 3  # characters, and their share of the page's


@dataclass(frozen=True, slots=True)
class Layer:
    turns: int = 0  # clockwise quarter turns, added to the page's own
    text: Page | None = None  # in place of any earlier layer; None leaves the contents alone
    placement: Matrix = (1, 0, 0, 1, 0, 0)  # from the text's pixels to the page's space


def needs_layer(page: PdfPage, redo: bool) -> bool:
    return page.lacks_text and (redo or not page.has_layer)


def layer_of(text: Page, pixels: Pixels, page: PdfPage, turns: int = 0) -> Layer:
    """`pixels` are those that were read, and `turns` come on top of theirs."""
    if page.may_show_text:
        text = _without_own_words(text, pixels, page)
    a, b, c, d, e, f = page.placement
    for _ in range(pixels.turns):
        a, b, c, d, e, f = -c, -d, a, b, e + c, f + d
    width, height = pixels.size
    return Layer(pixels.turns + turns, text, (a / width, b / width, c / height, d / height, e, f))


def turns_to_upright(text: Page) -> int:
    """Clockwise quarter turns. There are none unless most of the text agrees."""
    votes: Counter[int] = Counter()
    for word in (word for line in text.lines for word in line.words):
        (x, y), (right_x, right_y) = word.quad[:2]
        votes[-round(math.atan2(right_y - y, right_x - x) / (math.pi / 2)) % 4] += len(word.text)
    needed = max(_LEAST_TO_TURN, _MAJORITY * votes.total())
    return next((turns for turns, count in votes.items() if count >= needed), 0)


def _without_own_words(text: Page, pixels: Pixels, page: PdfPage) -> Page:
    """A stamp would be found twice. Its box would not tell: a watermark's holds the whole page."""
    from edgeocr_runtime.pdf.drawing import draw_without_text  # pictures need no extra

    rows, columns = pixels.stored.shape[:2]
    bare = replace(pixels, stored=draw_without_text(page.file.source, page.number, columns, rows))
    views = pixels.upright(), bare.upright()
    lines = [
        replace(line, words=tuple(word for word in line.words if _stays(word, *views)))
        for line in text.lines
    ]
    return replace(text, lines=tuple(lines))


def _stays(word: Word, whole: Bytes, bare: Bytes) -> bool:
    """Whether most of its edges are there without the page's text."""
    x, y, width, height = word.box
    shown, rest = (view[y : y + height, x : x + width].astype(np.float32) for view in (whole, bare))
    lost, every = (
        sum(np.square(np.diff(part, axis=axis)).sum() for axis in (0, 1))
        for part in (shown - rest, shown)
    )
    return bool(2 * lost <= every)
