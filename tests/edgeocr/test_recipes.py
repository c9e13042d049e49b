"""Runs the code of docs/recipes.md, as it is written there."""

import re
from ast import literal_eval
from pathlib import Path
from types import SimpleNamespace

import cv2
import numpy as np
import pypdfium2
import pytest

import edgeocr
import pictures
from edgeocr_runtime.host import Host

PAGE = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text("utf-8")
RECIPES = dict(re.findall(r"^## ([^\n]+).*?```python\n(.*?)```", PAGE, re.DOTALL | re.MULTILINE))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def printed_by(title):
        exec(RECIPES[title], {"edgeocr": edgeocr})
        return capsys.readouterr().out.strip()

    return printed_by


def film(name, items_of):
    video = cv2.VideoWriter(name, cv2.VideoWriter.fourcc(*"MJPG"), 10, (640, 360))
    for number in range(6):
        video.write(pictures.coloured(pictures.page(items_of(number), (640, 360), 56)))
    video.release()


def test_every_recipe_has_a_test():
    assert set(re.findall(r'run\("(A .*?)"\)', Path(__file__).read_text("utf-8"))) == set(RECIPES)


def test_a_date_on_a_label(run):
    label = pictures.lines(["Strawberry jam", "Best before 2027-03-14 L22"], 40)
    cv2.imwrite("label.jpg", label)
    date, box = run("A date on a label").split(" ", 1)
    x, y, width, height = literal_eval(box)
    assert date == "2027-03-14"
    assert (
        edgeocr.read(np.pad(label[y : y + height, x : x + width], 30, constant_values=255)).text
        == date
    )


def test_a_meter(run):
    meter = pictures.page([(110, 30, "Serial 4471.20")], (640, 400), 40, paper=190)
    display = pictures.seven_segment("23.58")
    meter[135 : 135 + display.shape[0], 150 : 150 + display.shape[1]] = display
    cv2.imwrite("meter.jpg", meter)
    assert run("A meter") == "23.58"


def test_a_plate_in_video(run):
    film("gate.avi", lambda n: [(60, 30, "Visitors"), (150 + 4 * n, 200, "KT24 XPH")])
    assert run("A plate in video") == "KT24 XPH"


def test_a_receipts_total(run):
    rows = [("Bread", "2.40"), ("Juice", "3.15"), ("Subtotal", "5.55"), ("Total", "6.10")]
    items = [(x, 30 + 48 * n, row[x > 30]) for n, row in enumerate(rows) for x in (30, 430)]
    cv2.imwrite("receipt.jpg", pictures.page(items, (540, 250)))
    assert run("A receipt's total") == "6.10"


@pytest.mark.parametrize(
    ("receipt", "to_pay"),
    [
        ("Cashews 3.10|Total qty 2 7.40|Total excl. VAT 7.40|Total incl. VAT 20.00% 8.88", "8.88"),
        ("Total 14.63|Rounding 0.02|Rounded 14.65|Cash 20.00|Change due 5.35", "14.65"),
        ("Amount due $1,204.50|Visa 1,204.50|Tax summary|Total 1,095.00 109.50", "1,204.50"),
        ("Grand total 39,50|Total savings 4,00|Total tax 3,59|VAT included in total 3,59", "39,50"),
        ("Sub-total 4.89|Tax 0.40|5.29|Cash 6.00|Change due 0.71", "None"),
    ],
)
def test_the_total_is_the_amount_to_pay(run, monkeypatch, receipt, to_pay):
    blocks = [SimpleNamespace(text=row) for row in receipt.split("|")]
    monkeypatch.setattr(edgeocr, "read", lambda path: SimpleNamespace(blocks=blocks))
    assert run("A receipt's total") == to_pay


def test_a_bank_statement(run):
    rows = ["Item,Debit,Credit", "Rent,420.00,", "Salary,,950.00", "Bread,2.40,"]
    cells = [(n, *cell) for n, row in enumerate(rows) for cell in enumerate(row.split(","))]
    items = [(30 + 220 * column, 30 + 48 * n, text) for n, column, text in cells]
    cv2.imwrite("statement.png", pictures.page(items, (640, 250)))
    assert run("A bank statement").split("\n") == rows


def test_a_searchable_scan(run):
    cv2.imwrite("scan.jpg", pictures.lines(pictures.THREE_LINES))
    run("A searchable scan")
    text = pypdfium2.PdfDocument(Path("scan.pdf").read_bytes())[0].get_textpage().get_text_range()
    assert text.split() == " ".join(pictures.THREE_LINES).split()


def test_a_webcam(run, monkeypatch):
    """A clip stands in for the camera and a list for the window, and time stands still."""
    film("camera.avi", lambda n: [(150, 150, "Way out")])
    clip, shown = cv2.VideoCapture("camera.avi"), []
    monkeypatch.setattr(Host, "clock", staticmethod(lambda: 0.0))
    monkeypatch.setattr(edgeocr._reader, "_shared", None)
    monkeypatch.setattr(cv2, "VideoCapture", lambda index: clip)
    monkeypatch.setattr(cv2, "imshow", lambda title, picture: shown.append(picture))
    monkeypatch.setattr(cv2, "waitKey", lambda ms: 27 if len(shown) == 3 else -1)
    run("A webcam")
    assert len(shown) == 3 and not clip.isOpened()
    assert shown[-1][:160, :, 2].min() < 60  # a dark label, over yellow that has no ink
