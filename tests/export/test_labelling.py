import json
import re

import cv2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

import pictures
from edgeocr_export.cli import main
from edgeocr_export.data.labels import read_words
from edgeocr_export.labelling.align import KnownText

KNOWN = KnownText(["TRAINS TO LONDON leave hourly", "TOTAL 12.50", "TOTAL 12.80", "Mind the gap"])


@pytest.mark.parametrize(
    ("reading", "text"),
    [
        ("Trains to Lcndon", "Trains to London"),
        ("mindthe gap", "mind the gap"),
        ("TOTAL 12.60", None),  # as near to one total as to the other
        ("TOTAL 12.5", None),  # the crop would not show the last digit
        ("rains", None),
        ("Mend tha gop", None),
    ],
)
def test_a_reading_is_corrected_only_where_the_text_leaves_no_doubt(reading, text):
    match = KNOWN.find(reading)
    assert (match and match.text) == text


@given(st.lists(st.text("ab", min_size=1, max_size=5), max_size=8), st.text("ab", max_size=16))
def test_a_match_is_the_nearest_run_of_words(words, reading):
    runs = ["".join(words[a:b]) for a in range(len(words)) for b in range(a + 1, len(words) + 1)]
    match = KnownText([" ".join(words)]).find(reading)
    assert match or reading not in runs
    if match:
        nearest = min(Levenshtein.distance(run, reading) for run in runs)
        assert match.edits == nearest == Levenshtein.distance(match.text.replace(" ", ""), reading)


def test_label_keeps_what_is_verified_and_resumes(tmp_path, reader, capsys):
    cv2.imwrite(tmp_path / "a.png", pictures.lines([*pictures.THREE_LINES, "Price 42.80 each"]))
    cv2.imwrite(tmp_path / "b.png", pictures.lines("Way out"))
    text = "PLATFORM SEVEN\r\nMIND THE GAP\r\nPRICE 42.30 EACH\r\n"
    (tmp_path / "a.txt").write_text(text, "utf-16")
    out = tmp_path / "crops"
    command = ["label", str(tmp_path), "--out", str(out)]
    assert main(command) == 1
    assert "b.txt, is missing" in capsys.readouterr().err
    assert [text for _, text in read_words(out)] == ["Platform seven", "Mind the gap"]
    assert all(reader.read_line(path).text == text for path, text in read_words(out))
    assert "model-labelled" in (out / "README.txt").read_text()

    (out / "labels.tsv").write_text((out / "labels.tsv").read_text().replace("Mind", "mind"))
    (tmp_path / "b.txt").write_text("The way out is here")
    assert main(command) == 0
    assert [text for _, text in read_words(out)] == ["Platform seven", "mind the gap", "Way out"]
    assert len([json.loads(line) for line in (out / "sources.jsonl").read_text().splitlines()]) == 2


@pytest.mark.parametrize("digests", [True, False])
def test_a_renamed_folder_gives_no_crop_twice_and_a_new_photo_gives_its_own(tmp_path, digests):
    (photos := tmp_path / "photos").mkdir()
    cv2.imwrite(photos / "a.png", pictures.lines("Platform seven"))
    (photos / "A.Txt").write_text("Platform seven\nMind the gap")
    out, sources = tmp_path / "crops", tmp_path / "crops" / "sources.jsonl"
    assert main(["label", str(photos), "--out", str(out)]) == 0
    if not digests:  # as the first release wrote it
        sources.write_text(re.sub(r'"(stamp|sha256)":"[^"]*",', "", sources.read_text()))
    photos = photos.rename(tmp_path / "renamed")
    assert main(["label", str(photos), "--out", str(out)]) == 0
    assert [text for _, text in read_words(out)] == ["Platform seven"]
    cv2.imwrite(photos / "a.png", pictures.lines("Mind the gap"))
    assert main(["label", str(photos), "--out", str(out)]) == 0
    assert sorted(text for _, text in read_words(out)) == ["Mind the gap", "Platform seven"]
    assert json.loads(sources.read_text())["crops"][0]["text"] == "Mind the gap"
