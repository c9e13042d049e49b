import pytest

from edgeocr import Char, Line, Word
from edgeocr_runtime.stages import without_junk
from models import DEFAULT, decoder_for

PLAIN = decoder_for(DEFAULT.alphabet)


@pytest.mark.parametrize(
    ("text", "confidence", "kept"),
    [
        ("Hill", 0.9, True),
        ("11111", 0.9, True),
        ("---", 0.9, False),
        ("Hill", 0.2, False),
    ],
)
def test_the_junk_filter(text, confidence, kept):
    chars = tuple(Char(char, ((0, 0),) * 4, confidence ** (1 / len(text))) for char in text)
    assert without_junk(PLAIN.native, Line((Word(chars),))).text == text * kept


@pytest.mark.parametrize("number", ["1", "-4.50", "¼", "12%"])
def test_a_doubtful_number_stays_in_its_line(number):
    words = [
        Word(tuple(Char(char, ((0, 0),) * 4, sure) for char in text))
        for text, sure in (("A", 0.9), (number, 0.05), ("j", 0.05), (";", 0.05))
    ]
    assert without_junk(PLAIN.native, Line(tuple(words))).text == f"A {number}"
