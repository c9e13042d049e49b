import re

import pytest
from pytest import approx

import printed
from edgeocr import Char, InputError, Line, Result, Word
from models import laid_out

LABEL = printed.line("Best before 2027-03-14 L22")
ACCOUNT = printed.line("IBAN DE89 3704 0044 0532 0130 00", top=30)
RESULT = Result((LABEL, ACCOUNT), (400, 60))


def texts(pattern):
    return [match.text for match in RESULT.find(pattern)]


def test_a_match_has_its_place_its_confidence_and_its_line():
    (date,) = RESULT.find(r"\d{4}-\d\d-\d\d")
    assert (date.text, date.line, date.box) == ("2027-03-14", LABEL, (120, 0, 100, 20))
    assert date.quad == ((120, 0), (220, 0), (220, 20), (120, 20))
    assert date.confidence == approx(0.9**10)


def test_a_match_may_span_words_or_be_part_of_one():
    (iban,) = RESULT.find(r"\b[A-Z]{2}\d\d(?: ?[A-Z0-9]){11,30}\b")
    assert (iban.text, iban.box) == ("DE89 3704 0044 0532 0130 00", (50, 30, 270, 20))
    assert [match.box for match in RESULT.find(r"(?<=L)\d+")] == [(240, 0, 20, 20)]


def test_any_pattern_of_re_is_taken():
    assert texts(r"(\d)\1") == ["22", "00", "44", "00"]
    assert texts(re.compile("^best|^iban", re.IGNORECASE)) == ["Best", "IBAN"]


def test_a_match_stays_in_its_line_and_has_ink():
    assert texts(r"L22\s+IBAN") == texts(r"x*") == texts(" ") == []


def test_a_character_of_several_code_points_is_found_once():
    quad = LABEL.quad
    line = Line((Word((Char("e\u0301", quad, 0.5), Char("t", quad, 0.8))),))
    assert [m.confidence for m in Result((line,), (9, 9)).find("e.|t")] == [0.5, 0.8]


def test_right_to_left_text_is_searched_in_logical_order():
    (match,) = Result(laid_out(printed.line("25 בוחר")), (70, 20)).find("רחוב")
    assert match.box == (30, 0, 40, 20)


@pytest.mark.parametrize("pattern", ["(", "a{99999999999999999999}", b"a", re.compile(b"a"), None])
def test_a_bad_pattern_is_refused_even_with_no_lines(pattern):
    with pytest.raises(InputError, match="regular expression"):
        Result((), (1, 1)).find(pattern)
