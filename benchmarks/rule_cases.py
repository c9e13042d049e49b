"""Drawn cases for rules.py: what users need, and the dev sets have little of.

Each kind takes a font, and yields a picture, its right text and the options to read it with.
"""

import string
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))

import cv2
import numpy as np
from PIL import Image

import faces

FONTS = faces.ALL
CROP = {"crop": True}
NAMES = ["Xerqual", "Vonbrix", "Kalmuzo", "Drenwyk", "Hoffiq", "Brelnax", "Kalm", "Von", "Hoff"]


def lone_characters(font):
    for text, height in zip("0147AKx9848B", (24, 80, 300) * 4, strict=True):
        item = 320 - height / 4, 240 - height * 0.6, text
        yield faces.page([item], (640, 480), font, height), text, {}


def large_text(font):
    small = faces.page([(20, 370, "Visitors this way")], (720, 405), font, 22)
    for text, height in ("STOP", 220), ("42", 380), ("Exit", 260), ("Bus 7", 190):
        large = faces.page([(20, 180 - 0.6 * height, text)], (720, 405), font, height)
        yield np.minimum(large, small), f"{text} Visitors this way", {}


def digits_in_tables(font):
    rows = [["Item", "Count", "Change"], ["Nails", "1", "-0.25"], ["Hooks", "0", "3,10"]]
    rows += [["Wire", "7", "-12.00"]]
    for height in 14, 20, 30:
        yield faces.table(rows, font, height), " ".join(map(" ".join, rows)), {}


def faint_quantities(font):
    rows = (
        ("Tea", "1", "2.40"),
        ("Bread", "1", "3.15"),
        ("Milk", "7", "0.95"),
        ("Soap", "1", "1.20"),
    )
    for height, ink, blur in (13, 120, 0.8), (16, 170, 1), (20, 190, 1.2):
        items = [
            (x * height, 30 + 1.6 * height * n, text)
            for n, row in enumerate(rows)
            for x, text in zip((2, 11, 17), row, strict=True)
        ]
        image = faces.page(items, (24 * height, 60 + 7 * height), font, height, ink)
        yield cv2.GaussianBlur(image, (0, 0), blur), " ".join(map(" ".join, rows)), {}


def signs_and_separators(font):
    for text in "-27.83", "31,156", "2.740,15", "Credit 63.20-", "(1,208.40)", "+44 20 7946":
        for height in 16, 22, 40:
            yield faces.lines(text, font, height), text, {}


def underscores_and_accents(font):
    for text in "min_page_size", "MAX_SIZE 40", "_init", "ÉTÉ À NÎMES", "ÜBER 20":
        for height in 18, 40:
            yield faces.lines(text, font, height), text, {}


def symbols_at_the_ends(font):
    for text in "• Free parking", "₹725", "980 ₽", "85 m²", "Acme™", "§ 12", "a long hyphen-":
        if faces.has(font, text):
            yield faces.lines(text, font, 28), text, {}


def hyphens(font):
    for text in "push --dry-run --no-tags", "Gate - 18", "pre- and post-war", "well-known e-mail":
        yield faces.lines(text, font, 18), text, {}


def codes(font):
    for text in "XK7-42QZ", "4HT 9372", "WVWZZZ3CZ7E", "7f3a9c", "qzx8k", "0B8D", "1F00", "xq":
        yield faces.lines(text, font), text, {}


def upside_down(font):
    for texts in (["Car park", "906", "Permits only"], ["Gate", "NO", "Way out"], ["EXIT"]):
        yield np.rot90(faces.lines(texts, font), 2), " ".join(texts), {}
    for text in "Main entrance", "SOUND 25", "push here":
        yield np.rot90(faces.lines(text, font), 2), text, {}
        yield np.rot90(faces.lines(text, font, margin=6), 2), text, CROP


