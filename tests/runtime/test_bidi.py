import pytest
from bidi import get_display
from hypothesis import given
from hypothesis import strategies as st

from edgeocr import Char, InputError, Line, Word
from edgeocr_runtime.alphabet import Alphabet
from edgeocr_runtime.bidi import reordered
from models import compiler_for, laid_out

HEBREW = ["שלום", "עולם,", "רחוב", "ספר-תורה", "דרך:"]
NUMBERS = ["12", "3.50", "10:45", "20%", "$7"]


@given(st.lists(st.sampled_from(HEBREW + NUMBERS), max_size=6), st.sampled_from(["", "my PC"]))
def test_print_is_as_unicode_lays_it_out_and_reads_back(words, latin):
    text = " ".join(["ירושלים", *latin.split(), "של", *words])
    assert reordered(text) == get_display(text)
    assert reordered(reordered(text)) == text


def test_brackets_are_mirrored_and_a_latin_line_keeps_its_direction():
    assert reordered("(אב) ג") == "ג (בא)"
    assert reordered("Hotel אב גד open") == "Hotel דג בא open"
    assert reordered("Привет (12)") == "Привет (12)"


def printed(text, left=0):
    def char(at):
        x = left + 10 * at
        return Char(text[at], ((x, 0), (x + 10, 0), (x + 10, 20), (x, 20)), 0.9)

    starts = [at for at in range(len(text)) if text[at] != " " and text[at - 1 : at] in ("", " ")]
    words = zip(starts, text.split(), strict=True)
    return Line(tuple(Word(tuple(map(char, range(at, at + len(w))))) for at, w in words))


def test_a_line_comes_in_logical_order_and_its_quads_stay_upright():
    (line,) = laid_out(printed("25 בוחר"))
    assert line.text == "רחוב 25"
    assert line.words[0].chars[0].quad[0] == (60, 0)
    assert line.words[0].quad == ((30, 0), (70, 0), (70, 20), (30, 20))
    assert line.quad == ((0, 0), (70, 0), (70, 20), (0, 20))


def test_a_row_of_hebrew_is_read_from_the_right():
    lines = laid_out(printed("םלוע"), printed("םולש", 300))
    assert [line.text for line in lines] == ["שלום", "עולם"]


def test_constraints_are_given_in_logical_order():
    compiler = compiler_for(Alphabet("\0 12אבג"))
    assert compiler.compile(None, None, None, ["אבג"]).lexicon.entries() == ["גבא"]
    with pytest.raises(InputError, match="left-to-right"):
        compiler.compile(None, "אב.", None, None)
    any_word = compiler.compile(None, r"\w+", None, None).pattern
    assert any_word.accepts([2, 3]) and not any_word.accepts([2, 4])
