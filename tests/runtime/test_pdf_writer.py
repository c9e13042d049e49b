import io
import math
import re

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageOps
from pytest import approx

import pdfs
import pictures
import printed
from edgeocr import Char, Frame, InputError, Line, Result, Word
from edgeocr_runtime.pdf.writer import searchable_pdf
from models import laid_out
from pictures import encoded

TEXTS = ["Café (crème) [brûlée] 3,50 €", "a b c \\ ) ( <ß> 100% endstream", "Ωμέγα Жук 𝔸"]
SIZE = 900, 900
BLANK = np.full(SIZE, 255, np.uint8)
COLOURED = pictures.coloured(pictures.lines("Way out"))


def typeset(texts, degrees=0):
    """Characters of 14 by 30 pixels, turned about the middle of the page."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def char(text, column, row):
        x, y = 14 * column - 220, 50 * row - 80
        corners = (x, y), (x + 14, y), (x + 14, y + 30), (x, y + 30)
        return Char(
            text, tuple((450 + a * cos - b * sin, 450 + a * sin + b * cos) for a, b in corners), 1
        )

    def line(text, row):
        spans = [range(*found.span()) for found in re.finditer(r"\S+", text)]
        return Line(tuple(Word(tuple(char(text[n], n, row) for n in span)) for span in spans))

    return Result(tuple(line(text, row) for row, text in enumerate(texts)), SIZE)


@pytest.fixture
def extracted(tmp_path):
    def extract(result, *flags):
        (tmp_path / "out.pdf").write_bytes(searchable_pdf(result, BLANK))
        return pdfs.extracted(tmp_path / "out.pdf", *flags)

    return extract


@pytest.mark.parametrize("degrees", [0, 0.7, 90, 180])
def test_poppler_finds_the_words_in_order(extracted, degrees):
    assert extracted(typeset(TEXTS, degrees)).split() == " ".join(TEXTS).split()


@pytest.mark.parametrize("degrees", [-3, 8, 25, 135, 270])
def test_words_stay_whole_at_any_angle(extracted, degrees):
    assert sorted(extracted(typeset(TEXTS, degrees)).split()) == sorted(" ".join(TEXTS).split())
    page = pdfium.PdfDocument(searchable_pdf(typeset(TEXTS[:2], degrees), BLANK))[0]
    found = page.get_textpage().get_text_bounded()
    assert sorted(found.split()) == sorted(" ".join(TEXTS[:2]).split())


def skewed_prose(degrees):
    """Lines across a whole page, and a short one that ends each paragraph."""
    words = iter(f"w{number}" for number in range(100, 999))
    texts = [" ".join(next(words) for _ in range(length)) for length in [24, 24, 24, 4] * 3]
    lines = printed.seen(printed.column(texts, 150, 150, 24), printed.turn(degrees))
    return Result(tuple(lines), (1500, 800)), np.full((800, 1500), 255, np.uint8)


@pytest.mark.parametrize("degrees", [-5, -2, -1, 0.5, 1, 1.2, 2, 5])
def test_a_skewed_page_keeps_its_lines_whole_and_its_words_in_place(tmp_path, degrees):
    result, page = skewed_prose(degrees)
    (tmp_path / "out.pdf").write_bytes(pdf := searchable_pdf(result, page))
    assert list(
        filter(str.strip, pdfs.extracted(tmp_path / "out.pdf").split("\n"))
    ) == result.text.split("\n")
    text = pdfium.PdfDocument(pdf)[0].get_textpage()
    assert text.get_text_range().split() == result.text.split()
    for word in result.words[::23]:
        start, count = text.search(word.text).get_next()
        boxes = np.array([text.get_charbox(start + n) for n in range(count)]) * 150 / 72
        x, y = boxes.reshape(-1, 2).mean(axis=0)
        assert (x, 800 - y) == approx(tuple(np.mean(word.quad, axis=0)), abs=5)


def test_right_to_left_text_is_found_in_logical_order(extracted):
    as_printed = typeset(["םלוע םולש"])
    result = Result(laid_out(as_printed.lines[0]), SIZE)
    assert re.findall(r"\w+", extracted(result)) == result.text.split() == ["שלום", "עולם"]


@pytest.mark.parametrize("degrees", [0, 2, 90, 30])
def test_a_search_highlights_the_word_and_nothing_is_drawn(degrees):
    result = typeset(TEXTS, degrees)
    pdf = searchable_pdf(result, BLANK)
    page = pdfium.PdfDocument(pdf)[0]
    text, scale = page.get_textpage(), SIZE[0] / page.get_width()
    start, count = text.search("[brûlée]").get_next()
    boxes = scale * np.array([text.get_charbox(start + n) for n in range(count)])
    (left, bottom), (right, top) = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    expected = pictures.box_of([result.words[2]])
    assert (left, SIZE[1] - top, right, SIZE[1] - bottom) == approx(tuple(expected), abs=8)
    assert pdfs.shown(pdf, SIZE).min() == 255


@pytest.mark.parametrize(
    "image", [COLOURED, COLOURED[..., 1], (COLOURED[..., 1] > 128).astype(np.uint8) * 255]
)
@pytest.mark.parametrize("rotation", [0, 90])
def test_other_pictures_lose_nothing(tmp_path, image, rotation):
    upright = np.rot90(np.atleast_3d(image), -rotation // 90)[..., ::-1]
    pdf = searchable_pdf(Result((), upright.shape[1::-1]), image, rotation)
    (tmp_path / "out.pdf").write_bytes(pdf)
    assert pdfs.extracted(tmp_path / "out.pdf").strip() == ""
    pdfs.tool("pdfimages", "-png", tmp_path / "out.pdf", tmp_path / "image")
    assert (np.array(Image.open(tmp_path / "image-000.png").convert("RGB")) == upright).all()


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
@pytest.mark.parametrize(("orientation", "rotation"), [(1, 0), (6, 0), (5, 90), (2, 0), (3, 270)])
def test_a_jpeg_is_kept_as_it_is_and_shown_upright(mode, orientation, rotation):
    exif = Image.Exif()
    exif[274] = orientation
    jpeg = encoded(Image.fromarray(COLOURED).convert(mode), "JPEG", exif=exif, quality=95)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(jpeg))).rotate(-rotation, expand=True)
    for frame in (jpeg, next(Frame.pages(jpeg))):
        pdf = searchable_pdf(Result((), upright.size), frame, rotation)
        assert jpeg in pdf
        shown = pdfs.shown(pdf, upright.size).mean(axis=2)
        assert np.corrcoef(shown.ravel(), np.mean(upright.convert("RGB"), 2).ravel())[0, 1] > 0.9


@pytest.mark.parametrize(
    ("frame", "rotation", "points"),
    [
        (encoded(BLANK, "JPEG", dpi=(300, 300)), 0, (216, 216)),
        (encoded(BLANK, "TIFF", dpi=(200, 100)), 90, (648, 324)),
        (encoded(BLANK, "TIFF"), 0, (432, 432)),
        (pdfs.scan(BLANK, dpi=100), 0, (648, 648)),
    ],
    ids=["scan", "fax", "unstated", "PDF"],
)
def test_a_page_has_the_size_of_its_paper(frame, rotation, points):
    pdf = searchable_pdf(Result((), SIZE), frame, rotation)
    assert pdfium.PdfDocument(pdf)[0].get_size() == approx(points)


def test_another_frame_is_refused():
    with pytest.raises(InputError, match="pass the frame and the rotation"):
        searchable_pdf(typeset(TEXTS), COLOURED)
