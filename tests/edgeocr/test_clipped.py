import numpy as np
import pytest

import pictures
from edgeocr import Result, Stream

TEXT = "Serial number 48291736"
PAGE = pictures.lines(TEXT, margin=60)
LEFT, TOP, RIGHT, BOTTOM = pictures.ink_box(PAGE)
LAST_DIGIT = 18  # pixels wide, with its gap


def flags(result):
    return [word.clipped for word in result.words]


@pytest.mark.parametrize("hidden", [4, 9, 14, LAST_DIGIT - 1, LAST_DIGIT + 9])
@pytest.mark.parametrize("turns", [0, 1, 2])
def test_a_word_whose_end_is_hidden_is_clipped(reader, hidden, turns):
    result = reader.read(np.rot90(PAGE[:, : RIGHT - hidden], turns))
    assert flags(result) == [False, False, True] and result.lines[0].clipped


def test_so_is_one_whose_start_is_hidden(reader):
    assert flags(reader.read(PAGE[:, LEFT + 7 :])) == [True, False, False]


@pytest.mark.parametrize("rows", [slice(TOP + 3, None), slice(BOTTOM - 3)])
def test_so_are_those_whose_tops_or_feet_are_hidden(reader, rows):
    assert set(flags(reader.read(PAGE[rows]))) == {True}


def test_a_sliver_of_the_next_word_clips_the_line(reader):
    image = pictures.lines("Serial number H", margin=60)
    assert reader.read(image[:, : pictures.ink_box(image)[2] - 16]).lines[0].clipped


@pytest.mark.parametrize("border", [255, 0])
def test_text_in_a_narrow_margin_is_not_clipped(reader, border):
    image = PAGE[:, LEFT - 18 : RIGHT + 18].copy()
    image[:, :2] = image[:, -2:] = border
    assert flags(reader.read(image)) == [False] * 3


def test_nor_is_text_just_under_the_top(reader):
    assert flags(reader.read(PAGE[TOP - 4 :])) == [False] * 3


def test_the_edge_of_a_region_clips(reader):
    result = reader.read(PAGE, region=(20, 10, RIGHT - 29, 140))
    assert flags(result) == [False, False, True]


def test_a_tight_crop_is_not_clipped(reader):
    line = reader.read_line(PAGE[TOP:BOTTOM, LEFT:RIGHT])
    assert line.text and not line.clipped


def test_matches_and_json_keep_it(reader):
    result = reader.read(PAGE[:, : RIGHT - 9])
    for own in (result, Result.from_json(result.to_json())):
        assert [m.clipped for p in (r"^\w+", r"\w \d", r"\d{3,}") for m in own.find(p)] == [0, 1, 1]
    assert result.to_dict()["lines"][0]["clipped"] is True


def test_it_outlasts_the_squaring_of_a_fax(reader):
    fax = pictures.encoded(PAGE[::2, : RIGHT - 9], "TIFF", dpi=(204, 102))
    assert flags(reader.read(fax)) == [False, False, True]


@pytest.mark.parametrize("step", [5, 8, 12, 16])
def test_a_line_in_a_stream_is_clipped_unless_it_is_whole(reader, step):
    """It slides in from the right, rests, and slides out again."""
    stream, wide = Stream(reader), np.pad(PAGE, ((0, 0), (200, 0)), constant_values=255)

    def line_at(shift):
        (line,) = stream.update(wide[:, 100 + shift : 200 + RIGHT + shift]).lines
        assert line.clipped or (shift > 0 and len(line.words[-1].text) == 8)
        return line

    shifts = range(-48, 49, step)
    for shift in shifts:
        line_at(shift)
    assert not [line_at(shifts[-1]) for _ in range(4)][-1].clipped
    for shift in reversed(shifts):
        line_at(shift)
