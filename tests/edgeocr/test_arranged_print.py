"""Print that differs from running text by a little: raised cents, code, strokes and accents."""

import re

import numpy as np
import pytest
from PIL import Image, ImageDraw

import faces
from rates import assert_rate, filled, seeded


def price_tag(units, cents, face, height):
    left = 50 + faces.font(face, height).getlength(units) + 2
    large = faces.page([(50, 40, units)], (400, 220), face, height)
    small = faces.page([(left, 40 + height // 10, cents)], (400, 220), face, height // 2)
    return np.minimum(large, small)


@pytest.mark.parametrize("mark", ".,")
def test_the_mark_before_raised_cents(reader, mark):
    rng, outcomes = seeded(mark), []
    for face in faces.ALL * 4:
        units, cents = f"{rng.integers(1, 40)}{mark}", filled("##", rng)
        picture = price_tag(units, cents, face, int(rng.integers(40, 90)))
        outcomes.append((reader.read(picture).text, units + cents, face))
    assert_rate(outcomes, 0.7)


def code_within_text(parts, face, height):
    """The middle of the three parts is in a fixed-width face."""
    own = face, "DejaVuSansMono", face
    widths = [
        faces.font(name, height).getlength(part) for name, part in zip(own, parts, strict=True)
    ]
    image = Image.new("L", (int(sum(widths)) + 80, height + 80), 255)
    for name, part, x in zip(own, parts, np.cumsum([40, *widths[:2]]), strict=True):
        ImageDraw.Draw(image).text((x, 40 + height), part, 0, faces.font(name, height), "ls")
    return np.array(image)


def test_code_within_running_text_gains_no_space(reader):
    codes = "--force", "--no-color", "-v", "--depth=3", "-12", "os.path", "log(...)", "gcc-13"
    rng, outcomes = seeded("code"), []
    for face in ("DejaVuSans", "DejaVuSerif", "STIXGeneral") * 3:
        for code in codes:
            parts = "It may be given ", code, " as well"
            picture = code_within_text(parts, face, int(rng.integers(14, 26)))
            outcomes.append((reader.read(picture).text, "".join(parts), face))
    assert_rate(outcomes, 0.85)


@pytest.mark.parametrize("text", ["À", "À louer", "une île", "alcôve", "Henry III", "Phase II"])
def test_accents_and_strokes(reader, text):
    pictures = [faces.lines(text, face, height) for face in faces.ALL for height in (22, 38)]
    assert_rate([(reader.read(picture).text, text) for picture in pictures], 0.7)


def test_a_cyrillic_unit_gives_no_digit(reader):
    rng, outcomes = seeded("units"), []
    for face in faces.DEJAVU * 3:
        number = str(rng.integers(100, 9999))
        picture = faces.lines(f"Итого: {number} руб.", face, int(rng.integers(22, 40)))
        outcomes.append((re.findall(r"\d+", reader.read(picture).text), [number], face))
    assert_rate(outcomes, 0.7)
