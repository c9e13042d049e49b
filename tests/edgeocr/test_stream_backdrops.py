"""A line is known by its strokes, whatever happens to the picture around and behind them."""

from collections import Counter

import cv2
import numpy as np
import pytest

import pictures
from edgeocr import Stream
from rates import assert_rate, filled, seeded

SIZE = 400, 160
MARKS = "SAMPLE", "Northgate", "stockvideo", "CAM 07 EAST", "Preview"


def grainy(image, rng):
    return np.clip(image + rng.normal(0, 2, image.shape), 0, 255).astype(np.uint8)


def in_a_shadow(text, rng):
    """The shadow's edge outweighs the print, so the grey levels hardly depend on the text."""
    light = np.interp(np.arange(SIZE[0]), (130, 190), (1, 0.35))
    return grainy(pictures.page([(60, 60, text)], SIZE, 30, ink=160, paper=240) * light, rng)


@pytest.mark.parametrize("template", ["", "@@@@ #####"])
def test_a_line_is_gone_at_a_cut_to_a_picture_with_the_same_shading(reader, template):
    rng, outcomes = seeded(template), []
    for _ in range(12):
        stream, old = Stream(reader), filled("##### @@@@", rng)
        before = stream.update(in_a_shadow(old, rng)).text
        after = stream.update(in_a_shadow(filled(template, rng), rng)).text
        outcomes += [(after == before, False, before)] * bool(before)
    assert_rate(outcomes, 1)


def test_small_print_outlasts_a_blurred_frame(reader):
    rng, outcomes = seeded("blur"), []
    for _ in range(12):
        stream, text = Stream(reader), filled("Lot ##### weighs ### kg", rng)
        sharp = pictures.page([(60, 60, text)], SIZE, 15, ink=40, paper=210)
        before = stream.update(grainy(sharp, rng)).text
        after = stream.update(grainy(cv2.blur(sharp, (5, 1)), rng)).text
        outcomes.append((after, before or text))
    assert_rate(outcomes, 0.75)


def traffic(rng):
    """Endless frames in which two lanes of blocks, dark and bright, pass each other."""
    lanes = rng.integers(20, 230, (2, 3, 16)).repeat(27, 1).repeat(50, 2)[:, : SIZE[1] // 2]
    while True:
        lanes = np.stack([np.roll(lanes[0], 13, 1), np.roll(lanes[1], -9, 1)])
        yield cv2.GaussianBlur(np.vstack(lanes)[:, : SIZE[0]].astype(np.float32), (0, 0), 2)


def watermarked(frame, text, rng):
    opacity = pictures.page([(60, 55, text)], SIZE, 44, ink=255, paper=0) / 255 * 0.5
    return grainy(frame + (255 - frame) * opacity, rng)


def follow_watermark(stream, frames, text, count, rng):
    return [stream.update(watermarked(next(frames), text, rng)).lines for _ in range(count)]


def test_a_faint_watermark_over_traffic_keeps_its_id(reader):
    outcomes = []
    for number, text in enumerate(MARKS * 2):
        rng = seeded(number)
        seen = follow_watermark(Stream(reader), traffic(rng), text, 24, rng)
        lives = Counter(line.track_id for lines in seen for line in lines if len(line.text) > 2)
        outcomes.append((len(lives) == 1 and lives.total() >= 16, True, text, lives))
    assert_rate(outcomes, 0.7)


@pytest.mark.parametrize("after", ["", "Way out 25"])
def test_a_watermark_that_ends_is_gone_at_once(reader, after):
    outcomes = []
    for number, text in enumerate(MARKS * 3):
        stream, rng = Stream(reader), seeded(number)
        before = follow_watermark(stream, frames := traffic(rng), text, 8, rng)[-1]
        (lines,) = follow_watermark(stream, frames, after, 1, rng)
        stale = {line.text for line in before} & {line.text for line in lines}
        outcomes += [(stale, set())] * bool(before)
    assert_rate(outcomes, 0.9)
