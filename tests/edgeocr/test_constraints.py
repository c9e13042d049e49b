"""The rules are tested with fake networks, and the shipped ones by a rate."""

import codecs
import itertools
import re
import string

import cv2
import numpy as np
import pytest

import pictures
from edgeocr import InputError
from edgeocr_runtime.constraints import wordlist
from rates import assert_rate
from scripted import NOTHING, ScriptedReader

HEX = "0123456789ABCDEF"


@pytest.fixture(scope="module")
def scripted():
    return ScriptedReader()


@pytest.mark.parametrize(
    ("seen", "code"),
    [("104471905", "IO4471905"), ("0lOO11OO1", "OI0011001"), ("Z52558810", "ZS2558810")],
)
def test_a_pattern_tells_letters_from_digits(scripted, seen, code):
    line = [
        own if own == true else {own: 0.9, true: 0.1} for own, true in zip(seen, code, strict=True)
    ]
    assert scripted.text_of(line, pattern=r"[A-Z]{2}\d{7}") == code


def test_a_look_alike_needs_no_probability_of_its_own(scripted):
    assert scripted.text_of("A04471905", pattern=r"[A-Z]{2}\d{7}") == "AO4471905"


def test_allowed_characters_keep_their_spaces(scripted):
    assert scripted.text_of("0B8D 1F00", allow=HEX) == "0B8D 1F00"


def test_allowing_digits_puts_none_into_a_name(scripted):
    allow = string.ascii_uppercase + string.digits
    line = [{"l": 0.7, "I": 0.3} if char == "I" else char for char in "GHIRIBOLLI"]
    assert scripted.text_of(line, allow=allow) == "GHIRIBOLLI"


BUILDING = [*"BUILD", {"I": 0.4, "1": 0.6}, *"NG"]


@pytest.mark.parametrize(
    ("line", "options"),
    [
        (BUILDING, {"pattern": r"[A-Z0-9<]{8}"}),
        (BUILDING, {"lexicon": ["BUILDING", "BUILD1NG"]}),
        (BUILDING, {"allow": string.ascii_uppercase + "1", "pattern": r"\w+"}),
        ([*"47", {"O": 0.3, "0": 0.4, "o": 0.3}, *"X"], {"allow": "470OX"}),
        ([*"car", {"t": 0.45, NOTHING: 0.55}], {"words": ["car", "cart"]}),
        ([{"w": 0.8, NOTHING: 0.2}, *"with"], {"lexicon": ["with", "width"]}),
    ],
)
def test_a_constraint_never_changes_a_reading_that_fits_it(scripted, line, options):
    assert scripted.text_of(line, **options) == scripted.text_of(line) != ""


def test_the_alternatives_of_such_a_reading_fit_too(scripted):
    image = scripted.picture([*"12", {"3": 0.5, "B": 0.3, "8": 0.2}, *"45"])
    line = scripted.read_line(image, pattern=r"\d+")
    assert (line.text, [other.text for other in line.alternatives]) == ("12345", ["12845"])


UNFIT = [
    ("Welcome home", {"allow": "0123456789"}),
    ("Room 12", {"allow": "0123456789"}),
    ("AB123456", {"pattern": r"[A-Z]{2}\d{7}"}),
    ("AB12345678", {"pattern": r"[A-Z]{2}\d{7}"}),
    ("PHARMACY", {"pattern": r"\d+"}),
    ("SHOP", {"lexicon": ["STOP", "SHIP"]}),
    ("Restaurant", {"lexicon": ["hotel", "rest"]}),
]


@pytest.mark.parametrize(("text", "options"), UNFIT)
def test_a_constraint_invents_no_match(scripted, text, options):
    assert scripted.text_of(text, **options) == ""


def test_the_networks_are_sure_enough_of_clear_print_that_none_is_invented(reader):
    outcomes = [
        (read(pictures.lines(text, height), **options).text, "", text, height, read.__name__)
        for text, options in UNFIT
        for height in (22, 32, 40)
        for read in (reader.read, reader.read_line)
    ]
    assert_rate(outcomes, 0.85)


@pytest.mark.parametrize(
    ("before", "sign", "after", "options"),
    [
        ("", "-", "4.50", {"pattern": r"\d+\.\d\d"}),
        ("4.50", "-", "", {"pattern": r"\d+\.\d\d"}),
        ("", "-", "18", {"allow": "0123456789"}),
        ("", "-", "18", {"lexicon": ["18"]}),
        ("12", ".", "5", {"pattern": r"\d+"}),
        ("12", ".", "5", {"allow": "0123456789"}),
    ],
)
def test_a_constraint_drops_no_sign_or_separator(scripted, before, sign, after, options):
    """To drop it would cost less than a constraint may spend on a letter."""
    assert scripted.text_of([*before, {sign: 0.9, NOTHING: 0.1}, *after], **options) == ""


