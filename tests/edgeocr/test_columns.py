"""The layout on pictures."""

import textwrap

import cv2
import pytest

import edgeocr
import pictures

STORY = (
    "the path along the harbour will be open again after the long winter and the people of the "
    "town are glad to have it back for their morning run while the ferry to the island will begin "
    "in the middle of the year"
)
ROWS = textwrap.wrap(STORY, 28)
LEFT, RIGHT = ROWS[:4], ROWS[4:]
HEADING = "The harbour path is open again"


def columns_page():
    """They are one text height apart, so the detector steps over the gutter."""
    right = pictures.ink_box(pictures.lines(LEFT, margin=60))[2] + 32
    items = [(160, 70, HEADING, 48)]
    for x, rows in (60, LEFT), (right, RIGHT):
        items += [(x, 160 + 44 * row, text) for row, text in enumerate(rows)]
    return pictures.page(items, (1000, 420))


@pytest.mark.parametrize("degrees", [0, 6])
def test_columns_one_text_height_apart_under_a_heading(reader, degrees):
    turn = cv2.getRotationMatrix2D((500, 200), degrees, 1)
    page = cv2.warpAffine(columns_page(), turn, (1000, 420), borderValue=255)
    found = [block.text.lower() for block in reader.read(page).blocks]
    assert found == [HEADING.lower(), "\n".join(LEFT), "\n".join(RIGHT)]


def test_a_stream_gives_the_same_blocks_as_a_read(reader):
    page = pictures.lines([*LEFT, "", *RIGHT])
    result = edgeocr.Stream(reader).update(page)
    assert [len(block.lines) for block in result.blocks] == [len(LEFT), len(RIGHT)]


def test_each_piece_of_a_tracked_line_keeps_an_id_of_its_own(reader):
    page, stream = columns_page(), edgeocr.Stream(reader)
    first, second = ([line.track_id for line in stream.update(page).lines] for _ in range(2))
    assert first == second and len(set(first)) == len(ROWS) + 1
