"""`edgeocr scan`, and the network cameras that it shares with `edgeocr watch`."""

import json
from pathlib import Path

import cv2
import numpy as np
import pytest

import pictures
from cameras import PASSWORD, STALL, USER, camera, filmed
from edgeocr._cli import main
from edgeocr._cli.urls import with_urls_cleaned

IBAN = "DE89 3704 0044 0532 0130 00"
SERIALS = "--pattern", r"SN\d{6}"
FIRST, SECOND = "SN482937", "SN735246"


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    """It also takes what native code and other processes print."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    cv2.imwrite("iban.png", pictures.lines(f"Pay to {IBAN}"))
    cv2.imwrite("serial.png", pictures.lines(f"Serial {FIRST}"))

    def call(*arguments):
        try:
            return main(arguments), *capfd.readouterr()
        except SystemExit as exit:
            return exit.code, *capfd.readouterr()

    return call


def clip(text, count=10):
    """It drifts, since frames that are the same count as one."""
    pages = (pictures.page([(40 + at % 20, 40, text)], (320, 128)) for at in range(count))
    grain = np.random.default_rng(0).integers(0, 6, (count, 128, 320, 1), np.uint8)
    return [pictures.coloured(page) + own for page, own in zip(pages, grain, strict=True)]


def shown(url):
    return url.replace(f"{USER}:{PASSWORD}@", "")


def test_each_value_is_printed_once(run):
    out = f"{IBAN.replace(' ', '')}\n{FIRST}\n"
    assert run("scan", "iban,vin", *SERIALS, "iban.png", "serial.png", "iban.png") == (0, out, "")
    assert run("scan", *SERIALS, "--repeat", "serial.png", "serial.png")[1] == f"{FIRST}\n" * 2


def test_a_record_names_its_source_and_has_the_fields(run):
    record = json.loads(run("scan", "IBAN", "iban.png", "--json")[1])
    assert (record["source"], record["page"], record["kind"]) == ("iban.png", 1, "iban")
    assert (record["text"], record["fields"]["country"]) == (IBAN.replace(" ", ""), "DE")
    assert record["box"][0] == pytest.approx(125, abs=15)


def test_videos_are_found_among_the_pictures_of_a_folder(run):
    Path("clip.avi").write_bytes(filmed(clip(SECOND), ".avi", "MJPG"))
    status, out, err = run("scan", *SERIALS, ".", "--json")
    still, moving = map(json.loads, out.splitlines())
    assert (status, err, still["text"], moving["text"]) == (0, "", FIRST, SECOND)
    assert Path(moving["source"]).name == "clip.avi" and 0 < moving["frame"] < 10


def test_a_bad_source_is_reported_and_the_rest_are_scanned(run):
    Path("empty.mp4").touch()
    status, out, err = run("scan", *SERIALS, "missing.png", "empty.mp4", "serial.png")
    assert (status, out) == (1, f"{FIRST}\n")
    assert [line.split(": ")[1] for line in err.splitlines()] == ["missing.png", "empty.mp4"]


def test_finding_nothing_fails_only_under_count(run):
    assert run("scan", "vin", "serial.png") == (0, "", "edgeocr: no value was found\n")
    assert run("scan", *SERIALS, "serial.png", "--count", "2")[:2] == (1, f"{FIRST}\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("iban.png", "'iban.png' is no kind: name one of iban"),
        ("iban", "name a picture"),
        ("iban iban.png --count 0", "--count"),
        ("iban iban.png --camera-timeout nan", "seconds"),
        ("iban iban.png serial.png --rotation 45", "rotation"),
        ("--pattern ( iban.png serial.png", "pattern"),
        ("iban gopher://camera/door", "rtsp"),
    ],
)
def test_a_bad_request_gets_one_line(run, arguments, cause):
    status, out, err = run("scan", *arguments.split())
    assert status and (out, err.count("\n")) == ("", 1) and cause in err


def test_a_picture_named_scan_is_still_read(run):
    Path("serial.png").rename("scan")
    assert run("scan")[:2] == (0, f"Serial {FIRST}\n")
    assert run("scan", "iban", "iban.png")[1].startswith("DE89")


@pytest.mark.parametrize(("scheme", "ending"), [("http", []), ("http", [STALL]), ("rtsp", [])])
def test_a_camera_that_drops_or_stalls_is_connected_again(run, scheme, ending):
    with camera(scheme, clip(FIRST) + ending, clip(FIRST) + clip(SECOND, 15)) as url:
        flags = "--repeat", "--count", "2", "--json", "--camera-timeout", "2" if ending else "20"
        status, out, err = run("scan", *SERIALS, url, *flags)
    found = [(record["source"], record["text"]) for record in map(json.loads, out.splitlines())]
    assert (status, found) == (0, [(shown(url), FIRST), (shown(url), SECOND)])
    assert PASSWORD not in err
    assert [line for line in err.splitlines() if line.startswith("edgeocr")][:2] == [
        f"edgeocr: {shown(url)}: the connection was lost; trying again",
        f"edgeocr: {shown(url)}: connected again",
    ]


def test_a_silent_camera_holds_up_no_other(run):
    with camera("http", [STALL]) as silent, camera("http", clip(FIRST)) as url:
        flags = "--count", "1", "--camera-timeout", "3600"
        assert run("scan", *SERIALS, silent, url, *flags)[:2] == (0, f"{FIRST}\n")


def test_watch_continues_a_recording_where_it_was_cut(run):
    video = filmed(clip("Way out") + clip("Room 12"), ".avi", "MJPG")
    with camera("http", (video, len(video) // 3), (video, len(video))) as url:
        status, out, err = run("watch", url, "--json")
    texts = [record["text"] for record in map(json.loads, out.splitlines())]
    assert (status, len(texts), texts[0], texts[10]) == (0, 20, "Way out", "Room 12")
    assert "connected again" in err and PASSWORD not in err


def test_a_wrong_password_is_an_error_and_is_not_printed(run):
    with camera("rtsp", clip(FIRST)) as url:
        status, out, err = run("watch", url.replace(PASSWORD, "swordfish"))
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert err.startswith(f"edgeocr: {shown(url)}: no video came. Check the address")


@pytest.mark.parametrize(
    "arguments",
    [
        "URL",
        "URL --json",
        "URL --pdf a.pdf",
        "scan URL",
        "scan iban URL",
        "watch a URL",
        "bench URL",
        "binarize URL a.png",
        "URL --out a.jsonl",
    ],
)
def test_no_command_prints_a_password(run, arguments):
    url = "gopher://admin:sword fish@camera/door"  # a scheme that nothing connects to
    status, out, err = run(*(url if word == "URL" else word for word in arguments.split()))
    assert status and err and "sword" not in out + err and "fish" not in out + err
    assert not any(b"sword" in path.read_bytes() for path in Path().iterdir())


@pytest.mark.parametrize(
    ("message", "cleaned"),
    [
        ("rtsp://me:p@ss/w:rd@cam:554/1: lost", "rtsp://cam:554/1: lost"),
        ("http://cam/video?user=me&pwd=p@ss&rate=5", "http://cam/video?user=me&pwd=***&rate=5"),
        ("rtsp://cam/user=me_password=secret_channel=1", "rtsp://cam/user=me_password=***"),
        ("C:/icons/logo@2x.png: empty", "C:/icons/logo@2x.png: empty"),
    ],
)
def test_secrets_are_taken_out_of_a_url(message, cleaned):
    assert with_urls_cleaned(message) == cleaned
