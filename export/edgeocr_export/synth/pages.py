"""Whole pages that real documents seldom show: dense tables, listings of code, and menus."""

from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.data.labels import LEADER_SHOWN, Region, rectangle
from edgeocr_export.synth.atlas import CAP_HEIGHT, Face
from edgeocr_export.synth.chance import Rng, one_of, whole
from edgeocr_export.synth.dots import draw_dot
from edgeocr_export.synth.patterns import amount, digits, signed
from edgeocr_export.synth.technical import BRACKETS, DASHES, screen_text
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import BASELINE, Typesetter

Page = tuple[NDArray[np.uint8], list[Region]]  # BGR
_FIGURES = ("###", "####", "#####", "##.##", "#,###.##", "#.###", "##%", "#")
_DIFFERENT_CELLS = 60
_MARGIN = 30  # pixels


@dataclass(frozen=True, slots=True)
class _Cell:
    ink: NDArray[np.uint8]
    text: str
    ascent: int  # pixels above the baseline


def dense_table(rng: Rng, typesetter: Typesetter) -> Page:
    template, scale = one_of(rng, _FIGURES), rng.uniform(0.32, 0.6)
    figure = one_of(rng, (lambda rng: digits(rng, template),) * 3 + (amount, signed))
    dashed = one_of(rng, (0, 0, 0.15))  # the share of its cells

    def cell(rng: Rng) -> str:
        return one_of(rng, DASHES) if rng.random() < dashed else figure(rng)

    cells = _cells(rng, typesetter, cell, scale)
    down, across = _pitches(rng, cells, scale, gap=rng.uniform(1.2, 3))
    rows, columns = whole(rng, 24, 40), min(900 // across + 1, 14)
    ink = _blank(rows, columns, down, across)
    if rng.random() < 0.5:
        ink[down // 5 :: down] = shade = whole(rng, 50, 255)
        if rng.random() < 0.7:
            ink[:, _MARGIN + 6 :: across] = shade
    return _filled(rng, ink, cells, down, across, lambda cell: across - cell.ink.shape[1])


def listing(rng: Rng, typesetter: Typesetter, texts: Texts) -> Page:
    """Many of its lines hold nothing but brackets."""

    def line(rng: Rng) -> str:
        return screen_text(rng, texts) if rng.random() < 0.7 else one_of(rng, BRACKETS)

    scale = rng.uniform(0.32, 0.6)
    cells = _cells(rng, typesetter, line, scale)
    down, across = _pitches(rng, cells, scale, gap=9)
    ink = _blank(30, 2, down, across)
    return _filled(rng, ink, cells, down, across, lambda _: whole(rng, 0, 3) * down)


def menu(rng: Rng, typesetter: Typesetter, texts: Texts) -> Page:
    """Or a table of contents. Dots lead to a number, which often has just one digit."""

    def number(rng: Rng) -> str:
        return one_of(rng, (amount(rng), str(whole(rng, 10, 199)), *str(whole(rng, 100, 999))))

    scale, face = rng.uniform(0.36, 0.8), one_of(rng, typesetter.fonts.print_faces)
    names = _cells(rng, typesetter, texts.phrase, scale, face)
    numbers = _cells(rng, typesetter, number, scale, face)
    down, across = _pitches(rng, names, scale, gap=rng.uniform(14, 20))
    ink, regions, tall = _blank(24, 1, down, across), [], CAP_HEIGHT * scale
    radius = tall * rng.uniform(0.05, 0.1)
    pitch, gap = radius * rng.uniform(3.5, 9), tall * rng.uniform(0.2, 0.6)
    for baseline in range(2 * down, len(ink) - down, down):
        name, price = one_of(rng, names), one_of(rng, numbers)
        left = _place(ink, name, _MARGIN, baseline)
        right = _place(ink, price, _MARGIN + across - price.ink.shape[1], baseline)
        for x in np.arange(left.points[1, 0] + gap, right.points[0, 0] - gap, pitch):
            draw_dot(ink, x, baseline - radius - 0.5, max(radius - 0.5, 0.3))
        left.points[1:3, 0] += LEADER_SHOWN * len(name.ink)
        right.points[::3, 0] -= LEADER_SHOWN * len(price.ink)
        regions += [left, right]
    return _printed(ink), regions


def _cells(
    rng: Rng,
    typesetter: Typesetter,
    text: Callable[[Rng], str],
    scale: float,
    face: Face | None = None,
) -> list[_Cell]:
    faces, cells = [face or one_of(rng, typesetter.fonts.print_faces)], []
    for _ in range(_DIFFERENT_CELLS):
        line = typesetter.set(rng, text(rng), faces, as_designed=True) or typesetter.character(rng)
        top = min(line.top, BASELINE - CAP_HEIGHT)
        ink = line.ink[top : line.bottom, int(line.span[0]) : int(line.span[1]) + 1]
        size = max(round(ink.shape[1] * scale), 2), round(len(ink) * scale)
        small = np.asarray(cv2.resize(ink, size, interpolation=cv2.INTER_AREA), np.uint8)
        cells.append(_Cell(small, line.text, round((BASELINE - top) * scale)))
    return cells


def _pitches(rng: Rng, cells: list[_Cell], scale: float, gap: float) -> tuple[int, int]:
    """Of the rows and the columns, in pixels. `gap` is in text heights."""
    tall, widest = CAP_HEIGHT * scale, max(cell.ink.shape[1] for cell in cells)
    return round(tall * rng.uniform(1.5, 2.4)), widest + round(tall * gap)


def _blank(rows: int, columns: int, down: int, across: int) -> NDArray[np.uint8]:
    return np.zeros(((rows + 3) * down, columns * across + 2 * _MARGIN), np.uint8)


def _filled(
    rng: Rng,
    ink: NDArray[np.uint8],
    cells: list[_Cell],
    down: int,
    across: int,
    indent: Callable[[_Cell], int],
) -> Page:
    regions = []
    for baseline in range(2 * down, len(ink) - down, down):
        for left in range(_MARGIN, ink.shape[1] - _MARGIN, across):
            cell = one_of(rng, cells)
            regions.append(_place(ink, cell, left + indent(cell), baseline))
    return _printed(ink), regions


def _place(ink: NDArray[np.uint8], cell: _Cell, x: int, baseline: int) -> Region:
    (height, width), y = cell.ink.shape, baseline - cell.ascent
    area = ink[y : y + height, x : x + width]
    np.maximum(area, cell.ink[: len(area), : area.shape[1]], out=area)
    return Region(rectangle(x, y, x + width, y + height), cell.text)


def _printed(ink: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.asarray(cv2.cvtColor(255 - ink, cv2.COLOR_GRAY2BGR), np.uint8)
