"""The table of a line's attempts, with networks that say what each test has staged."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgeocr_runtime.native import binding
from staged import Staged, picture

CLEAR = "CLEARLY"
SLIGHT_DOUBT, DOUBT, MUCH_DOUBT = ("SLIGHTS", 0.95), ("DOUBTED", 0.88), ("GUESSED", 0.7)
NO_TEXT = "SPECKLE", 0.5
FAINT = {"ink": (0, 130, 120), "paper": (240, 130, 130)}  # they differ mostly in blue


@pytest.mark.parametrize("crop", [False, True])
def test_a_clear_line_takes_one_quick_attempt(crop):
    staged = Staged(CLEAR)
    assert (staged.read(crop=crop), staged.attempts) == (CLEAR, ["quick"])


@pytest.mark.parametrize("crop", [False, True])
def test_the_careful_recognizer_settles_doubt(crop):
    staged = Staged(SLIGHT_DOUBT, CLEAR)
    assert (staged.read(crop=crop), staged.attempts) == (CLEAR, ["quick", "careful"])


@pytest.mark.parametrize(
    ("pitch", "characters", "stretch"), [(18, 20, 1.25), (18, 5, 0.8), (0, 20, 1), (0, 5, 1)]
)
def test_a_doubtful_line_is_widened_if_its_type_is_condensed_and_narrowed_if_spaced(
    pitch, characters, stretch
):
    staged = Staged(("7" * characters, 0.95), CLEAR, detection={"pitch": pitch})
    staged.read()
    quick, careful = (call.strip.shape[1] for call in staged.calls)
    assert careful == pytest.approx(stretch * quick, abs=6)  # margins, and whole columns


@pytest.mark.parametrize(("text", "attempts"), [("morning", 1), ("xqzvbnk", 2), ("2783415", 2)])
def test_a_dictionary_word_may_leave_more_doubt(text, attempts):
    staged = Staged((text, 0.94), text, judging={"sure": 0})
    assert (staged.read(), len(staged.calls)) == (text, attempts)


@pytest.mark.parametrize(("last", "expected"), [(CLEAR, CLEAR), (MUCH_DOUBT, DOUBT[0])])
def test_a_line_that_stays_in_doubt_is_magnified_and_the_likelier_reading_wins(last, expected):
    staged = Staged(DOUBT, DOUBT, last)
    assert (staged.read(), staged.attempts) == (expected, ["quick", "careful", "careful"])
    assert staged.calls[2].strip.shape[1] > 1.2 * staged.calls[1].strip.shape[1]


def test_what_seems_no_text_gets_more_only_where_the_detector_is_sure():
    unsure, sure = Staged(NO_TEXT, score=0.7), Staged(NO_TEXT, NO_TEXT, CLEAR)
    assert (unsure.read(), unsure.attempts) == ("", ["quick"])
    assert (sure.read(), sure.attempts) == (CLEAR, ["quick", "quick turned", "careful"])


@pytest.mark.parametrize(
    ("first", "options", "turned"),
    [
        (DOUBT, {"sense": 0.2}, True),
        (DOUBT, {}, False),
        (DOUBT, {"tagged": False, "sense": 0.9}, True),
        ("", {}, True),
    ],
)
def test_a_line_is_turned_over_if_its_direction_is_unsure_or_it_is_illegible(
    first, options, turned
):
    staged = Staged(first, CLEAR, **options)
    staged.read()
    assert staged.attempts[1] == ("quick turned" if turned else "careful")


def test_a_fragment_does_not_overrule_a_sure_direction():
    staged = Staged("", "OK")
    assert (staged.read(), staged.attempts[:2]) == ("", ["quick", "quick turned"])


@pytest.mark.parametrize("crop", [False, True])
def test_a_line_that_is_faint_in_grey_is_read_in_colour(crop):
    staged = Staged(DOUBT, CLEAR)
    assert (staged.read(picture(**FAINT), crop), staged.attempts[1]) == (CLEAR, "quick")
    assert (staged.calls[1].strip[16, 30:-30] < staged.calls[1].strip[0, 30:-30] - 40).all()


@pytest.mark.parametrize(("over", "expected"), [("TURNED", "TURNED"), (NO_TEXT, "OPPOSED")])
def test_a_line_that_runs_against_the_others_follows_them_if_it_reads_so(over, expected):
    staged = Staged("FIRSTLY", "SECONDS", "OPPOSED", over)
    staged.turned_rows = slice(32, 48)
    assert set(staged.read(picture(lines=3)).split()) == {"FIRSTLY", "SECONDS", expected}
    assert staged.attempts == ["quick", "quick", "quick turned", "careful"]


def test_following_the_others_counts_among_the_four():
    staged = Staged("FIRSTLY", "SECONDS", MUCH_DOUBT, MUCH_DOUBT, DOUBT, DOUBT, CLEAR, sense=0.2)
    staged.turned_rows = slice(32, 48)
    assert DOUBT[0] in staged.read(picture(lines=3))
    assert len(staged.calls) == 2 + 4


@pytest.mark.parametrize("winner", [2, 3])
def test_a_doubtful_crop_is_traced_and_framed_anew(winner):
    readings = [DOUBT, DOUBT, MUCH_DOUBT, MUCH_DOUBT]
    readings[winner] = CLEAR
    staged = Staged(*readings)
    assert (staged.read(crop=True), len(staged.calls)) == (CLEAR, winner + 1)


def test_a_crop_is_turned_over_only_if_nothing_is_read():
    staged = Staged("", "", "", CLEAR)
    assert (staged.read(crop=True), staged.attempts[3:]) == (CLEAR, ["careful turned"])


@pytest.mark.parametrize("crop", [False, True])
def test_a_quick_reading_stands_under_constraints_only_if_it_fits_as_it_is(crop):
    for first, attempts in ("1234560", ["quick"]), ("123456O", ["quick", "careful"]):
        staged = Staged(first, "1234560")
        assert (staged.read(crop=crop, pattern=r"\d+"), staged.attempts) == ("1234560", attempts)


@pytest.mark.parametrize("crop", [False, True])
def test_a_line_that_plainly_does_not_fit_is_not_tried_until_it_does(crop):
    staged = Staged(*["WELCOME"] * (1 + crop), "1234567")
    assert (staged.read(crop=crop, pattern=r"\d+"), len(staged.calls)) == ("", 1 + crop)


def test_a_read_is_incomplete_just_when_a_due_attempt_had_no_time():
    for first, text, complete in (CLEAR, CLEAR, True), (SLIGHT_DOUBT, SLIGHT_DOUBT[0], False):
        staged = Staged(first, "TOOLATE")
        assert (staged.read(deadline=5), staged.complete, len(staged.calls)) == (text, complete, 1)


def test_a_line_that_changes_in_a_video_is_read_quickly_and_then_carefully():
    staged, stream, changed = Staged(CLEAR), binding.Stream(), picture()
    changed[26:38, 150:170] = 255
    assert staged.read(stream=stream) == CLEAR
    staged.readings, staged.calls = [SLIGHT_DOUBT, "CHANGED"], []
    assert staged.read(changed, stream=stream) == "CHANGED"
    assert staged.attempts[:2] == ["quick", "careful"]


def test_a_flat_crop_is_empty_whatever_the_networks_say():
    assert Staged(CLEAR).read(np.full((20, 60), 200, np.uint8), crop=True) == ""


def test_an_attempt_that_is_switched_off_is_not_made():
    staged = Staged(DOUBT, DOUBT, CLEAR)
    binding.switch_off(staged.reader, ["magnified"])
    assert (staged.read(), staged.attempts) == (DOUBT[0], ["quick", "careful"])


STAGED = Staged()


@given(
    st.lists(
        st.sampled_from(["", CLEAR, SLIGHT_DOUBT, DOUBT, MUCH_DOUBT, ("1234567", 0.9)]),
        min_size=5,
        max_size=5,
    ),
    st.booleans(),
)
def test_a_line_that_fits_gets_the_attempts_that_it_would_get_without_constraints(readings, crop):
    def outcome(pattern):
        STAGED.readings, STAGED.calls, STAGED.sense = readings, [], 1.0
        return STAGED.read(crop=crop, pattern=pattern), STAGED.attempts

    binding.switch_off(STAGED.reader, ["lone_character"])
    if (free := outcome(None))[0].isalpha():
        assert outcome("[A-Z]+") == free


@given(
    st.lists(st.sampled_from(["", DOUBT, MUCH_DOUBT, NO_TEXT]), min_size=6, max_size=6),
    st.sampled_from([0.2, 1.0]),
    st.booleans(),
    st.sampled_from([None, r"\d+"]),
)
def test_no_line_takes_more_than_four_attempts(readings, sense, crop, pattern):
    STAGED.readings, STAGED.calls, STAGED.sense = readings, [], sense
    binding.switch_off(STAGED.reader, ["lone_character"])  # which is another line
    STAGED.read(picture(**FAINT), crop, pattern)
    assert 1 <= len(STAGED.calls) <= 4


def test_with_no_attempt_left_constraints_get_the_lattices_of_the_earlier_ones():
    readings = MUCH_DOUBT, ("1234567", 0.8), MUCH_DOUBT, ("WELCOME", 0.88)
    assert Staged(*readings).read(crop=True) == "WELCOME"
    staged = Staged(*readings)
    assert (staged.read(crop=True, pattern=r"\d+"), len(staged.calls)) == ("1234567", 4)


@pytest.mark.parametrize(("crop", "expected"), [(False, SLIGHT_DOUBT[0]), (True, CLEAR)])
def test_a_threshold_that_is_lowered_for_time_leaves_crops_their_attempts(crop, expected):
    staged = Staged(SLIGHT_DOUBT, SLIGHT_DOUBT, CLEAR, judging={"sure": 0})
    assert staged.read(crop=crop) == expected
