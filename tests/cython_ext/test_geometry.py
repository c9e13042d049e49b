import cv2
import numpy as np
import pytest
from pytest import approx

from edgeocr_export.data.labels import Region
from edgeocr_export.detector.targets import draw_targets
from edgeocr_runtime.coverage import cover_of
from edgeocr_runtime.crop import main_line
from edgeocr_runtime.detect import END_PULL, HEIGHT_UNIT, MAP_STRIDE
from edgeocr_runtime.native import bands, segments, strips, tracing
from edgeocr_runtime.rectify import Band


def traced(*outlines):
    """The bands that the training targets of some outlines lead to."""
    regions = [Region(np.float32(outline), "text") for outline in outlines]
    band, _, log_height, cos, sin, *_ = draw_targets(regions, 400, 400)
    geometry = np.dstack([log_height, cos**2 - sin**2, 2 * cos * sin, cos, sin])
    found = tracing.trace(band, geometry, HEIGHT_UNIT / MAP_STRIDE, 0.35, 0.5, 1.0, END_PULL)
    return [Band(ribs * MAP_STRIDE) for ribs, _, _ in found]


def box(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


@pytest.mark.parametrize("degrees", [0, 30, 90, 135, 180, 250])
def test_tracing_recovers_a_turned_line(degrees):
    turn = cv2.getRotationMatrix2D((200, 200), degrees, 1)
    outline = cv2.transform(np.float32([box(80, 184, 320, 216)]), turn)[0]
    (band,) = traced(outline)
    ribs = band.ribs[[0, -1, -1, 0]]
    corners = ribs[:, :2] + ribs[:, 2:] * [[-0.5], [-0.5], [0.5], [0.5]]
    assert corners == approx(outline, abs=5)


def test_tracing_follows_an_arc():
    angles = np.linspace(-1.4, 1.4, 11)
    rim = np.stack([np.sin(angles), -np.cos(angles)], axis=1)
    (band,) = traced(200 + np.vstack([150 * rim, 120 * rim[::-1]]))
    assert np.hypot(*(band.ribs[:, :2] - 200).T) == approx(135, abs=4)
    assert band.length == approx(2.8 * 135, rel=0.05)


def test_near_words_join_and_far_ones_do_not():
    found = traced(box(10, 50, 110, 74), box(120, 50, 200, 74), box(290, 50, 390, 74))
    assert sorted(band.length for band in found) == approx([100, 190], abs=8)


def test_a_cover_holds_its_bands_and_no_more():
    cover = cover_of(Band.of_box(0, 100 * n, 200, 100 * n + 20) for n in range(200))
    for top, left, share in ((19904, 0, 1), (19912, 0, 0), (0, 115, 0.5), (0, 300, 0)):
        ribs = np.float32([[left + x, top + 10, 0, 20] for x in range(0, 201, 50)])
        assert cover.share(ribs) == share


def test_a_strip_along_a_box_is_its_pixels_in_any_layout():
    image = np.random.default_rng(0).integers(0, 256, (60, 90, 1), np.uint8)
    ribs = Band.of_box(10, 20, 70, 52).ribs
    stored_turned = np.rot90(np.rot90(image).copy(), -1)
    for view in (image, stored_turned, np.repeat(image, 3, axis=2)):
        assert (strips.cut(view, ribs, 32, 60) == image[20:52, 10:70, 0]).all()


def test_a_strip_outside_the_image_repeats_its_edge():
    image = np.arange(12, dtype=np.uint8).reshape(3, 4, 1)
    assert (strips.cut(image, Band.of_box(1e6, 1e6, 2e6, 2e6).ribs, 4, 4) == 11).all()


def test_numbers_that_are_not_finite_are_refused():
    with pytest.raises(ValueError, match="finite"):
        strips.cut(np.zeros((4, 4, 1), "u1"), np.full((2, 4), np.nan, "f4"), 4, 4)
    with pytest.raises(ValueError, match="range"):
        tracing.trace(np.ones((4, 4), "f4"), np.full((4, 4, 5), np.nan, "f4"), 6, 0.3, 0.5, 1, 0.4)


def test_the_ways_to_cut_a_strip_have_odds_that_sum_to_one():
    tags = np.random.default_rng(0).normal(0, 2, (7, 2)).astype("f4")
    cuts, spans, scores, _ = segments.propose(tags, -1e9, 1e9)
    odds = np.eye(len(cuts))[0]
    for (start, end), score in zip(spans, scores, strict=True):
        odds[end] += odds[start] * np.exp(score)
    assert odds[-1] == approx(1, abs=1e-5)


def ribs_along(ys):
    return np.float32([(12 * index, y, 0, 20) for index, y in enumerate(ys)])


def test_a_slight_wobble_is_taken_out_of_a_line():
    even = bands.evened(ribs_along(50 + np.resize([1, -1], 11)), 0.08)
    assert np.ptp(even[:, 1]) < 0.01 and even[:, 2:] == approx(np.tile([0, 20], (11, 1)), abs=0.01)


def test_a_true_curve_is_kept():
    wave = ribs_along(50 + 12 * np.sin(np.arange(12) / 1.5))
    assert (bands.evened(wave, 0.08) == wave).all()


def test_a_crops_main_line_is_the_central_one_though_another_is_longer():
    edge, middle = (Band(Band.of_box(*b).ribs, 0.9) for b in [(0, 0, 300, 24), (90, 36, 210, 64)])
    assert main_line([edge, middle], (300, 100)) is middle
