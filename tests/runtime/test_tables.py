"""Tables, on made-up lines."""

import csv
import io
import json
import pickle
import random
from dataclasses import replace

import cv2
import numpy as np
import pytest

from edgeocr import Cell, InputError, Result, Table
from models import laid_out
from printed import PROSE, VIEWS, column, line, seen, table, typed

STATEMENT = [
    ["Date", "Item", "Debit", "Credit"],
    ["12 Mar 2026", "Rent", "950.00", ""],
    ["14 Mar 2026", "Tax refund", "", "1,020.50"],
    ["21 Mar 2026", "", "-4.50", ""],
    ["28 Mar 2026", "Salary", "", "2,100.00"],
]
TYPED = [
    f"{date:11}  {item:10}  {debit:>6}  {credit:>8}" for date, item, debit, credit in STATEMENT
]
LEFTS = 0, 160, 320, 440


def read(lines):
    return Result(laid_out(*random.Random(0).sample(lines, len(lines))), (2000, 2000))


def tables(lines):
    return [[[cell.text for cell in row] for row in own.rows] for own in read(lines).tables]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("lines", [table(STATEMENT, LEFTS), column(TYPED), typed("\n".join(TYPED))])
def test_an_empty_cell_keeps_its_place(lines, view):
    assert tables(seen(lines, view)) == [STATEMENT]


@pytest.mark.parametrize("view", VIEWS)
def test_each_cell_has_a_quad_in_the_frame(view):
    (found,) = read(seen(table(STATEMENT, LEFTS), view)).tables

    def corners(left, top, right, bottom):
        points = [[(left, top), (right, top), (right, bottom), (left, bottom)]]
        return pytest.approx(
            cv2.perspectiveTransform(np.float64(points), np.float64(view))[0], abs=10
        )

    assert np.array(found.rows[1][3].quad) == corners(440, 26, 520, 46)
    assert np.array(found.quad) == corners(0, 0, 520, 124)


def test_a_cell_is_as_sure_as_all_its_words():
    result = read(table(STATEMENT, LEFTS))
    _, item, empty, _ = result.tables[0].rows[2]
    assert [word.text for word in item.words] == ["Tax", "refund"]
    assert (item.confidence, empty.confidence) == (pytest.approx(0.9**9), 1)


@pytest.mark.parametrize("padding", [0, 6, 20])
@pytest.mark.parametrize("centred", [False, True])
def test_a_cell_that_wraps_is_one(padding, centred):
    cells = [
        ["Notes"],
        ["Fitted to the door of", "the store"],
        ["Spare"],
        ["Ordered from a well-", "known supplier in the", "north"],
        ["Sent back with all the", "others"],
    ]
    others = [
        ("Part", "Price"),
        ("Hinge", "3.20"),
        ("Bolt", ""),
        ("Lamp", "14.00"),
        ("Nut", "0.10"),
    ]
    lines, top = [], 0
    for texts, row in zip(cells, others, strict=True):
        lines += column(texts, 100, top) + table(
            [row], (0, 360), top + centred * 13 * (len(texts) - 1)
        )
        top += 26 * len(texts) + padding
    notes = [" ".join(texts).replace("- ", "-") for texts in cells]
    assert tables(lines) == [[[a, note, b] for (a, b), note in zip(others, notes, strict=True)]]


