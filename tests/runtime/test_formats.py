import csv
import io
import json
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

import pictures
from edgeocr import Alternative, Char, InputError, Line, Result, Word

TEXTS = ["<b>", "&", "=1+1", '"café"', "-5.00", "@home", "'tis", "]]>"]


def word(text, x):
    quads = [
        ((a, 10.0), (a + 8, 10.0), (a + 8, 30.0), (a, 30.0)) for a in x + 8.0 * np.arange(len(text))
    ]
    return Word(tuple(Char(char, quad, 0.9) for char, quad in zip(text, quads, strict=True)))


LINE = Line(
    tuple(word(text, 60 * n) for n, text in enumerate(TEXTS)), (Alternative("other", 0.1),), 7
)
RESULT = Result((LINE,), (500, 40), False, {"total": 1.5})


def test_json_loads_again(reader):
    for result in (RESULT, reader.read(pictures.lines(pictures.THREE_LINES)), Result((), (1, 1))):
        assert Result.from_json(result.to_json()) == result
    assert Result.from_json(RESULT.to_json().encode("utf-16")).timings == {"total": 1.5}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 99}, "version 99"),
        ({"format": "x"}, "not an edgeocr"),
        ({"lines": [{}]}, "lacks"),
        ({"width": "a"}, "damaged"),
    ],
)
def test_json_of_another_kind_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        Result.from_json(json.dumps(json.loads(RESULT.to_json()) | change))


def test_tsv_has_no_formula():
    rows = list(csv.DictReader(io.StringIO(RESULT.to_tsv()), delimiter="\t"))
    cells = [row["text"] for row in rows if row["level"] == "5"]
    assert cells == ["<b>", "&", "'=1+1", '"café"', "-5.00", "'@home", "''tis", "]]>"]
    assert [rows[4][key] for key in ("left", "top", "width", "height", "conf")] == [
        "0",
        "10",
        "24",
        "20",
        "72.9",
    ]


def test_hocr_keeps_its_text_as_xml_and_as_html():
    words = ElementTree.fromstring(RESULT.to_hocr()).findall(".//*[@class='ocrx_word']")
    assert [element.text for element in words] == TEXTS
    assert words[0].get("title") == "bbox 0 10 24 30; x_wconf 73"
    parser, shown = HTMLParser(), []
    parser.handle_data = shown.append
    parser.feed(RESULT.to_hocr())
    assert "".join(shown).split() == ["edgeocr", *TEXTS]


def test_alto_keeps_its_text():
    words = ElementTree.fromstring(RESULT.to_alto()).findall(".//{*}String")
    assert [element.get("CONTENT") for element in words] == TEXTS
    assert [words[1].get(key) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT")] == [
        "60",
        "10",
        "8",
        "20",
    ]


def test_drawing_marks_a_copy():
    frame = np.full((40, 500, 3), 255, np.uint8)
    assert RESULT.draw(frame)[30, 12].min() < 200
    assert frame.min() == 255
    with pytest.raises(InputError, match="rotation"):
        RESULT.draw(frame, rotation=90)
