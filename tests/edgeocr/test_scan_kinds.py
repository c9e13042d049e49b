"""Each kind's rules, against python-stdnum and mrz, with networks that read as they are told."""

import re
from pathlib import Path

import numpy as np
import pytest
import stdnum
from mrz.checker.td1 import TD1CodeChecker
from mrz.generator.mrva import MRVACodeGenerator
from mrz.generator.mrvb import MRVBCodeGenerator
from mrz.generator.td1 import TD1CodeGenerator
from mrz.generator.td2 import TD2CodeGenerator
from mrz.generator.td3 import TD3CodeGenerator
from stdnum import ean, iban, iso6346, luhn

import edgeocr
from rates import filled, seeded
from scripted import ScriptedReader

PASSPORT = [
    "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<",
    "L898902C36UTO7408122F1204159ZE184226B<<<<<10",
]


@pytest.fixture(scope="module")
def scans():
    reader = ScriptedReader()

    def of(kinds, *lines):
        picture = np.pad(reader.picture(*lines), 20, constant_values=255)
        return edgeocr.Scanner(kinds, reader=reader).read(picture)

    return of


@pytest.fixture(scope="module")
def texts(scans):
    return lambda kinds, *lines: [scan.text for scan in scans(kinds, *lines)]


def misprinted(text, rng):
    at = rng.choice([at for at, char in enumerate(text) if char.isdigit()][2:])
    return f"{text[:at]}{(int(text[at]) + rng.integers(1, 10)) % 10}{text[at + 1 :]}"


def test_an_iban_of_each_country_in_the_registry(texts):
    rng, ibans = seeded("iban"), []
    registry = Path(stdnum.__file__).with_name("iban.dat").read_text("utf-8")
    for country, account in re.findall(r'^(\w\w) .*bban="(.*?)"', registry, re.MULTILINE):
        runs = re.findall(r"(\d+)!(.)", account)
        account = "".join(c for n, of in runs for c in rng.choice(_CLASSES[of], int(n)))
        account = filled(account, rng)
        ibans.append(country + iban.calc_check_digits(f"{country}00{account}") + account)
    assert len(ibans) > 80
    for at in range(0, len(ibans), 4):
        assert texts("iban", *ibans[at : at + 4]) == ibans[at : at + 4]


_CLASSES = {"n": ["#"], "a": ["@"], "c": ["#", "@"]}
CHECKS = {
    "iban": (["BE7#############"], lambda text: iban.is_valid(text, check_country=False)),
    "card": (["40" + "#" * 14, "53" + "#" * 14, "37" + "#" * 13], luhn.is_valid),
    "gtin": (["9" + "#" * length for length in (7, 11, 12, 13)], ean.is_valid),
    "container": (["@@@U#######", "@@@J#######"], iso6346.is_valid),
}


@pytest.mark.parametrize("kind", CHECKS)
def test_a_value_is_given_just_if_stdnum_takes_it(texts, kind):
    rng, (templates, is_valid) = seeded(kind), CHECKS[kind]
    for template in np.resize(templates, 4):
        made = (filled(template, rng) for _ in range(10_000))
        valid = next(filter(is_valid, made))
        lines = [valid, *{misprinted(valid, rng) for _ in range(3)}]
        assert texts(kind, *lines) == list(filter(is_valid, lines))


@pytest.mark.parametrize(
    ("kind", "line", "text"),
    [
        ("iban", "IBAN: DE89 3704 0044 0532 0130 00 BIC COBADEFF", "DE89370400440532013000"),
        ("iban", "IBAN:GB82WEST12345698765432", "GB82WEST12345698765432"),
        ("iban", "DE89 37O4 0044 0532 0l30 00", "DE89370400440532013000"),
        ("iban", "DE89 3704 0044 0532 0130 001", None),
        ("iban", "DE5137040044053201300", None),  # its check holds, but it is too short
        ("vin", "*1HGCM82633A004352*", "1HGCM82633A004352"),
        ("vin", "1M8GDM9AXKPO42788", "1M8GDM9AXKP042788"),  # the example of 49 CFR 565
        ("vin", "1HGCM82643A004352", None),
        ("vin", "LSVAU218XN2183294", "LSVAU218XN2183294"),
        ("vin", "LSVAU2181N2183294", None),
        ("vin", "WVWZZZ1JZ3W386752", "WVWZZZ1JZ3W386752"),  # Europe has no check digit
        ("vin", "WVWZZZ1JZ3W3867521", None),
        ("vin", "TRANSFERMARKETPLC", None),
        ("card", "4111 1111 1111 1111 12/29", "4111111111111111"),
        ("card", "3782 822463 10005", "378282246310005"),
        ("card", "5555-5555-5555-4444", "5555555555554444"),
        ("card", "4498 1874 5724 9", None),  # the end of a Swiss IBAN
        ("card", "9999 4111 1111 1111 1111", None),
        ("gtin", "4 006381 333931", "4006381333931"),
        ("gtin", "0 36000 29145 2", "036000291452"),
        ("gtin", "ISBN 978-0-306-40615-7", "9780306406157"),
        ("gtin", "EAN 9638 5074", "96385074"),
        ("gtin", "Tel. 9638 5074", None),
        ("gtin", "4006381333931.50", None),
        ("container", "CSQU 305438 [3] 22G1", "CSQU3054383"),
        ("container", "No. YZ9798660", None),
        ("container", "10020230204", None),  # IOOZ, were its digits letters
    ],
)
def test_a_value_as_it_is_printed(texts, kind, line, text):
    assert texts(kind, line) == ([text] if text else [])


