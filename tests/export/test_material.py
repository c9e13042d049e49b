"""What the networks train on says what it shows."""

import io
import tarfile
from pathlib import Path

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from pytest import approx

import faces
import pictures
from edgeocr import InputError
from edgeocr_export.alphabet import ALPHABET, FOREIGN, MIMIC
from edgeocr_export.data.crops import RealText
from edgeocr_export.data.labels import Region, are_codes, omits_marks, rectangle
from edgeocr_export.data.outlines import spine, turned_if_stacked
from edgeocr_export.data.traced import LabelledPlaces
from edgeocr_export.detector.targets import draw_targets
from edgeocr_export.documents.lines import Placed, lines_of
from edgeocr_export.documents.pdf import pdf_pages
from edgeocr_export.recognizer.batches import StripBatches
from edgeocr_export.recognizer.mix import TrainingMix
from edgeocr_export.synth.displays import display
from edgeocr_export.synth.disturbances import disturbed, on_thin_paper, seen_from_behind
from edgeocr_export.synth.dots import dotted
from edgeocr_export.synth.figures import boxed, small_cents, under_bars, with_boxed_digit
from edgeocr_export.synth.fonts import load_fonts
from edgeocr_export.synth.fontsource import unpack_family
from edgeocr_export.synth.inline_code import with_inline_code
from edgeocr_export.synth.material import Material
from edgeocr_export.synth.pages import dense_table, listing, menu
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


@pytest.mark.parametrize("kind", [boxed, with_boxed_digit, under_bars, small_cents])
def test_each_arranged_figure_reads_as_its_label_where_it_is_said_to_lie(reader, fonts, kind):
    rng, typesetter = np.random.default_rng(0), Typesetter(fonts, Texts(2000, []))
    right = []
    for line in (kind(rng, typesetter) for _ in range(12)):
        for char, (left, end) in zip(line.text, line.extents.astype(int), strict=True):
            if char.isdigit():
                alone = np.pad(line.ink[19:50, left:end], ((4, 4), (10, 10)))
                right.append(reader.read_line(255 - alone).text == char)
    assert np.mean(right) > 0.7


def test_code_within_running_text_shows_its_label(reader, fonts):
    rng, texts = np.random.default_rng(0), Texts(2000, [])
    samples = [photograph_clearly(rng, with_inline_code(rng, fonts, texts)) for _ in range(40)]
    assert sum("--" in sample.text for sample in samples) >= 5
    assert np.mean([reader.read_line(s.pixels).text == s.text for s in samples]) > 0.5


def test_a_disturbed_strip_still_shows_its_label(reader, fonts):
    rng, typesetter = np.random.default_rng(0), Typesetter(fonts, Texts(2000, []))
    clear = [photograph_clearly(rng, typesetter.set(rng, "Harbour 27")) for _ in range(40)]
    samples = [disturbed(rng, sample) for sample in clear]
    assert all((a.pixels != b.pixels).any() for a, b in zip(clear, samples, strict=True))
    assert np.mean([reader.read_line(s.pixels).text == s.text for s in samples]) > 0.6


def test_the_back_of_a_page_is_far_fainter_than_its_front():
    page = np.dstack([faces.lines(["Total 180.00"] * 3, "DejaVuSans")] * 3)
    paper = on_thin_paper(np.random.default_rng(0), page)[page == 255]
    assert 200 < paper.min() < 250
    back = seen_from_behind(np.random.default_rng(0), page)
    assert 225 < back.min() < 250 and np.median(back) == 255


@pytest.mark.parametrize("is_table", [True, False])
def test_all_the_ink_of_a_drawn_page_is_labelled_or_a_rule(fonts, is_table):
    rng, texts = np.random.default_rng(0), Texts(2000, [])
    for _ in range(4):
        sources = rng, Typesetter(fonts, texts)
        image, regions = dense_table(*sources) if is_table else listing(*sources, texts)
        ink = image[..., 0] < 255
        ink[ink.all(axis=1)[:, None] | ink.all(axis=0)] = False
        boxes = [
            np.s_[y:b, x:r] for x, y, r, b in (g.points[::2].ravel().astype(int) for g in regions)
        ]
        assert len(boxes) >= 48 and all(ink[box].any() for box in boxes)
        for box in boxes:
            ink[box] = False
        assert not ink.any()


def test_a_menu_labels_both_ends_of_a_leader_with_a_few_of_its_dots(fonts):
    texts = Texts(2000, [])
    image, regions = menu(np.random.default_rng(0), Typesetter(fonts, texts), texts)
    assert any(len(number.text) == 1 for number in regions[1::2])
    for name, number in zip(regions[::2], regions[1::2], strict=True):
        (_, top), (end, bottom) = name.points[::2].astype(int)
        start, dotted = int(number.points[0, 0]), (image[top:bottom, :, 0] < 255).any(axis=0)
        assert dotted[end - (bottom - top) : end].any() and dotted[end:start].any()


def test_packed_material_draws_as_the_installed_does(tmp_path):
    fonts = load_fonts(tmp_path, [faces.FOLDER / "DejaVuSans.ttf"])
    installed = Material.installed(fonts, Texts(2000, []), [faces.FOLDER])
    installed.save(path := tmp_path / "material", foreign_lines=5)
    packed = Material.load(path)
    first, second = (
        Typesetter(own.fonts, own.texts).line(np.random.default_rng(0))
        for own in (installed, packed)
    )
    assert first.text == second.text and (first.ink == second.ink).all()
    assert {FOREIGN, MIMIC} & set(packed.foreign(np.random.default_rng(0)).text)
    for content, cause in (path.read_bytes()[:-40], "is damaged"), (b"other", "was not written"):
        path.write_bytes(content)
        with pytest.raises(InputError, match=cause):
            Material.load(path)


def test_a_fontsource_package_gives_a_regular_and_one_heavy_style(tmp_path, font_folder):
    font, woff = TTFont(font_folder / "pillow.ttf"), io.BytesIO()
    font.flavor = "woff"
    font.save(woff)
    (tmp_path / "font").write_bytes(woff.getvalue())
    with tarfile.open(package := tmp_path / "a.tgz", "w:gz") as archive:
        for style in "latin-400", "latin-700", "latin-900", "greek-400":
            archive.add(tmp_path / "font", f"../files/a-{style}-normal.woff")
    unpack_family(package, tmp_path / "out", heaviest=True, italic=True)
    names = sorted(path.name for path in (tmp_path / "out").iterdir())
    assert names == ["a-latin-400-normal.ttf", "a-latin-900-normal.ttf"]
    assert len(load_fonts(tmp_path, [tmp_path / "out"]).faces) == 2
    with pytest.raises(InputError, match="font is not a sound"):
        unpack_family(tmp_path / "font", tmp_path / "out", heaviest=True, italic=True)


def test_a_set_is_of_codes_if_nearly_every_label_has_a_digit():
    assert are_codes(["51F-970.22", "B 1234 XYZ", "X1-3"])
    assert not are_codes(["Total", "4.50", "2"])


def test_the_mix_tags_foreign_text_and_no_other(fonts):
    mix = TrainingMix(Material.installed(fonts, Texts(2000, []), [faces.FOLDER]), RealText())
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