def same_brightness(font):
    for ink, paper in ((50, 50, 230), (40, 150, 40)), ((250, 110, 40), (30, 70, 210)):
        image = faces.lines("Sale ends Monday", font, 36, ink=ink, paper=paper)
        yield image, "Sale ends Monday", {}
        yield image, "Sale ends Monday", CROP


def other_scripts(font):
    for text in "Добро пожаловать", "ВЫХОД ЗДЕСЬ", "Καλώς ήρθατε", "Он не там, а в парке":
        if faces.has(font, text):
            yield faces.lines(text, font), "", {}
    for text in "STAFF ENTRANCE", "Please ring 2473", "WAY OUT TO A TAXI":
        yield faces.lines(text, font)[:, ::-1], "", {}


def railings(font):
    rng = np.random.default_rng(FONTS.index(font))
    for _ in range(6):
        image, height = np.full((160, 420), 230, np.uint8), rng.integers(20, 60)
        pitch = round(height * rng.uniform(0.25, 0.6))
        for x in range(40, min(40 + pitch * rng.integers(6, 16), 400), pitch):
            image[50 : 50 + height, x : x + height // 9] = 30
        yield cv2.GaussianBlur(image, (0, 0), 0.8), "", {}


def loose_crops(font):
    for text in "-4.50", "4.50-", "Price: $12.50 (each)":
        for height, margin in (14, 40), (24, 40), (24, 120):
            yield faces.lines(text, font, height, margin), text, CROP
    lines = faces.lines(["paying guests", "GATE 48", "the other side"], font, 36, margin=10)
    yield lines[34:134], "GATE 48", CROP


def tilted_and_curved_crops(font):
    image = Image.fromarray(faces.lines("Harbour 27", font, 36, margin=8))
    for degrees in -24, 17:
        tilted = image.rotate(degrees, Image.BICUBIC, expand=True, fillcolor=255)
        yield np.array(tilted), "Harbour 27", CROP
    yield faces.arch("RESTAURANT", font, 36, 130), "RESTAURANT", CROP


def blurred_names(font):
    for name, blur in zip(NAMES, (2.4, 2.8, 3.2) * 3, strict=True):
        image = cv2.GaussianBlur(faces.lines(name, font, margin=5), (0, 0), blur)
        yield image, name, CROP | {"lexicon": NAMES}


def constraints_that_do_not_fit(font):
    for text, options in (
        ("-4.50", {"pattern": r"\d+\.\d\d"}),
        ("4.50-", {"pattern": r"\d+\.\d\d"}),
        ("-18", {"allow": string.digits}),
        ("12.5", {"pattern": r"\d+"}),
        ("125", {"pattern": r"\d+\.\d"}),
        ("31,156", {"pattern": r"\d+\.\d+"}),
        ("AB123456", {"pattern": r"[A-Z]{2}\d{7}"}),
        ("AB12345678", {"pattern": r"[A-Z]{2}\d{7}"}),
        ("-1", {"lexicon": ["1"]}),
        ("Restaurant", {"lexicon": ["hotel", "rest"]}),
        ("fill", {"lexicon": ["fil"]}),
    ):
        for height in 14, 40:
            yield faces.lines(text, font, height), "", options
            yield faces.lines(text, font, height), "", CROP | options


def dense_figures(font):
    """Scored by word, so it gives just the picture and its figures."""
    rng = np.random.default_rng(0)
    places = [(x, y) for x in range(200, 900, 75) for y in range(200, 900, 24)]
    cells = [(x, y, str(rng.integers(1000, 9999))) for x, y in places]
    return faces.page(cells, (1500, 1100), font, 15), [text for *_, text in cells]


KINDS = (
    lone_characters,
    large_text,
    digits_in_tables,
    faint_quantities,
    signs_and_separators,
    underscores_and_accents,
    symbols_at_the_ends,
    hyphens,
    codes,
    upside_down,
    same_brightness,
    other_scripts,
    railings,
    loose_crops,
    tilted_and_curved_crops,
    blurred_names,
    constraints_that_do_not_fit,
)