CASES = {
    "a second line with no date": (
        """
Date    Details              Amount
02 May  Card payment          12.00
        Corner Shop
03 May  Transfer to savings    5.00
        Ref ABC
""",
        "Date|Details|Amount;02 May|Card payment Corner Shop|12.00;"
        "03 May|Transfer to savings Ref ABC|5.00",
    ),
    "headings centred off their cells": (
        """
       Item            Price
Tea                           2.40
Milk                          0.90
Jam                           3.15
""",
        "Item|Price;Tea|2.40;Milk|0.90;Jam|3.15",
    ),
    "currency signs apart": (
        """
Sales    $   1,200    $     900
Costs    $      80    $   1,000
Tax      $       5    $      12
""",
        "Sales|$ 1,200|$ 900;Costs|$ 80|$ 1,000;Tax|$ 5|$ 12",
    ),
    "sections, and a total that spans": (
        """
Item    Qty   Price    Sum
Tea       2    2.40   4.80
Milk      1    0.90   0.90

Bakery
Bun       3    1.00   3.00
Loaf      1    2.00   2.00
Total with tax       10.70
""",
        "Item|Qty|Price|Sum;Tea|2|2.40|4.80;Milk|1|0.90|0.90;Bakery|||;Bun|3|1.00|3.00;"
        "Loaf|1|2.00|2.00;Total with tax|||10.70",
    ),
    "words in lower case": (
        """
grep    find lines in files
sort    put lines in order
uniq    drop the same lines
head    show the first lines
""",
        "grep|find lines in files;sort|put lines in order;uniq|drop the same lines;"
        "head|show the first lines",
    ),
    "a first column that names groups": (
        """
Region   Town     Office
North    Leeds    open
         York     closed
South    Dover    open
""",
        "Region|Town|Office;North|Leeds|open;|York|closed;South|Dover|open",
    ),
    "a row whose cells are only a space apart": (
        """
Old      New      Note
/lib     /usr     Moved
/usr/lib /opt/lib Linked
""",
        "Old|New|Note;/lib|/usr|Moved;/usr/lib|/opt/lib|Linked",
    ),
    "a last row of one cell": (
        """
Item     Time
Fuel     15:18
Valve    22:32
Refund
""",
        "Item|Time;Fuel|15:18;Valve|22:32;Refund|",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_table_with(name):
    text, expected = CASES[name]
    assert tables(typed(text)) == [[row.split("|") for row in expected.split(";")]]


def test_the_text_around_a_table_is_no_part_of_it():
    lines = [line("Statement", 0, -150, 1.6), *column(PROSE[:3], 0, -100), *table(STATEMENT, LEFTS)]
    assert tables(lines + column(["Amounts are in pounds.", *PROSE[:2]], 0, 136)) == [STATEMENT]


def test_tables_come_in_reading_order():
    prices = [["Tea", "2.40"], ["Milk", "0.90"], ["Jam", "3.15"]]
    lines = table(STATEMENT, LEFTS) + column(PROSE[:2], 0, 160) + table(prices, (0, 440), 240)
    assert tables(lines) == [STATEMENT, prices]


def test_a_table_in_one_of_two_columns_leaves_the_other_alone():
    prices = [["Tea", "2.40"], ["Milk", "0.90"], ["Jam", "3.15"]]
    lines = column(PROSE[:4]) + table(prices, (0, 200), 130) + column(PROSE[4:7], 0, 234)
    assert tables(lines + column(PROSE[6:18], 320)) == [prices]


def test_two_columns_of_cells_that_wrap_are_no_prose():
    cells = [[PROSE[at].capitalize(), *PROSE[at + 1 : at + 3]] for at in range(0, 18, 3)]
    lines = [
        own for n, cell in enumerate(cells) for own in column(cell, 320 * (n % 2), 96 * (n // 2))
    ]
    texts = [" ".join(cell) for cell in cells]
    assert tables(lines) == [[texts[:2], texts[2:4], texts[4:]]]


def test_the_columns_of_a_hebrew_table_go_from_the_right():
    rows = [["שם מלא", "מחיר"], ["לחם לבן", "12"], ["חלב", "7"], ["תה ירוק", "30"]]
    printed = [
        (price[:: 1 if price.isdigit() else -1], name[::-1].rjust(7)) for name, price in rows
    ]
    assert tables(table(printed, (0, 200))) == [rows]
    assert read(table(printed, (0, 200))).tables[0].box == (0, 0, 270, 98)


@pytest.mark.parametrize(
    "lines",
    [
        [],
        column(PROSE),
        column(PROSE[:9]) + column(PROSE[9:18], 320),
        column(PROSE[:3]) + column(PROSE[3:6], 320),
        column([text.replace(" ", "  ") for text in PROSE]),
        table([("•", text.title()) for text in PROSE[:5]], (0, 40)),
        table([(f"{n}.", "Tea") for n in range(1, 6)], (0, 60)),
        table([(str(n), text) for n, text in enumerate(PROSE)], (0, 60)),
        typed("were  about    week\nopen   History   of\nwhen  narrow    and\nbut    light   road"),
        table([("Harbour News", "March"), ("", ""), ("Page", "17")], (0, 500)),
    ],
)
def test_prose_and_lists_are_no_tables(lines):
    assert tables(lines) == []


def test_tables_are_stored_and_loaded():
    result = read(table(STATEMENT, LEFTS))
    saved = json.loads(result.to_json())
    assert Result.from_json(json.dumps(saved)).tables == result.tables != ()
    assert pickle.loads(pickle.dumps(result)).tables == result.tables
    del saved["tables"][0]["rows"][0]
    assert Result.from_json(json.dumps(saved)).tables[0].rows == result.tables[0].rows[1:]
    del saved["tables"]  # as in earlier releases
    assert Result.from_json(json.dumps(saved)).tables == result.tables
    assert replace(result, lines=()).tables == ()


@pytest.mark.parametrize(
    "change", [{"words": [999]}, {"words": [-1]}, {"words": [[0]]}, {"text": 1}, {"quad": []}, None]
)
def test_a_damaged_table_is_refused(change):
    saved = read(table(STATEMENT, LEFTS)).to_dict()
    row = saved["tables"][0]["rows"][0]
    row[:1] = [row[0] | change] if change else []
    with pytest.raises(InputError, match="damaged"):
        Result.from_json(json.dumps(saved))


def through_csv(text):
    cells = tuple(Cell(own, ((0, 0),) * 4, ()) for own in (text, ""))
    ((found, _),) = csv.reader(io.StringIO(Table((cells,)).to_csv()))
    return found


@pytest.mark.parametrize(
    "text", ["-4.50", "+3%", "-1,200.00", "-1 200,50 €", "-$4.50", "-", 'a "b", c; d', "(4.50)", ""]
)
def test_csv_keeps_numbers_and_text(text):
    assert through_csv(text) == text


@pytest.mark.parametrize("text", ["=1+1", '=""&""', "@SUM(A1)", "-2 + 3", "+A1", "-1 +cmd|x!A0"])
def test_csv_has_no_formula(text):
    assert (through_csv(text), through_csv(f"a;{text}")) == (f"'{text}", f"a;'{text}")


@pytest.mark.parametrize("view", VIEWS[:4])  # so few rows show a perspective too roughly
def test_text_with_layout_keeps_columns_indents_and_blank_lines(view):
    rows = [
        "Statement",
        "",
        *map(str.rstrip, TYPED),
        "",
        "",
        "    Amounts are in pounds, and",
        "tax is included.",
    ]
    assert read(seen(typed("\n".join(rows)), view)).to_text(layout=True).split("\n") == rows


def test_text_with_layout_has_columns_of_prose_side_by_side():
    result = read(column(PROSE[:6]) + column(PROSE[6:12], 320, 5))
    rows = [f"{left:32}{right}" for left, right in zip(PROSE[:6], PROSE[6:], strict=False)]
    assert result.to_text(layout=True).split("\n") == rows
    assert result.to_text() == result.text == "\n".join(PROSE[:12])


def test_a_column_moves_as_one_where_small_print_needs_more_room():
    lines = [line(PROSE[0], 0, 0, 0.6), *column(["Tea", "Milk"], 0, 26), *column(PROSE[1:4], 220)]
    rows = read(lines).to_text(layout=True).split("\n")
    assert {row.index(text) for row, text in zip(rows, PROSE[1:4], strict=True)} == {
        len(PROSE[0]) + 2
    }


def test_text_with_layout_of_nothing_or_of_far_places_is_short():
    assert read([]).to_text(layout=True) == ""
    assert len(read([line("here"), line("there", 9e6, 9e6)]).to_text(layout=True)) < 1100
