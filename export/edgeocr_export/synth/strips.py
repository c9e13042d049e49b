"""Synthetic strips with known character positions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import NDArray

from edgeocr_export.alphabet import MIMIC
from edgeocr_export.synth.camera import degrade, scan
from edgeocr_export.synth.chance import Rng, log_uniform, one_of, whole
from edgeocr_export.synth.paint import painted
from edgeocr_export.synth.surfaces import Surface, clouds, texture
from edgeocr_export.synth.typeset import InkLine, Typesetter
from edgeocr_runtime.rectify import STRIP_HEIGHT

# Characters that are themselves, or some other character, when seen upside down or in a mirror.
_TURNABLE = "HIMNOSWXZbdlmnopqsuwxz012569 8ЖИНОФХжинофхΖΗΘΙΝΞΟΦΧθιοφχוןסםי"
_MIRRORABLE = "AHIMOTUVWXYbdilmnopquvwx08ЖИМНОПТФХШЯжимнопстфхшяΑΔΗΘΙΛΜΞΟΠΤΥΦΧΨΩθιοπυφχψωוןסםי"
_SMALL_MARKS = frozenset(".,:;'²³½¼¾™")
_INNER_POINT = re.compile(r"(?<=\d)[.,](?=\d)")
_MIN_PITCH = 6.5  # mean strip pixels a character, so that each can start in its own column


@dataclass(frozen=True, slots=True)
class Sample:
    """A strip and what it says."""

    pixels: NDArray[np.uint8]  # (STRIP_HEIGHT, width)
    text: str
    extents: NDArray[np.float32] | None = None  # (characters, 2) x in pixels, where known
    caseless: bool = False  # the label's case says nothing about the print
    omits_marks: bool = False  # the label may leave out a mark that the print shows


class StripMaker:
    def __init__(self, typesetter: Typesetter, photos: Sequence[NDArray[np.uint8]] = ()) -> None:
        self._typesetter, self._photos = typesetter, photos

    def sample(self, rng: Rng) -> Sample:
        kind = rng.random()
        if kind < 0.035:
            surface = texture(rng, STRIP_HEIGHT, whole(rng, 20, 140), self._photos)
            return Sample(degrade(rng, surface * 255, rng.random()), "", np.zeros((0, 2), "f4"))
        line = self._typesetter.line(rng)
        sample = photograph(rng, line, self._photos)
        return reversed_sample(rng, sample) if kind < 0.085 else sample


def reversed_sample(rng: Rng, sample: Sample) -> Sample:
    """Upside down, mirrored or both, if enough of its letters would show that. Else unchanged."""
    rows, columns, alike = one_of(
        rng,
        ((-1, -1, _TURNABLE),) * 2 + ((1, -1, _MIRRORABLE),) * 2 + ((-1, 1, "BCDEHIKOXclox038"),),
    )
    telling = sum(char.isalnum() and char not in alike for char in sample.text)
    if sample.extents is None or telling < max(2, len(sample.text) / 6):
        return sample
    text = "".join(" " if char == " " else MIMIC for char in sample.text)[::columns]
    mirrored = sample.pixels.shape[1] - sample.extents[::-1, ::-1]
    return Sample(
        sample.pixels[::rows, ::columns], text, mirrored if columns < 0 else sample.extents
    )


def with_faint_point(rng: Rng, line: InkLine) -> InkLine:
    """Fade a point inside a number. The fainter, the likelier its label is a space.

    So a point that can hardly be seen gets a middling chance, and its number a low confidence.
    """
    if not (point := _INNER_POINT.search(line.text)):
        return line
    ink, (left, right), strength = line.ink.copy(), line.extents[point.start()], rng.uniform(0, 0.5)
    ink[:, int(left) : int(right) + 1] = ink[:, int(left) : int(right) + 1] * strength
    seen = strength > rng.uniform(0.03, 0.3)
    return replace(line, ink=ink, text=line.text if seen else _INNER_POINT.sub(" ", line.text, 1))


def photograph(
    rng: Rng,
    line: InkLine,
    photos: Sequence[NDArray[np.uint8]] = (),
    alone: bool = False,
    least_damage: float = 0,
) -> Sample:
    """As a sign. A line that brings its own surroundings is drawn `alone`."""
    ink, extents = _frame(rng, line if alone else _with_neighbours(rng, line))
    picture = painted(rng, ink, extents, photos)
    severity = rng.uniform(least_damage, 1) ** 0.8 * min(1.0, (np.ptp(extents) / len(extents)) / 14)
    # A label that has a mark which nobody could see would teach the network to invent marks.
    severity *= 0.7 if _SMALL_MARKS.intersection(line.text) else 1
    return Sample(degrade(rng, picture * 255, severity), line.text, extents)


def photocopy(rng: Rng, line: InkLine) -> Sample:
    """As print on a page or a screen, framed as the detector frames it."""
    ink, extents = _frame(rng, _with_neighbours(rng, line), straight=True)
    picture = scan(rng, 255 * (1 - ink), log_uniform(rng, 0.36, 1.2))
    return Sample(255 - picture if rng.random() < 0.2 else picture, line.text, extents)


def photograph_display(rng: Rng, line: InkLine, photos: Sequence[NDArray[np.uint8]] = ()) -> Sample:
    """Behind glass, whose reflections may well be stronger than the digits."""
    ink, extents = _frame(rng, line)
    height, width = ink.shape
    picture = ink * (1 - rng.random() * 0.8 * clouds(rng, height, width, log_uniform(rng, 20, 90)))
    picture += clouds(rng, height, width, log_uniform(rng, 16, 120)) * log_uniform(rng, 0.1, 2.8)
    if rng.random() < 0.5:
        pattern = texture(rng, height, width, photos)
        picture += cv2.GaussianBlur(pattern, (0, 0), rng.uniform(0.5, 4)) * rng.random() * 1.2
    picture = (picture - picture.min()) / (np.ptp(picture) + 1e-6) * log_uniform(rng, 0.25, 1)
    picture = picture if rng.random() < 0.25 else 1 - picture
    return Sample(degrade(rng, picture * 255, 0.65 * rng.random()), line.text, extents)


def photograph_clearly(rng: Rng, line: InkLine) -> Sample:
    """As loosely framed, but on a plain ground and never past what a person can read."""
    ink, extents = _frame(rng, line)
    contrast = rng.uniform(0.4, 1)
    picture = rng.random() * (1 - contrast) + contrast * one_of(rng, (ink, 1 - ink))
    return Sample(
        degrade(rng, (picture * 255).astype(np.float32), 0.4 * rng.random()), line.text, extents
    )


def _with_neighbours(rng: Rng, line: InkLine) -> InkLine:
    """Add bits of the lines above and below, a sign's border or a table's rules."""
    kind = rng.random()
    if kind > 0.42:
        return line
    pad = 24
    ink = np.pad(line.ink, ((pad, pad), (0, 0)))
    top, bottom = line.top + pad, line.bottom + pad
    above, below = top - whole(rng, 2, 9), bottom + whole(rng, 2, 9)
    if kind < 0.25:
        other = line.ink[line.top : line.bottom]
        other = np.roll(other, whole(rng, 9, 99), axis=1)[:, :: one_of(rng, (1, -1))]
        if rng.random() < 0.65:
            rows = min(above, len(other))
            ink[above - rows : above] = other[-rows:]
        if rng.random() < 0.65:
            ink[below : below + len(other)] = other[: len(ink) - below]
    elif kind < 0.33:
        for x in (line.span[0] - whole(rng, 4, 16), line.span[1] + whole(rng, 4, 16)):
            if rng.random() < 0.6:
                ink[:, max(int(x) - 1, 0) : max(int(x) + whole(rng, 0, 2), 0)] = whole(rng, 90, 255)
        ink[[row for row in (above - 1, below + 1) if rng.random() < 0.4]] = 255
    else:
        reach = one_of(rng, (whole(rng, 5, 12), 99))
        left, right = int(line.span[0]) - reach, int(line.span[1]) + reach
        cv2.rectangle(ink, (left, above - 1), (right, below + 1), 255, whole(rng, 1, 3))
    return replace(line, ink=ink, top=top, bottom=bottom)


def _frame(rng: Rng, line: InkLine, straight: bool = False) -> tuple[Surface, NDArray[np.float32]]:
    """Crop the ink as a person or the detector would: loose, tight, tilted or bent."""
    (left, right), tall = line.span, line.bottom - line.top
    looseness = one_of(rng, (0.15, 0.25) if straight else (0.08, 0.2, 0.2, 0.3, 0.45))
    above, below = rng.uniform(-0.04, looseness, 2) * tall
    before, after = rng.uniform(-0.02, one_of(rng, (1.8 * looseness, 0.7)), 2) * tall
    if rng.random() < 0.04:  # a long blank at one end, where nothing must be invented
        before, after = rng.permutation([before, rng.uniform(1, 5) * tall])
    rise = rng.normal(0, one_of(rng, (0.03, 0.08, 0.3))) * min(tall, right - left)
    bend = rng.normal(0, 0.22) * min(tall, (right - left) / 3) if rng.random() < 0.15 else 0.0
    taper = rng.normal(0, 0.15) if rng.random() < 0.3 else 0.0
    slant = rng.normal(0, one_of(rng, (0.03, 0.06, 0.2)))
    if straight:
        rise, bend, taper, slant = (0.2 * amount for amount in (rise, bend, taper, slant))
    before, after = (side + 0.3 * abs(slant) * tall for side in (before, after))

    window = tall + above + below + 0.8 * (abs(rise) + abs(bend))
    length = right - left + before + after
    stretch = log_uniform(rng, 0.62, 1.2) if rng.random() < 0.85 else log_uniform(rng, 0.45, 1.8)
    scale = max(STRIP_HEIGHT / window * stretch, _MIN_PITCH * len(line.text) / (right - left))
    width = max(round(length * scale), 8)

    along = (np.arange(width, dtype=np.float32) + 0.5) / width - 0.5
    across = (np.arange(STRIP_HEIGHT, dtype=np.float32)[:, None] + 0.5) / STRIP_HEIGHT - 0.5
    offset = across * window * (1 + np.clip(taper, -0.4, 0.4) * along)
    middle = (line.top - above + line.bottom + below) / 2
    ys = middle + offset + rise * along + bend * (4 * along**2 - 0.5)
    xs = left - before + (along + 0.5) * length + offset * (slant - rise / max(length, 2 * tall))
    source = line.ink if scale > 0.75 else cv2.GaussianBlur(line.ink, (3, 3), 0.45 / scale)
    ink = cv2.remap(source, (xs - 0.5).astype("f4"), (ys - 0.5).astype("f4"), cv2.INTER_LINEAR)
    extents = (line.extents - (left - before)) * (width / length)
    coverage = ink.astype(np.float32) / max(float(ink.max()), 1)
    return coverage, np.clip(extents, 0, width).astype(np.float32)
