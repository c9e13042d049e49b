"""Draw a value on a label, and photograph the label: tilted, blurred and noisy, over a scene."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scan_values import Value, filled, pick

SIZE = 960, 540  # of a frame
_HEIGHT = 40  # of the font, as a label is drawn
_OTHER_TEXT = [
    "Invoice ####/##", "Made in Germany", "Tel. 0## ### ####", "Total ###.## EUR", "Keep dry",
    "MAX GROSS ##,### KG", "Valid thru ##/##", "Date ##.##.20##", "Lot @@#####", "ACME Trading Ltd",
]  # fmt: skip
# The widths of each digit's bars and spaces.
_ODD_BARS = [
    "3211",
    "2221",
    "2122",
    "1411",
    "1132",
    "1231",
    "1114",
    "1312",
    "1213",
    "3112",
]


@dataclass(frozen=True)
class Fonts:
    unseen: list[Path]
    ocr_b: Path  # the font that machine-readable zones must have


@dataclass(frozen=True)
class Label:
    pixels: np.ndarray  # BGR
    corners: np.ndarray  # (4, 2) of the value


def draw_label(rng, value: Value, fonts: Fonts) -> Label:
    font = ImageFont.truetype(pick(rng, fonts.unseen), _HEIGHT)
    canvas = Image.new("L", (2400, 480), 0)
    pen, x, y = ImageDraw.Draw(canvas), 100, 260
    if value.kind == "mrz":
        box = _draw_zone(pen, value, ImageFont.truetype(fonts.ocr_b, _HEIGHT), x, y)
    elif value.kind == "gtin" and value.groups:
        box = _draw_bar_code(pen, value, font, x, y)
    else:
        box = _draw_groups(rng, pen, value, font, x, y)
    small = font.font_variant(size=int(rng.uniform(0.7, 1) * _HEIGHT))
    top = canvas.getbbox()[1]
    pen.text((x, top - 20), filled(rng, pick(rng, _OTHER_TEXT)), 255, small, "ld")
    if value.kind != "mrz":
        pen.text((x, box[3] + 25), filled(rng, pick(rng, _OTHER_TEXT)), 255, small, "la")
    left, top, right, bottom = np.add(canvas.getbbox(), np.array([-1, -1, 1, 1]) * 30)
    share = np.float32(canvas.crop((left, top, right, bottom)))[..., None] / 255
    paper, ink = rng.uniform(190, 255, 3), rng.uniform(0, 70, 3)
    if value.kind in ("card", "container", "vin") and rng.random() < 0.3:
        paper, ink = ink + 20, paper
    corners = np.float32([box[:2], box[2:0:-1], box[2:], box[::3]]) - (left, top)
    return Label(np.uint8(paper + share * (ink - paper)), corners)


def _draw_groups(rng, pen, value, font, x, y):
    pen.text((x, y), value.label, 255, font, "ls")
    left = x = x + font.getlength(value.label)
    gap = font.getlength(" ") if rng.random() < 0.7 else rng.uniform(0.5, 1.5) * _HEIGHT
    for group in value.printed:
        if boxed := value.kind == "container" and len(group) == 1 and rng.random() < 0.7:
            x += 8
        pen.text((x, y), group, 255, font, "ls")
        box = pen.textbbox((x, y), group, font, "ls")
        if boxed:
            pen.rectangle(np.add(box, (-7, -7, 7, 7)).tolist(), outline=255, width=2)
        x += font.getlength(group) + gap
    return left, box[1], box[2], box[3]


def _draw_zone(pen, value, font, x, y):
    pen.multiline_text((x, y), value.text, 255, font, spacing=14)
    return pen.multiline_textbbox((x, y), value.text, font, spacing=14)


def _draw_bar_code(pen, value, font, x, y):
    """With its guard bars reaching down between the groups. The bars only look right."""
    module, groups = 4, value.printed
    outer = len(groups[0]) == 1, len(groups[-1]) == 1
    halves = [groups[outer[0]], groups[outer[0] + 1]]
    left = x

    def bars(widths, inked, bottom):
        nonlocal x
        for width in widths:
            if inked:
                pen.rectangle((x, y - 150, x + int(width) * module - 1, bottom), 255)
            x, inked = x + int(width) * module, not inked

    def digit(char):
        pen.text((x + 3.5 * module, y), char, 255, font, "ms")

    if outer[0]:
        digit(groups[0])
        x += 8 * module
    bars("111" + "3211" * outer[1], True, y - 14)
    for second, half in enumerate(halves):
        for char in half:
            digit(char)
            bars(_ODD_BARS[int(char)], second, y - 36)
        bars("3211" * outer[1] + "111" if second else "11111", second, y - 14)
    if outer[1]:
        x += module
        digit(groups[-1])
        x += 7 * module
    return left, y - 30, x, y


def placement(rng, label: Label) -> np.ndarray:
    """(3, 3) from the label to the frame, with a font of 20 to 44 pixels."""
    height, width = label.pixels.shape[:2]
    scale = min(rng.uniform(20, 44) / _HEIGHT, 0.88 * SIZE[0] / width, 0.6 * SIZE[1] / height)
    angle = np.radians(rng.uniform(-10, 10))
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    own = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    seen = (own - own.mean(axis=0) + rng.normal(0, 0.025 * height, (4, 2))) @ turn * scale
    room = np.maximum(np.divide(SIZE, 2) - np.abs(seen).max(axis=0) - 10, 0)
    seen += np.divide(SIZE, 2) + rng.uniform(-room, room)
    return cv2.getPerspectiveTransform(own, np.float32(seen))


class Camera:
    def __init__(self, rng, scenes: list[Path]):
        self._scenes = [cv2.imread(str(path)) for path in scenes]
        self._grain = rng.normal(0, 1, (SIZE[1] + 64, SIZE[0] + 64, 3)).astype(np.float32)

    def scene(self, rng) -> np.ndarray:
        return cv2.resize(pick(rng, self._scenes), SIZE)

    def shoot(self, rng, scene, label: Label, warp, blur: float, noise: float) -> np.ndarray:
        """`blur` and `noise` are standard deviations, in pixels and in grey levels."""
        frame, pixels = scene.copy(), label.pixels
        if (scale := np.sqrt(abs(np.linalg.det(warp[:2, :2])))) < 0.9:  # or it would alias
            pixels = cv2.GaussianBlur(pixels, (0, 0), 0.35 / scale)
        cv2.warpPerspective(pixels, warp, SIZE, frame, borderMode=cv2.BORDER_TRANSPARENT)
        x, y = rng.integers(64, size=2)
        grain = self._grain[y : y + SIZE[1], x : x + SIZE[0]]
        frame = cv2.GaussianBlur(frame, (0, 0), blur)
        return cv2.addWeighted(frame, 1, grain, noise, 0, dtype=cv2.CV_8U)

    def still(self, rng, label: Label) -> np.ndarray:
        warp, blur, noise = placement(rng, label), rng.uniform(0.4, 1.2), rng.uniform(2, 8)
        return self.shoot(rng, self.scene(rng), label, warp, blur, noise)

    def clip(self, rng, label: Label, frames: int):
        """The label slides in, comes into focus and rests in an unsteady hand.

        With each frame comes whether the value is whole in it, and as sharp as in a still.
        """
        scene, rest, noise = self.scene(rng), placement(rng, label), rng.uniform(2, 8)
        way = np.multiply(pick(rng, [(1, 0), (1, 0), (-1, 0), (-1, 0), (0, 1), (0, -1)]), SIZE)
        sliding, sharpest = rng.integers(6, 13), rng.uniform(0.4, 1.1)
        focused, defocus = sliding + rng.integers(-2, 5), pick(rng, [0, 1.5, 3, 4])
        shake = np.zeros(2)
        for index in range(frames):
            shake = 0.8 * shake + rng.normal(0, 1.2, 2)
            x, y = shake + 0.8 * way * max(1 - index / sliding, 0) ** 1.5
            warp = np.array([[1, 0, x], [0, 1, y], [0, 0, 1]]) @ rest
            blur = sharpest + defocus * np.clip((focused - index) / 4, 0, 1)
            corners = cv2.perspectiveTransform(label.corners[None], warp)[0]
            whole = (corners > 0).all() and (corners < SIZE).all()
            yield self.shoot(rng, scene, label, warp, blur, noise), whole and blur <= 1.2
