"""The layout on pictures."""

import textwrap

import cv2
import pytest

import edgeocr
import pictures
import printed
from edgeocr_runtime.constraints.compiler import FREE
from edgeocr_runtime.stream.track import Track
from edgeocr_runtime.stream.tracker import Tracker

STORY = (
    "the path along the harbour will be open again after the long winter and the people of the "
    "town are glad to have it back for their morning run while the ferry to the island will begin "
    "in the middle of the year"
)
ROWS = textwrap.wrap(STORY, 28)
LEFT, RIGHT = ROWS[:4], ROWS[4:]


@pytest.mark.parametrize("degrees", [0, 6])
def test_columns_one_text_height_apart_under_a_heading(reader, degrees):
    heading = "The harbour path is open again"
    right = pictures.ink_box(pictures.lines(LEFT, margin=60))[2] + 32
    items = [(160, 70, heading, 48)]
    for x, rows in (60, LEFT), (right, RIGHT):
        items += [(x, 160 + 44 * row, text) for row, text in enumerate(rows)]
    turn = cv2.getRotationMatrix2D((500, 200), degrees, 1)
    page = cv2.warpAffine(pictures.page(items, (1000, 420)), turn, (1000, 420), borderValue=255)
    found = [block.text.lower() for block in reader.read(page).blocks]
    assert found == [heading.lower(), "\n".join(LEFT), "\n".join(RIGHT)]


def test_a_stream_gives_the_same_blocks_as_a_read(reader):
    page = pictures.lines([*LEFT, "", *RIGHT])
    result = edgeocr.Stream(reader).update(page)
    assert [len(block.lines) for block in result.blocks] == [len(LEFT), len(RIGHT)]


def test_each_piece_of_a_tracked_line_keeps_an_id_of_its_own(reader):
    tracker = Tracker(reader._engine)
    for line in printed.column([f"{a:30}{b}" for a, b in zip(LEFT, RIGHT, strict=True)]):
        tracker._tracks.append(Track(next(tracker._numbers), None))
        tracker._tracks[-1].fused = line
    for _ in range(2):
        lines = tracker._lines(FREE)
        assert [(line.track_id, line.text) for line in lines] == list(enumerate(ROWS, 1))
