import json
import os
import re
import struct
import sys
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

import cv2
import numpy as np
import pytest
from PIL import Image

import edgeocr
import pdfs
import pictures
import printed
from edgeocr import Char, Line, Result, Word
from edgeocr._cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in (("a.png", "Way out"), ("b.png", "Room 12")):
        cv2.imwrite(name, pictures.lines(text))
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_text_is_all_that_it_prints(run):
    assert run("a.png") == (0, "Way out\n", "")


def test_a_bad_file_is_reported_and_the_rest_are_read(run, tmp_path):
    (tmp_path / "bad.png").write_bytes(b"")
    status, out, err = run("a.png", "bad.png", "--json", "b.png")
    assert [Result.from_json(line).text for line in out.splitlines()] == ["Way out", "Room 12"]
    assert json.loads(out.splitlines()[1])["image"] == "b.png"
    assert (status, err) == (1, "edgeocr: bad.png: the file is empty\n")


@pytest.mark.parametrize(
    "flags",
    [
        ("--model", "nowhere"),
        ("--pattern", "("),
        ("--find", "("),
        ("--lexicon", "none.txt"),
        ("--draw", "out.png"),
    ],
)
def test_a_bad_flag_is_one_line(run, flags):
    status, out, err = run("a.png", "b.png", *flags)
    assert (status, out, err.count("\n")) == (1, "", 1)


def test_every_page_is_read(run):
    Image.open("a.png").save("both.tif", save_all=True, append_images=[Image.open("b.png")])
    assert run("both.tif")[1] == "==> both.tif <==\nWay out\n==> both.tif, page 2 <==\nRoom 12\n"
    assert (
        len(ElementTree.fromstring(run("both.tif", "a.png", "--alto")[1]).findall(".//{*}Page"))
        == 3
    )


def test_drawings_replace_neither_an_input_nor_each_other(run, tmp_path):
    original = (tmp_path / "a.png").read_bytes()
    assert run("a.png", "--draw", "a.png")[0] == 1
    assert run("a.png", "--draw", "out.jpg")[0] == run("a.png", "a.png", "--draw", ".")[0] == 0
    assert {path.name for path in tmp_path.iterdir()} == {
        "a.png",
        "a.2.png",
        "a.3.png",
        "b.png",
        "out.jpg",
    }
    assert (tmp_path / "a.png").read_bytes() == original
    assert cv2.imread("out.jpg").shape == cv2.imread("a.png").shape


def test_bench_reports_every_stage(run):
    report = json.loads(run("bench", "--runs", "2", "--json", "--threads", "1")[1])
    assert list(report["stages"]) == [
        "frame",
        "detect",
        "rectify",
        "lattice",
        "decode",
        "rerank",
        "total",
    ]
    assert (report["lines"], report["threads"]) == (5, 1)
    assert {"cold_start_ms", "peak_memory_mb"} <= report.keys()
    assert "p95" in run("bench", "a.png", "--runs", "1")[1]


def film(name, texts, turns=0):
    frames = [pictures.coloured(pictures.page([(20, 90, text)], (320, 240))) for text in texts]
    codec = cv2.VideoWriter.fourcc(*"mp4v" if name.endswith("mp4") else "MJPG")
    video = cv2.VideoWriter(name, codec, 10, (240, 320) if turns % 2 else (320, 240))
    for frame in frames:
        video.write(np.rot90(frame, turns).copy())
    video.release()


def test_watch_prints_when_the_text_changes(run):
    film("clip.avi", ["Way out"] * 4 + ["Room 12"] * 4)
    assert run("watch", "clip.avi") == (
        0,
        "==> frame 0 <==\n#1 Way out\n==> frame 4 <==\n#2 Room 12\n",
        "",
    )
    assert len(run("watch", "clip.avi", "--json")[1].splitlines()) == 8


def test_watch_names_a_source_that_is_no_video(run, tmp_path):
    (tmp_path / "notes.mp4").write_text("no video")
    assert "not a video" in run("watch", "notes.mp4")[2]
    assert "no such file" in run("watch", "missing.mp4")[2]


