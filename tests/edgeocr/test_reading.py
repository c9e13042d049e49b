import cv2
import numpy as np
import pytest
from pytest import approx

import edgeocr
import pictures
from edgeocr._cli.options import SAMPLE
from pictures import THREE_LINES, box_of, ink_box

SAMPLE_LINES = [
    "HARBOUR BAKERY",
    "Fresh bread every morning",
    "Open 7:30 - 18:00",
    "Coffee and a roll $4.50",
    "12 Mill Street, Dover",
]


def test_the_sample_reads():
    result = edgeocr.read(SAMPLE)
    assert [line.text for line in result.lines] == SAMPLE_LINES


def test_the_samples_result_is_whole():
    result = edgeocr.read(SAMPLE)
    assert result.complete
    assert result.size == (1280, 720)
    assert [word.text for word in result.words] == result.text.split()


def test_words_and_characters_lie_on_their_ink(reader):
    image = pictures.page([(40, 60, "HOTEL"), (175, 60, "ROYAL")], (400, 200), 36)
    (line,) = reader.read(image).lines
    assert box_of(line.words[:1]) == approx(ink_box(image[:, :170]), abs=8)
    assert box_of([line]) == approx(ink_box(image), abs=8)
    lefts = [char.quad[0][0] for word in line.words for char in word.chars]
    assert lefts == sorted(lefts)
    assert line.words[0].confidence == approx(np.prod([c.confidence for c in line.words[0].chars]))


@pytest.mark.parametrize(
    "text", ["it is a big day for us to go on", "I am at my old pub if he is in"]
)
def test_small_words_keep_every_space(reader, text):
    assert reader.read(pictures.encoded(pictures.lines(text, 12), "JPEG", quality=75)).text == text


@pytest.mark.parametrize("height", [24, 80, 300])
@pytest.mark.parametrize("digit", "0123456789")
def test_one_digit_alone(reader, digit, height):
    image = pictures.page([(320 - height / 4, 240 - height * 0.6, digit)], (640, 480), height)
    assert reader.read(image).text == digit


def test_a_line_that_changes_polarity(reader):
    image = pictures.page([(30, 30, "NIGHT"), (165, 30, "MARKET")], (360, 110), 40)
    image[:, 156:] = 255 - image[:, 156:]
    assert reader.read(image).text == "NIGHT MARKET"


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_turned_lines_need_no_hint(reader, turns):
    result = reader.read(np.rot90(pictures.lines(THREE_LINES), turns))
    assert result.text.splitlines() == THREE_LINES


def test_a_line_that_reads_both_ways_up_follows_the_others(reader):
    texts = ["Visitors car park", "906", "Permit holders only"]
    assert reader.read(np.rot90(pictures.lines(texts), 2)).text.splitlines() == texts


@pytest.mark.parametrize("degrees", [20, 45, 130, 200, 310])
def test_any_angle(reader, degrees):
    image = pictures.page([(90, 230, "Emergency exit only")], (500, 500), 34)
    turn = cv2.getRotationMatrix2D((250, 250), degrees, 1)
    (line,) = reader.read(cv2.warpAffine(image, turn, (500, 500), borderValue=255)).lines
    assert line.text == "Emergency exit only"
    left, top = ink_box(image)[:2]
    assert line.quad[0] == approx(turn @ [left, top, 1], abs=10)


def test_a_strip_of_4000_by_40(reader):
    text = " ".join(["the quick brown fox jumps over the lazy dog"] * 7)
    image = pictures.page([(10, 3, text)], (4000, 40), 27)
    assert ink_box(image)[2] < 3995
    assert reader.read(image).text == text
    assert reader.read_line(image).text == text


@pytest.mark.parametrize("shades", [(30, 190), (250, 20)])
def test_a_seven_segment_display(reader, shades):
    assert reader.read(pictures.seven_segment("23.58", *shades)).text == "23.58"


def test_small_text_in_a_large_photo(reader):
    image = pictures.page(
        [(200, 300, "CHAPTER", 330), (2500, 2400, "serial 48213", 22)], (4000, 3000)
    )
    assert reader.read(image).text == "CHAPTER\nserial 48213"


@pytest.mark.parametrize(
    "shape", [(1, 1), (1, 500), (500, 1), (3, 3, 3), (480, 640), (720, 1280, 3)]
)
def test_blank_frames_and_noise_are_empty(reader, shape):
    noise = np.random.default_rng(0).integers(0, 256, shape, np.uint8)
    for image in (np.zeros(shape, np.uint8), np.full(shape, 255, np.uint8), noise):
        result = reader.read(image)
        assert (result.text, result.lines, result.words, result.complete) == ("", (), (), True)


def test_a_blank_crop_is_an_empty_line(reader):
    line = reader.read_line(np.full((40, 200), 255, np.uint8))
    assert (line.text, line.words, line.confidence) == ("", (), 0)


@pytest.mark.parametrize("margin", [2, 20, 120])
def test_a_crop_reads_with_any_margin(reader, margin):
    image = pictures.lines("Price: $12.50 (each)", margin=margin)
    assert reader.read_line(image).text == "Price: $12.50 (each)"
    assert reader.read_line(np.rot90(image), rotation=90).text == "Price: $12.50 (each)"


@pytest.mark.parametrize(
    "text", ["recieve the resturant XK7Q", "Gate 8 is open now", "sat on a mat"]
)
def test_clear_print_is_not_corrected(reader, text):
    assert reader.read(pictures.lines(text)).text == text


@pytest.mark.parametrize("space", ["", " "], ids=["order", "spaces"])
def test_columns_are_read_one_after_the_other(reader, space):
    left = ["The river runs through", "the middle of the town", "and under four bridges"]
    right = ["Boats leave every hour", "from the eastern bank", "during the summer too"]
    items = [(220, 20, "A short guide for visitors")]
    for x, column in ((20, left), (380, right)):
        items += [(x, 80 + 36 * row, text) for row, text in enumerate(column)]
    result = reader.read(pictures.page(items, (700, 220), 24))
    expected = "\n".join([items[0][2], *left, *right])
    assert result.text.replace(" ", space) == expected.replace(" ", space)


@pytest.mark.parametrize("fold", [str.lower, str], ids=["order", "case"])
def test_a_receipt_is_read_row_by_row(reader, fold):
    rows = [("Wholemeal bread", "2.40"), ("Orange juice large", "3.15"), ("TOTAL", "5.55")]
    items = [
        (x, 20 + 36 * n, text)
        for n, row in enumerate(rows)
        for x, text in zip((20, 380), row, strict=True)
    ]
    result = reader.read(pictures.page(items, (480, 150), 24))
    assert fold(result.text).splitlines() == [fold(text) for row in rows for text in row]


def test_blur_lowers_the_confidence_and_brings_alternatives(reader):
    image = pictures.lines("Qx7b Kzm4", margin=6)
    clear, blurred = (reader.read_line(cv2.GaussianBlur(image, (0, 0), s)) for s in (0.5, 3.2))
    assert blurred.confidence < clear.confidence <= 1
    texts, confidences = zip(*blurred.alternatives, strict=True)
    assert blurred.text not in texts
    assert [blurred.confidence, *confidences] == sorted(
        [blurred.confidence, *confidences], reverse=True
    )
