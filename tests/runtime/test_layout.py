"""Reading order and blocks, on made-up lines."""

import random
from dataclasses import replace

import numpy as np
import pytest

from edgeocr import Alternative, Char, Line, Result, Word
from edgeocr_runtime.native.binding import lay_out
from edgeocr_runtime.result.flat import block_sizes, lines_of
from printed import PROSE, STORY, VIEWS, column, corners_of, line, placed, seen, table, turn, typed

LEFT, RIGHT, THIRD = PROSE[:6], PROSE[6:12], PROSE[12:18]
HEADING = "The harbour path opens again"
RECEIPT = [("Wholemeal bread", "2.40"), ("Orange juice", "3.15"), ("Tea", "1"), ("TOTAL", "6.55")]


def read(lines, whole=False):
    shuffled = random.Random(0).sample(lines, len(lines))
    flat = lay_out(shuffled, whole)
    return Result(lines_of(flat), (2000, 2000), True, {}, block_sizes(flat))


def texts(lines, **options):
    return [line.text for line in read(lines, **options).lines]


def blocks(lines):
    return [block.text.split("\n") for block in read(lines).blocks]


def cells(rows):
    return [cell for row in rows for cell in row if cell]


def joined(*columns):
    """As a detector that steps over a gutter of one text height gives them."""
    return column(["".join(text.ljust(30) for text in row) for row in zip(*columns, strict=True)])


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("offset", [0, 11])
def test_columns_under_a_heading(view, offset):
    lines = [line(HEADING, 100, -60, 2), *column(LEFT), *column(RIGHT, 300, offset)]
    assert blocks(seen(lines + column(THIRD, 600), view)) == [[HEADING], LEFT, RIGHT, THIRD]


@pytest.mark.parametrize("view", VIEWS)
def test_lines_joined_across_gutters_are_split(view):
    assert texts(seen(joined(LEFT, RIGHT, THIRD), view)) == LEFT + RIGHT + THIRD


def test_only_a_line_that_was_split_loses_its_alternatives():
    lines = [*joined(LEFT[:1], RIGHT[:1]), *column(LEFT[1:], 0, 26), *column(RIGHT[1:], 300, 26)]
    result = read([replace(line, alternatives=(Alternative("x", 0.1),)) for line in lines])
    assert [len(line.alternatives) for line in result.lines] == [0, 1, 1, 1, 1, 1] * 2


def test_lines_that_fit_a_pattern_stay_whole():
    lines = joined(LEFT, RIGHT)
    assert texts(lines, whole=True) == [line.text for line in lines]


def test_a_rule_that_is_read_as_a_mark_does_not_join_columns():
    rows = [f"{left:28} | {right}" for left, right in zip(LEFT, RIGHT, strict=True)]
    assert [word for word in read(column(rows)).text.split() if word != "|"] == " ".join(
        LEFT + RIGHT
    ).split()


def test_a_line_under_the_columns_is_not_split_at_a_wide_space():
    closing = line("Tickets  are  sold  at  quay  and  on  board  it", 0, 160)
    lines = [*column(LEFT), *column(RIGHT, 320), closing]
    assert texts(lines) == [*LEFT, *RIGHT, closing.text]


@pytest.mark.parametrize("hole", [0, 3, 6])
@pytest.mark.parametrize("side", [0, 1])
def test_columns_around_a_picture(hole, side):
    sides = [PROSE[:6], PROSE[6:18]] if side == 0 else [PROSE[:12], PROSE[12:18]]
    sides[side][hole:hole] = [""] * 6
    assert texts(column(sides[0]) + column(sides[1], 300)) == PROSE[:18]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize(("above", "below"), [(3, 3), (0, 5), (5, 0)])
@pytest.mark.parametrize(
    ("caption", "left", "row"),
    [(["The old quay"], 230, 6), (["The quay as it", "was in 1920"], 220, 5), (["Quay"], 200, 0)],
)
def test_columns_around_a_picture_that_is_set_into_both(view, above, below, caption, left, row):
    words, lines, sides = iter(STORY.split() * 2), column(caption, left, 26 * (above + row) + 4), []
    word = next(words)
    for margin, inset in (0, 0), (310, 100):
        for n, room in enumerate([28] * above + [18] * 7 + [28] * below):
            text, word = word, next(words)
            while len(text) + len(word) < room:
                text, word = f"{text} {word}", next(words)
            sides.append(text)
            lines.append(line(text, margin + inset * (room < 28), 26 * n))
    result = read(seen(lines, view))
    assert result.text.split("\n") == sides + caption
    assert result.blocks[-1].text.split("\n") == caption and not result.tables


