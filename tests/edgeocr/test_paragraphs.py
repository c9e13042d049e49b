"""Paragraphs with a drop cap, and typewritten ones."""

import textwrap

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import columns
import pictures
from faces import FOLDER
from rates import assert_rate

REST = (
    "heavy rain in the hills all night, and the lane to the farm was under water for two days. "
    "Nobody could reach the village until the river had gone down again."
)
OPENINGS = "There was", "When the", "A storm", "About noon", "It was", "Some more", "Many saw"


def with_drop_cap(text, lines, size=24, face="DejaVuSerif.ttf", icon=False):
    font, pitch = ImageFont.truetype(FOLDER / face, size), 1.35 * size
    capital = -font.getbbox("H", anchor="ls")[1]
    large = font.font_variant(size=size * ((lines - 1) * pitch + capital) / capital)
    page = Image.new("L", (26 * size, 11 * size), 250)
    draw, (left, top, right, _) = ImageDraw.Draw(page), large.getbbox(text[0], anchor="ls")
    x, y = 2 * size, 2 * size + (lines - 1) * pitch
    if icon:
        draw.ellipse((x, y + top, x + right - left, y), outline=20, width=5)
    else:
        draw.text((x - left, y), text[0], 20, large, "ls")
    words, row = text[not icon :].split(), 0
    while words:
        start = x + (right - left + size / 4) * (row < lines)
        line, words = columns.take_line(words, font, 24 * size - start)
        draw.text((start, 2 * size + row * pitch), " ".join(line), 20, font, "ls")
        row += 1
    return np.array(page)


def test_a_drop_cap_begins_its_word(reader):
    cases = []
    for n, opening in enumerate(OPENINGS * 2):
        face = "DejaVuSerif.ttf" if n % 3 else "DejaVuSans.ttf"
        page = with_drop_cap(f"{opening} {REST}", 2 + n % 2, 18 + n, face)
        turn = cv2.getRotationMatrix2D((200, 100), 3 * (n % 3 - 1), 1)
        page = cv2.warpAffine(page, turn, page.shape[::-1], borderValue=250)
        cases.append((" ".join(reader.read(page).text.split()[:3]), f"{opening} heavy"))
    assert_rate(cases, 0.75)


def test_the_stem_of_a_drop_cap_is_no_word(reader):
    pages = (
        with_drop_cap(f"There was {REST}", 2, size, "DejaVuSans.ttf") for size in range(18, 38)
    )
    assert_rate([(set(reader.read(page).text.split()) & set("Il1|"), set()) for page in pages], 0.9)


def test_a_round_icon_beside_a_paragraph_is_no_drop_cap(reader):
    text = reader.read(with_drop_cap(f"Note the {REST}", 2, icon=True)).text
    assert "Note" in text.split()


def test_a_bar_beside_a_quotation_is_no_drop_cap(reader):
    rows = textwrap.wrap(REST, 40)[:4]
    items = [(40 + 22 * (n in (1, 2)), 40 + 38 * n, row) for n, row in enumerate(rows)]
    page = pictures.page(items, (640, 240), 24)
    page[76:149, 42:48] = 0
    assert reader.read(page).lines[1].words[0].text == rows[1].split()[0]


@pytest.mark.parametrize("space", [" ", "  "])
def test_a_typewritten_paragraph_has_whole_lines(reader, space):
    rows = textwrap.wrap(
        f"It rained.  There was {REST}".replace(". N", ".  N").replace(" ", space), 44
    )
    page, font = (
        Image.new("L", (760, 340), 250),
        ImageFont.truetype(FOLDER / "DejaVuSansMono.ttf", 24),
    )
    ImageDraw.Draw(page).text((40, 40), "\n".join(rows), 20, font, spacing=14)
    result = reader.read(np.array(page))
    assert (len(result.lines), result.tables) == (len(rows), ())
