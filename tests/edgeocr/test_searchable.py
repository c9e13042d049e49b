"""A searchable PDF is the user's own PDF, plus a text layer."""

import io
import re
import sys
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from PIL import Image
from pytest import approx

import pdfs
import pictures
from edgeocr import Frame
from edgeocr._cli import main
from edgeocr_runtime.pdf import editing

PICTURE = pictures.page([(40, 50, "Platform seven")], (400, 200), 40)
WORDS, BOX = ["Platform", "seven"], "/MediaBox [0 0 288 144]"
JPEG = pictures.encoded(PICTURE, "JPEG", quality=90)
IMAGE = "/Width 400 /Height 200 /ColorSpace /DeviceGray /BitsPerComponent 8 /Filter /DCTDecode"
SCAN, FORM = "q 288 0 0 144 0 0 cm /I Do Q ", "/Subtype /Form /BBox [0 0 288 144]"
TYPED, OLD = "BT /F 16 Tf 30 20 Td (Way out) Tj ET ", "BT /F 16 Tf 30 90 Td (OLD) Tj ET "


def scan(content=SCAN, page=BOX, **more):
    return pdfs.written(content, page, (IMAGE, JPEG), **more)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (main(arguments), *capsys.readouterr())


@pytest.fixture
def convert(run):
    """Gives the words that Poppler finds afterwards, and standard error."""

    def converted(pdf, *flags, same_pixels=True):
        Path("in.pdf").write_bytes(pdf)
        status, _, err = run("in.pdf", "--pdf", "out.pdf", *flags)
        assert status == 0, err
        assert not same_pixels or pdfs.drawn("out.pdf") == pdfs.drawn("in.pdf")
        return pdfs.extracted("out.pdf").split(), err

    return converted


def saved(pdf, **options):
    pdf.save(file := io.BytesIO(), **options)
    return file.getvalue()


def report(title):
    """A scan with a link, a field, a bookmark, page labels, an attachment and metadata."""
    link = "<< /Subtype /Link /Rect [0 0 20 20] /Border [0 0 0] /Dest [3 0 R /Fit] >>"
    field = "<< /Subtype /Widget /FT /Tx /T (a) /V (Way out) /Rect [20 10 200 40] /F 4 >>"
    font = "/DR << /Font << /H << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    form = f"/AcroForm << /Fields [6 0 R] /NeedAppearances true /DA (/H 16 Tf 0 g) {font} >>"
    catalog = f"{form} /PageLabels << /Nums [0 << /S /r >>] >>"
    content = scan(page=f"{BOX} /Annots [{link} 6 0 R]", catalog=catalog, more=[field])
    with pikepdf.open(io.BytesIO(content)) as pdf:
        with pdf.open_outline() as outline:
            outline.root.append(pikepdf.OutlineItem(title, 0))
        with pdf.open_metadata() as metadata:
            metadata["dc:title"] = title
        pdf.attachments["notes.txt"] = b"notes"
        return saved(pdf)


def test_all_but_the_text_stays_as_it_was(convert):
    words, err = convert(report("Annual report"))
    assert (words, err) == ([*WORDS, "Way", "out"], "")  # the field's text, but only once
    with pikepdf.open("in.pdf") as before, pikepdf.open("out.pdf") as after:
        assert set(after.Root.keys()) == set(before.Root.keys())
        assert dict(after.docinfo) == dict(before.docinfo)
        assert after.Root.Metadata.read_bytes() == before.Root.Metadata.read_bytes()
        (page,), (bookmark,) = after.pages, after.open_outline().root
        assert bookmark.destination[0].objgen == page.Annots[0].Dest[0].objgen == page.objgen
        assert (bookmark.title, page.label) == ("Annual report", "i")
        assert after.Root.AcroForm.Fields[0].objgen == page.Annots[1].objgen
        assert after.attachments["notes.txt"].get_file().read_bytes() == b"notes"
        assert page.Resources.XObject.I.read_raw_bytes() == JPEG


def test_a_one_bit_scan_grows_by_little_more_than_its_text(convert):
    specks = np.random.default_rng(0).random((400, 800)) < 0.005
    page = (pictures.page([(40, 50, "Platform seven")], (800, 400), 60) > 128) & ~specks
    pdf = pictures.encoded(Image.fromarray(page), "PDF", resolution=300)
    assert convert(pdf)[0] == WORDS
    assert Path("out.pdf").stat().st_size < len(pdf) + 2500
    assert b"/CCITTFaxDecode" in Path("out.pdf").read_bytes()