def test_watch_turns_a_phones_video_upright(run):
    film("clip.mp4", ["Way out"], turns=1)
    content = bytearray(Path("clip.mp4").read_bytes())
    one, matrix = 0x10000, content.index(b"tkhd") + 44
    content[matrix : matrix + 20] = struct.pack(">5i", 0, one, 0, -one, 0)
    Path("clip.mp4").write_bytes(content)
    record = json.loads(run("watch", "clip.mp4", "--json")[1])
    assert (record["width"], record["text"]) == (320, "Way out")
    assert record["lines"][0]["quad"][0] == pytest.approx([20, 95], abs=15)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_watch_opens_a_name_in_another_encoding(run):
    film("clip.mp4", ["Way out"])
    name = Path("clip.mp4").rename(os.fsdecode(b"caf\xe9.mp4")).name
    assert run("watch", name)[:2] == (0, "==> frame 0 <==\n#1 Way out\n")


def test_find_prints_the_matches(run):
    assert run("b.png", "--find", r"\d+|R\w+") == (0, "Room\n12\n", "")
    assert run("a.png", "b.png", "--find", r"\d+") == (0, "==> b.png <==\n12\n", "")
    record = json.loads(run("b.png", "--find", r"\d+", "--json")[1])
    ((match,), (line,)) = record["matches"], record["lines"]
    assert (match["text"], match["line"], match["box"]) == ("12", 0, line["words"][1]["box"])


def test_watch_prints_the_matches_when_they_change(run):
    film("clip.avi", ["Way out"] * 3 + ["Room 12 or 45"] * 3)
    assert run("watch", "clip.avi", "--find", r"\d+")[1] == "==> frame 3 <==\n#2 12\n#2 45\n"
    last = run("watch", "clip.avi", "--find", r"\d+", "--json")[1].splitlines()[-1]
    assert [match["text"] for match in json.loads(last)["matches"]] == ["12", "45"]


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        ("wacth clip.mp4 --json", "`edgeocr watch`"),
        ("finetune x --crops y", "`edgeocr-export finetune`"),
        ("read a.png", "`edgeocr IMAGE`"),
        ("clip.mp4", "`edgeocr watch`"),
        ("clip.avi", "`edgeocr watch`"),
        ("https://localhost/a.png?size=2", "download it"),
    ],
)
def test_a_slip_gets_one_line_with_what_was_meant(run, arguments, hint):
    for name in ("clip.mp4", "clip.avi"):
        film(name, ["Way out"])
    status, out, err = run(*arguments.split())
    assert (status, out, err.count("\n")) == (1, "", 1) and hint in err


def test_a_missing_folder_is_no_slip(run):
    status, out, err = run("scans", "a.png")
    assert status == 1 and "scans: No such file" in err and "Way out" in out


def test_a_file_may_have_the_name_of_a_slip(run):
    Path("a.png").rename("label")
    assert run("label", "--p", ".*")[:2] == (0, "Way out\n")


@pytest.mark.parametrize("region", ["1,2,3", "a,b,c,d", "1,2,3,nan"])
def test_a_bad_region_is_told_what_a_region_is(run, capsys, region):
    with pytest.raises(SystemExit):
        run("a.png", "--region", region)
    err = capsys.readouterr().err
    assert "X,Y,WIDTH,HEIGHT" in err and "_region" not in err and err.count("\n") == 1


def test_the_version_is_the_packages(run, capsys):
    with pytest.raises(SystemExit, match="0"):
        run("--version")
    assert capsys.readouterr().out == f"edgeocr {metadata.version('edgeocr')}\n"
    assert edgeocr.__version__ == metadata.version("edgeocr")


@pytest.mark.parametrize("name", ["de-DE", "DE", "deu", "ger", "de_AT.UTF-8", "de-Latn-CH"])
def test_a_language_may_be_spelled_in_the_usual_ways(run, name):
    assert run("a.png", "--out", "out.jsonl", "--language", "de")[0] == 0
    assert run("b.png", "--out", "out.jsonl", "--language", name)[0] == 0  # the same job


@pytest.mark.parametrize("name", ["de.pack", "de-menu", "xyz"])
def test_another_name_is_no_language(run, name):
    assert f"no language pack {name!r}" in run("a.png", "--language", name)[2]


