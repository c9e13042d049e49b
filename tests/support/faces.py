"""Draw text in several ordinary faces. Matplotlib ships them, so none needs to be installed."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

FOLDER = Path(find_spec("matplotlib").origin).parent / "mpl-data" / "fonts" / "ttf"
DEJAVU = ["DejaVuSans", "DejaVuSerif", "DejaVuSansMono", "DejaVuSans-Bold"]
ALL = [*DEJAVU, "STIXGeneral"]


def font(face, size):
    return ImageFont.truetype(FOLDER / f"{face}.ttf", size)


def has(face, text):
    """A face draws every character that it lacks as the same box."""
    box = bytes(font(face, 20).getmask("\uffff"))
    return all(bytes(font(face, 20).getmask(char)) != box for char in text)


def page(items, size, face, height, ink=0, paper=255):
    """With each (x, y, text). Grey, or RGB if the colours are."""
    image = Image.new("L" if isinstance(ink, int) else "RGB", size, paper)
    pen, chosen = ImageDraw.Draw(image), font(face, height)
    for x, y, text in items:
        pen.text((x, y), text, ink, chosen)
    return np.array(image)


def lines(texts, face, height=28, margin=40, **colours):
    texts = [texts] if isinstance(texts, str) else texts
    width = max(font(face, height).getlength(text) for text in texts)
    items = [(margin, margin + 1.5 * height * row, text) for row, text in enumerate(texts)]
    size = int(width + 2 * margin), int(height * (1.5 * len(texts) - 0.3) + 2 * margin)
    return page(items, size, face, height, **colours)


def column(text, face, height):
    chosen = font(face, height)
    items = [
        (100 - chosen.getlength(char) / 2, 40 + height * row, char) for row, char in enumerate(text)
    ]
    return page(items, (200, 90 + height * len(text)), face, height)


def table(rows, face, height):
    """With rules around every cell."""
    wide, tall = 5 * height, round(1.7 * height)
    items = [
        (30 + wide * column + 0.4 * height, 30 + tall * row + 0.25 * height, text)
        for row, cells in enumerate(rows)
        for column, text in enumerate(cells)
    ]
    image = page(items, (60 + wide * len(rows[0]), 60 + tall * len(rows)), face, height)
    image[30:-29:tall, 30:-29] = image[30:-29, 30:-29:wide] = 0
    return image


def arch(text, face, height, radius):
    """A loose crop of a word along the top of a circle."""
    chosen, side = font(face, height), 2 * (radius + height)
    image, angle = Image.new("L", (side, side), 0), -font(face, height).getlength(text) / radius / 2
    for char in text:
        step, layer = chosen.getlength(char) / radius, Image.new("L", (side, side), 0)
        ImageDraw.Draw(layer).text((side / 2, height), char, 255, chosen, "ms")
        image.paste(255, mask=layer.rotate(-np.degrees(angle + step / 2), Image.BICUBIC))
        angle += step
    left, top, right, bottom = image.getbbox()
    return 255 - np.array(image.crop((left - 6, top - 6, right + 6, bottom + 6)))
