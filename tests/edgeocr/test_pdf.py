import json
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image
from pytest import approx

import pdfs
import pictures
from edgeocr import Frame, InputError, Result
from edgeocr._cli import main
from edgeocr_runtime.frame.frame import load
from edgeocr_runtime.pdf.writer import searchable_pdf

PAGES = [pictures.page([(40, 50, text)], (400, 200), 40) for text in pictures.THREE_LINES]
JPEG = pictures.encoded(PAGES[0], "JPEG", quality=90)
GREY = "/Width 400 /Height 200 /ColorSpace /DeviceGray /BitsPerComponent 8"
SCANNED, WHOLE_PAGE = (f"{GREY} /Filter /DCTDecode", JPEG), "q 288 0 0 144 0 0 cm /I Do Q "
TYPED = "BT /F 20 Tf 30 30 Td (Way out) Tj ET"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("scan.pdf").write_bytes(pdfs.scan(*PAGES))
    Path("photo.jpg").write_bytes(JPEG)
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_a_scan_is_read_page_by_page_at_its_own_resolution(reader):
    pdf = pdfs.scan(*PAGES * 4, dpi=96)
    results = [reader.read(frame) for frame in Frame.pages(pdf)]
    assert [result.text for result in results] == pictures.THREE_LINES * 4
    assert {result.size for result in results} == {(400, 200)}
    with pytest.raises(InputError, match="12 pages"):
        reader.read(pdf)


def test_any_other_page_is_drawn_as_a_viewer_shows_it(reader):
    result = reader.read(b"a mail's header\n" + pdfs.written(TYPED))
    assert (result.text, result.size) == ("Way out", (800, 400))
    turned = pdfs.written(f"0 1 -1 0 144 0 cm {TYPED}", "/MediaBox [0 0 144 288] /Rotate 90")
    assert pictures.box_of(reader.read(turned).lines) == approx(
        pictures.box_of(result.lines), abs=5
    )


def test_an_empty_page_is_no_damage(reader):
    assert reader.read(pdfs.written("")).lines == ()


@pytest.mark.parametrize("xfa", ["", "/XFA 6 0 R"])
def test_what_was_filled_into_a_form_is_read(reader, caplog, xfa):
    field = "<< /Subtype /Widget /FT /Tx /T (a) /V (Way out) /Rect [20 40 260 90] /F 4 >>"
    font = "/DR << /Font << /H << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    form = f"/AcroForm << /Fields [] /NeedAppearances true /DA (/H 20 Tf 0 g) {font} {xfa} >>"
    page = f"/MediaBox [0 0 288 144] /Annots [{field}]"
    pdf = pdfs.written("", page, catalog=form, more=[pdfs.stream("", "<xdp/>")])
    assert (reader.read(pdf).text, caplog.text) == ("Way out", "")


def test_threads_share_the_library():
    pdf = pdfs.scan(*PAGES * 3)

    def shades(_):
        return [load(frame).stored.sum() for frame in Frame.pages(pdf)]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(shades, range(12))) == [shades(0)] * 12


DEFLATED = zlib.compress(PAGES[0].tobytes())
BAD = {
    "damaged|truncated": [
        pdfs.scan(*PAGES)[:9000],
        pdfs.written(TYPED).partition(b"startxref")[0],
        pdfs.written(WHOLE_PAGE, image=(SCANNED[0], JPEG[:2000])),
        pdfs.written(
            WHOLE_PAGE,
            image=(f"{GREY} /Filter [/FlateDecode /DCTDecode]", zlib.compress(JPEG[:2000])),
        ),
        pdfs.written(
            WHOLE_PAGE, image=(f"{GREY} /Filter /FlateDecode", DEFLATED[:99] + b"\xff" * 999)
        ),
        pdfs.written(TYPED).replace(b"4 0 obj", b"").replace(b"xref\n0", b"lost"),
        searchable_pdf(Result((), (400, 200)), JPEG).replace(b"stream\nx\x9c", b"stream\nx\xff"),
        pdfs.written(TYPED).replace(b"[3 0 R]", b"[9 0 R]"),
    ],
    "page 1 .*40000x40000.*limit": [pdfs.written(TYPED, "/MediaBox [0 0 14400 14400]")],
    "30000x20000.*limit": [
        pdfs.written("/I Do", image=(GREY.replace("400", "30000").replace("200", "20000"), b"0"))
    ],
}