def test_the_short_end_of_a_middle_column_is_no_caption():
    middle = [*[""] * 6, *PROSE[8:10]]
    lines = column(PROSE[:8]) + column(middle, 300) + column(PROSE[10:18], 600)
    assert texts(lines) == PROSE[:18]


def test_a_heading_over_two_of_three_columns():
    lines = [*column(PROSE[:8]), line(HEADING, 300, 0, 1.5)]
    lines += column(PROSE[8:13], 300, 60) + column(PROSE[13:18], 600, 60)
    assert texts(lines) == [*PROSE[:8], HEADING, *PROSE[8:18]]


def test_a_short_heading_begins_a_new_article():
    lines = [*column(PROSE[:4]), *column(PROSE[4:8], 300), line("Ferry", 0, 140, 1.6)]
    lines += column(PROSE[8:13], 0, 190) + column(PROSE[13:18], 300, 190)
    assert texts(lines) == [*PROSE[:8], "Ferry", *PROSE[8:18]]


@pytest.mark.parametrize(("blank_lines", "sections"), [(1, False), (3, True), (9, False)])
def test_a_break_across_the_columns_ends_them_but_a_picture_does_not(blank_lines, sections):
    a, b, c, d = (PROSE[at : at + 4] for at in range(0, 16, 4))
    lines = column(a + [""] * blank_lines + b) + column(c + [""] * blank_lines + d, 300)
    assert texts(lines) == (a + c + b + d if sections else a + b + c + d)


def test_a_long_table_beside_a_short_note():
    lines = table(RECEIPT * 5, (0, 200), pitch=22) + column(LEFT, 300, 8, 29)
    assert texts(lines + column(["Source: our own"], 300, 330)) == [
        *cells(RECEIPT * 5),
        *LEFT,
        "Source: our own",
    ]


def test_double_spaced_columns():
    assert blocks(column(LEFT, pitch=54) + column(RIGHT, 300, pitch=54)) == [LEFT, RIGHT]


def test_a_running_head_and_a_page_number_are_in_no_column():
    lines = [line("Harbour News", 0, -60), line("March", 520, -60), line("17", 0, 220)]
    expected = ["Harbour News", "March", *LEFT, *RIGHT, "17"]
    assert texts(lines + column(LEFT) + column(RIGHT, 300)) == expected


def test_a_table_under_the_columns_goes_by_rows():
    lines = column(LEFT) + column(RIGHT, 300) + table(RECEIPT, (0, 300), 200)
    assert texts(lines) == LEFT + RIGHT + cells(RECEIPT)


def test_a_table_beside_prose_goes_by_rows_on_its_own():
    lines = column(PROSE[:10]) + table(RECEIPT * 2, (320, 520), 9, 31)
    assert texts(lines) == PROSE[:10] + cells(RECEIPT * 2)


def test_line_numbers_stay_with_their_lines():
    rows = [(str(n), text) for n, text in enumerate(PROSE[:12], 1)]
    assert texts(table(rows[:6], (0, 45)) + table(rows[6:], (370, 415))) == cells(rows)


def test_columns_of_hebrew_go_from_the_right():
    first = [f"{'אבג דהו זחט יכל מנס עפ'} {letter}" for letter in "אבגד"]
    second = [text.replace("דהו", "שרק") for text in first]
    lines = column([t[::-1] for t in first], 280) + column([t[::-1] for t in second])
    assert texts(lines) == first + second


@pytest.mark.parametrize("view", VIEWS)
def test_a_receipt_is_a_block_for_each_row(view):
    assert blocks(seen(table(RECEIPT, (0, 400)), view)) == list(map(list, RECEIPT))


@pytest.mark.parametrize("degrees", [-1.5, 1.5])
def test_a_leader_is_crossed_although_short_lines_seem_tilted(degrees):
    def tilted(line):
        corners = corners_of(line)
        centre = corners.mean(axis=(0, 1))
        return placed(line, (corners - centre) @ turn(degrees)[:2, :2].T + centre)

    assert texts(list(map(tilted, table(RECEIPT, (0, 600), pitch=30)))) == cells(RECEIPT)


@pytest.mark.parametrize(
    "rows",
    [
        [("Part", "Qty", "Change"), ("Hinge", "4", "-0.15"), ("Bolt", "", "-"), ("Nut", "1", "0")],
        [("Alice Johnson", "Senior engineer", ""), ("Robert Miller", "Product manager", "")] * 3,
        [("name of the holder:", "as shown in the passport", "")] * 4,
        [(text, f"{n}.50", "") for n, text in enumerate(PROSE[:9])],
        [(f"--{text.split()[0]}", text, "") for text in PROSE[:9]],
    ],
)
def test_a_table_goes_by_rows_however_wordy(rows):
    assert blocks(table(rows, (0, 320, 640))) == [cells([row]) for row in rows]


