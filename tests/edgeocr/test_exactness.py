"""How often the shipped networks read numbers, codes and punctuation exactly as printed."""

import string
from collections import Counter
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np
import pytest
from PIL import Image

import edgeocr
import faces
from rates import assert_rate, filled, seeded


class Print(NamedTuple):
    text: str
    face: str
    height: int
    margin: int = 40

    def picture(self, **colours):
        return faces.lines(self.text, self.face, self.height, self.margin, **colours)


def prints(templates, count, heights=(18, 41), margins=(24, 41), fonts=faces.ALL):
    """That many of each template, in each font that has its characters by turns."""
    for template in templates:
        rng = seeded(template)
        able = [face for face in fonts if template.isascii() or faces.has(face, template)]
        for number in range(count):
            sizes = (int(rng.integers(*limits)) for limits in (heights, margins))
            yield Print(filled(template, rng), able[number % len(able)], *sizes)


# For each kind of text: the share that must be read exactly, and its templates.
KINDS = {
    "numbers": (0.9, ["-##.##", "##,###", "#.###,##", "Credit ##.##-", "(#,###.##)", "+## ## ###"]),
    "codes": (0.6, ["@@#-##@@", "#@@ ####", "@@@@@@#@@#@"]),  # a 0 among capitals is often an O
    "hyphens": (
        0.8,
        ["a very long, hyphen-", "push --dry-run --no-tags", "Gate - ##", "pre- and post-war"],
    ),
    "words": (0.7, ["min_page_size", "six cows was so cosy", "• Free parking"]),
    "symbols": (
        0.8,
        ["₹###", "### ₽", "₩#,###", "₺##", "## m²", "## cm³", "#½ cups", "¼ or ¾", "Acme™ soap"],
    ),
}
# Prints that some release has misread. They count with their template's.
ONCE_MISREAD = {
    "six cows was so cosy": [Print("six cows was so cosy", "STIXGeneral", 40)],
    "@@#-##@@": [Print("XK7-42QZ", "DejaVuSansMono", 28)],
}


@pytest.fixture(scope="module")
def outcomes_of(reader):
    @cache
    def outcomes(template):
        fonts = faces.DEJAVU if template in KINDS["symbols"][1] else faces.ALL
        samples = *prints([template], 10, fonts=fonts), *ONCE_MISREAD.get(template, ())
        return [(reader.read(own.picture()).text, own.text, own) for own in samples]

    return outcomes


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_of_text_is_read_exactly(outcomes_of, kind):
    least, templates = KINDS[kind]
    assert_rate([outcome for template in templates for outcome in outcomes_of(template)], least)


@pytest.mark.parametrize("template", [own for _, templates in KINDS.values() for own in templates])
def test_no_template_is_lost_among_those_of_its_kind(outcomes_of, template):
    assert_rate(outcomes_of(template), 0.3)


def test_a_loose_crop_keeps_a_thin_sign(reader):
    samples = prints(["-#.##", "#.##-"], 20, heights=(14, 25), margins=(36, 45))
    assert_rate([(reader.read_line(own.picture()).text, own.text, own) for own in samples], 0.8)


