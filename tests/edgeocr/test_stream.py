import itertools

import cv2
import numpy as np
import pytest
from pytest import approx

import pictures
from edgeocr import Char, Line, Reader, Stream, Word
from edgeocr_runtime.native.binding import fuse_readings
from edgeocr_runtime.rectify import Band
from edgeocr_runtime.result.flat import lines_of
from models import watch_networks
from pictures import box_of, ink_box
from rates import assert_rate


def frame(*texts, x=0, y=0, seed=0):
    items = [(120 + x, 120 + y + 90 * row, text) for row, text in enumerate(texts)]
    image = pictures.page(items, (640, 480), 36, ink=40, paper=210)
    return (image + np.random.default_rng(seed).normal(0, 4, image.shape)).astype(np.uint8)


def settled(reader, *texts, **options):
    stream = Stream(reader)
    results = [stream.update(frame(*texts, seed=seed), **options) for seed in range(7)]
    return stream, results[-1]


def test_lines_keep_their_ids_and_follow_the_motion(reader):
    stream, seen = Stream(reader), set()
    for step in range(24):
        image = frame("Departures", "Gate 42 closed", x=5 * step, y=3 * step - 40, seed=step)
        result = stream.update(image)
        seen.add(tuple((line.track_id, line.text) for line in result.lines))
        assert box_of(result.lines) == approx(ink_box(image), abs=9)
    ((first, second),) = seen
    assert (first[1], second[1]) == ("Departures", "Gate 42 closed")
    assert first[0] != second[0]


@pytest.fixture
def watched(monkeypatch):
    """A reader, and the names of the networks that it has run."""
    calls = []
    watch_networks(monkeypatch, lambda name, batch: calls.append(name))
    return Reader(threads=1), calls


def test_a_steady_scene_is_seldom_looked_at(watched):
    reader, calls = watched
    reader.read(frame("Departures", "Gate 42 closed"))
    one_read, stream = len(calls), Stream(reader)
    for step in range(30):
        stream.update(frame("Departures", "Gate 42 closed", x=step % 3, seed=step))
    assert len(calls) - one_read < 30 * one_read / 5


@pytest.mark.parametrize("after", [(), ("Arrivals",), ("Information", "Lost luggage")])
def test_a_new_scene_drops_the_old_text_at_once(reader, after):
    stream, before = settled(reader, "Departures", "Gate 42 closed")
    result = stream.update(frame(*after))
    assert result.text == "\n".join(after)
    assert not {line.track_id for line in result.lines} & {line.track_id for line in before.lines}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Total to pay 128.50", "Total to pay 123.50"),
        ("12:45", "12:46"),
        ("8", "3"),
        ("38", "39"),
        ("Room 2", "Room 25"),
        ("Room 25", "Room 2"),
    ],
)
def test_one_changed_digit_is_seen_at_once(reader, before, after):
    stream, result = settled(reader, before)
    assert result.text == before
    assert stream.update(frame(after)).text == after


