import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgeocr import InputError
from edgeocr_runtime.constraints import wordlist
from edgeocr_runtime.constraints.wordfile import read_entries

PLACES = ["Harbour", "Café", "New York"]
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def entries(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "words.csv").write_bytes(text.encode(encoding))
        return list(filter(None, read_entries(tmp_path / "words.csv")))

    return read


@pytest.mark.parametrize(
    "text",
    [
        "Name;Price\nHarbour;3,50\nCafé;\nNew York;12",
        "Name, Price\nHarbour, 3.50\nCafé, 2\nNew York, 12",
        'sep=,\nOur places,,\n,,\nName,Price,Note\nHarbour,3,"a, b"\nCafé,2,\n"New\nYork",1,',
        "Gericht\tPreis\nHarbour\t1\nCafé\t2\nNew York\t3",
        "Harbour,3\nCafé,2\nNew York,12",
        "Harbour;n/a\nCafé;2\nNew York;12",
        ",name,price\n0,Harbour,3\n1,Café,2\n2,New York,12",
        "Date, Name, Size\n2027-01-02, Harbour, 3\n2027-01-03, Café, 2\n2027-01-04, New York, 1",
        "```csv\nDetails,Figures\nName,Price\nHarbour,3\nCafé,2\nNew York,12\n```",
        "Harbour,Café,New York",
        "Harbour\tCafé\tNew York\n",
    ],
)
def test_a_table_gives_its_first_column_and_one_line_its_cells(entries, text):
    assert entries(text) == PLACES


@pytest.mark.parametrize("line", ["Harbour, Café, New York", "Harbour; Café; New York"])
def test_one_short_line_may_also_be_one_entry(entries, line):
    assert entries(line) == [*PLACES, line]


@pytest.mark.parametrize(
    "text", ["3,50", "3,50\n4,20", "Smith, John\nJones\nBrown", '27"\n"Quoted\n32"s', "Name\nTea"]
)
def test_lines_that_are_no_table_stay_whole(entries, text):
    assert entries(text) == text.split("\n")


def test_lines_that_look_like_lists_get_a_warning(entries):
    with pytest.warns(UserWarning, match="each line is one entry"):
        assert len(entries("Harbour, Bakery\nNew York, Café")) == 2
    assert entries('"Smith, John"') == ["Smith, John"]


def test_windows_1252_is_read_with_a_warning(entries):
    with pytest.warns(UserWarning, match="Windows-1252: line 2 is 'Café'"):
        assert entries("\r\n".join([*PLACES, "Größe 5 €"]), "cp1252") == [*PLACES, "Größe 5 €"]


@pytest.mark.parametrize(
    "content", ["tea\nчайник".encode("cp1251"), "Café Größe\n".encode() + "é".encode("cp1252")]
)
def test_another_code_page_or_a_mixture_is_refused(tmp_path, content):
    (tmp_path / "words.txt").write_bytes(content)
    with pytest.raises(InputError, match=r"line 2.*UTF-8"):
        read_entries(tmp_path / "words.txt")


@given(
    st.lists(st.from_regex(r'[a-c][a-c ,;"]{0,5}[a-c]', fullmatch=True), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
)
def test_what_a_csv_writer_saves_comes_back(tmp_path_factory, names, delimiter):
    path = tmp_path_factory.mktemp("lists") / "words.csv"
    with path.open("w", newline="") as file:
        rows = [("Name", "Price"), *((name, "3,50") for name in names)]
        csv.writer(file, delimiter=delimiter).writerows(rows)
    assert list(filter(None, read_entries(path))) == names


@pytest.mark.parametrize("rest", ["3.20", "-3.20", "$3", "3,20", "3.20,12", '"3,20"', "1,234.50"])
@pytest.mark.parametrize("codes", [["100235", "100236", "7700"], ["AB-1234", "AB-1235"]])
def test_rows_of_figures_give_their_first_column(entries, codes, rest):
    assert entries("\n".join(f"{code},{rest}" for code in codes)) == codes


def test_figures_with_a_space_after_the_comma_are_columns(entries):
    assert entries("100235, 3.20\n100236, 14") == ["100235", "100236"]


def test_a_later_cell_may_hold_a_line_break(entries):
    assert entries('Name,Note\nHarbour,"one\ntwo"\nCafé,\nNew York,far') == PLACES


def test_one_row_of_figures_is_a_list(entries):
    assert entries("100235,3.20") == ["100235", "3.20", "100235,3.20"]


@pytest.mark.parametrize(
    "text",
    ["1,234.50\n12,000.00", "1.234,50\n2.000,00", "1,234,567\n1,23,456", "Tea 0,5\nTea 0,3"],
)
def test_a_number_keeps_its_own_commas(entries, text):
    assert entries(text) == text.split("\n")


def test_rows_that_may_be_numbers_or_columns_get_a_warning(entries):
    with pytest.warns(UserWarning, match="each line is one entry, such as '100235,12'"):
        assert entries("100235,12\n100236,7") == ["100235,12", "100236,7"]


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        ("ID,Name\n17,Harbour\n18,Café", "'ID', such as '18'", ["17", "18"]),
        ("Code;Name\nDE;Germany\nFR;France", "'Code', such as 'FR'", ["DE", "FR"]),
        ("A17\tHarbour\nA18\tCafé", "1, such as 'A18'", ["A17", "A18"]),
    ],
)
def test_codes_beside_names_get_a_warning_that_names_the_column(entries, text, column, expected):
    with pytest.warns(UserWarning, match=f"the entries are column {column}"):
        assert entries(text) == expected


@pytest.mark.parametrize("option", ["words", "lexicon"])
@pytest.mark.parametrize(
    ("entry", "cause"), [("tea", "1,000 characters"), ("", "1,000 entries"), (7, "strings")]
)
def test_an_endless_generator_is_refused_at_the_limit(reader, monkeypatch, option, entry, cause):
    def endless():
        yield from [entry] * 1001
        pytest.fail("it was drawn on past the limit")

    monkeypatch.setattr(wordlist, "MOST_CHARACTERS", 1000)
    with pytest.raises(InputError, match=cause):
        reader.read(b"P5 1 1 255 \0", **{option: endless()})
