"""When a scanner gives a value. The rules are tested with networks that read as they are told."""

import re
from concurrent.futures import ThreadPoolExecutor

import cv2
import numpy as np
import pytest
from stdnum import ean

import edgeocr
import faces
from rates import assert_rate, filled, seeded
from scripted import ScriptedReader

SERIAL = r"SN\d{6,10}"
PLATE = "[A-Z0-9]{5,8}"


@pytest.fixture(scope="module")
def scripted():
    return ScriptedReader()


def texts(scans):
    return [scan.text for scan in scans]


def read(scripted, *lines, **wanted):
    picture = np.pad(scripted.picture(*lines), 20, constant_values=255)
    return texts(edgeocr.Scanner(**wanted, reader=scripted).read(picture))


def framed(picture, left=40):
    """In a frame of one size, which may cut it."""
    shift = np.float32([[1, 0, left], [0, 1, 30]])
    return cv2.warpAffine(picture, shift, (640, 260), borderValue=255)


def fired(scanner, frames):
    return [scan.text for frame in frames for scan in scanner.update(frame)]


@pytest.mark.parametrize(
    ("pattern", "line", "values"),
    [
        (SERIAL, "Serial: SN123456, lot 7", ["SN123456"]),
        (SERIAL, "SN123456 SN7654321", ["SN123456", "SN7654321"]),
        (SERIAL, "SN12345O", ["SN123450"]),
        (SERIAL, "SN123456 2024", ["SN123456"]),
        (SERIAL, "XSN123456", []),
        (SERIAL, "SN123456X", []),
        (SERIAL, "SN12345678901", []),
        (SERIAL, "SN12345", []),
        (r"[A-Z]{2}\d\d( [A-Z]{3})?", "AB12 CDE", ["AB12 CDE"]),
        (r"\d\d\.\d\d €", "Total 12.50 €", ["12.50 €"]),
        (PLATE, "RK 755AJ", ["RK755AJ"]),
        (PLATE, "AB-123-CD", ["AB123CD"]),
        (PLATE, "1B2 5790", ["1B25790"]),
        (r"[A-Z]{2}\d{4}", "ROOM NO 1234", []),
        (r"\d{6}", "123 456", []),
        (re.compile("lot[a-f]{3}", re.IGNORECASE), "LOTabc", ["LOTabc"]),
    ],
)
def test_a_pattern_is_found_inside_a_line(scripted, pattern, line, values):
    assert read(scripted, line, pattern=pattern) == values


@pytest.mark.parametrize(
    ("odds", "values"),
    [
        ({"9": 0.55, "3": 0.45}, ["4006381333931"]),
        ({"9": 0.99, "3": 0.01}, []),
        ({"9": 1}, []),
    ],
)
def test_a_check_digit_settles_doubt_but_never_invents(scripted, odds, values):
    assert read(scripted, [*"4006381", odds, *"33931"], kinds="gtin") == values


def test_doubt_between_two_valid_values_gives_neither_however_often_it_is_seen(scripted):
    frame = framed(scripted.picture([*"SN12345", {"6": 0.6, "8": 0.4}]))
    scanner = edgeocr.Scanner(pattern=SERIAL, reader=scripted)
    assert not scanner.read(frame)
    assert not fired(scanner, [frame] * 12)


def test_a_callers_check_settles_doubt_too(scripted):
    doubtful = [*"SN12345", {"6": 0.5, "8": 0.5}]
    wanted = {"pattern": SERIAL, "check": lambda text: text.endswith("8")}
    assert read(scripted, doubtful, "SN654321", **wanted) == ["SN123458"]


def test_a_scan_lies_on_its_value(scripted):
    picture = framed(scripted.picture("No. SN123456"))
    scanner = edgeocr.Scanner(pattern=SERIAL, reader=scripted)
    (scan,), word = scanner.read(picture), scripted.read(picture).words[1]
    assert (scan.kind, scan.fields) == ("pattern", {})
    assert 0.9 <= scan.confidence <= 1
    np.testing.assert_allclose(scan.box, word.box, atol=10)
    (inside,) = scanner.read(picture, region=(20, 10, 500, 200))
    np.testing.assert_allclose(inside.box, scan.box, atol=6)
    (turned,) = scanner.read(np.rot90(picture), rotation=90)
    assert turned == scan


def test_a_value_at_the_edge_of_the_frame_or_region_is_not_given(scripted):
    picture = scripted.picture("SN123456")
    end = np.flatnonzero(picture.min(axis=0) < 128)[-1] + 2
    scanner = edgeocr.Scanner(pattern=SERIAL, reader=scripted)
    assert scanner.read(framed(picture))
    assert not scanner.read(picture[:, :end])
    assert not scanner.read(framed(picture), region=(0, 0, 40 + end, 260))


@pytest.fixture
def scanner(scripted):
    return edgeocr.Scanner(pattern=SERIAL, reader=scripted)


def test_each_value_in_view_fires_once_after_two_frames(scripted, scanner):
    frame = framed(scripted.picture("SN123456", "SN7654321"))
    assert not scanner.update(frame)
    assert texts(scanner.update(frame)) == ["SN123456", "SN7654321"]
    assert len(scanner.read(frame)) == 2
    assert not fired(scanner, [frame] * 100)
    scanner.reset()
    assert len(fired(scanner, [frame] * 3)) == 2


