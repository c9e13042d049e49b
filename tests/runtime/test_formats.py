import json
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest

import pictures
from edgeocr import Alternative, Char, InputError, Line, Result, Word
from edgeocr_runtime.result import markup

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
LINES = tuple(Line((word(text, 100 * n),)) for n, text in enumerate(["Tea", "2.40", "Thanks"]))
TWO_BLOCKS = Result(LINES, (500, 40), True, {}, (2, 1))


def tsv_rows(result):
    """As pytesseract parses it: by tabs and newlines alone."""
    header, *rows = (row.split("\t") for row in result.to_tsv().split("\n")[:-1])
    return [dict(zip(header, row, strict=True)) for row in rows]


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


def cell_of(text):
    return tsv_rows(Result((Line((word(text, 0),)),), (500, 40)))[-1]["text"]


@pytest.mark.parametrize(
    "text",
    [
        '27"',
        '"café"',
        '"so',
        "'tis",
        "-18.75",
        "+44",
        "-",
        "--",
        "=",
        "->",
        "@",
        "-$5",
        "+3.5%",
        "-5°C",
    ],
)
def test_tsv_has_text_as_tesseract_writes_it(text):
    assert cell_of(text) == text


@pytest.mark.parametrize(
    "text", ["=1+1", "=A1", "@SUM(A1)", "-2+3", "+A1", "-1+cmd|x!A0", '"=1+1"', '""=1', "-x"]
)
def test_tsv_has_no_formula(text):
    assert cell_of(text) == f"'{text}"


def test_tsv_has_a_box_and_a_confidence_for_each_word():
    assert list(tsv_rows(RESULT)[4].values())[6:] == ["0", "10", "24", "20", "72.9", "<b>"]
    assert cell_of("a\tb\n=1") == "a b =1"


def test_blocks_are_in_every_format():
    expected = [["Tea", "2.40"], ["Thanks"]]
    loaded = Result.from_json(TWO_BLOCKS.to_json())
    assert [block.text.split("\n") for block in loaded.blocks] == expected
    assert [entry["lines"] for entry in TWO_BLOCKS.to_dict()["blocks"]] == [[0, 1], [2]]
    words = [row for row in tsv_rows(TWO_BLOCKS) if row["level"] == "5"]
    assert [row["block_num"] + row["line_num"] for row in words] == ["11", "12", "21"]
    paragraphs = ElementTree.fromstring(TWO_BLOCKS.to_hocr()).findall(".//*[@class='ocr_par']")
    assert ["".join(paragraph.itertext()).split() for paragraph in paragraphs] == expected
    assert paragraphs[0].get("title") == "bbox 0 10 132 30"
    blocks = ElementTree.fromstring(TWO_BLOCKS.to_alto()).findall(".//{*}TextBlock")
    assert [[s.get("CONTENT") for s in b.findall(".//{*}String")] for b in blocks] == expected


def test_lines_of_no_known_grouping_are_a_block_each():
    fewer = replace(TWO_BLOCKS, lines=LINES[1:])
    assert [block.text for block in fewer.blocks] == ["2.40", "Thanks"]
    assert Result((), (1, 1)).blocks == ()


def test_the_dictionary_is_the_json():
    assert RESULT.to_dict() == json.loads(RESULT.to_json())


def test_a_box_is_upright_in_whole_pixels_and_starts_in_the_frame():
    assert Char("a", ((5.5, -2), (15.2, 4), (9, 12.1), (0.5, 6)), 1).box == (0, 0, 16, 13)
    assert LINES[1].box == LINES[1].words[0].box == (100, 10, 32, 20)
    assert TWO_BLOCKS.blocks[0].box == (0, 10, 132, 20)
    assert TWO_BLOCKS.blocks[0].quad == ((0, 10), (132, 10), (132, 30), (0, 30))
    assert Line().box == (0, 0, 0, 0)


def test_each_page_names_its_image():
    pages, names = [RESULT] * 3, ["a.png", 'the "café" <1>.png', "\x01\udce9.png"]
    root = ElementTree.fromstring(markup.alto(pages[:2], names[:2]))
    steps = {step.get("ID"): step[0].text for step in root.findall(".//{*}Processing")}
    assert [steps[page.get("PROCESSING")] for page in root.findall(".//{*}Page")] == names[:2]
    assert root.find(".//{*}fileName") is None
    one_file = ElementTree.fromstring(markup.alto(pages[:2], ["scan.tif"] * 2))
    assert one_file.findtext(".//{*}sourceImageInformation/{*}fileName") == "scan.tif"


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