def test_a_table_that_the_detector_joined_keeps_its_lines_and_is_a_block_a_row():
    rows = ["Hinge    4   steel", "Bracket  12  brass", "Washer   7   nylon"]
    assert blocks(column(rows)) == [[" ".join(row.split())] for row in rows]


@pytest.mark.parametrize("drop", [0, 13])
def test_a_cell_that_wraps_stays_together_in_its_row(drop):
    lines = column(["Show the log of the", "last boot", "Stop the service"])
    lines += [line("F2", 300, drop), line("F3", 300, 52)]
    assert blocks(lines) == [["Show the log of the", "last boot", "F2"], ["Stop the service", "F3"]]


def test_a_table_of_paragraphs_goes_cell_by_cell():
    left, right = [*PROSE[:3], "", *PROSE[5:7], "", "", *PROSE[10:13]], [*PROSE[3:5], "", ""]
    right += [*PROSE[7:10], "", *PROSE[13:16]]
    assert texts(column(left) + column(right, 320)) == PROSE[:16]


def test_a_stamp_across_the_columns_hides_nothing():
    lines = column(LEFT) + column(RIGHT, 300) + seen([line("COPY ONLY", 220, -80)], turn(30))
    found = texts(lines)
    found.remove("COPY ONLY")
    assert found == LEFT + RIGHT


def test_text_that_runs_another_way_follows_in_its_own_order():
    note = ["Photo by the author", "All rights reserved"]
    lines = column(LEFT) + seen(column(note, -150, -70), turn(-90))
    assert blocks(lines) == [LEFT, note]


def test_columns_of_upright_letters_go_from_the_left():
    def stacked(text, x):
        quads = [((x + 20, y), (x + 20, y + 28), (x, y + 28), (x, y)) for y in range(0, 140, 28)]
        return Line((Word(tuple(map(Char, text, quads, [0.9] * 5))),))

    lines = [stacked("GRAND", 0), stacked("HOTEL", 40), line("Rooms", 0, 160)]
    assert texts(lines) == ["GRAND", "HOTEL", "Rooms"]


@pytest.mark.parametrize(
    "rows",
    [
        [*LEFT[:3], "", *RIGHT[:3]],
        [*LEFT[:3], "  Cyclists are asked to keep", *RIGHT[1:3]],
        [*LEFT[:2], "harbour.", "Cyclists are asked to keep", *RIGHT[1:3]],
        [
            "• Work on the old sea wall",
            "  ended last week and then",
            "  Dover opened its harbour",
            "• Cyclists are asked to",
            "  keep to the road until",
            "  the surface has set",
        ],
    ],
)
def test_a_paragraph_begins_at_a_gap_an_indent_a_short_line_or_a_bullet(rows):
    assert [len(block) for block in blocks(column(rows))] == [3, 3]


def test_the_wide_spaces_of_a_justified_paragraph_are_no_gutter():
    rows = ["the  harbour  path  opened  again", "and  walkers  came  across  there"]
    rows = ["Work on the old sea wall ended so", *rows, "in the summer that had followed."]
    assert blocks(column(rows)) == [[" ".join(row.split()) for row in rows]]


MINUTES = [
    "The committee met on Tuesday.  Nobody could",
    "reach the village.  It was agreed that the",
    "lane should be raised.   The work will begin",
    "in May.  A vote was taken.  All were for it.",
]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("pitch", [26, 50])
@pytest.mark.parametrize("rows", [MINUTES, ["  ".join(row.split()) for row in MINUTES]])
def test_typed_lines_that_were_broken_at_wide_spaces_are_whole(rows, pitch, view):
    result = read(seen(typed("\n".join(rows), pitch), view))
    assert [block.text for block in result.blocks] == [
        "\n".join(map(" ".join, map(str.split, rows)))
    ]
    assert not result.tables


def test_lines_that_fit_a_pattern_are_not_joined():
    lines = typed("\n".join(MINUTES))
    assert texts(lines, whole=True) == [line.text for line in lines]


def test_typed_hebrew_is_joined_from_the_right():
    rows = [
        "אבג דהו זחט.  יכל מנס עפצ קרש",
        "דהו זחט יכל מנס עפצ.  קרש אבג",
        "זחט.  יכל מנס עפצ קרש אבג דהו",
    ]
    assert texts(typed("\n".join(row[::-1] for row in rows))) == [" ".join(r.split()) for r in rows]


def test_a_block_is_turned_with_its_text():
    (block,) = read(seen(column(["Way out", "to town"]), turn(30))).blocks
    expected = np.array([(0, 0), (70, 0), (70, 46), (0, 46)]) @ turn(30)[:2, :2].T
    assert np.array(block.quad) == pytest.approx(expected, abs=0.1)