@pytest.mark.parametrize(("hidden", "times"), [(20, 1), (100, 2)])
def test_a_value_fires_again_only_after_a_long_absence(scripted, scanner, hidden, times):
    frame = framed(scripted.picture("SN123456"))
    frames = [frame] * 3 + [np.full_like(frame, 255)] * hidden + [frame] * 6
    assert fired(scanner, frames) == ["SN123456"] * times


def test_a_value_that_slides_in_or_out_does_not_fire_as_a_shorter_one(scripted, scanner):
    def frames():
        """Each digit is 28 pixels wide, and the edge falls just after the last that shows."""
        for count in [6] * 4 + [7] * 4 + [8] * 4 + [9] * 6 + [7] * 6:
            picture = scripted.picture("SN" + "123456789"[:count])
            yield framed(picture, 640 + 16 - picture.shape[1] - 60 * (count == 9))

    assert fired(scanner, frames()) == ["SN123456789"]


def test_a_brief_misreading_does_not_fire_but_the_next_serial_number_does(scripted, scanner):
    def frames(text, count):
        return fired(scanner, [framed(scripted.picture(text), 40 + 200 * (count == 3))] * count)

    assert frames("SN123456", 4) == ["SN123456"]
    assert frames("SN123458", 3) == []
    assert frames("SN123457", 12) == ["SN123457"]


def test_what_a_check_raises_comes_out_and_loses_no_value(scripted):
    errors = [KeyError("offline")]

    def check(_text):
        if errors:
            raise errors.pop()
        return True

    scanner = edgeocr.Scanner(pattern=SERIAL, check=check, reader=scripted)
    frame = framed(scripted.picture("SN123456"))
    with pytest.raises(KeyError, match="offline"):
        scanner.update(frame)
    assert fired(scanner, [frame] * 12) == ["SN123456"]


def test_a_check_cannot_reset_its_own_scanner(scripted):
    scanner = edgeocr.Scanner(pattern=SERIAL, check=lambda _: scanner.reset(), reader=scripted)
    with pytest.raises(edgeocr.InputError, match="its own scanner"):
        scanner.update(framed(scripted.picture("SN123456")))


def test_threads_that_share_a_scanner_get_a_value_once(scripted, scanner):
    with ThreadPoolExecutor(3) as pool:
        found = pool.map(scanner.update, [framed(scripted.picture("SN123456"))] * 9)
    assert [text for scans in found for text in texts(scans)] == ["SN123456"]


def test_no_time_gives_no_value(scripted, scanner):
    assert scanner.read(framed(scripted.picture("SN123456")), deadline_ms=0.001) == ()


@pytest.mark.parametrize(
    ("wanted", "cause"),
    [
        ({}, "needs a pattern, or a kind"),
        ({"kinds": "isbn"}, "no kind 'isbn'"),
        ({"kinds": 7}, "kinds must be names"),
        ({"pattern": "(a"}, r"the pattern '\(a' cannot be used"),
        ({"pattern": r"\d{200}"}, "at most 120 bytes"),
        ({"pattern": b"a"}, "must be a regular expression"),
        ({"kinds": "iban", "check": True}, "check must be a function"),
    ],
)
def test_what_cannot_be_scanned_for_is_refused(scripted, wanted, cause):
    with pytest.raises(edgeocr.InputError, match=cause):
        edgeocr.Scanner(**wanted, reader=scripted)


def bar_code(digits, face, rng):
    """An EAN-13 whose guard bars reach down between the digits. Its other bars mean nothing."""
    places = [20, *range(62, 62 + 6 * 21, 21), *range(203, 203 + 6 * 21, 21)]
    items = [(x, 128, digit) for x, digit in zip(places, digits, strict=True)]
    picture = faces.page(items, (380, 200), face, 30)
    picture[30:130, 51:336] = np.repeat(rng.choice([0, 255], 95), 3)
    for x in 51, 57, 189, 195, 327, 333:
        picture[30:150, x : x + 3] = 0
    return cv2.GaussianBlur(picture, (0, 0), 0.8)


def test_the_shipped_networks_read_the_digits_between_guard_bars(reader):
    rng, scanner, outcomes = seeded("bars"), edgeocr.Scanner("gtin", reader=reader), []
    for face in ["DejaVuSans", "DejaVuSansMono"] * 6:
        digits = filled("#" * 12, rng)
        digits += ean.calc_check_digit(digits)
        outcomes.append((texts(scanner.read(bar_code(digits, face, rng))), [digits], face))
    assert_rate(outcomes, 0.65)


def test_the_digits_between_guard_bars_are_one_word(reader):
    rng, outcomes = seeded("guards"), []
    for face in ["DejaVuSans", "DejaVuSansMono"] * 6:
        digits = filled("#" * 13, rng)
        outcomes.append((reader.read(bar_code(digits, face, rng)).text, digits, face))
    assert_rate(outcomes, 0.65)


def test_the_shipped_networks_read_a_passport_any_way_up(reader):
    lines = [
        "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<",
        "L898902C36UTO7408122F1204159ZE184226B<<<<<10",
    ]
    scanner, outcomes = edgeocr.Scanner("mrz", reader=reader), []
    for height in range(18, 28):
        picture = np.rot90(faces.lines(lines, "DejaVuSansMono", height), height % 4)
        outcomes.append((texts(scanner.read(picture)), ["\n".join(lines)], height))
    assert_rate(outcomes, 0.6)
