"""Print that differs from running text only by a little: raised cents, strokes and accents."""

import re

import numpy as np
import pytest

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
