from itertools import combinations

import cv2
import numpy as np
import pytest

import pictures
import printed
from edgeocr import Char, InputError, Line, Result, Word
from edgeocr_runtime.result.labels import place_labels

ROWS = ["Wholemeal bread 2.40", "Orange juice 3.15", "Green tea 1.80", "Total 7.35"]


def labels_of(lines, size=(500, 500)):
    return place_labels(Result(tuple(lines), size), lambda text: 0.5 * len(text))


def shared_area(a, b):
    return cv2.intersectConvexConvex(np.float32(a), np.float32(b))[0]


@pytest.mark.parametrize("pitch", [21, 30, 45, 80])
@pytest.mark.parametrize("degrees", [0, 20])
def test_no_label_covers_another_or_another_line(pitch, degrees):
    lines = printed.seen(printed.column(ROWS, 150, 40, pitch), printed.turn(degrees))
    labels = labels_of(lines)
    assert " ".join(label.text for label in labels) == " ".join(ROWS)
    assert {label.beside for label in labels} == {pitch > 40}
    assert all(shared_area(a.ground, b.ground) < 1 for a, b in combinations(labels, 2))
    for label in labels:
        covered = [line for line in lines if shared_area(label.ground, line.quad) >= 1]
        assert [label.text in line.text for line in covered] == ([] if label.beside else [True])


def test_a_label_at_the_frames_edge_stays_inside():
    (label,) = labels_of([printed.line("Exit", 455, 0)])
    assert label.beside and label.corners.min() >= 0 and label.corners.max() < 500


def test_a_dense_drawing_can_itself_be_read(reader):
    lines = [printed.line(text, 40, 40 + 42 * row, 1.8) for row, text in enumerate(ROWS)]
    drawing = Result(tuple(lines), (480, 240)).draw(pictures.page([], (480, 240)))
    assert reader.read(drawing).text.lower().split() == " ".join(ROWS).lower().split()


def test_drawing_marks_a_copy():
    frame, result = np.full((60, 500, 3), 255, np.uint8), Result((printed.line("Exit"),), (500, 60))
    drawing = result.draw(frame)
    assert drawing.shape == frame.shape and drawing[:40, :40].min() < 200
    assert frame.min() == 255
    with pytest.raises(InputError, match="rotation"):
        result.draw(frame, rotation=90)


def test_lines_that_are_empty_or_outside_the_frame_leave_it_as_it_is():
    speck = Line((Word((Char("é", ((-9, -9),) * 4, 0.5),)),))
    lines = Line(), speck, printed.line("gone", -300, 20), printed.line("gone", 20, 900)
    assert Result(lines, (50, 50)).draw(np.zeros((50, 50), np.uint8)).max() == 0
