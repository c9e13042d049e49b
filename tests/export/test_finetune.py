import pickle

import cv2
import numpy as np
import pytest
import torch
from fontTools.ttLib import TTFont

import edgeocr
import pictures
from edgeocr_export.cli import main
from edgeocr_export.finetune import faces
from edgeocr_export.recognizer.network import Recognizers
from edgeocr_export.training import loop
from edgeocr_export.training.checkpoint import CHECKPOINTS

# A made-up typeface in which three marks stand for Hebrew letters.
SHOWN_AS = {"א": "#", "ב": "%", "ג": "&"}


@pytest.fixture
def finetune(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(faces, "FONT_FOLDERS", ())
    monkeypatch.setattr("edgeocr_export.finetune.material._MOST_HELD_OUT", 60)
    monkeypatch.setattr("edgeocr_export.commands.finetune._CALIBRATION_BATCHES", 6)
    monkeypatch.chdir(tmp_path)
    return lambda *flags: (main(["finetune", "model", *map(str, flags)]), *capsys.readouterr())


@pytest.fixture
def cipher(tmp_path, font_folder):
    font = TTFont(font_folder / "pillow.ttf")
    for table in (table for table in font["cmap"].tables if table.format == 4):
        for letter, mark in SHOWN_AS.items():
            if ord(mark) in table.cmap:
                table.cmap[ord(letter)] = table.cmap.pop(ord(mark))
    font.save(tmp_path / "cipher.ttf")
    return tmp_path / "cipher.ttf"


def test_a_font_and_a_word_list_teach_a_right_to_left_script(
    finetune, cipher, tmp_path, monkeypatch
):
    monkeypatch.setattr("edgeocr_export.commands.finetune._RATE", 0.012)  # for so few steps
    rng = np.random.default_rng(0)
    words = ["".join(rng.choice(list(SHOWN_AS), 5)) for _ in range(100)]
    (tmp_path / "words.txt").write_text("\n".join(words), "utf-16")
    flags = "--fonts", cipher, "--words", "words.txt", "--add", "אבג", "--steps", 60, "--threads", 1
    status, out, _ = finetune(*flags)
    before, after = (float(row.split()[1].rstrip("%")) for row in out.splitlines()[1:3])
    assert (status, before) == (0, 0) and after > 50
    reader = pickle.loads(pickle.dumps(edgeocr.Reader("model")))
    printed = pictures.lines("25 &%%#&#")
    assert reader.read_line(printed).text == "אגאבבג 25"
    assert reader.read_line(printed, lexicon=["אגאבבג", "גבבאגא", "25"]).text == "אגאבבג 25"


def test_a_killed_run_resumes_to_the_same_bundle(finetune, tmp_path, monkeypatch):
    long_line = "a line that is far too long for the usual rows of a batch"
    texts = ["alpha", "beta", "gamma", "delta", "omega", long_line, long_line]
    for number, text in enumerate(texts):
        cv2.imwrite(f"{number}.png", pictures.lines(text, margin=4))
    rows = [f"{number}.png;{text}" for number, text in enumerate(texts)]
    (tmp_path / "labels.csv").write_text("\r\n".join(["File;Text", *rows]))
    monkeypatch.setattr("edgeocr_export.commands.finetune._SAVE_EVERY", 2)
    flags = "--crops", ".", "--steps", 4, "--threads", 1
    assert "1 held-out crops" in finetune(*flags, "--run", "whole")[1]
    expected = (tmp_path / "model/segmenter.onnx").read_bytes()

    def killed_at_three(run, done, seconds, rate=loop.Run.rate_after):
        if done == 2:
            raise KeyboardInterrupt
        return rate(run, done, seconds)

    with monkeypatch.context() as patch:
        patch.setattr(loop.Run, "rate_after", killed_at_three)
        assert finetune(*flags)[0] == 130
    status, _, err = finetune(*flags)
    assert status == 0 and "resuming" in err
    assert (tmp_path / "model/segmenter.onnx").read_bytes() == expected


@pytest.mark.parametrize(
    ("row", "named"),
    [
        ("gone.png\tfine", ("line 3", "gone.png is missing")),
        ("a.png\t5 kΩ", ("line 3", "'Ω'", "--add 'Ω'")),
        ("labels.png\tfine", ("line 3", "no known image format")),
    ],
)
def test_a_slip_is_named_with_its_line(finetune, tmp_path, row, named):
    cv2.imwrite("a.png", pictures.lines("fine"))
    (tmp_path / "labels.png").write_text("no image")
    (tmp_path / "labels.tsv").write_text(f"a.png\tfine\n\n{row}\n", "utf-8")
    status, _, err = finetune("--crops", ".")
    assert status == 1 and all(part in err for part in named)
    assert not (tmp_path / "model").exists()


def test_fonts_that_cannot_draw_the_words_are_refused(finetune, tmp_path, font_folder):
    (tmp_path / "words.txt").write_text("fine\nжук\n", "utf-8")
    flags = "--words", "words.txt", "--add", "жук"
    assert "line 2: none of the fonts can draw 'жук'" in finetune("--fonts", font_folder, *flags)[2]
    assert "cannot be used as a font" in finetune("--fonts", "words.txt", *flags)[2]


def test_new_characters_leave_the_old_ones_as_they_were():
    old = Recognizers.load(CHECKPOINTS / "recognizer.pt").members["careful"]
    new = old.grown("йΩ", old.shape).characters
    assert torch.allclose(new.class_weights()[:-2], old.characters.class_weights(), atol=1e-6)
    assert torch.equal(new.bias[:-2], old.characters.bias)


def test_a_font_with_one_case_is_labelled_in_capitals(tmp_path, font_folder):
    font = TTFont(font_folder / "pillow.ttf")
    for table in (table for table in font["cmap"].tables if table.format == 4):
        table.cmap.update({code + 32: table.cmap[code] for code in range(ord("A"), ord("Z") + 1)})
    font.save(tmp_path / "display.ttf")
    display, plain = faces.own_faces([tmp_path / "display.ttf", font_folder / "pillow.ttf"], "")
    assert ("A" in display.glyphs, "a" in display.glyphs, "a" in plain.glyphs) == (
        True,
        False,
        True,
    )
