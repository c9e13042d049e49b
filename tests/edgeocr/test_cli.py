import json
from xml.etree import ElementTree

import cv2
import pytest
from PIL import Image

import pictures
from edgeocr import Result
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
    [("--model", "nowhere"), ("--pattern", "("), ("--lexicon", "none.txt"), ("--draw", "out.png")],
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


def test_watch_prints_when_the_text_changes(run):
    video = cv2.VideoWriter("clip.avi", cv2.VideoWriter.fourcc(*"MJPG"), 10, (320, 240))
    for text in ["Way out"] * 4 + ["Room 12"] * 4:
        video.write(pictures.coloured(pictures.page([(60, 90, text)], (320, 240))))
    video.release()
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
