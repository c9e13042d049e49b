"""The layout must survive any numbers, with every word accounted for."""

import math
import random

import pytest

from edgeocr import Char, Line, Result, Word
from edgeocr_runtime.native import binding
from edgeocr_runtime.result.flat import block_sizes, lines_of

WILD = [math.nan, math.inf, -math.inf, 1e308, -1e308, 1e7, -1e7, 9e6, 1e-320, 0.0]
TEXTS = ["the", "harbour", "Wall", "12", "|", "•", "end.", "to:", "אב"]


def word(text, x, y, width=40.0, height=20.0, harmed=lambda value: value):
    corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height)
    quad = tuple((harmed(x), harmed(y)) for x, y in corners)
    return Word(tuple(Char(char, quad, harmed(0.99)) for char in text))


def wild_page(rng):
    """Rows of words that are in columns, but for some with any text, size, place or corner."""
    damage, scale = rng.choice([0, 0.01, 0.1, 1]), rng.choice([1, 1, 1, 1e-9, 0.01, 5000])

    def harmed(value):
        if rng.random() >= damage:
            return value
        return rng.choice([*WILD, value + rng.gauss(0, 15), rng.uniform(-900, 900)])

    def placed(row, at):
        box = row % 3 * 260 + at * 47, row // 3 * 26, 40, 20
        return word(rng.choice(TEXTS), *(harmed(side) * scale for side in box), harmed)

    counts = rng.choices([0, 1, 5, 5, 5, 5, 11], k=rng.randrange(60))
    return [[placed(row, at) for at in range(count)] for row, count in enumerate(counts)]


def order_of(rows, whole):
    flat = binding.lay_out([Line(tuple(row), (), n) for n, row in enumerate(rows, 1)], whole)
    lines = lines_of(flat)
    assert all(block_sizes(flat)) and sum(block_sizes(flat)) == len(lines)
    for number, row in enumerate(rows if len(rows) < 100 else [], 1):
        pieces = [len(line.words) for line in lines if line.track_id == number]
        assert all(pieces) and (not whole or pieces == [len(row)] * bool(row))
    assert sum(len(line.words) for line in lines) == sum(map(len, rows))
    return [line.track_id for line in lines]


def test_any_numbers_give_a_sound_layout():
    rng = random.Random(0)
    assert sum(len(order_of(wild_page(rng), rng.random() < 0.5)) for _ in range(300)) > 3000


def test_any_numbers_give_sound_tables():
    rng, tables = random.Random(1), 0
    for _ in range(300):
        rows = [[own for own in row if rng.random() < 0.5] for row in wild_page(rng)]
        result = Result(tuple(Line(tuple(row)) for row in rows), (9, 9))
        used = [id(w) for t in result.tables for row in t.rows for cell in row for w in cell.words]
        assert len(used) == len(set(used))
        assert len(result.to_text(layout=True).split()) <= len(result.words)
        tables += len(result.tables)
    assert tables > 10


def test_nothing_gives_nothing():
    assert order_of([], False) == order_of([[]], False) == []


@pytest.mark.parametrize("x", [math.nan, math.inf, 1e300])
def test_a_line_with_no_place_comes_last(x):
    assert order_of([[word("a", x, 0)], [word("b", 0, 50)], [word("c", 0, 0)]], False) == [3, 2, 1]


@pytest.mark.parametrize("step", [(0, 0), (70, 0), (0, 26), (70, 26)])
def test_thousands_of_lines_in_one_place_or_along_one_line(step):
    rows = [[word("harbour", n * step[0], n * step[1])] for n in range(3000)]
    assert order_of(rows, True) == list(range(1, 3001))