def test_tsv_has_signs_and_inches_as_they_are_printed(run, monkeypatch):
    texts = ['27"', "-18.75", "+44", "-", "=A1+1"]
    words = [Word(tuple(Char(c, ((0, 0), (9, 0), (9, 9), (0, 9)), 1) for c in t)) for t in texts]
    monkeypatch.setattr(
        edgeocr.Reader, "read", lambda *_, **__: Result((Line(tuple(words)),), (9, 9))
    )
    rows = [row.split("\t") for row in run("a.png", "--tsv")[1].splitlines()]
    assert [row[11] for row in rows if row[0] == "5"] == [*texts[:4], "'=A1+1"]


def test_each_page_names_its_image_though_one_fails(run):
    Image.open("a.png").save("both.tif", save_all=True, append_images=[Image.open("b.png")])
    files, named = ("a.png", "gone.png", "both.tif", "b.png"), ["a.png", *["both.tif"] * 2, "b.png"]
    pages = ElementTree.fromstring(run(*files, "--hocr")[1]).iterfind(".//*[@class='ocr_page']")
    assert [re.search('image "(.*?)"', page.get("title"))[1] for page in pages] == named
    alto = ElementTree.fromstring(run(*files, "--alto")[1])
    steps = [alto.find(f".//*[@ID='{p.get('PROCESSING')}']") for p in alto.iterfind(".//{*}Page")]
    assert ["".join(step.itertext()).strip() for step in steps] == named


def test_a_lexicon_from_excel_is_read_with_one_warning(run):
    Path("menu.csv").write_bytes("Name;Price\r\nWAY OUT;3,50\r\nCafé;2\r\n".encode("cp1252"))
    status, out, err = run("a.png", "--lexicon", "menu.csv")
    assert (status, out, err.count("\n")) == (0, "WAY OUT\n", 1) and "Windows-1252" in err


ROWS = [
    ["Item", "Debit", "Credit"],
    ["Rent", "-4.50", ""],
    ["Pay, May", "", "20"],
    ["=A1", "7", ""],
]
CSV = 'Item,Debit,Credit\nRent,-4.50,\n"Pay, May",,20\n\'=A1,7,\n'


@pytest.fixture
def statement(run, monkeypatch):
    """Every picture is read as this table."""
    result = Result(tuple(printed.table(ROWS, (0, 200, 400))), (500, 120))
    monkeypatch.setattr(edgeocr.Reader, "read", lambda *_, **__: result)
    Path("=two.pdf").write_bytes(pdfs.scan(*[pictures.lines("Way out")] * 2))
    return result


def test_csv_is_the_table_alone_or_each_under_its_caption(run, statement):
    assert run("a.png", "--csv") == (0, CSV, "")
    sources = "a.png, page 1", "=two.pdf, page 1", "=two.pdf, page 2"
    tables = [f'"Table 1 of {source}"\n{CSV}' for source in sources]
    assert run("a.png", "=two.pdf", "--csv")[1] == "\n".join(tables)
    assert run("=two.pdf", "--csv", "--pdf", "out/")[1] == "\n".join(tables[1:])


def test_csv_says_when_there_is_no_table(run):
    assert run("a.png", "--csv") == (0, "", "edgeocr: a.png: no table was found\n")


def test_layout_is_printed_and_stored(run, statement):
    text = statement.to_text(layout=True)
    assert text.split("\n")[0].index("Debit") == text.split("\n")[1].index("-4.50") > 10
    assert run("a.png", "--layout") == (0, f"{text}\n", "")
    assert run("=two.pdf", "--layout")[1].count(f"<==\n{text}\n") == 2
    assert run("=two.pdf", "--layout", "--out", "out.jsonl")[0] == 0
    records = Path("out.jsonl").read_text().splitlines()
    assert [json.loads(record)["layout"] for record in records] == [text] * 2
    assert Result.from_json(records[0]).text == statement.text
    assert "other options" in run("a.png", "--out", "out.jsonl")[2]


@pytest.mark.parametrize(
    "flags",
    ["--csv --layout", "--csv --find a", "--csv --out o", "--layout --find a", "--layout --tsv"],
)
def test_flags_that_contradict_each_other_are_refused(run, flags):
    with pytest.raises(SystemExit, match="2"):
        run("a.png", *flags.split())


def test_flags_may_be_as_short_as_they_once_could(run):
    assert run("a.png", "--la", "de", "--re", "0,0,900,900")[:2] == (0, "Way out\n")
