"""Draw the test images."""

import io

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

THREE_LINES = ["Platform seven", "Trains to London", "Mind the gap"]
_SEGMENTS = dict(
    zip(
        "0123456789",
        ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"],
        strict=True,
    )
)


def page(items, size, height=32, ink=0, paper=255):
    """A grey picture with each (x, y, text), or (x, y, text, height)."""
    image = Image.new("L", size, paper)
    for x, y, text, *own in items:
        font = ImageFont.load_default(own[0] if own else height)
        ImageDraw.Draw(image).text((x, y), text, ink, font)
    return np.array(image)


def lines(texts, height=32, margin=30, **shades):
    texts = [texts] if isinstance(texts, str) else texts
    width = max(ImageFont.load_default(height).getlength(text) for text in texts)
    items = [(margin, margin + 1.6 * height * row, text) for row, text in enumerate(texts)]
    size = int(width + 2 * margin), int(height * (1.6 * len(texts) - 0.4) + 2 * margin)
    return page(items, size, height, **shades)


def coloured(grey):
    """Dark blue on yellow, as BGR."""
    share = grey[..., None] / 255
    return (np.array([120, 30, 10]) * (1 - share) + np.array([90, 220, 250]) * share).astype("u1")


def encoded(image, kind="PNG", **options):
    image = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def seven_segment(text, ink=30, paper=190):
    image = np.full((130, 60 + 58 * len(text.replace(".", ""))), paper, np.uint8)
    x, top, middle, bottom, wide = 36, 30, 65, 100, 36
    for char in text:
        if char == ".":
            cv2.circle(image, (x - 11, bottom), 4, ink, -1, cv2.LINE_AA)
            continue
        bars = {"a": top, "g": middle, "d": bottom}
        posts = {"f": (x, top), "b": (x + wide, top), "e": (x, middle), "c": (x + wide, middle)}
        for segment in _SEGMENTS[char]:
            (px, py), flat = posts.get(segment, (x, bars.get(segment))), segment in bars
            shape = np.array([(1, 0), (5, -4), (30, -4), (34, 0), (30, 4), (5, 4)])
            cv2.fillPoly(image, [(shape if flat else shape[:, ::-1]) + (px, py)], ink, cv2.LINE_AA)
        x += 58
    return image


def ink_box(grey):
    """Left, top, right and bottom of the dark pixels."""
    x, y, width, height = cv2.boundingRect((grey < 128).astype(np.uint8))
    return np.array([x, y, x + width, y + height])


def box_of(parts):
    corners = np.concatenate([part.quad for part in parts])
    return np.concatenate([corners.min(axis=0), corners.max(axis=0)])
