import codecs
import re

import cv2
import numpy as np
import pytest

import pictures
from edgeocr import InputError
from edgeocr_runtime.constraints import wordlist

HEX = "0123456789ABCDEF"


def both(reader, text, **options):
    """What `read` and `read_line` agree on."""
    image = pictures.lines(text)
    (agreed,) = {reader.read(image, **options).text, reader.read_line(image, **options).text}
    return agreed


@pytest.mark.parametrize("code", ["IO4471905", "OI0011001", "ZS2558810"])
def test_a_pattern_tells_letters_from_digits(reader, code):
    assert both(reader, code, pattern=r"[A-Z]{2}\d{7}") == code


def test_allowed_characters_keep_their_spaces(reader):
    assert both(reader, "0B8D 1F00", allow=HEX) == "0B8D 1F00"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Welcome home", {"allow": "0123456789"}),
        ("Room 12", {"allow": "0123456789"}),
        ("AB123456", {"pattern": r"[A-Z]{2}\d{7}"}),
        ("AB12345678", {"pattern": r"[A-Z]{2}\d{7}"}),
        ("PHARMACY", {"pattern": r"\d+"}),
        ("SHOP", {"lexicon": ["STOP", "SHIP"]}),
        ("Restaurant", {"lexicon": ["hotel", "rest"]}),
    ],
)
def test_a_constraint_invents_no_match(reader, text, options):
    assert both(reader, text, **options) == ""


def test_only_the_matching_lines_are_kept(reader):
    image = pictures.lines(["Best before", "2027-03-14", "Lot 5521"])
    assert reader.read(image, pattern=re.compile(r"^\d{4}-\d\d-\d\d$")).text == "2027-03-14"


@pytest.mark.parametrize(
    ("printed", "read"),
    [
        ("Coffee", "COFFEE"),
        ("Tea", "Tea"),
        ("tea", "tea"),
        ("coffee, tea!", "COFFEE tea"),
        ("NEW YORK", "New York"),
        ("York", ""),
        ("Fresh tea daily", "tea"),
    ],
)
def test_a_lexicon_gives_its_own_entries(reader, printed, read):
    assert both(reader, printed, lexicon=["COFFEE", "Tea", "tea", "New York"]) == read


def test_words_and_a_lexicon_rescue_blurred_names(reader):
    names = ["Xerqual", "Vonbrix", "Kalmuzo", "Drenwyk", "Hoffiq", "Brelnax"]
    crops = [
        (name, cv2.GaussianBlur(pictures.lines(name, margin=5), (0, 0), blur))
        for name in names
        for blur in (2.6, 3.0, 3.4)
    ]

    def right(**options):
        return sum(reader.read_line(crop, **options).text == name for name, crop in crops)

    assert right() < right(words=names) <= right(lexicon=names)


def test_a_large_lexicon_is_compiled_once_and_again_when_it_changes(reader, monkeypatch):
    letters = np.random.default_rng(0).integers(97, 123, (100_000, 7), np.uint8)
    lexicon = [word.decode() for word in letters.view("S7").ravel()] + ["harbour"]
    builds, build = [], wordlist.compile_as
    monkeypatch.setattr(wordlist, "compile_as", lambda *given: builds.append(1) or build(*given))
    assert both(reader, "harbour", lexicon=lexicon) == "harbour"
    assert len(builds) == 1
    lexicon[-1] = "station"
    assert both(reader, "harbour", lexicon=lexicon) == ""


CLEAN = "Café\nNew York\nO'Neil\n"
SAVED = {
    "plain": CLEAN.encode(),
    "mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows": CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
    "old Mac": CLEAN.replace("\n", "\r").encode(),
    "typed": " Cafe\u0301 \n\nNew\u00a0 York\t\nO’Neil".encode(),
    "spreadsheet": '"Café",,\n"New York";\nO\'Neil,\n,,\n'.encode(),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_word_list_reads_as_people_save_it(reader, tmp_path, name):
    (tmp_path / "words.txt").write_bytes(SAVED[name])
    compiled = reader._engine.constraints.compile(None, None, None, tmp_path / "words.txt").lexicon
    assert len(compiled.entries()) == 3
    assert compiled.respell("café new york o'neil") == "Café New York O'Neil"


@pytest.mark.parametrize(
    ("content", "cause"),
    [("tea\nчайник".encode("cp1251"), "line 2.*UTF-8"), (b"tea\nmilk,12\n", "line 2.*columns")],
)
def test_an_ambiguous_word_list_is_not_guessed(reader, tmp_path, content, cause):
    (tmp_path / "words.txt").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        both(reader, "tea", lexicon=str(tmp_path / "words.txt"))


def test_entries_that_cannot_be_read_are_reported(reader):
    with pytest.warns(UserWarning, match="чай"):
        assert both(reader, "tea", lexicon=["чай", "tea"]) == "tea"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"pattern": "[A-Z"}, "unterminated"),
        ({"pattern": r"(a)\1"}, "back-references"),
        ({"pattern": "(a|b)*a(a|b){30}"}, "too large"),
        ({"pattern": "(a{1000}){1000}"}, "steps long"),
        ({"pattern": "(){4000000000}"}, "steps long"),
        ({"pattern": "(" * 5000 + ")" * 5000}, "cannot be used"),
        ({"pattern": "日本"}, "matches no text"),
        ({"pattern": 5}, "regular expression"),
        ({"allow": ""}, "empty"),
        ({"allow": "12日"}, "日"),
        ({"lexicon": []}, "empty"),
        ({"lexicon": [1]}, "strings"),
        ({"lexicon": "coffee"}, "pass a list"),
        ({"words": 7}, "list of strings"),
    ],
)
def test_a_bad_constraint_names_its_cause(reader, options, cause):
    with pytest.raises(InputError, match=cause):
        reader.read(np.zeros((8, 8), np.uint8), **options)