def test_a_value_goes_on_in_the_next_row(scans, texts):
    (scan,) = scans(edgeocr.Scanner.KINDS, "IBAN DE89 3704 0044", "0532 0130 00")
    assert scan.text == "DE89370400440532013000"
    assert scan.box[3] > 120
    assert texts("container", "CSQU", "305438 3") == ["CSQU3054383"]
    assert texts("container", "CSQU", "305438 4") == []


def test_part_of_an_iban_is_no_other_number(texts):
    assert texts("gtin", "BE71 0961", "9638 5074") == []
    assert texts("card", "PL61 1090 4111 1111 1111 1111") == []


def test_fields(scans):
    lines = "DE89370400440532013000", "1HGCM82633A004352", "378282246310005", "CSQU3054383"
    assert [(scan.kind, scan.fields) for scan in scans(edgeocr.Scanner.KINDS, *lines)] == [
        ("iban", {"country": "DE", "check_digits": "89", "bban": "370400440532013000"}),
        ("vin", {"wmi": "1HG", "vds": "CM8263", "vis": "3A004352"}),
        ("card", {"brand": "American Express"}),
        (
            "container",
            {"owner": "CSQ", "category": "U", "serial_number": "305438", "check_digit": "3"},
        ),
    ]
    assert scans("gtin", "036000291452")[0].fields == {"gtin14": "00036000291452"}


@pytest.mark.parametrize(
    ("layout", "code", "generator"),
    [
        ("TD1", "ID", TD1CodeGenerator),
        ("TD2", "I", TD2CodeGenerator),
        ("TD3", "P", TD3CodeGenerator),
        ("MRV-A", "V", MRVACodeGenerator),
        ("MRV-B", "V", MRVBCodeGenerator),
    ],
)
def test_a_zone_that_mrz_wrote_gives_back_its_fields(scans, layout, code, generator):
    rng = seeded(layout)
    fields = {
        "document_type": code,
        "surname": "DE BRUIJN",
        "given_names": "ANNA MARIA",
        "document_number": filled("@@######", rng),
        "nationality": "NLD",
        "birth_date": "650310",
        "sex": "F",
        "expiry_date": "310902",
    }
    lines = str(generator(country_code="SWE", **fields)).split("\n")
    (scan,) = scans("mrz", *lines)
    assert scan.text == "\n".join(lines)
    assert scan.fields.items() >= {"format": layout, "issuing_state": "SWE", **fields}.items()
    for at in range(len(lines[1])):
        if lines[1][at].isdigit() and rng.random() < 0.2:
            wrong = f"{lines[1][:at]}{(int(lines[1][at]) + 1) % 10}{lines[1][at + 1 :]}"
            assert not scans("mrz", lines[0], wrong, *lines[2:])


def test_a_card_with_optional_data(scans):
    lines = ["IDESPBAA000589599999999R<<<<<<", "8001014F2501017ESP<<<<<<<<<<<7"]
    lines.append("ESPANOLA<ESPANOLA<<CARMEN<<<<<")
    assert TD1CodeChecker("\n".join(lines))
    assert scans("mrz", *lines)[0].fields["optional_data"] == "99999999R"


def test_a_long_document_number_goes_on_in_the_optional_data(scans):
    lines = ["I<UTOD23145890<7349<<<<<<<<<<<", "3407127M9507122UTO<<<<<<<<<<<2"]  # 9303's example
    (scan,) = scans("mrz", *lines, "STEVENSON<<PETER<JOHN<<<<<<<<<")
    assert (scan.fields["document_number"], scan.fields["optional_data"]) == ("D23145890734", "")


@pytest.mark.parametrize(
    ("printed", "seen"),
    [
        ("UTO", "UT0"),
        ("L898902C", "L8989O2C"),
        ("MARIA<<<<<<<<", "MARIA<<<"),
        ("MARIA<<<<<<<<", "MARIA<<<<<K<<"),
        ("<<<<<10", "<<<<10"),
        ("<<<<<10", "<<<<<<<10"),
    ],
)
def test_a_zone_is_mended_by_its_format_and_check_digits(texts, printed, seen):
    lines = [line.replace(printed, seen) for line in PASSPORT]
    assert texts("mrz", *lines) == ["\n".join(PASSPORT)]


def test_a_documents_number_may_start_with_the_letter_o(texts):
    second = "O729722458SWE0202273F8202257<<<<<<<<<<<<<<02"
    assert texts("mrz", PASSPORT[0], f"0{second[1:]}") == [f"{PASSPORT[0]}\n{second}"]


def test_a_zone_with_a_doubtful_name_is_not_given(texts):
    assert not texts("mrz", [*"P<UTOERI", {"K": 0.55, "X": 0.45}, *PASSPORT[0][9:]], PASSPORT[1])