def test_a_lone_digit_in_a_table_is_kept(reader):
    rng, outcomes = seeded("table"), []
    for face in faces.ALL:
        rows = [["Item", "Count", "Change"]]
        rows += [[item, filled("#", rng), filled("-#.##", rng)] for item in ("Nails", "Hooks") * 3]
        words = reader.read(faces.table(rows, face, 20)).words
        for row, (_, digit, _) in enumerate(rows[1:], 1):
            centres = [(word.text, *np.mean(word.quad, axis=0) - 30) for word in words]
            in_cell = [text for text, x, y in centres if (x // 100, y // 34) == (1, row)]
            outcomes.append((in_cell, [digit], face))
    assert_rate(outcomes, 0.8)


@pytest.mark.parametrize(("size", "height"), [((1920, 1080), 13), ((4000, 3000), 24)])
def test_small_text_that_fills_a_large_frame(reader, size, height):
    rng = np.random.default_rng(0)
    items = [
        (x, y, f"{rng.uniform(10, 9999):.2f}")
        for x in range(20, size[0] - 6 * height, 11 * height)
        for y in range(20, size[1] - 2 * height, 4 * height)
    ]
    result = reader.read(faces.page(items, size, "DejaVuSans", height))
    found = Counter(word.text for word in result.words)
    assert result.complete
    assert_rate([(text in found, True, text) for *_, text in items], 0.95)


def test_a_deadline_that_stops_the_closer_pass_says_so(reader):
    items = [(x, y, "4827.10") for x in range(20, 1800, 120) for y in range(20, 1050, 30)]
    assert not reader.read(
        faces.page(items, (1920, 1080), "DejaVuSans", 13), deadline_ms=1
    ).complete


def fading(own, strengths):
    """Pictures of a number in which the decimal point has each strength, from 0 to 1."""
    whole, font = own.picture().astype(float), faces.font(own.face, own.height)
    x = own.margin + round(font.getlength(own.text.partition(".")[0]))
    point = np.s_[:, x : x + round(font.getlength("."))]
    for strength in strengths:
        image = whole.copy()
        image[point] = 255 - (255 - image[point]) * strength
        yield image.astype(np.uint8)


def test_a_faint_decimal_point_is_read_or_lowers_the_confidence(reader):
    """Below a tenth of its strength, the point may as well be missing."""
    samples = [Print("4827.15", face, 32) for face in faces.ALL] + [*prints(["####.##"], 10)]
    clear, faint, strengths = [], [], (1, 0.5, 0.35, 0.25, 0.15, 0.1)
    for own in samples:
        (word, *_), *others = (reader.read(i).words for i in fading(own, strengths))
        clear.append(((word.text, word.confidence >= 0.8), (own.text, True), own))
        for words in others:
            text = " ".join(word.text for word in words)
            doubted = any(word.confidence < 0.8 for word in words)
            faint.append((text == own.text or doubted, True, text, own))
    assert_rate(clear, 0.7)
    assert_rate(faint, 0.55)


def test_a_tilted_crop(reader):
    rng, outcomes = seeded("tilt"), []
    for own in prints(
        ["Harbour ##", "Platform #", "EXIT ##", "Bakery"], 5, heights=(28, 41), margins=(6, 11)
    ):
        degrees = rng.uniform(12, 25) * rng.choice([-1, 1])
        tilted = Image.fromarray(own.picture()).rotate(degrees, Image.BICUBIC, True, fillcolor=255)
        outcomes.append((reader.read_line(tilted).text, own.text, own, degrees))
    assert_rate(outcomes, 0.7)


def test_a_curved_crop(reader):
    outcomes = [
        (reader.read_line(faces.arch(own.text, own.face, own.height, 130)).text, own.text, own)
        for own in prints(["RESTAURANT", "BOOKSHOP", "UNIVERSITY", "GARDEN"], 3, heights=(30, 39))
    ]
    assert_rate(outcomes, 0.6)


def test_a_loose_crop_with_parts_of_other_lines(reader):
    outcomes = []
    templates = "GATE ##", "Platform ##", "DEPARTURES", "Main entrance", "Level # West"
    once_misread = Print("GATE 48", "DejaVuSansMono", 36, 10)
    for own in once_misread, *prints(templates, 5, heights=(28, 41), margins=(8, 13)):
        image = faces.lines(["paying guests", own.text, "the other side"], *own[1:])
        crop = image[own.margin :][2 * own.height // 3 : round(3.45 * own.height)]
        outcomes.append((reader.read_line(crop).text, own.text, own))
    assert_rate(outcomes, 0.6)


def test_another_script_gives_nothing(reader):
    texts = ["Добро пожаловать", "ВЫХОД ЗДЕСЬ", "Καλώς ήρθατε", "ברוכים הבאים"]
    samples = prints(texts, 6, heights=(24, 41), fonts=["DejaVuSans", "DejaVuSans-Bold"])
    assert_rate([(reader.read(own.picture()).text, "", own) for own in samples], 0.7)


def test_an_unknown_glyph_is_no_digit(reader):
    templates = [f"{glyph}###" for glyph in "₪₱★→✓☎"]
    samples = prints(templates, 4, heights=(26, 41), fonts=["DejaVuSans"])
    assert_rate([(reader.read(own.picture()).text, own.text[1:], own) for own in samples], 0.7)


def test_mirrored_text_gives_nothing(reader):
    texts = "STAFF ENTRANCE", "Please ring ####", "Fresh bread daily", "CLOSED FOR LUNCH"
    samples = prints(texts, 5, heights=(24, 37))
    assert_rate([(reader.read(own.picture()[:, ::-1]).text, "", own) for own in samples], 0.7)


@pytest.mark.parametrize(
    ("ink", "paper"), [((230, 50, 50), (40, 150, 40)), ((40, 110, 250), (210, 70, 30))]
)
def test_text_that_differs_only_in_hue(reader, ink, paper):
    outcomes = []
    for own in prints(["Sale ends Monday"], 5, heights=(32, 41)):
        rgb = own.picture(ink=ink, paper=paper)
        rgb = np.ascontiguousarray(rgb[: len(rgb) // 2 * 2, : rgb.shape[1] // 2 * 2])
        assert np.ptp(cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY)) < 8
        luma, *chroma = cv2.split(cv2.cvtColor(rgb, cv2.COLOR_RGB2YCrCb))
        pairs = cv2.resize(np.dstack(chroma), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        camera = edgeocr.Frame.from_nv21(luma.tobytes() + pairs.tobytes(), *luma.shape[::-1])
        for frame in rgb[..., ::-1], camera:
            for read in reader.read, reader.read_line:
                outcomes.append((read(frame).text.lower(), own.text.lower(), own, read.__name__))
    assert_rate(outcomes, 0.8)  # more than is left if one call, or one kind of frame, has no hue


def test_letters_stacked_in_a_column(reader):
    outcomes = [
        (reader.read(faces.column(own.text, own.face, own.height)).text, own.text, own)
        for own in prints(["MOTEL", "PARKING", "THEATRE", "CAFE"], 5, heights=(36, 49))
    ]
    assert_rate(outcomes, 0.7)


def test_a_constraint_changes_no_number(reader):
    """`test_constraints.py` has the rule. This is whether the networks give it enough to go by."""
    cases = [
        ("-#.##", {"pattern": r"\d+\.\d\d"}),
        ("#.##-", {"pattern": r"\d+\.\d\d"}),
        ("-##", {"allow": string.digits}),
        ("-18", {"lexicon": ["18"]}),
        ("##.#", {"pattern": r"\d+"}),
        ("##.#", {"allow": string.digits}),
        ("###", {"pattern": r"\d+\.\d"}),
        ("##,###", {"pattern": r"\d+\.\d+"}),
        ("##", {"pattern": r"-\d+"}),
    ]
    outcomes = [
        (read(own.picture(), **options).text, "", own, options, read.__name__)
        for template, options in cases
        for own in prints([template], 5)
        for read in (reader.read, reader.read_line)
    ]
    assert_rate(outcomes, 0.92)


def test_a_constraint_keeps_text_that_fits(reader):
    cases = {
        "-#.##": {"pattern": r"-?\d+\.\d\d"},
        "GHIRIBOLLI": {"allow": string.ascii_uppercase + string.digits},
        "IO##0#1##": {"pattern": r"[A-Z]{2}\d{7}"},
        "0B8D 1F0#": {"allow": string.digits + "ABCDEF"},
    }
    outcomes = [
        (read(own.picture(), **options).text, own.text, own, read.__name__)
        for template, options in cases.items()
        for own in prints([template], 5)
        for read in (reader.read, reader.read_line)
    ]
    assert_rate(outcomes, 0.8)
