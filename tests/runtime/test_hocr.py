from xml.etree import ElementTree

import pytest

import printed
from edgeocr import Result
from edgeocr_runtime.result import markup


@pytest.mark.parametrize(
    ("name", "path"),
    [
        (r"C:\my scans\a.png", "/C:/my%20scans/a.png"),
        (r"\\server\share\é.png", "//server/share/%C3%A9.png"),
        ("my scans/café.png", "my scans/café.png"),
        ('a;b "c" 5%\\.png', "a%3Bb %22c%22 5%25%5C.png"),
        ("\udce9\n.png", "%E9%0A.png"),
    ],
)
def test_an_image_is_named_by_a_url_path(name, path):
    page = ElementTree.fromstring(markup.hocr([Result((), (9, 9))], [name])).find(".//*[@title]")
    assert page.get("title").split("; ")[2:] == [f'image "{path}"']


def test_a_relative_path_on_windows_gets_slashes(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("os.sep", "\\")
        document = markup.hocr([Result((), (9, 9))], [r"scans\a.png"])
    assert "image &quot;scans/a.png&quot;" in document


def test_each_change_of_direction_is_marked():
    texts = ["שלום עולם 12 ok", "עולם ומלואו", "Go", "Way out שם"]
    result = Result(tuple(printed.column(texts)), (200, 200), _block_sizes=(3, 1))
    root = ElementTree.fromstring(result.to_hocr())
    assert [(each.get("id"), each.get("dir")) for each in root.iterfind(".//*[@dir]")] == [
        ("par_1_1", "rtl"),
        ("word_1_1_4", "ltr"),
        ("line_1_3", "ltr"),
        ("word_1_4_3", "rtl"),
    ]
    assert "ocrp_dir" in root.find(".//*[@name='ocr-capabilities']").get("content").split()
