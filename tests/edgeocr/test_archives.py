import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import cv2
import pytest
from distributed import Client, LocalCluster
from PIL import Image

import pictures
from edgeocr import Result
from edgeocr._bulk.journal import Journal
from edgeocr._cli import main
from edgeocr_export.cli import main as export

NAMES = [f"photos/{n // 10}/{n}.png" for n in range(10, 22)]


def photograph(name):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    cv2.imwrite(name, pictures.lines(f"Room {Path(name).stem.replace('1', '4')}"))


def right(record):
    return record["text"] == f"Room {Path(record['image']).stem.replace('1', '4')}"


def records(path="out.jsonl"):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in NAMES:
        photograph(name)
    for clutter in ("notes.txt", "._10.png", "Thumbs.db"):
        Path("photos/1", clutter).write_text("no image")
    return lambda *arguments: (main(arguments), *capsys.readouterr())


@pytest.mark.parametrize(
    "sources",
    [("photos",), ("photos/**/*.png",), ("photos/*",), ("photos/1", "photos", "photos/?/1*")],
)
def test_folders_and_globs_give_each_image_once(run, sources):
    if sources == ("photos",):
        Path("photos/2/up").symlink_to(Path("photos").absolute())
    status, out, _ = run(*sources, "--json", "--workers", "1")
    assert (status, [json.loads(line)["image"] for line in out.splitlines()]) == (0, NAMES)


def test_a_name_that_looks_like_a_glob_is_a_name(run):
    Path(NAMES[0]).rename("scan [1].png")
    assert run("scan [1].png")[:2] == (0, "Room 40\n")
    assert run("*.jpg") == (1, "", "edgeocr: *.jpg: no image was found\n")


def test_processes_keep_the_order_and_report_bad_files(run):
    Path("photos/1/15.png").write_bytes(b"")
    status, _, err = run("photos", "--out", "out.jsonl", "--workers", "2")
    assert [record["image"] for record in records()] == [n for n in NAMES if "15" not in n]
    assert all(map(right, records()))
    assert status == 1 and "15.png: the file is empty" in err and "12 of 12 images" in err
    photograph("photos/1/15.png")
    assert run("photos", "--out", "out.jsonl")[0] == 0
    assert sorted(record["image"] for record in records()) == NAMES


@pytest.mark.parametrize("kept", [0, 3, 0.4, 0.6, 0.9, -1])
def test_a_second_run_finishes_a_file_that_was_cut_anywhere(run, kept, monkeypatch):
    pages = [Image.open(name) for name in NAMES[:3]]
    pages[0].save("photos/2/pages.tif", save_all=True, append_images=pages[1:])
    run("photos/2", "--out", "out.jsonl")
    whole, content = records(), Path("out.jsonl").read_bytes()
    Path("out.jsonl").write_bytes(content[: int(kept * len(content)) if 0 < kept < 1 else kept])
    monkeypatch.chdir("photos")  # other names for the same files
    assert run("./2/", "--out", "../out.jsonl")[0] == 0
    again = Path("../out.jsonl").read_text().splitlines()
    assert [Result.from_json(line).text for line in again] == [r["text"] for r in whole]
    assert len(again) == 5


@pytest.mark.parametrize("content", ["my thesis", "my\nthesis\n", '{"a": 1}', '{"a": 1}\n'])
def test_another_file_is_never_changed(run, content):
    Path("out.jsonl").write_text(content)
    status, _, err = run("photos", "--out", "out.jsonl")
    assert (status, Path("out.jsonl").read_text()) == (1, content)
    assert "line 1" in err


def test_runs_with_other_options_do_not_mix(run):
    run(NAMES[0], "--out", "out.jsonl")
    for flags in (("--language", "de"), ("--rotation", "90")):
        assert "other options" in run("photos", "--out", "out.jsonl", *flags)[2]
    with Journal(Path("out.jsonl"), "edgeocr-result", records()[0]["job"]):
        assert "another run" in run("photos", "--out", "out.jsonl")[2]
    assert len(records()) == 1


def texts():
    return sorted((record["image"], record["text"]) for record in records())


def without_digests():
    """As the first release wrote it."""
    archive = Path("out.jsonl")
    archive.write_text(re.sub(r'"(stamp|sha256)":"[^"]*",', "", archive.read_text()))


@pytest.mark.parametrize("digests", [True, False])
def test_a_replaced_image_is_read_again_and_stands_once(run, digests):
    cv2.imwrite("a.bmp", pictures.page([(30, 30, "Way out")], (300, 100)))
    run("a.bmp", "photos/2", "--out", "out.jsonl")
    before, times = texts(), Path("a.bmp").stat()
    if not digests:
        without_digests()
    time.sleep(0.05)  # a file's times are coarse
    cv2.imwrite("a.bmp", pictures.page([(30, 30, "Platform")], (300, 100)))
    os.utime("a.bmp", ns=(times.st_atime_ns, times.st_mtime_ns))  # and it has the same size
    status, _, err = run("a.bmp", "photos/2", "--out", "out.jsonl")
    assert (status, texts()) == (0, [("a.bmp", "Platform"), *before[1:]])
    assert "2 from an earlier run" in err
    assert {path.name for path in Path().iterdir()} == {"a.bmp", "out.jsonl", "photos"}


