"""Synthetic scenes: blocks of text laid over a photo, a page or a pattern."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.alphabet import NOISE
from edgeocr_export.data.labels import Region, rectangle
from edgeocr_export.synth.arrangements import stacked
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.displays import display
from edgeocr_export.synth.dots import dotted
from edgeocr_export.synth.figures import boxed, small_cents, under_bars
from edgeocr_export.synth.fonts import Fonts
from edgeocr_export.synth.patterns import passport_line
from edgeocr_export.synth.plates import plate
from edgeocr_export.synth.surfaces import clouds, texture
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import InkLine, Typesetter

Picture = NDArray[np.float32]  # (height, width, 3) BGR, 0 to 255
Colour = NDArray[np.float64]
_LUMA = np.array([0.114, 0.587, 0.299])
_HEIGHTS = ((3, 8), *[(7, 36)] * 4, *[(30, 157)] * 2)  # ranges of text, in pixels
_DISTANT_PLATE_SHARE, _DISTANT_PLATE_HEIGHTS = 0.2, (5, 20)
_LARGE_DOTS = 20  # pixels; from here on, the dots of a matrix stand apart
_LARGE_PRICE = 22  # pixels; from here on, its band is apt to climb to the cents and miss the point


def backdrop(rng: Rng, size: int) -> Picture:
    """A page, or a blend of two colours through a pattern."""
    if rng.random() < 0.4:
        return np.full((size, size, 3), _colour(rng), np.float32)
    blend = texture(rng, size, size, ()) if rng.random() < 0.6 else clouds(rng, size, size, size)
    first, second = _colour(rng), _colour(rng)
    return (first + (second - first) * blend[..., None] * rng.random()).astype(np.float32)


@dataclass(frozen=True, slots=True)
class _Block:
    """Its text is at most 32 pixels high."""

    ink: NDArray[np.uint8]
    outlines: list[NDArray[np.float32]]
    texts: list[str]
    panel: bool = False  # it has a ground of its own
    turn: float = 0  # radians clockwise, as it is usually seen
    dark_on_light: bool = False


class ScenePainter:
    def __init__(self, fonts: Fonts, texts: Texts) -> None:
        self._typesetter, self._texts = Typesetter(fonts, texts), texts

    def add_text(
        self, rng: Rng, picture: Picture, taken: Sequence[Region], blocks: int
    ) -> list[Region]:
        """Paint up to `blocks` blocks where `taken` leaves room, and return their lines."""
        size = len(picture)
        busy = np.zeros(picture.shape[:2], np.uint8)
        for region in taken:
            cv2.fillPoly(busy, [region.points.astype(np.int32)], 1)
        lean = one_of(rng, (*[0] * 7, np.pi / 2, -np.pi / 2, np.pi, rng.uniform(-np.pi, np.pi)))
        regions = []
        for _ in range(blocks):
            distant = rng.random() < _DISTANT_PLATE_SHARE
            heights = _DISTANT_PLATE_HEIGHTS if distant else one_of(rng, _HEIGHTS)
            tall = min(log_uniform(rng, *heights), 0.7 * size)
            block = self._distant_plate(rng, tall) if distant else self._block(rng, tall)
            angle = lean + block.turn + rng.normal(0, one_of(rng, (0.01, 0.05, 0.3)))
            warp = _placement(rng, block.ink.shape, angle, max(tall / 32, 1), size)
            area = cv2.warpPerspective(np.ones_like(block.ink), warp, (size, size)).astype(np.uint8)
            if (busy & area).any():
                continue
            busy |= area
            ink = cv2.warpPerspective(block.ink, warp, (size, size))
            _paint(rng, picture, ink, area, tall, block)
            for outline, text in zip(block.outlines, block.texts, strict=True):
                points = cv2.perspectiveTransform(outline[None] - 0.5, warp)[0] + 0.5
                regions.append(Region(points.astype(np.float32), text))
        return regions

    def _distant_plate(self, rng: Rng, tall: float) -> _Block:
        """From afar, thin strokes fade, and the plate's own edges pass for those of its text."""
        line = plate(rng, self._typesetter)
        text = line.ink[line.top : line.bottom, int(line.extents.min()) : int(line.extents.max())]
        text[:] = text * rng.uniform(0.35, 1)
        soft = cv2.GaussianBlur(line.ink, (0, 0), rng.uniform(0.5, 2.5))
        block = _with_surroundings(replace(line, ink=np.asarray(soft, np.uint8)), tall)
        return replace(block, dark_on_light=rng.random() < 0.8)

    def _passport_zone(self, rng: Rng, tall: float) -> _Block:
        """Its rows of fillers are part of its lines."""
        faces = [one_of(rng, self._typesetter.fonts.fixed_width_faces)]
        texts = [(passport_line(rng) + passport_line(rng)).ljust(26, "<")[:26] for _ in "abc"]
        lines = [
            self._typesetter.set(rng, text, faces, as_designed=True) or self._typesetter.line(rng)
            for text in texts[: whole(rng, 2, 3)]
        ]
        return _paragraph(rng, lines, tall, arch=False)

    def _block(self, rng: Rng, tall: float) -> _Block:
        typesetter, kind = self._typesetter, rng.random()
        if rng.random() < 0.04:
            return _with_surroundings(boxed(rng, typesetter), tall)
        if rng.random() < (0.3 if tall > _LARGE_PRICE else 0.05):
            price = _with_surroundings(small_cents(rng, typesetter, raised=0.85), tall)
            return replace(price, dark_on_light=rng.random() < 0.5)
        if tall > _LARGE_DOTS and rng.random() < 0.12:
            return _paragraph(rng, [dotted(rng, typesetter)], tall, arch=False)
        if rng.random() < 0.05:
            return _with_tall_bars(rng, _with_surroundings(under_bars(rng, typesetter), tall))
        if rng.random() < 0.04:
            return self._passport_zone(rng, tall)
        if kind < 0.14:
            return _with_surroundings(plate(rng, typesetter), tall)
        if kind < 0.22:
            return _with_surroundings(display(rng, typesetter), tall)
        if kind < 0.29:
            column = _paragraph(rng, [stacked(rng, typesetter, self._texts)], tall, arch=False)
            return replace(column, turn=np.pi / 2)
        if kind < 0.36:
            return _paragraph(rng, [dotted(rng, typesetter) for _ in range(whole(rng, 1, 2))], tall)
        if kind < 0.46:
            return _paragraph(rng, [typesetter.character(rng)], tall)
        count = one_of(rng, (1, 1, 2, 3, 5, 7) if tall < 22 else (1, 1, 1, 2, 3))
        lines = [typesetter.line(rng, 7 if tall < 22 else 2) for _ in range(count)]
        return _paragraph(rng, lines, tall)


