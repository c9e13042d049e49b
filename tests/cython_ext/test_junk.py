import pytest

from edgeocr import Char, Line, Word
from edgeocr_runtime.native.binding import drop_junk
from edgeocr_runtime.result.flat import lines_of
from models import DEFAULT, decoder_for

PLAIN = decoder_for(DEFAULT.alphabet)


def kept_of(*words):
    """Each is a text and its legibility. None has any confidence, which the filter ignores."""
    line = Line(tuple(Word(tuple(Char(c, ((0, 0),) * 4, 0) for c in text)) for text, _ in words))
    legibilities = [legibility for text, legibility in words for _ in f"{text} "][:-1]
    return lines_of(drop_junk(PLAIN.native, line, legibilities))[0].text


@pytest.mark.parametrize(
    ("text", "legibility", "kept"),
    [
        ("Hill", 0.9, True),
        ("11111", 0.9, True),
        ("---", 0.9, False),
        ("Hill", 0.2, False),
        ("Hill", 0.5, True),
        ("}", 0.9, True),
        ("]);", 0.9, True),
        ("}", 0.5, False),
    ],
)
def test_the_junk_filter(text, legibility, kept):
    assert kept_of((text, legibility)) == text * kept


@pytest.mark.parametrize("number", ["1", "-4.50", "¼", "12%"])
def test_a_doubtful_number_stays_in_its_line(number):
    assert kept_of(("A", 0.9), (number, 0.05), ("j", 0.05), (";", 0.05)) == f"A {number}"
