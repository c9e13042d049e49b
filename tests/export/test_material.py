"""What the networks train on says what it shows."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import faces
import pictures
from edgeocr_export.alphabet import ALPHABET, FOREIGN, MIMIC
from edgeocr_export.data.crops import RealText
from edgeocr_export.data.labels import Region, omits_marks, rectangle
from edgeocr_export.data.outlines import spine, turned_if_stacked
from edgeocr_export.data.traced import LabelledPlaces
from edgeocr_export.detector.targets import draw_targets
from edgeocr_export.documents.lines import Placed, lines_of
from edgeocr_export.documents.pdf import pdf_pages
from edgeocr_export.recognizer.batches import StripBatches
from edgeocr_export.recognizer.mix import TrainingMix
from edgeocr_export.synth.displays import display
from edgeocr_export.synth.dots import dotted
from edgeocr_export.synth.fonts import load_fonts
from edgeocr_export.synth.plates import plate
from edgeocr_export.synth.strips import photograph_clearly
from edgeocr_export.synth.texts import Texts
from edgeocr_export.synth.typeset import Typesetter
from edgeocr_runtime.rectify import Band


@pytest.fixture(scope="module")
def fonts(tmp_path_factory):
    files = [faces.FOLDER / f"{face}.ttf" for face in faces.DEJAVU]
    return load_fonts(tmp_path_factory.mktemp("run"), files)


@pytest.mark.parametrize("kind", [plate, display, dotted])
def test_plates_displays_and_dots_show_their_labels(reader, fonts, kind):
    rng, typesetter = np.random.default_rng(0), Typesetter(fonts, Texts(2000, []))
    samples = [photograph_clearly(rng, kind(rng, typesetter)) for _ in range(40)]
    right = [reader.read_line(sample.pixels).text == sample.text for sample in samples]
    assert np.mean(right) > 0.5


def test_the_mix_tags_foreign_text_and_no_other(fonts):
    mix = TrainingMix(fonts, Texts(2000, []), RealText(), [faces.FOLDER])
    rng = np.random.default_rng(0)
    samples = [mix(rng) for _ in range(300)]
    assert {FOREIGN, MIMIC} <= set("".join(sample.text for sample in samples))
    for sample in samples:
        assert sample.extents.shape == (len(sample.text), 2)
        if sample.pixels.shape[1] < 400 and len(sample.text) < 30:
            batch = StripBatches(lambda _, sample=sample: sample, ALPHABET, 1)(rng)
            assert (batch.foreign == 1).any() == bool({FOREIGN, MIMIC} & set(sample.text))


def test_only_sets_with_hardly_a_mark_are_taken_to_omit_them():
    assert omits_marks(["HOTEL", "Joes", "Bar", "open", "daily", "EST", "1990", "Main St."])
    assert not omits_marks(["Total: 4.50", "Thank you"])


def placed(text, x=10):
    """In a fixed-width face of 20 pixels."""
    return [Placed(char, x + 12 * n, 10, x + 12 * (n + 1), 34) for n, char in enumerate(text)]


def test_a_documents_lines_end_at_leaders_and_wide_gaps():
    text = "Green tea ........ 4.50     new"
    image = faces.page([(10, 10, text)], (400, 50), "DejaVuSansMono", 20)
    tea, price, note = lines_of(placed(text), image, bare_gaps=True)
    assert [line.text for line in (tea, price, note)] == ["Green tea", "4.50", "new"]
    assert tea.breaks == (76,) and not tea.ignore
    assert note.points[[0, 2], 0] == approx(pictures.ink_box(image[:, 320:])[::2] + 320, abs=1)


def test_a_line_with_a_glyph_that_its_text_lacks_is_ignored():
    image = faces.page([(10, 10, "max_size")], (200, 50), "DejaVuSansMono", 20)
    (line,) = lines_of(placed("max size"), image, bare_gaps=True)
    assert line.ignore


def test_a_pdf_gives_its_lines_where_they_are_drawn(tmp_path):
    from matplotlib.figure import Figure

    figure = Figure((4, 2))
    figure.text(0.2, 0.5, "Net change: -4.50", size=14)
    figure.savefig(tmp_path / "page.pdf")
    ((image, regions),) = pdf_pages(np.random.default_rng(0), [Path(tmp_path, "page.pdf")], 1)
    assert [region.text for region in regions] == ["Net change: -4.50"]
    assert regions[0].points[[0, 2]].ravel() == approx(pictures.ink_box(image), abs=2)


def test_a_traced_line_takes_whole_labels_in_order():
    words = [Region(rectangle(110, 10, 190, 40), "out"), Region(rectangle(10, 10, 100, 40), "Way")]
    places = LabelledPlaces(words)
    assert places.text_of(Band.of_box(0, 8, 200, 42)) == "Way out"
    assert places.text_of(Band.of_box(0, 8, 105, 42)) == "Way"
    for band in (Band.of_box(0, 8, 150, 42), Band.of_box(0, 8, 400, 42)):
        assert places.text_of(band) is None
    assert places.text_of(Band.of_box(200, 42, 0, 8)) is None


def test_a_tall_label_is_a_line_that_runs_down():
    centres, _ = spine(turned_if_stacked(Region(rectangle(0, 0, 20, 120), "HOTEL")))
    assert centres.tolist() == [[10, 0], [10, 120]]


def test_small_text_is_flagged_and_a_lone_digit_has_a_band():
    regions = [Region(rectangle(8, 8, 60, 12), "tiny"), Region(rectangle(30, 40, 33, 54), "1")]
    band, *_, small, _ = draw_targets(regions, 64, 64)
    assert small[2, 3:14].all() and not small[6:].any()
    assert band[8:].max() > 0.5 and not band[:6].any()