@pytest.mark.parametrize("digests", [True, False])
def test_a_renamed_folder_stands_once(run, digests):
    pages = [Image.open(name) for name in NAMES[:2]]
    pages[0].save("photos/2/pages.tif", save_all=True, append_images=pages[1:])
    shutil.copy("photos/2/20.png", "photos/2/twin.png")
    run("photos/2", "--out", "out.jsonl")
    expected = [(image.replace("photos", "album"), text) for image, text in texts()]
    if not digests:
        without_digests()
    Path("photos").rename("album")
    for earlier in (digests, True):
        status, _, err = run("album/2", "--out", "out.jsonl")
        assert (status, texts(), "4 from an earlier run" in err) == (0, expected, earlier)
    assert all(Path(record["path"]).is_file() for record in records())


@pytest.mark.parametrize("digests", [True, False])
def test_another_image_of_the_same_name_and_a_copy_take_no_record_away(run, digests):
    run("photos/2", "--out", "out.jsonl")
    before = texts()
    if not digests:
        without_digests()
    shutil.copytree("photos/2", "second")
    Path("photos/2/20.png").unlink()
    cv2.imwrite("second/20.png", pictures.lines("Way out"))
    run("second", "--out", "out.jsonl")
    assert texts() == [*before, ("second/20.png", "Way out"), ("second/21.png", "Room 24")]


def test_a_touched_image_is_not_read_again(run):
    run("photos/2", "--out", "out.jsonl")
    os.utime("photos/2/20.png", (0, 0))
    assert "2 from an earlier run" in run("photos/2", "--out", "out.jsonl")[2]


# As the first release names these jobs. They must hold when the models that ship change.
@pytest.mark.parametrize(
    ("flags", "job"),
    [
        ("", "45f5839675e7"),
        ("--language de --rotation 90 --region 0,0,90,90", "e18f2311883f"),
        ("--model hog --language none --decoder crf", "00202f167f2e"),
        ("--lexicon words.txt", "3ce0eeef2269"),
    ],
)
def test_an_archive_of_the_first_release_resumes(run, flags, job):
    Path("words.txt").write_text("Room\n\nWay out\n")
    stored = json.loads((Path(__file__).parents[1] / "stored" / "archive-1.jsonl").read_bytes())
    released = json.dumps(stored | {"job": job, "path": os.path.realpath(NAMES[0])}) + "\n"
    Path("out.jsonl").write_text(released)
    assert run(*NAMES[:2], "--out", "out.jsonl", *flags.split())[0] == 0
    assert Path("out.jsonl").read_text().startswith(released) and len(records()) == 2


def test_skipped_files_are_counted_in_one_line(run):
    Path("photos/2/clip.MP4").touch()
    Path("photos/2/more.txt").touch()
    for _ in range(2):  # the archive itself is not one of them
        status, _, err = run("photos", "--out", "photos/out.jsonl")
        note = "edgeocr: skipped 4 files that are not images: 2 .txt, 1 .db, 1 .mp4"
        assert (status, err.splitlines()[0]) == (0, note)


def test_drawings_inside_the_folder_are_not_read_as_photos(run):
    for _ in range(2):
        run("photos/2", "--out", "out.jsonl", "--draw", "photos/2/drawn")
    assert len(records()) == len(list(Path("photos/2/drawn").iterdir())) == 2


@pytest.fixture
def cluster():
    """A scheduler, and two workers that stay dead when they are killed."""
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=0, **options) as local:
        address = local.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny"]
        flags = ["--nthreads", "1", "--host", "127.0.0.1", "--no-dashboard"]
        # Another folder: a cluster shares no files with its client.
        workers = [
            subprocess.Popen(command + flags, cwd="/", stderr=subprocess.DEVNULL) for _ in "ab"
        ]
        try:
            with Client(address) as client:
                client.wait_for_workers(2, timeout=120)
            yield address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_every_image_once(run, cluster):
    address, workers = cluster
    names = [f"many/{n}.png" for n in range(200, 400)]
    for name in names:
        photograph(name)
    Path("words.txt").write_text("Room\n")
    flags = ["--out", "out.jsonl", "--scheduler", address, "--words", "words.txt"]
    with subprocess.Popen([sys.executable, "-m", "edgeocr", "many", *flags]) as client:
        while client.poll() is None and len(read_so_far()) < 20:
            time.sleep(0.005)
        workers[0].send_signal(signal.SIGKILL)
        assert len(read_so_far()) < len(names)
    assert client.returncode == 0
    assert [record["image"] for record in records()] == names
    assert sum(map(right, records())) > 0.9 * len(names)

    Path("known.txt").write_text("room 20\nroom 24\n")
    label = ["label", "photos/2", "--text", "known.txt", "--out", "crops", "--scheduler", address]
    assert export(label) == 0
    rows = Path("crops/labels.tsv").read_text().splitlines()
    assert [row.split("\t")[1] for row in rows] == ["Room 20", "Room 24"]


def read_so_far():
    return Path("out.jsonl").read_bytes().splitlines() if Path("out.jsonl").exists() else []