@pytest.mark.parametrize(
    ("content", "page", "flags"),
    [
        (SCAN, BOX, []),
        (f"{SCAN} q 3 0 0 3 50 50 cm 0 0 1 1 re W n", BOX, []),
        (f"1 0 0 1 100 -50 cm {SCAN}", "/MediaBox [0 -80 500 200] /CropBox [100 -50 388 94]", []),
        (f"0 1 -1 0 144 0 cm {SCAN}", "/MediaBox [0 0 144 288] /Rotate 90", []),
        (f"0 1 -1 0 144 0 cm {SCAN}", "/MediaBox [0 0 144 288]", ["--rotation", "90"]),
        (f"0 1 -1 0 144 0 cm {SCAN}", "/MediaBox [0 0 144 288]", ["--upright"]),
        (f"0 -1 1 0 0 288 cm {SCAN}", "/MediaBox [0 0 144 288]", ["--upright"]),
        (SCAN, f"{BOX} /Rotate 180", ["--upright"]),
        (SCAN, f"{BOX} /Rotate 90", ["--upright", "--rotation", "180"]),
        (SCAN, BOX, ["--upright"]),
    ],
)
def test_the_words_lie_on_their_ink(run, content, page, flags):
    Path("in.pdf").write_bytes(scan(content, page))
    assert run("in.pdf", "--pdf", "out.pdf", *flags)[0] == 0
    found = pdfs.extracted("out.pdf", "-bbox", "-cropbox", "-r", 100)
    boxes = np.array(re.findall(r'xMin="(.*)" yMin="(.*)" xMax="(.*)" yMax="(.*)"', found), float)
    around = *boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0)
    assert around == approx(tuple(pictures.ink_box(PICTURE)), abs=8)
    shown = pdfs.shown(Path("out.pdf").read_bytes(), (400, 200))[..., 0]
    assert pictures.ink_box(shown) == approx(pictures.ink_box(PICTURE), abs=2)


def test_upright_turns_pictures_and_pages_that_have_text(run):
    Image.fromarray(np.rot90(PICTURE)).save("turned.png")
    Path("typed.pdf").write_bytes(pdfs.written(TYPED, f"{BOX} /Rotate 90"))
    Path("blank.pdf").write_bytes(pdfs.written("", f"{BOX} /Rotate 90"))
    assert run("turned.png", "typed.pdf", "blank.pdf", "--pdf", "out.pdf", "--upright")[0] == 0
    with pikepdf.open("out.pdf") as pdf:
        assert [page.Rotate for page in pdf.pages] == [90, 0, 90]


@pytest.mark.parametrize(
    "content", [TYPED, SCAN + f"BT /F 1 Tf 9 9 Td ({'text ' * 90}) Tj ET", f"3 Tr {OLD} {SCAN}"]
)
def test_a_page_that_has_text_is_left_alone(convert, content):
    words, err = convert(scan(content))
    assert "Platform" not in words and ("--redo" in err) == ("OLD" in content)
    with pikepdf.open("out.pdf") as pdf:
        assert pdf.pages[0].Contents.read_bytes() == content.encode()


@pytest.mark.parametrize(
    ("stamp", "own"),
    [
        (TYPED, ["Way", "out"]),
        ("BT /F 12 Tf 140 10 Td (17) Tj ET", ["17"]),
        ("/Faint gs BT /F 70 Tf 20 60 Td (DRAFT) Tj ET", ["DRAFT"]),
    ],
)
def test_a_scan_with_a_stamp_is_read_and_the_stamp_stands_once(convert, stamp, own):
    pdf = scan(SCAN + stamp, resources="/ExtGState << /Faint << /ca 0.1 >> >>")
    assert sorted(convert(pdf)[0]) == sorted(WORDS + own)


@pytest.mark.parametrize(
    ("content", "form", "own"),
    [
        (f"{SCAN} 3 Tr {OLD}", "", []),
        (f"{OLD} {SCAN}", "", []),  # under the picture
        (f"{SCAN} /Clear gs {OLD}", "", []),
        (f"{SCAN} /X Do", f"3 Tr {OLD}", []),
        ("/X Do", f"{OLD} {SCAN}", []),
        (f"{SCAN} q 3 Tr /X Do Q /X Do", TYPED, ["Way", "out"]),
        (f"{SCAN} q 3 Tr {OLD} Q {TYPED}", "", ["Way", "out"]),
        (f"{SCAN} BT /F 16 Tf 30 TL 30 80 Td 3 Tr 2 1 (OLD) \" 0 Tr (Way) ' ET", "", ["Way"]),
    ],
)
def test_redo_replaces_an_invisible_layer_and_nothing_else(convert, content, form, own):
    clear = "/ExtGState << /Clear << /ca 0 >> >>"
    pdf = scan(content, more=[pdfs.stream(FORM, form)], resources=clear)
    assert "Platform" not in convert(pdf)[0]
    assert convert(pdf, "--redo") == (WORDS + own, "")
    for flags in ([], ["--redo"]):  # and so for a layer of our own
        assert convert(Path("out.pdf").read_bytes(), *flags)[0] == WORDS + own


