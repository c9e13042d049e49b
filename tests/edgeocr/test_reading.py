import itertools
from difflib import SequenceMatcher

import cv2
import numpy as np
import pytest
from pytest import approx

import edgeocr
import pictures
from edgeocr._cli.options import SAMPLE
from pictures import THREE_LINES, box_of, ink_box
from rates import assert_rate, filled, nearest, seeded
from scripted import NOTHING, ScriptedReader

SAMPLE_LINES = [
    "HARBOUR BAKERY",
    "Fresh bread every morning",
    "Open 7:30 - 18:00",
    "Coffee and a roll $4.50",
    "12 Mill Street, Dover",
]


@pytest.fixture(scope="module")
def scripted():
    return ScriptedReader()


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


def test_small_words_keep_every_space(reader):
    outcomes = []
    for text in "it is a big day for us to go on", "I am at my old pub if he is in":
        for height, margin in itertools.product((12, 13, 14, 15), (28, 29, 30)):
            file = pictures.encoded(pictures.lines(text, height, margin), "JPEG", quality=75)
            read = reader.read(file).text.split()
            outcomes += [(word in read, True, word, height, margin) for word in text.split()]
    assert_rate(outcomes, 0.88)


@pytest.mark.parametrize("height", [24, 80, 300])
def test_one_digit_alone(reader, height):
    outcomes = []
    for digit in "0123456789":
        image = pictures.page([(320 - height / 4, 240 - height * 0.6, digit)], (640, 480), height)
        outcomes.append((reader.read(image).text, digit))
    assert_rate(outcomes, 0.7)


def test_a_line_that_changes_polarity(reader):
    outcomes = []
    words = "MARKET", "FERRY", "BUSES", "GUARD", "TRAIN"
    for height, word in zip(range(30, 50, 2), words * 2, strict=True):
        items = [(30, 30, "NIGHT"), (30 + 3.375 * height, 30, word)]
        image, edge = pictures.page(items, (9 * height, 70 + height), height), 30 + 3.15 * height
        image[:, round(edge) :] = 255 - image[:, round(edge) :]
        outcomes.append((reader.read(image).text, f"NIGHT {word}", height))
    assert_rate(outcomes, 0.6)


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_turned_lines_need_no_hint(reader, turns):
    result = reader.read(np.rot90(pictures.lines(THREE_LINES), turns))
    assert result.text.splitlines() == THREE_LINES


def test_a_line_that_reads_both_ways_up_follows_the_others(reader):
    outcomes = []
    for number, height in itertools.product(("906", "609", "986", "1906"), (26, 32, 38)):
        image = pictures.lines(["Visitors car park", number, "Permit holders only"], height)
        texts = [line.text for line in reader.read(np.rot90(image, 2)).lines]
        outcomes.append((texts[1:-1], [number], height))
    assert_rate(outcomes, 0.7)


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
    (found,) = reader.read(image).lines
    for line in (found, reader.read_line(image)):
        assert SequenceMatcher(None, line.text, text, autojunk=False).ratio() > 0.97


def test_a_seven_segment_display(reader):
    rng = seeded("display")
    samples = [(filled("##.##", rng), *shades) for shades in [(30, 190), (250, 20)] * 10]
    outcomes = [(reader.read(pictures.seven_segment(*own)).text, *own) for own in samples]
    assert_rate(outcomes, 0.6)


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
    rng, outcomes = seeded(margin), []
    templates = "Price: $##.## (each)", "Gate ## open", "Total ###.##", "Friday ## March"
    for height, template in zip(range(26, 38), templates * 3, strict=True):
        text, turns = filled(template, rng), height % 2
        image = np.rot90(pictures.lines(text, height, margin), turns)
        outcomes.append((reader.read_line(image, rotation=90 * turns).text, text, height))
    assert_rate(outcomes, 0.6)


UNUSUAL = ["recieve the resturant XK7Q", "Gate 8 is open now", "sat on a mat"]


@pytest.mark.parametrize("text", UNUSUAL)
def test_what_the_networks_are_sure_of_is_not_corrected(scripted, text):
    assert scripted.text_of(text) == text


def test_clear_print_is_not_corrected(reader):
    samples = itertools.product(UNUSUAL, range(24, 42, 3))
    outcomes = []
    for text, height in samples:
        words = reader.read(pictures.lines(text, height)).text.split()
        outcomes += [(word in words, True, word, height) for word in text.split()]
    assert_rate(outcomes, 0.75)


def test_columns_are_read_one_after_the_other(reader):
    left = ["The river runs through", "the middle of the town", "and under four bridges"]
    right = ["Boats leave every hour", "from the eastern bank", "during the summer too"]
    items = [(220, 20, "A short guide for visitors")]
    for x, column in ((20, left), (380, right)):
        items += [(x, 80 + 36 * row, text) for row, text in enumerate(column)]
    assert_read_in_order(reader, items, (700, 220), 0.75)


def test_a_receipt_is_read_row_by_row(reader):
    rows = [("Wholemeal bread", "2.40"), ("Orange juice large", "3.15"), ("TOTAL", "5.55")]
    items = [
        (x, 20 + 36 * n, text)
        for n, row in enumerate(rows)
        for x, text in zip((20, 380), row, strict=True)
    ]
    assert_read_in_order(reader, items, (480, 150), 0.8)


def assert_read_in_order(reader, items, size, rate):
    printed, outcomes = [text for *_, text in items], []
    for height in range(22, 27):
        lines = reader.read(pictures.page(items, size, height)).lines
        assert nearest(lines, printed) == printed
        outcomes += [(line.text, text, height) for line, text in zip(lines, printed, strict=True)]
    assert_rate(outcomes, rate)


def test_doubt_lowers_the_confidence_and_brings_alternatives(scripted):
    clear = scripted.read_line(scripted.picture("4827"))
    line = scripted.read_line(scripted.picture([*"48", {"2": 0.6, "3": 0.3, "9": 0.1}, "7"]))
    texts, confidences = zip(*line.alternatives, strict=True)
    assert (line.text, *texts) == ("4827", "4837", "4897")
    assert 1 >= clear.confidence > line.confidence > confidences[0] > confidences[1] > 0


@pytest.mark.parametrize("point", [0.4, 0.6])
def test_a_decimal_point_in_doubt_lowers_the_confidence_whether_or_not_it_is_read(scripted, point):
    line = [*"4827", {".": point, NOTHING: 1 - point}, *"15"]
    assert scripted.read_line(scripted.picture(line)).confidence < 0.8
    assert scripted.read_line(scripted.picture("4827.15")).confidence > 0.8


def test_a_code_in_doubt_is_kept_and_its_confidence_has_no_floor(scripted):
    def confidence(doubts):
        line = [*"K7X", *[{"0": 0.52, "O": 0.48}, "4"] * doubts, *"04" * (6 - doubts), "Z"]
        (word,) = scripted.read(scripted.picture(line)).words
        return word.confidence

    assert confidence(6) < confidence(4) < min(confidence(1), 0.5)


def test_blur_lowers_the_confidence(reader):
    rng, outcomes = seeded("blur"), []
    for _ in range(12):
        image = pictures.lines(text := filled("@x#b @zm#", rng), margin=6)
        clear, blurred = (reader.read_line(cv2.GaussianBlur(image, (0, 0), s)) for s in (0.5, 3.2))
        outcomes.append((blurred.confidence < clear.confidence, True, text))
    assert_rate(outcomes, 0.75)
