"""Tables on pictures."""

import cv2
import numpy as np
import pytest

import pictures
from edgeocr import Result

STATEMENT = [
    ["Item", "Debit", "Credit"],
    ["Rent", "950.00", ""],
    ["Refund", "", "120.00"],
    ["Coffee", "-4.50", ""],
    ["Salary", "", "2,100.00"],
]
PHOTO = np.array([[0.95, 0.1, 10], [-0.07, 0.95, 60], [1e-4, 2e-4, 1]])


def statement(ruled):
    cells = [(r, c, text) for r, row in enumerate(STATEMENT) for c, text in enumerate(row)]
    page = pictures.page([(50 + 200 * c, 50 + 56 * r, t) for r, c, t in cells], (700, 400), 28)
    for r, c, _ in cells * ruled:
        cv2.rectangle(page, (35 + 200 * c, 38 + 56 * r, 201, 57), 90)
    return page


@pytest.mark.parametrize("ruled", [False, True])
@pytest.mark.parametrize("view", [np.eye(3), PHOTO])
def test_a_debit_is_told_from_a_credit(reader, ruled, view):
    result = reader.read(cv2.warpPerspective(statement(ruled), view, (700, 450), borderValue=255))
    (table,) = result.tables
    assert [[cell.text for cell in row] for row in table.rows] == STATEMENT
    assert table.to_csv().splitlines()[3:] == ["Coffee,-4.50,", 'Salary,,"2,100.00"']
    assert Result.from_json(result.to_json()).tables == result.tables
    empty = np.float64([[np.mean(table.rows[2][1].quad, axis=0)]])
    x, y = cv2.perspectiveTransform(empty, np.linalg.inv(view))[0, 0]
    assert 235 < x < 435 and 150 < y < 206