def contrasting_colours(rng: Rng) -> tuple[Colour, Colour]:
    ground = rng.uniform(0, 255, 3)
    return _colour_on(rng, ground, by_hue=rng.random() < 0.6), ground


def _with_surroundings(line: InkLine, tall: float) -> _Block:
    """The small print around the line is neither text nor worth a closer pass."""
    height = line.bottom - line.top
    scale, top = min(tall, 32) / height, max(line.top - height * 2 // 3, 0)
    ink = line.ink[top : line.bottom + height * 2 // 3]
    small = cv2.resize(ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    outline = rectangle(line.extents.min(), line.top - top, line.extents.max(), line.bottom - top)
    return _Block(
        np.asarray(small, np.uint8), [outline * np.float32(scale)], [line.text], panel=True
    )


def _with_tall_bars(rng: Rng, block: _Block) -> _Block:
    rows = round(len(block.ink) * rng.uniform(0, 2))
    ink = np.pad(block.ink, ((rows, 0), (0, 0)), "edge")
    outlines = [outline + np.array([0, rows], np.float32) for outline in block.outlines]
    return replace(block, ink=ink, outlines=outlines, dark_on_light=True)


def _paragraph(rng: Rng, lines: list[InkLine], tall: float, arch: bool = True) -> _Block:
    tall = min(tall, 32)
    leading, margin = tall * rng.uniform(0.05, 0.7), int(tall * 0.4)
    squeeze = log_uniform(rng, 0.7, 1.2)
    pieces = []
    for line in lines:
        ink = line.ink[line.top : line.bottom, int(line.extents.min()) : int(line.extents.max())]
        scale = tall / max(len(ink), 32) * rng.uniform(0.9, 1.1)
        shape = max(round(ink.shape[1] * scale * squeeze), 2), max(round(len(ink) * scale), 2)
        pieces.append(cv2.resize(ink, shape, interpolation=cv2.INTER_AREA))
    width = max(piece.shape[1] for piece in pieces) + 2 * margin
    height = sum(len(piece) + round(leading) for piece in pieces) + 2 * margin
    block = np.zeros((height, width), np.uint8)
    outlines, y, alignment = [], margin, one_of(rng, (0, 0, 0.5, 1))
    for piece in pieces:
        rows, columns = piece.shape
        x = margin + int((width - 2 * margin - columns) * alignment)
        block[y : y + rows, x : x + columns] = piece
        xs = np.linspace(x, x + columns, 6)
        edge = [(x, y) for x in xs] + [(x, y + rows) for x in xs[::-1]]
        outlines.append(np.array(edge, np.float32))
        y += rows + round(leading)
    texts = [line.text.replace(NOISE, "") for line in lines]
    if arch and len(lines) <= 2 and width > 3 * height and rng.random() < 0.3:
        block, outlines = _arched(rng, block, outlines)
    return _Block(block, outlines, texts)


def _arched(
    rng: Rng, block: NDArray[np.uint8], outlines: list[NDArray[np.float32]]
) -> tuple[NDArray[np.uint8], list[NDArray[np.float32]]]:
    """Bend a block along a circle, as on a seal."""
    height, width = block.shape
    sense = one_of(rng, (1, 1, -1))
    radius = max(width / rng.uniform(0.6, 2.6), 1.5 * height)

    def bent(points: NDArray[np.float32]) -> NDArray[np.float32]:
        angle = (points[:, 0] - width / 2) / radius
        distance = radius - sense * (points[:, 1] - height / 2)
        return np.stack([distance * np.sin(angle), -sense * distance * np.cos(angle)], axis=1)

    rim = bent(np.array([(x, y) for x in np.linspace(0, width, 9) for y in (0, height)], "f4"))
    corner = rim.min(axis=0)
    columns, rows = np.ceil(rim.max(axis=0) - corner).astype(int)
    xs, ys = np.meshgrid(np.arange(columns) + corner[0] + 0.5, np.arange(rows) + corner[1] + 0.5)
    source_x = np.arctan2(xs, -sense * ys) * radius + width / 2 - 0.5
    source_y = sense * (radius - np.hypot(xs, ys)) + height / 2 - 0.5
    ink = cv2.remap(block, source_x.astype("f4"), source_y.astype("f4"), cv2.INTER_LINEAR)
    return np.asarray(ink, np.uint8), [bent(outline) - corner for outline in outlines]


def _placement(
    rng: Rng, shape: tuple[int, ...], angle: float, zoom: float, size: int
) -> NDArray[np.float64]:
    cos, sin = zoom * np.cos(angle), zoom * np.sin(angle)
    x, y = rng.uniform(0.12, 0.88, 2) * size
    tilt = rng.normal(0, 0.15, 2) / max(shape) * (rng.random() < 0.4)
    to_centre = np.array([[1, 0, -shape[1] / 2], [0, 1, -shape[0] / 2], [0, 0, 1]])
    skew = np.array([[1, rng.normal(0, 0.06), 0], [0, 1, 0], [*tilt, 1]])
    return np.asarray(np.array([[cos, -sin, x], [sin, cos, y], [0, 0, 1]]) @ skew @ to_centre)


def _paint(
    rng: Rng,
    picture: Picture,
    ink: cv2.typing.MatLike,
    mask: cv2.typing.MatLike,
    tall: float,
    block: _Block,
) -> None:
    x, y, width, height = cv2.boundingRect(mask)
    if not width:
        return
    area = np.s_[y : y + height, x : x + width]
    canvas, inside = picture[area], mask[area] > 0
    coverage = ink[area].astype(np.float32) / max(float(ink.max()), 1)
    mean, spread = cv2.meanStdDev(canvas, mask=mask[area])
    behind: Colour = np.asarray(mean, np.float64).ravel()
    if block.panel or spread.mean() > 30 or rng.random() < 0.25:  # a sign's panel
        behind = rng.uniform(60, 255) + rng.normal(0, 8, 3) if block.dark_on_light else _colour(rng)
        canvas += (behind - canvas) * inside[..., None] * rng.uniform(0.8, 1)
    colour = _colour_on(rng, behind, by_hue=rng.random() < 0.1)
    if block.dark_on_light:
        colour = behind * rng.uniform(0, 0.4) + rng.uniform(0, 20, 3)
    if tall > 14 and not block.panel and rng.random() < 0.2:  # an outline or a shadow
        halo = np.minimum(cv2.GaussianBlur(coverage, (0, 0), min(tall / 20, 4)) * 3, 1)
        halo = np.roll(halo, whole(rng, 0, int(tall / 14)), axis=(0, 1))
        canvas += (255 - colour - canvas) * halo[..., None]
    canvas += (colour - canvas) * coverage[..., None]


def _colour_on(rng: Rng, ground: Colour, by_hue: bool) -> Colour:
    """`by_hue` asks for one of about the same brightness, if there is one."""
    for _ in range(30 * by_hue):
        colour = rng.uniform(0, 255, 3)
        if abs((colour - ground) @ _LUMA) < 20 and np.linalg.norm(colour - ground) > 110:
            return colour
    colour, least_contrast = _colour(rng), rng.uniform(30, 90)
    while abs(colour.mean() - ground.mean()) < least_contrast:
        colour = _colour(rng)
    return colour


def _colour(rng: Rng) -> Colour:
    grey = one_of(rng, (rng.uniform(0, 50), rng.uniform(200, 255), rng.uniform(0, 255)))
    return np.clip(grey + rng.normal(0, one_of(rng, (2, 15, 70)), 3), 0, 255)
