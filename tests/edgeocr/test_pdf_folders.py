import os
import shutil
from pathlib import Path

import pytest

import pdfs
import pictures
from edgeocr import InputError, Reader
from edgeocr._bulk.lock import locked
from edgeocr._bulk.workers import Workers
from edgeocr._cli import main, options

TEXTS = {"a.pdf": "Way out", "2027/a.pdf": "Platform seven", "2027/b.pdf": "Mind the gap"}


def write_scan(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(pdfs.scan(pictures.lines(text)))


def texts(folder="out"):
    paths = Path(folder).rglob("*.pdf")
    return {path.relative_to(folder).as_posix(): pdfs.extracted(path).strip() for path in paths}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """In this process, unless the arguments say otherwise."""
    monkeypatch.chdir(tmp_path)
    for name, text in TEXTS.items():
        write_scan(f"scans/{name}", text)
    return lambda line: (main(["--workers", "1", *line.split()]), *capsys.readouterr())


def test_a_folder_is_mirrored_and_a_bad_file_stops_nothing(run):
    Path("scans/0.pdf").write_bytes(Path("scans/a.pdf").read_bytes()[:900])
    status, out, err = run("scans --pdf out/ --workers 2")
    assert (status, out, texts()) == (1, "", TEXTS)
    assert "0.pdf: the PDF is damaged" in err and "4 of 4 files" in err
    assert {path.name for path in Path("out").iterdir()} == {"a.pdf", "2027"}


def test_a_second_run_does_what_is_missing_changed_or_asked_for_differently(run):
    run("scans --pdf out")
    Path("out/2027/a.pdf").unlink()
    write_scan("scans/a.pdf", "Room 24")
    kept = Path("out/2027/b.pdf").stat().st_ino
    assert "1 from an earlier run" in run("scans --pdf out")[2]
    assert (texts(), Path("out/2027/b.pdf").stat().st_ino) == (TEXTS | {"a.pdf": "Room 24"}, kept)
    Path("scans").rename("moved")
    assert "3 from an earlier run" in run("moved/**/*.pdf --pdf out")[2]
    status, _, err = run("moved --pdf out --upright")
    assert status == 0 and "earlier run" not in err


@pytest.mark.parametrize("other", ["the user's own", "an edited output", "another file's output"])
def test_no_other_file_is_replaced(run, other):
    write_scan("elsewhere/a.pdf", "Room 24")
    run("scans/a.pdf --pdf out" if "edited" in other else "elsewhere --pdf out")
    if "own" in other:
        shutil.copy("elsewhere/a.pdf", "out/a.pdf")
    with Path("out/a.pdf").open("ab") as file:
        file.write(b"% a note\n" * ("edited" in other))
    before = Path("out/a.pdf").read_bytes()
    status, _, err = run("scans --pdf out")
    assert (status, Path("out/a.pdf").read_bytes(), len(texts())) == (1, before, 3)
    assert "move that away" in err


@pytest.mark.parametrize("arguments", ["scans --pdf scans", "scans/a.pdf --pdf scans/"])
def test_no_input_is_replaced(run, arguments):
    status, _, err = run(arguments)
    assert status == 1 and "would replace" in err and set(texts("scans").values()) == {""}


def test_outputs_inside_the_folder_are_not_read(run):
    for _ in range(2):
        assert run("scans --pdf scans/out")[0] == 0
    assert texts("scans/out") == TEXTS


def test_pictures_get_a_name_of_their_own(run):
    for name in ("a.png", "c.png"):
        Path("scans", name).write_bytes(pictures.encoded(pictures.lines("Room 24")))
    status, out, _ = run("scans --pdf out --json")
    assert (status, out.count("\n")) == (0, 5)
    assert texts() == TEXTS | {"a.png.pdf": "Room 24", "c.pdf": "Room 24"}


def test_pages_that_have_text_cost_no_reading(run, monkeypatch):
    run("scans --pdf out")
    frames, read = [], Reader.read
    monkeypatch.setattr(Reader, "read", lambda *a, **k: frames.append(a[1]) or read(*a, **k))
    assert "3 pages keep their earlier text layer" in run("out --pdf again")[2]
    assert texts("again") == TEXTS and len(frames) == 1  # the pixel that checks the options


def test_two_runs_do_not_share_a_folder(run):
    Path("out").mkdir()
    with locked(Path("out"), Path("out/.edgeocr.lock")):
        assert "another run" in run("scans --pdf out")[2]


def test_a_few_documents_use_every_core(monkeypatch):
    class Flags:
        workers = threads = scheduler = None

    monkeypatch.setattr(options, "cores_at_hand", lambda: 6)
    for documents, expected in ((3, (3, 2)), (7, (6, 1))):
        workers, recipe = options.workers(Flags, Reader(threads=4), documents, documents)
        assert (workers.processes, recipe.arguments[2]) == expected


class Crash:
    """A job that ends the worker that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_crash_fails_only_its_own_file():
    jobs = [("a", os.path.join), ("b", Crash()), ("c", os.path.join)]
    outcomes = dict(Workers(1).map_apart(jobs))
    assert isinstance(outcomes.pop("b"), InputError)
    assert outcomes == {name: str(Path(name, name)) for name in "ac"}