@pytest.mark.parametrize(
    ("pdf", "cause"), [(pdf, cause) for cause in BAD for pdf in BAD[cause]], ids=lambda _: ""
)
def test_a_bad_pdf_names_its_cause(pdf, cause):
    with pytest.raises(InputError, match=cause):
        list(Frame.pages(pdf))


def test_an_encrypted_pdf_is_named_unless_it_opens_without_a_password(run):
    for password, name in (("secret", "locked.pdf"), ("", "open.pdf")):
        pdfs.tool("qpdf", "--encrypt", password, "owner", "256", "--", "scan.pdf", name)
    message = "edgeocr: locked.pdf: the PDF is encrypted: save a copy without its password\n"
    assert run("locked.pdf") == (1, "", message)
    assert "Mind the gap" in run("open.pdf")[1]


@pytest.mark.parametrize("library", ["pikepdf", "pypdfium2"])
def test_without_its_extra_a_pdf_names_the_extra_and_pictures_are_written(
    run, monkeypatch, library
):
    monkeypatch.setitem(sys.modules, library, None)
    for name in [name for name in sys.modules if name.startswith("edgeocr_runtime.pdf.")]:
        monkeypatch.delitem(sys.modules, name)
    assert "edgeocr[pdf]" in run("scan.pdf")[2]
    assert run("photo.jpg", "photo.jpg", "--pdf", "out.pdf", "--upright")[0] == 0
    assert pdfs.extracted("out.pdf").split() == ["Platform", "seven"] * 2
    assert JPEG in Result((), (400, 200)).to_pdf("photo.jpg")
    for earlier in (False, True):
        status, _, err = run("photo.jpg", "--pdf", "folder")
        assert (status, "1 from an earlier run" in err) == (0, earlier)


def outlines():
    """The first page's ink as rectangles, in the upper half of a page twice as high."""
    boxes = [f"{x} {399 - y} 1 1 re" for y, x in np.argwhere(PAGES[0] < 128)]
    return f"q .72 0 0 .72 0 0 cm {' '.join(boxes)} f Q "


COARSE = "/Width 2 /Height 2 /ColorSpace /DeviceGray /BitsPerComponent 8"
STENCIL = "/Subtype /Image /Width 400 /Height 200 /ImageMask true"
INK = pdfs.stream(f"/Subtype /Image {GREY}", (255 - PAGES[0]).tobytes())
INK_GROUP = (
    "/Subtype /Form /BBox [0 0 288 144] /Group << /S /Transparency /CS /DeviceGray >> "
    "/Resources << /XObject << /I 6 0 R >> >>"
)
UNUSUAL_SCANS = {
    "outlines before a photo": pdfs.written(
        outlines() + WHOLE_PAGE, "/MediaBox [0 0 288 288]", (COARSE, b"\x80\x90\xa0\xb0")
    ),
    "stencil mask": pdfs.written(
        WHOLE_PAGE,
        image=(f"{COARSE} /Mask 6 0 R", bytes(4)),
        more=[pdfs.stream(STENCIL, np.packbits(PAGES[0] > 128).tobytes())],
    ),
    "soft mask": pdfs.written(WHOLE_PAGE, image=(f"{COARSE} /SMask 6 0 R", bytes(4)), more=[INK]),
    "soft mask in the state": pdfs.written(
        f"/S gs {WHOLE_PAGE}",
        image=(COARSE, bytes(4)),
        more=[INK, pdfs.stream(INK_GROUP, WHOLE_PAGE)],
        resources="/ExtGState << /S << /SMask << /S /Luminosity /G 7 0 R >> >> >>",
    ),
    "letters as a clip": pdfs.written(
        outlines().replace("f Q", "W n 400 0 0 400 0 0 cm /I Do Q"),
        "/MediaBox [0 0 288 288]",
        (COARSE, bytes(4)),
    ),
    "wrong checksum": pdfs.written(
        WHOLE_PAGE, image=(f"{GREY} /Filter /FlateDecode", DEFLATED[:-4] + b"oops")
    ),
    "inline image": pdfs.written(
        f"288 0 0 144 0 0 cm BI /W 400 /H 200 /CS /G /BPC 8 /F [/AHx /Fl] ID {DEFLATED.hex()}> EI"
    ),
    "user unit": pdfs.written(
        "28.8 0 0 14.4 0 0 cm /I Do", "/MediaBox [0 0 28.8 14.4] /UserUnit 10", SCANNED
    ),
    "a form that draws itself": pdfs.written(
        "/X Do",
        image=SCANNED,
        more=[pdfs.stream("/Subtype /Form /BBox [0 0 288 144]", f"{WHOLE_PAGE} /X Do")],
    ),
}


