import sys

import cv2
import numpy as np
import pytest

import edgeocr
import pictures
from edgeocr._cli import main

GREY = pictures.lines("Market 58", 56, margin=12)
INK = GREY < 128
METHODS = ["mrf", "otsu", "niblack"]


def f_score(mask, truth=INK):
    return 2 * (mask & truth).sum() / (mask.sum() + truth.sum())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "image", [GREY, 255 - GREY, pictures.coloured(GREY)], ids=["dark", "light", "colour"]
)
def test_text_is_true_in_either_polarity(method, image):
    mask = edgeocr.binarize(image, method)
    assert (mask.dtype, mask.shape) == (bool, GREY.shape)
    assert f_score(mask) > 0.85


def test_the_mrf_sees_colours_of_equal_brightness():
    image = np.where(INK[..., None], np.uint8([0, 0, 255]), np.uint8([0, 130, 0]))
    assert f_score(edgeocr.binarize(image)) > 0.9 > 0.5 > f_score(edgeocr.binarize(image, "otsu"))


def test_a_large_crop_keeps_its_size():
    image = cv2.resize(GREY, None, fx=6, fy=6)
    assert f_score(edgeocr.binarize(image), image < 128) > 0.85


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(1, 1), (1, 50), (50, 1), (30, 90)])
def test_a_blank_has_no_text_and_noise_does_no_harm(method, shape):
    for shade in (0, 255):
        assert not edgeocr.binarize(np.full(shape, shade, np.uint8), method).any()
    assert (
        edgeocr.binarize(np.random.default_rng(0).integers(0, 256, shape, np.uint8), method).shape
        == shape
    )


def test_errors_name_the_way_out(monkeypatch):
    with pytest.raises(edgeocr.InputError, match="mrf, otsu, niblack"):
        edgeocr.binarize(GREY, "sauvola")
    monkeypatch.setitem(sys.modules, "maxflow", None)
    with pytest.raises(edgeocr.InputError, match=r"edgeocr\[mrf\]"):
        edgeocr.binarize(GREY)


def test_the_command_saves_black_text_on_white(tmp_path):
    crop, mask = str(tmp_path / "crop.png"), str(tmp_path / "mask.png")
    cv2.imwrite(crop, 255 - GREY)
    assert (main(["binarize", crop, mask]), main(["binarize", crop, crop])) == (0, 1)
    assert f_score(cv2.imread(mask, cv2.IMREAD_GRAYSCALE) == 0) > 0.85
