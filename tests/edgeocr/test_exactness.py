"""Numbers, codes and marks are read as they are printed, and what is not ours is left out."""

import string
from collections import Counter

import cv2
import numpy as np
import pytest
from PIL import Image

import edgeocr
import faces

each_face = pytest.mark.parametrize("face", faces.ALL)
each_size = pytest.mark.parametrize("height", [18, 40])


@each_face
@each_size
@pytest.mark.parametrize(
    "text",
    [
        "-27.83",
        "31,156",
        "2.740,15",
        "Credit 63.20-",
        "(1,208.40)",
        "+44 20 7946",
        "min_page_size",
        "a very long, hyphen-",
        "six cows was so cosy",
    ],
)
def test_every_mark_is_read(reader, text, face, height):
    assert reader.read(faces.lines(text, face, height)).text == text


SYMBOLS = ["₹725", "980 ₽", "₩3,400", "₺64", "85 m²", "12 cm³", "2½ cups", "¼ or ¾", "Acme™ soap"]


@pytest.mark.parametrize(
    ("text", "face"), [(t, face) for t in SYMBOLS for face in faces.DEJAVU if faces.has(face, t)]
)
def test_currencies_fractions_and_superscripts(reader, text, face):
    assert reader.read(faces.lines(text, face, 32)).text == text


@each_face
@pytest.mark.parametrize("height", [14, 18, 24])
@pytest.mark.parametrize("text", ["-4.50", "4.50-"])
def test_a_loose_crop_keeps_a_thin_sign(reader, text, face, height):
    assert reader.read_line(faces.lines(text, face, height)).text == text


@each_face
def test_a_bullet_is_a_bullet(reader, face):
    assert reader.read(faces.lines("• Free parking", face)).text == "• Free parking"


@each_face
@pytest.mark.parametrize("code", ["XK7-42QZ", "4HT 9372", "WVWZZZ3CZ7E"])
def test_a_clear_code_is_no_junk(reader, code, face):
    assert reader.read(faces.lines(code, face)).text == code


@each_face
def test_a_lone_digit_in_a_table_is_kept(reader, face):
    rows = [["Item", "Count", "Change"], ["Nails", "1", "-0.25"], ["Hooks", "7", "3.10"]]
    rows += [["Wire", "4", "-12.00"]]
    result = reader.read(faces.table(rows, face, 20))
    assert result.text.split() == [cell for row in rows for cell in row]


@pytest.mark.parametrize(("size", "height"), [((1920, 1080), 13), ((4000, 3000), 24)])
def test_small_text_that_fills_a_large_frame(reader, size, height):
    rng = np.random.default_rng(0)
    items = [
        (x, y, f"{rng.uniform(10, 9999):.2f}")
        for x in range(20, size[0] - 6 * height, 11 * height)
        for y in range(20, size[1] - 2 * height, 4 * height)
    ]
    result = reader.read(faces.page(items, size, "DejaVuSans", height))
    found = Counter(word.text for word in result.words) & Counter(text for *_, text in items)
    assert result.complete and found.total() >= 0.97 * len(items)


def test_a_deadline_that_stops_the_closer_pass_says_so(reader):
    items = [(x, y, "4827.10") for x in range(20, 1800, 120) for y in range(20, 1050, 30)]
    assert not reader.read(
        faces.page(items, (1920, 1080), "DejaVuSans", 13), deadline_ms=1
    ).complete


@each_face
def test_a_faint_decimal_point_lowers_the_confidence(reader, face):
    with_point = faces.lines("4827.15", face, 32).astype(float)
    x = 40 + round(faces.font(face, 32).getlength("4827"))
    point = np.s_[:, x : x + round(faces.font(face, 32).getlength("."))]
    confidences = []
    for strength in np.linspace(1, 0, 21):
        image = with_point.copy()
        image[point] = 255 - (255 - image[point]) * strength
        confidences.append(min(word.confidence for word in reader.read(image.astype("u1")).words))
    assert confidences[0] >= 0.9 and min(confidences) < 0.8


@each_face
@pytest.mark.parametrize("degrees", [-24, 17])
def test_a_tilted_crop(reader, face, degrees):
    image = Image.fromarray(faces.lines("Harbour 27", face, 36, margin=8))
    tilted = image.rotate(degrees, Image.BICUBIC, expand=True, fillcolor=255)
    assert reader.read_line(tilted).text == "Harbour 27"


