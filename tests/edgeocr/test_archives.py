import json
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
