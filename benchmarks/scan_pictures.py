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
_PAGE_TEXT = [
    "PASSPORT / PASSEPORT", "Passport No. @########", "Date of birth ## MAR 19##", "ERIKSSON",
    "##.##.20##   ##.##.20##", "Personal No. ###########", "Authority / Autorité",
]  # fmt: skip
# The widths of each digit's bars and spaces.
_ODD_BARS = "3211 2221 2122 1411 1132 1231 1114 1312 1213 3112".split()  # noqa: SIM905


@dataclass(frozen=True)
class Fonts:
    unseen: list[Path]
    ocr_b: Path | None  # the font that machine-readable zones must have


@dataclass(frozen=True)
class Label:
    pixels: np.ndarray  # BGR
    corners: np.ndarray  # (4, 2) of the value


def draw_label(rng, value: Value, fonts: Fonts) -> Label:
    font = ImageFont.truetype(pick(rng, fonts.unseen), _HEIGHT)
    canvas = Image.new("L", (1800, 520), 0)
    pen, x, y = ImageDraw.Draw(canvas), 100, 260
    if value.kind == "mrz":
        face = ImageFont.truetype(fonts.ocr_b, _HEIGHT) if fonts.ocr_b else font
        box = _draw_zone(pen, value, face, x, y)
    elif value.kind == "gtin" and value.groups:
        box = _draw_bar_code(pen, value, font, x, y)
    else:
        box = _draw_groups(rng, pen, value, font, x, y)
    small = font.font_variant(size=int(rng.uniform(0.7, 1) * _HEIGHT))
    top = canvas.getbbox()[1]
    pen.text((x, top - 20), filled(rng, pick(rng, _OTHER_TEXT)), 255, small, "ld")
    if value.kind != "mrz":
        pen.text((x, box[3] + 25), filled(rng, pick(rng, _OTHER_TEXT)), 255, small, "la")
    left, top, right, bottom = np.add(canvas.getbbox(), [-30, -30, 30, 30]).tolist()
    share = np.float32(canvas.crop((left, top, right, bottom)))[..., None] / 255
    paper, ink = rng.uniform(190, 255, 3), rng.uniform(0, 70, 3)
    if value.kind in ("card", "container", "vin") and rng.random() < 0.3:
        paper, ink = ink + 20, paper
    corners = np.float32([box[:2], box[2:0:-1], box[2:], box[::3]]) - (left, top)
    return Label(np.uint8(paper + share * (ink - paper)), corners)


def _draw_groups(rng, pen, value, font, x, y):
    pen.text((x, y), value.label, 255, font, "ls")
    x += font.getlength(value.label)
    gap = font.getlength(" ") if rng.random() < 0.7 else rng.uniform(0.5, 1.5) * _HEIGHT
    start, boxes = x - font.getlength(value.label), []
    for index, group in enumerate(value.printed):
        if index == value.wrap > 0:
            x, y = start, y + 1.3 * _HEIGHT
        if boxed := value.kind == "container" and len(group) == 1 and rng.random() < 0.7:
            x += 8
        pen.text((x, y), group, 255, font, "ls")
        box = pen.textbbox((x, y), group, font, "ls")
        if boxed:
            pen.rectangle(np.add(box, (-7, -7, 7, 7)).tolist(), outline=255, width=2)
        x, boxes = x + font.getlength(group) + gap, [*boxes, box]
    pen.text((x - gap, y), value.after, 255, font, "ls")
    return (*np.min(boxes, axis=0)[:2], *np.max(boxes, axis=0)[2:])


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


def draw_passport(rng, value: Value, fonts: Fonts) -> Label:
    """A whole data page, with a portrait, its fields, and fine waves behind the zone."""
    font = ImageFont.truetype(fonts.ocr_b or pick(rng, fonts.unseen), _HEIGHT)
    lines, small = value.text.split("\n"), ImageFont.truetype(pick(rng, fonts.unseen), 28)
    width = round(max(map(font.getlength, lines))) + 130
    height = round(0.68 * width)
    paper = rng.uniform(195, 245, 3)
    page, across = np.full((height, width, 3), paper, np.uint8), np.arange(0, width, 4)
    tint, period = (paper - rng.uniform(10, 70, 3)).tolist(), rng.uniform(15, 60)
    for level in range(0, height, rng.integers(7, 16)):
        wave = np.int32([across, level + 18 * np.sin(across / period + level / 25)]).T
        cv2.polylines(page, [wave], False, tint, 1, cv2.LINE_AA)
    cv2.ellipse(
        page, (width // 6, height // 3), (width // 10, height // 5), 0, 0, 360, (90,) * 3, -1
    )
    image = Image.fromarray(page)
    pen, ink = ImageDraw.Draw(image), (int(rng.uniform(10, 80)),) * 3
    top = height - 50 - 62 * len(lines)
    for y in range(40, top - 50, 55):
        pen.text((width // 3, y), filled(rng, pick(rng, _PAGE_TEXT)), ink, small)
    for row, line in enumerate(lines):
        pen.text((65, top + 62 * row), line, ink, font)
    corners = [(65, top), (width - 65, top), (width - 65, height - 50), (65, height - 50)]
    return Label(np.array(image), np.float32(corners))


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

    def document(self, rng, page: Label) -> np.ndarray:
        """Any way up, with a zone's font of 14 to 28 pixels, as a JPEG."""
        height, width = page.pixels.shape[:2]
        own = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
        seen = own - own.mean(axis=0) + rng.normal(0, 0.02 * height, (4, 2))
        turn = cv2.getRotationMatrix2D((0, 0), rng.uniform(-15, 15), rng.uniform(14, 28) / _HEIGHT)
        seen = seen @ turn[:, :2].T
        seen *= min(1, 0.49 * SIZE[1] / np.abs(seen[2:, 1]).max())
        warp = cv2.getPerspectiveTransform(own, np.float32(seen + np.divide(SIZE, 2)))
        blur, noise = rng.uniform(0.3, 0.9), rng.uniform(1, 6)
        frame = self.shoot(rng, self.scene(rng), page, warp, blur, noise)
        frame = np.rot90(frame, pick(rng, [0, 0, 0, 1, 2, 3]))
        quality = [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(50, 95))]
        return cv2.imdecode(cv2.imencode(".jpg", frame, quality)[1], cv2.IMREAD_COLOR)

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