@each_face
def test_a_curved_crop(reader, face):
    assert reader.read_line(faces.arch("RESTAURANT", face, 36, 130)).text == "RESTAURANT"


@each_face
def test_a_loose_crop_with_parts_of_other_lines(reader, face):
    image = faces.lines(["paying guests", "GATE 48", "the other side"], face, 36, margin=10)
    assert reader.read_line(image[34:134]).text == "GATE 48"


@pytest.mark.parametrize("face", ["DejaVuSans", "DejaVuSans-Bold"])
@pytest.mark.parametrize(
    "text", ["Добро пожаловать", "ВЫХОД ЗДЕСЬ", "Καλώς ήρθατε", "ברוכים הבאים"]
)
def test_another_script_gives_nothing(reader, text, face):
    assert reader.read(faces.lines(text, face)).text == ""


@pytest.mark.parametrize("glyph", "₪₱★→✓☎")
def test_an_unknown_glyph_is_no_digit(reader, glyph):
    assert reader.read(faces.lines(f"{glyph}450", "DejaVuSans", 32)).text == "450"


@each_face
@pytest.mark.parametrize("text", ["STAFF ENTRANCE", "Please ring 2473"])
def test_mirrored_text_gives_nothing(reader, text, face):
    assert reader.read(faces.lines(text, face)[:, ::-1]).text == ""


@each_face
@pytest.mark.parametrize(
    ("ink", "paper"), [((230, 50, 50), (40, 150, 40)), ((40, 110, 250), (210, 70, 30))]
)
def test_text_that_differs_only_in_hue(reader, face, ink, paper):
    rgb = faces.lines("Sale ends Monday", face, 36, ink=ink, paper=paper)
    rgb = np.ascontiguousarray(rgb[: len(rgb) // 2 * 2, : rgb.shape[1] // 2 * 2])
    assert np.ptp(cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY)) < 8
    luma, red, blue = cv2.split(cv2.cvtColor(rgb, cv2.COLOR_RGB2YCrCb))
    chroma = cv2.resize(np.dstack([red, blue]), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    camera = edgeocr.Frame.from_nv21(luma.tobytes() + chroma.tobytes(), *luma.shape[::-1])
    for frame in (rgb[..., ::-1], camera):
        assert reader.read(frame).text == reader.read_line(frame).text == "Sale ends Monday"


@each_face
@pytest.mark.parametrize("text", ["MOTEL", "PARKING"])
def test_letters_stacked_in_a_column(reader, text, face):
    assert reader.read(faces.column(text, face, 44)).text == text


@each_face
@each_size
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("-4.50", {"pattern": r"\d+\.\d\d"}),
        ("4.50-", {"pattern": r"\d+\.\d\d"}),
        ("-18", {"allow": "0123456789"}),
        ("-18", {"lexicon": ["18"]}),
        ("12.5", {"pattern": r"\d+"}),
        ("12.5", {"allow": "0123456789"}),
        ("125", {"pattern": r"\d+\.\d"}),
        ("31,156", {"pattern": r"\d+\.\d+"}),
        ("18", {"pattern": r"-\d+"}),
    ],
)
def test_a_constraint_never_changes_a_number(reader, text, options, face, height):
    image = faces.lines(text, face, height)
    assert reader.read(image, **options).text == reader.read_line(image, **options).text == ""


@each_face
@pytest.mark.parametrize("text", ["push --dry-run --no-tags", "Gate - 18", "pre- and post-war"])
def test_a_hyphen_has_a_space_after_it_only_where_one_is_printed(reader, text, face):
    assert reader.read(faces.lines(text, face, 18)).text == text


@each_face
def test_a_constraint_keeps_a_number_that_fits(reader, face):
    image = faces.lines(["Balance", "-4.50", "12.75"], face)
    assert reader.read(image, pattern=r"-?\d+\.\d\d").text == "-4.50\n12.75"


@each_face
def test_allowing_digits_puts_none_into_a_name(reader, face):
    allow = string.ascii_uppercase + string.digits
    assert reader.read_line(faces.lines("GHIRIBOLLI", face), allow=allow).text == "GHIRIBOLLI"


def test_a_lexicon_finds_an_entry_of_several_words_in_a_line(reader):
    image = faces.lines("Flights to New York today", "DejaVuSans")
    assert reader.read(image, lexicon=["New York"]).text == "New York"
    assert reader.read(image, lexicon=["York", "today", "New York"]).text == "New York today"