@pytest.mark.parametrize("kind", UNUSUAL_SCANS)
def test_an_unusual_scan_is_read_and_kept(run, kind):
    Path("in.pdf").write_bytes(UNUSUAL_SCANS[kind])
    assert run("in.pdf", "--pdf", "out.pdf") == (0, "Platform seven\n", "")
    assert pdfs.extracted("out.pdf").strip() == "Platform seven"
    assert pdfs.drawn("out.pdf") == pdfs.drawn("in.pdf")


def test_a_page_in_larger_units_is_drawn_at_its_true_size(reader):
    pdf = pdfs.written(f".1 0 0 .1 0 0 cm {TYPED}", "/MediaBox [0 0 28.8 14.4] /UserUnit 10")
    result = reader.read(pdf)
    assert (result.text, result.size) == ("Way out", (800, 400))


def test_a_file_that_is_removed_while_it_is_open_is_still_read(run):
    Path("long.pdf").write_bytes(pdfs.scan(*PAGES * 4))
    first = next(frames := Frame.pages("long.pdf"))
    Path("long.pdf").unlink()
    assert len(list(frames)) == 11
    kept = searchable_pdf(Result((), first.size), first)
    assert cv2.absdiff(pdfs.shown(kept, first.size)[..., 0], PAGES[0]).mean() < 2


@pytest.mark.parametrize("workers", ["1", "2"])
def test_all_pages_go_into_one_searchable_pdf(run, workers):
    status, out, _ = run(
        "photo.jpg", "scan.pdf", "--pdf", "out.pdf", "--json", "--workers", workers
    )
    texts = [json.loads(line)["text"] for line in out.splitlines()]
    assert (status, texts) == (0, ["Platform seven", *pictures.THREE_LINES])
    assert [page.strip() for page in pdfs.extracted("out.pdf").split("\f")] == [*texts, ""]
    assert Path("out.pdf").read_bytes().count(b"/DCTDecode") == 4
    assert JPEG in Path("out.pdf").read_bytes()


@pytest.mark.parametrize(("stored", "flags"), [(1, ["--rotation", "90"]), (2, [])])
def test_a_turned_page_gives_the_words_that_were_read(run, stored, flags):
    picture = pictures.lines(["Fresh eggs (large)", "Tea [green] 24"], 40)
    Image.fromarray(np.rot90(picture, stored)).save("turned.png")
    out = run("turned.png", "--pdf", "out.pdf", *flags)[1]
    assert pdfs.extracted("out.pdf").split() == out.split() and len(out.split()) == 6


def test_a_failed_run_leaves_the_earlier_file_and_no_other(run):
    Path("out.pdf").write_text("earlier")
    Path("cut.jpg").write_bytes(JPEG[:2000])
    before = set(Path().iterdir())
    status, _, err = run("scan.pdf", "cut.jpg", "--pdf", "out.pdf")
    assert status == 1 and "out.pdf is not written" in err
    assert (Path("out.pdf").read_text(), set(Path().iterdir())) == ("earlier", before)


@pytest.mark.parametrize(
    "arguments", ["scan.pdf --pdf ./scan.pdf", ". --pdf scan.pdf", "--pdf photo.jpg scan.pdf"]
)
def test_no_input_is_replaced(run, arguments):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert run(*arguments.split())[:2] == (1, "")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_folder_gives_its_pdfs_but_not_an_earlier_output(run):
    for _ in range(2):
        assert run(".", "--pdf", "out.pdf", "--json")[1].count("\n") == 4
    assert run("scan.pdf", "--out", "out.jsonl", "--draw", "drawn.png")[0] == 0
    records = map(json.loads, Path("out.jsonl").read_text().splitlines())
    assert [(r["page"], r["pages"]) for r in records] == [(1, 3), (2, 3), (3, 3)]
    assert len(list(Path().glob("drawn-?.png"))) == 3