@pytest.mark.parametrize(
    ("line", "pattern"),
    [
        ([*"12", {NOTHING: 0.9, ".": 0.1}, "5"], r"\d+\.\d"),
        ([*"31", {",": 0.9, ".": 0.1}, *"156"], r"\d+\.\d+"),
        ([{NOTHING: 0.9, "-": 0.1}, *"18"], r"-\d+"),
    ],
)
def test_a_constraint_adds_or_swaps_none_that_is_unlikely(scripted, line, pattern):
    assert scripted.text_of(line, pattern=pattern) == ""


def test_a_constraint_settles_a_separator_that_is_in_doubt(scripted):
    line = [*"31", {",": 0.55, ".": 0.45}, *"156"]
    assert scripted.text_of(line, pattern=r"\d+\.\d+") == "31.156"


def test_a_constraint_keeps_a_number_that_fits(scripted):
    image = scripted.picture("Balance", "-4.50", "12.75")
    assert scripted.read(image, pattern=r"-?\d+\.\d\d").text == "-4.50\n12.75"


def test_only_the_matching_lines_are_kept(scripted):
    image = scripted.picture("Best before", "2027-03-14", "Lot 5521")
    assert scripted.read(image, pattern=re.compile(r"^\d{4}-\d\d-\d\d$")).text == "2027-03-14"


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
def test_a_lexicon_gives_its_own_entries(scripted, printed, read):
    assert scripted.text_of(printed, lexicon=["COFFEE", "Tea", "tea", "New York"]) == read


@pytest.mark.parametrize(
    ("printed", "read"), [("KC4 Z3X", "KC4Z3X"), ("A12 5", ""), ("a part", ""), ("B 7", "B 7")]
)
def test_a_lexicon_may_list_a_code_without_its_spaces(scripted, printed, read):
    assert scripted.text_of(printed, lexicon=["KC4Z3X", "A125", "apart", "B7", "B 7"]) == read


def test_a_lexicon_finds_an_entry_of_several_words_in_a_line(scripted):
    line = "Flights to New York today"
    assert scripted.text_of(line, lexicon=["New York"]) == "New York"
    assert scripted.text_of(line, lexicon=["York", "today", "New York"]) == "New York today"


def test_words_and_a_lexicon_settle_a_doubtful_name_but_words_rule_out_no_other(scripted):
    line = [*"Vonb", {"r": 0.3, "n": 0.7}, *"yx"]
    assert scripted.text_of(line) == "Vonbnyx"
    assert scripted.text_of(line, words=["Vonbryx"]) == "Vonbryx"
    assert scripted.text_of(line, lexicon=["Vonbryx"]) == "Vonbryx"
    assert scripted.text_of("Vonbnyx", words=["Vonbryx"]) == "Vonbnyx"


def test_words_and_a_lexicon_rescue_blurred_names(reader):
    names = ["Xerqual", "Vonbrix", "Kalmuzo", "Drenwyk", "Hoffiq", "Brelnax"]
    crops = [
        (name, cv2.GaussianBlur(pictures.lines(name, margin=5), (0, 0), blur))
        for name in names
        for blur in (2.9, 3.2, 3.5, 3.8)
    ]

    def right(**options):
        return sum(reader.read_line(crop, **options).text == name for name, crop in crops)

    free, favoured, listed = right(), right(words=names), right(lexicon=names)
    print(f"of {len(crops)}: {free} alone, {favoured} with words, {listed} with a lexicon")
    assert free + 2 <= min(favoured, listed)


def test_a_large_lexicon_is_compiled_once_and_again_when_it_changes(scripted, monkeypatch):
    letters = np.random.default_rng(0).integers(97, 123, (100_000, 7), np.uint8)
    lexicon = [word.decode() for word in letters.view("S7").ravel()] + ["harbour"]
    builds, build = [], wordlist.compile_as
    monkeypatch.setattr(wordlist, "compile_as", lambda *given: builds.append(1) or build(*given))
    assert scripted.text_of("harbour", lexicon=lexicon) == "harbour"
    assert len(builds) == 1
    lexicon[-1] = "station"
    assert scripted.text_of("harbour", lexicon=lexicon) == ""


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
def test_an_ambiguous_word_list_is_not_guessed(scripted, tmp_path, content, cause):
    (tmp_path / "words.txt").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        scripted.text_of("tea", lexicon=str(tmp_path / "words.txt"))


def test_entries_that_cannot_be_read_are_reported(scripted):
    with pytest.warns(UserWarning, match="чай"):
        assert scripted.text_of("tea", lexicon=["чай", "tea"]) == "tea"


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
        ({"allow": itertools.repeat("1")}, "more items"),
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
