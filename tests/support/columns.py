"""Draw magazine pages whose reading order is known: columns, headings and pictures."""

import random
from dataclasses import dataclass, field
from itertools import pairwise

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

_WORDS = """the the the of of and and to to a a in in is that for it was on with as at by from
they we but not have had were which their there when more some other about after before between
town river harbour market garden station library bridge school winter summer morning evening road
people council visitors children workers families building question history country weather
opened closed walked carried decided expected reported remained followed planted repaired began
small large early late quiet narrow public local several different important northern usually
again never often almost together already perhaps year week money water light paper music"""
VOCABULARY = _WORDS.split()
SIZE = 1400, 1800
MARGIN = 70


@dataclass
class Sheet:
    image: Image.Image
    words: list = field(default_factory=list)  # (text, x, y, width, height) in reading order

    def write(self, words, font, x, y, stretch_to=None):
        widths, space = [font.getlength(word) for word in words], font.getlength(" ")
        if stretch_to and len(words) > 1:
            space = (stretch_to - sum(widths)) / (len(words) - 1)
        for word, width in zip(words, widths, strict=True):
            ImageDraw.Draw(self.image).text((x, y), word, 20, font)
            self.words.append((word, x, y + 0.1 * font.size, width, font.size))
            x += width + space


def font_of(face, size):
    return ImageFont.truetype(face, size) if face else ImageFont.load_default(size)


def sentence(rng, count):
    words = rng.choices(VOCABULARY, k=count)
    words = [
        rng.choices([w, w + ",", w.title(), str(rng.randint(2, 2030))], [88, 6, 4, 2])[0]
        for w in words
    ]
    return [words[0].title(), *words[1:-1], words[-1].rstrip(",") + "."]


def paragraph(rng):
    return [word for _ in range(rng.randint(1, 4)) for word in sentence(rng, rng.randint(6, 18))]


def take_line(words, font, width):
    count = 1
    while count < len(words) and font.getlength(" ".join(words[: count + 1])) <= width:
        count += 1
    return words[:count], words[count:]


def draw_picture(sheet, rng, box):
    left, top, right, bottom = map(int, box)
    blobs = np.random.default_rng(rng.randrange(2**32)).integers(40, 220, (5, 6), np.uint8)
    picture = cv2.resize(blobs, (right - left, bottom - top), interpolation=cv2.INTER_CUBIC)
    sheet.image.paste(Image.fromarray(picture), (left, top))


def place_pictures(rng, lefts, width, top, bottom):
    """Each fills one column or two, or cuts into two so that their text runs around it."""
    boxes = []
    for _ in range(rng.randint(1, 3)):
        first, kind = rng.randrange(len(lefts)), rng.choice(["one", "one", "two", "astride"])
        last = first if kind == "one" else min(first + 1, len(lefts) - 1)
        inset = 0.65 * width if kind == "astride" and last > first else 0
        tall = rng.uniform(0.15, 0.35) * (bottom - top)
        y = rng.choice([top, bottom - tall, rng.uniform(top, bottom - tall)])
        boxes.append((lefts[first] + inset, y, lefts[last] + width - inset, y + tall))
    return boxes


def free_span(left, right, y, size, pictures):
    for x0, y0, x1, y1 in pictures:
        if y0 - 1.6 * size < y < y1 + 0.5 * size and x0 < right and x1 > left:
            left, right = (left, x0 - size) if x0 > left + 1 else (x1 + size, right)
    return left, right


def write_article(sheet, rng, face, size, top, bottom):
    count, gutter = rng.randint(2, 4), size * rng.choice([1, 1, 1.5, 2.5])
    span = SIZE[0] - 2 * MARGIN
    width = (span - gutter * (count - 1)) / count
    lefts = [MARGIN + n * (width + gutter) for n in range(count)]
    heading = font_of(face, int(size * rng.uniform(1.5, 2.4)))
    title, _ = take_line(sentence(rng, 16)[: rng.randint(3, 15)], heading, span)
    indent = rng.choice([0, (span - heading.getlength(" ".join(title))) / 2])
    sheet.write(title, heading, MARGIN + indent, top)
    top += heading.size * rng.uniform(1.5, 2.2)
    pictures = place_pictures(rng, lefts, width, top, bottom)
    for box in pictures:
        draw_picture(sheet, rng, box)
    font, pitch, justified = font_of(face, size), size * rng.uniform(1.2, 1.55), rng.random() < 0.5
    spacing, words = rng.choice([0, 0.5, 1]), []
    for column in lefts:
        y, end = top, bottom if column < lefts[-1] else rng.uniform((top + bottom) / 2, bottom)
        while y + size < end:
            left, right = free_span(column, column + width, y, size, pictures)
            if right - left > 7 * size:
                left += 1.5 * size * (not words and not spacing)
                line, words = take_line(words or paragraph(rng), font, right - left)
                sheet.write(line, font, left, y, right - left if justified and words else None)
                y += pitch * spacing * (not words)
            y += pitch


def page(seed, faces=(None,)):
    """A flat page of one article or two. `faces` are font files; None is Pillow's own."""
    rng = random.Random(seed)
    sheet, face, size = Sheet(Image.new("L", SIZE, 250)), rng.choice(faces), rng.randint(18, 24)
    small = font_of(face, size - 2)
    if rng.random() < 0.5:
        sheet.write(["Harbour", "Weekly"], small, MARGIN, 30)
        sheet.write(["March", "2027"], small, SIZE[0] - MARGIN - 6 * size, 30)
    cuts = (
        [110, SIZE[1] - 60] if rng.random() < 0.7 else [110, rng.randint(700, 1100), SIZE[1] - 60]
    )
    for top, bottom in pairwise(cuts):
        write_article(sheet, rng, face, size, top, bottom - 50)
    if rng.random() < 0.5:
        sheet.write(
            ["Page", str(rng.randint(10, 99))], small, rng.choice([MARGIN, 650]), SIZE[1] - 55
        )
    return sheet


def view(kind, seed):
    """The (3, 3) map from the page to a "flat", "skewed" or "photographed" picture of it."""
    rng = np.random.default_rng(seed)
    corners = np.float32([(0, 0), (SIZE[0], 0), SIZE, (0, SIZE[1])])
    turn = cv2.getRotationMatrix2D(
        (SIZE[0] / 2, SIZE[1] / 2), rng.uniform(-8, 8) * (kind != "flat"), 1
    )
    moved = (
        corners @ turn[:, :2].T
        + turn[:, 2]
        + rng.uniform(-110, 110, (4, 2)) * (kind == "photographed")
    )
    return cv2.getPerspectiveTransform(corners, np.float32(moved - moved.min(axis=0)))


def out_of_place(places, lengths):
    """The characters outside the longest run of words whose `places` ascend."""
    places, best = np.asarray(places), np.zeros(len(places), int)
    for at, length in enumerate(lengths):
        best[at] = length + best[:at][places[:at] <= places[at]].max(initial=0)
    return sum(lengths) - best.max(initial=0)