def test_a_sign_that_appears_before_a_number_is_seen_at_once(reader):
    outcomes = []
    for number, gap in itertools.product(("1284.50", "736.15"), (0, 3, 6, 8, 10)):
        stream, image = settled(reader, number)[0], frame(number)
        left, top, _, bottom = map(round, ink_box(image))
        image[(top + bottom) // 2 :][:3, left - gap - 15 : left - gap - 3] = 40
        text = stream.update(image).text
        outcomes.append((text.replace(" ", ""), f"-{number}", gap))
    assert_rate(outcomes, 0.7)


def test_a_line_that_appears_is_read_at_once(reader):
    stream, before = settled(reader, "Departures")
    first, second = stream.update(frame("Departures", "Delayed")).lines
    assert (first.track_id, second.text) == (before.lines[0].track_id, "Delayed")


def behind_a_post(text, x, post=(280, 440)):
    image = pictures.page([(x, 200, text)], (800, 400), 36, ink=40, paper=210).copy()
    image[:, slice(*post)] = 90
    return image


def test_a_line_keeps_its_id_as_it_passes_behind_something(reader):
    stream = Stream(reader)
    seen = [stream.update(behind_a_post("Taxi 58", x)).lines for x in range(40, 560, 10)]
    assert seen[0][0].text == seen[-1][0].text == "Taxi 58"
    assert seen[26] == ()
    assert {line.track_id for lines in seen for line in lines if len(line.text) > 2} == {1}


def test_another_line_in_the_same_place_gets_another_id(reader):
    stream, before = settled(reader, "KX58 TRM")
    stream.update(frame())
    for text in ["KX58"] * 4 + ["KX58 TRN"] * 4:
        (line,) = stream.update(frame(text)).lines or (None,)
    assert line.text == "KX58 TRN"
    assert line.track_id != before.lines[0].track_id


def test_a_line_that_grows_is_followed_and_not_read_again(watched):
    reader, calls = watched
    flat = pictures.page([(200, 220, "Harbour Road")], (640, 480), 36, ink=40, paper=210)
    wall = np.random.default_rng(0).integers(0, 255, (30, 40), np.uint8).repeat(16, 0).repeat(16, 1)
    stream = Stream(reader)
    for step in range(25):
        warp = cv2.getRotationMatrix2D((320, 240), 0, 1.015**step)
        sign = cv2.warpAffine(flat, warp, (640, 480), borderValue=210)
        result = stream.update(np.vstack([wall[:160], sign[160:320], wall[320:]]))
        (line,) = result.lines
        assert (line.text, line.track_id) == ("Harbour Road", 1)
        assert box_of([line]) == approx(ink_box(sign), abs=12)
    assert 0 < sum("segmenter" in name for name in calls) < 12


@pytest.mark.parametrize("appears", [20, 21, 22, 23])
def test_new_text_in_a_busy_scene_shows_within_three_frames(reader, appears):
    stream = Stream(reader)
    for step in range(appears + 4):
        image = frame(*["Delayed"] * (step >= appears), seed=step)
        cv2.circle(image, (40 + 23 * step, 400), 50, 60, -1)
        result = stream.update(image)
    assert result.lines[0].text == "Delayed"


def test_options_and_sizes_may_change_between_frames(reader):
    stream, result = settled(reader, "Departures", "2045", pattern=r"\d+")
    assert result.text == "2045"
    image = frame("Departures", "2045")
    assert stream.update(image).text == "Departures\n2045"
    assert stream.update(image, region=(0, 190, 640, 200)).text == "2045"
    assert stream.update(np.rot90(image), rotation=90).text == "Departures\n2045"
    assert stream.update(image[:1, :1]).text == ""


def test_votes_piece_a_line_together_from_readings_that_are_each_wrong():
    def word(x, text):
        quad, plain = ((x, 0), (x + 40, 0), (x + 40, 20), (x, 20)), text.strip("?")
        sure = (0.7 if plain == text else 0.4) ** (1 / len(plain))
        return Word(tuple(Char(char, quad, sure) for char in plain))

    texts = "0ne? two three", "one tvvo? three", "one two tbree?"
    readings = [Line(tuple(map(word, (0, 50, 100), text.split()))) for text in texts]
    (fused,) = lines_of(fuse_readings(readings, Band.of_box(0, 0, 140, 20)))
    assert fused.text == "one two three"


def test_text_that_slowly_comes_into_focus_is_read_without_delay(reader):
    outcomes = []
    for number in range(4100, 4110):
        items = [(100 + number % 10 * 20, 100, f"Gate {number}")]
        stream, sharp = Stream(reader), pictures.page(items, (960, 270), 18, ink=40, paper=210)
        for blur in np.arange(4, 0.6, -0.3):
            result = stream.update(cv2.GaussianBlur(sharp, (0, 0), blur))
        outcomes.append((result.text, f"Gate {number}"))
    assert_rate(outcomes, 0.7)