@pytest.mark.parametrize(
    "content",
    [
        f"{TYPED} 0 60 288 84 re W n {SCAN}",
        f"{TYPED} /Multiply gs {SCAN}",
        f"{TYPED} 1 0 0 1 0 40 cm {SCAN}",
        f"{SCAN} BT /F 16 Tf 30 20 Td 3 Tr (gap ) Tj 0 Tr (Way out) Tj ET",
    ],
)
def test_redo_neither_erases_nor_moves_text_that_shows(convert, content):
    pdf = scan(content, resources="/ExtGState << /Multiply << /BM /Multiply >> >>")
    assert {*WORDS, "Way", "out"} <= set(convert(pdf, "--redo")[0])


def signed(content):
    signature = "<< /Type /Sig /Filter /Adobe.PPKLite /ByteRange [0 1 2 3] /Contents <00> >>"
    field = "<< /Subtype /Widget /FT /Sig /T (s) /V 8 0 R /Rect [0 0 9 9] /AP << /N 6 0 R >> >>"
    return scan(
        content,
        f"{BOX} /Annots [7 0 R]",
        catalog="/AcroForm << /Fields [7 0 R] /SigFlags 3 >> /Perms << /DocMDP 8 0 R >>",
        more=[pdfs.stream("/Subtype /Form /BBox [0 0 9 9]", "0 0 9 9 re f"), field, signature],
    )


def test_a_lost_signature_is_reported(convert, reader):
    words, err = convert(signed(SCAN))
    assert words == WORDS and "in.pdf is signed, and out.pdf cannot keep" in err
    assert b"ByteRange" not in Path("out.pdf").read_bytes()
    with pytest.warns(UserWarning, match="digital signature"):
        reader.read("in.pdf").to_pdf("in.pdf")


def test_a_signed_file_that_gains_nothing_is_copied(convert, run):
    assert convert(signed(TYPED))[1] == ""
    assert Path("out.pdf").read_bytes() == signed(TYPED)
    assert run("in.pdf", "in.pdf", "--pdf", "out.pdf")[2].count("is signed") == 2


def test_encryption_and_object_streams_are_kept(convert):
    locked = pikepdf.Encryption(owner="owner", allow=pikepdf.Permissions(print_highres=False))
    with pikepdf.open(io.BytesIO(scan())) as pdf:
        packed = saved(pdf, encryption=locked, object_stream_mode=pikepdf.ObjectStreamMode.generate)
    assert convert(packed)[0] == WORDS
    with pikepdf.open("out.pdf") as pdf:
        assert pdf.is_encrypted and not pdf.allow.print_highres


def test_files_that_are_joined_keep_their_bookmarks_links_and_fields(run, monkeypatch):
    monkeypatch.setattr(editing, "_MOST_OPEN", 2)
    for name in "ab":
        Path(f"{name}.pdf").write_bytes(report(name))
    Path("photo.jpg").write_bytes(JPEG)
    assert run("a.pdf", "photo.jpg", "b.pdf", "--pdf", "out.pdf")[::2] == (0, "")
    assert pdfs.extracted("out.pdf").count("Platform seven") == 3
    with pikepdf.open("out.pdf") as pdf:
        bookmarks = [(item.title, item.destination[0].objgen) for item in pdf.open_outline().root]
        assert bookmarks == [("a", pdf.pages[0].objgen), ("b", pdf.pages[2].objgen)]
        assert pdf.pages[2].Annots[0].Dest[0].objgen == pdf.pages[2].objgen
        assert (pdf.docinfo.Title, len(pdf.Root.AcroForm.Fields)) == ("a", 2)


def test_a_pdf_may_come_from_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(scan())))
    assert run("-", "--pdf", "out.pdf")[0] == 0
    assert pdfs.extracted("out.pdf").split() == WORDS and JPEG in Path("out.pdf").read_bytes()


def test_to_pdf_keeps_the_page_that_was_read(run, reader):
    with pikepdf.open(io.BytesIO(report("a"))) as pdf:
        pdf.pages.append((old := pikepdf.open(io.BytesIO(scan(f"{SCAN} 3 Tr {OLD}")))).pages[0])
        pdf.save("in.pdf")
    old.close()
    drawn = b""
    for frame, own in zip(Frame.pages("in.pdf"), (["Way", "out"], []), strict=True):
        Path("out.pdf").write_bytes(reader.read(frame).to_pdf(frame))
        assert pdfs.extracted("out.pdf").split() == WORDS + own
        assert JPEG in Path("out.pdf").read_bytes()
        drawn += pdfs.drawn("out.pdf")
    assert drawn == pdfs.drawn("in.pdf")


@pytest.mark.parametrize("flag", ["--redo", "--upright"])
def test_a_flag_of_pdf_needs_it(run, capsys, flag):
    with pytest.raises(SystemExit, match="2"):
        run("in.pdf", flag)
    assert "--pdf" in capsys.readouterr().err
