import cv2
import numpy as np
import pytest
from pytest import approx

from edgeocr_export.data.labels import Region
from edgeocr_export.detector.targets import draw_targets
from edgeocr_runtime.frame.pixels import Pixels
from edgeocr_runtime.native import binding
from edgeocr_runtime.rectify import Band
from models import altered_reader

SIDE = 384


def traced(*outlines):
    """The bands that a detector which predicted its training targets would lead to."""
    regions = [Region(np.float32(outline), "text") for outline in outlines]
    band, _, log_height, cos, sin, *_ = draw_targets(regions, SIDE, SIDE)
    geometry = np.dstack([log_height, cos**2 - sin**2, 2 * cos * sin, cos, sin])

    def predict(name, outputs):
        if name != "detector.onnx" or outputs["band"].size != band.size:
            return {key: 0 * value for key, value in outputs.items() if key in ("band", "small")}
        return {"band": band[..., None], "geometry": geometry, "small": 0 * band[..., None]}

    reader = altered_reader(predict, detection={"end_margin": 0})
    found = binding.detect(reader, Pixels(np.zeros((SIDE, SIDE, 1), np.uint8)))
    return [Band(*parts) for parts in found]


def box(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def along(ys):
    """The outline of a line 24 pixels high, with its centre at these heights."""
    centres, half = np.column_stack([30 + 24 * np.arange(len(ys)), ys]), np.array([0, 12])
    return np.vstack([centres - half, centres[::-1] + half])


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
    found = traced(box(10, 50, 110, 74), box(120, 50, 200, 74), box(270, 50, 370, 74))
    assert sorted(band.length for band in found) == approx([100, 190], abs=8)


def test_a_slight_wobble_is_taken_out_of_a_line():
    (band,) = traced(along(100 + 2 * np.sin(np.arange(8) * 1.2)))
    assert np.ptp(np.diff(band.ribs[:, 1])) < 0.01


def test_a_true_curve_is_kept():
    (band,) = traced(along(100 + 14 * np.sin(np.arange(13) / 1.5)))
    assert np.ptp(band.ribs[:, 1]) > 20


@pytest.mark.parametrize(
    ("top", "left", "share"), [(4, 0, 1), (12, 0, 0), (0, 115, 0.5), (0, 300, 0)]
)
def test_a_band_covers_its_own_place_and_no_more(top, left, share):
    ribs = np.float32([[left + x, top + 10, 0, 20] for x in range(0, 201, 50)])
    assert binding.coverage(Band(ribs), Band.of_box(0, 0, 200, 20)) == share


def layouts(image):
    turned = Pixels(np.rot90(image).copy(), turns=1)
    return Pixels(image), turned, Pixels(np.repeat(image, 3, axis=2))


def test_a_strip_along_a_box_is_its_pixels_in_any_layout():
    image = np.random.default_rng(0).integers(0, 256, (60, 90, 1), np.uint8)
    for pixels in layouts(image):
        strip = binding.cut_strip(pixels, Band.of_box(10, 20, 70, 52), 60, 32)
        assert (strip == image[20:52, 10:70, 0]).all()


def test_a_strip_outside_the_image_repeats_its_edge():
    pixels = Pixels(np.arange(12, dtype=np.uint8).reshape(3, 4, 1))
    assert (binding.cut_strip(pixels, Band.of_box(1e6, 1e6, 2e6, 2e6), 4, 4) == 11).all()


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("size", [(50, 41), (90, 60), (131, 77)])
def test_resizing_agrees_with_opencv(size, turns):
    image = np.random.default_rng(0).integers(0, 256, (60, 90, 3), np.uint8)
    expected = cv2.resize(image, size, interpolation=cv2.INTER_LINEAR_EXACT).astype(int)
    stored = np.rot90(image, turns)
    for pixels in (
        Pixels(stored, turns=turns),
        Pixels(stored[..., ::-1].copy(), True, None, turns),
    ):
        assert np.abs(pixels.resized(*size) - expected).max() <= 1


def test_the_ways_to_cut_a_strip_have_odds_that_sum_to_one():
    tags = np.random.default_rng(0).normal(0, 2, (7, 2)).astype("f4")
    odds = np.eye(9)[0]
    for start, end, score in binding.propose(tags, tags, -1e9, 1e9)[0]:
        odds[end] += odds[start] * np.exp(score)
    assert odds[-1] == approx(1, abs=1e-5)
