"""Synthetic scenes: blocks of text laid over a photo, a page or a pattern."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.alphabet import NOISE
from edgeocr_export.data.labels import Region
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.surfaces import clouds, texture
from edgeocr_export.synth.typeset import Typesetter

Picture = NDArray[np.float32]  # (height, width, 3) BGR, 0 to 255


def backdrop(rng: Rng, size: int) -> Picture:
    """A page, or a blend of two colours through a pattern."""
    if rng.random() < 0.4:
        return np.full((size, size, 3), _colour(rng), np.float32)
    blend = texture(rng, size, size, ()) if rng.random() < 0.6 else clouds(rng, size, size, size)
    first, second = _colour(rng), _colour(rng)
    return (first + (second - first) * blend[..., None] * rng.random()).astype(np.float32)


def add_text(
    rng: Rng, typesetter: Typesetter, picture: Picture, taken: Sequence[Region], blocks: int
) -> list[Region]:
    """Paint up to `blocks` blocks of text where `taken` leaves room, and return their lines."""
    size = len(picture)
    busy = np.zeros(picture.shape[:2], np.uint8)
    for region in taken:
        cv2.fillPoly(busy, [region.points.astype(np.int32)], 1)
    lean = one_of(rng, (0, 0, 0, 0, 0, np.pi / 2, -np.pi / 2, np.pi, rng.uniform(-np.pi, np.pi)))
    regions = []
    for _ in range(blocks):
        tall = log_uniform(rng, 7, 36) if rng.random() < 0.6 else log_uniform(rng, 30, 0.75 * size)
        ink, outlines, texts = _block(rng, typesetter, tall)
        angle = lean + rng.normal(0, one_of(rng, (0.01, 0.05, 0.3)))
        warp = _placement(rng, ink.shape, angle, max(tall / 32, 1), size)
        whole_block = np.asarray(
            cv2.warpPerspective(np.ones_like(ink), warp, (size, size)), np.uint8
        )
        if (busy & whole_block).any():
            continue
        busy |= whole_block
        _paint(rng, picture, cv2.warpPerspective(ink, warp, (size, size)), whole_block, tall)
        for outline, text in zip(outlines, texts, strict=True):
            points = cv2.perspectiveTransform(outline[None] - 0.5, warp)[0] + 0.5
            regions.append(Region(points.astype(np.float32), text))
    return regions


def _block(
    rng: Rng, typesetter: Typesetter, tall: float
) -> tuple[NDArray[np.uint8], list[NDArray[np.float32]], list[str]]:
    """Stack lines, each at most 32 pixels high. Returns the ink, outlines and texts."""
    count = one_of(rng, (1, 1, 2, 3, 5, 7) if tall < 22 else (1, 1, 1, 2, 3))
    if rng.random() < (0.12 if tall < 22 else 0.2):
        lines = [typesetter.character(rng)]
    elif rng.random() < 0.12:
        lines = [typesetter.display(rng)]
    else:
        lines = [typesetter.line(rng, 7 if tall < 22 else 2) for _ in range(count)]
    tall = min(tall, 32)
    leading, margin = tall * rng.uniform(0.05, 0.7), int(tall * 0.4)
    squeeze = log_uniform(rng, 0.7, 1.2)
    pieces = []
    for line in lines:
        ink = line.ink[line.top : line.bottom, int(line.extents.min()) : int(line.extents.max())]
        scale = tall / 32 * rng.uniform(0.9, 1.1)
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
    if count <= 2 and width > 3 * height and rng.random() < 0.3:
        block, outlines = _arched(rng, block, outlines)
    return block, outlines, texts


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
    rng: Rng, picture: Picture, ink: cv2.typing.MatLike, block: cv2.typing.MatLike, tall: float
) -> None:
    x, y, width, height = cv2.boundingRect(block)
    if not width:
        return
    area = np.s_[y : y + height, x : x + width]
    canvas, inside = picture[area], block[area] > 0
    coverage = ink[area].astype(np.float32) / max(float(ink.max()), 1)
    mean, spread = cv2.meanStdDev(canvas, mask=block[area])
    behind = mean.ravel()
    if spread.mean() > 30 or rng.random() < 0.25:  # a sign's panel
        behind = _colour(rng)
        canvas += (behind - canvas) * inside[..., None] * rng.uniform(0.8, 1)
    colour = _colour(rng)
    least_contrast = rng.uniform(30, 90)
    while abs(colour.mean() - behind.mean()) < least_contrast:
        colour = _colour(rng)
    if tall > 14 and rng.random() < 0.2:  # an outline or a shadow
        halo = np.minimum(cv2.GaussianBlur(coverage, (0, 0), min(tall / 20, 4)) * 3, 1)
        halo = np.roll(halo, whole(rng, 0, int(tall / 14)), axis=(0, 1))
        canvas += (255 - colour - canvas) * halo[..., None]
    canvas += (colour - canvas) * coverage[..., None]


def _colour(rng: Rng) -> NDArray[np.float64]:
    grey = one_of(rng, (rng.uniform(0, 50), rng.uniform(200, 255), rng.uniform(0, 255)))
    return np.clip(grey + rng.normal(0, one_of(rng, (2, 15, 70)), 3), 0, 255)
