import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgeocr import InputError
from edgeocr_export.data.labelfile import check_images_exist, read_labels, write_labels
from edgeocr_export.data.labels import read_words
from edgeocr_export.data.wordlists import count_tokens, read_entries

CLEAN = 'a/0.png\tCafé, noir\n1.png\t"Hi"\n'
CSV = 'a/0.png,"Café, noir"\n1.png,"""Hi"""\n'


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("labels.tsv", CLEAN.encode()),
        ("labels.txt", CLEAN.replace("\n", "\r\n").replace("/", "\\").encode("utf-16")),
        ("labels.tsv", 'a/0.png\tCafe\u0301,\u00a0noir\n\n1.png\t"""Hi"""'.encode("utf-8-sig")),
        ("labels.tsv", CSV.replace(',"', '\t"').encode()),
        ("labels.tsv", '"a/0.png"\t"Café, noir"\n"1.png"\t"""Hi"""\n'.encode()),
        ("labels.csv", CSV.encode()),
        ("LABELS.CSV", CSV.encode()),
        ("labels.csv", CSV.replace(", noir", ",\nnoir").encode()),
        ("labels.csv", f"Exported,2027-01-02\nDateiname,Text\n{CSV}".encode()),
        ("labels.csv", f"My crops,\n,\nfile,text\n{CSV},\n".encode()),
        ("labels.csv", 'sep=;\na/0.png;Café, noir;\n1.png;"""Hi""";\n'.encode()),
        ("labels.csv", 'n,Text,File\n1,"Café, noir",a/0.png\n2,"""Hi""",1.png'.encode()),
    ],
)
def test_labels_read_as_people_save_them(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    expected = [(tmp_path / "a/0.png", "Café, noir"), (tmp_path / "1.png", '"Hi"')]
    assert read_words(tmp_path) == expected


@pytest.mark.parametrize(
    "content",
    [b"0.png\tfine\n1.png,wrong\n", b"0.png,fine\n1.png,3,50\n", b"0.png\ta\n1.png\tcaf\x81\n"],
)
def test_a_row_that_is_in_doubt_is_named(tmp_path, content):
    (tmp_path / "labels.tsv").write_bytes(content)
    with pytest.raises(InputError, match="line 2"):
        read_labels(tmp_path)


def test_excels_plain_csv_is_read_with_a_warning(tmp_path):
    (tmp_path / "labels.csv").write_bytes("0.png;Café à 3 €\r\n".encode("cp1252"))
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert read_labels(tmp_path)[0].text == "Café à 3 €"
    (tmp_path / "words.csv").write_bytes("Größe;7\r\nCafé;2\r\n".encode("cp1252"))
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert count_tokens(read_entries(tmp_path / "words.csv")) == {"größe": 7, "café": 2}


@pytest.mark.parametrize("name", ["gone.png", "gone", "gone.pn", "image_1", "img_gone", "a/gone"])
@pytest.mark.parametrize("above", ["", "file,text\n", "My crops\n"])
def test_a_first_row_whose_image_is_missing_is_no_header(tmp_path, name, above):
    (tmp_path / "1.png").touch()
    (tmp_path / "labels.csv").write_text(f"{above}{name},Way out\n1.png,Exit\n")
    with pytest.raises(InputError, match=f"line {1 + bool(above)}: .*missing"):
        check_images_exist(read_labels(tmp_path))


def test_a_header_in_doubt_is_named_and_a_file_needs_no_suffix(tmp_path):
    (tmp_path / "labels.csv").write_text("Aufnahme,Text\n1.png,Exit\n")
    with pytest.warns(UserWarning, match="line 1 is taken for a header"):
        assert len(read_labels(tmp_path)) == 1
    (tmp_path / "Aufnahme").touch()
    assert [label.text for label in read_labels(tmp_path)] == ["Text", "Exit"]


def test_an_image_is_found_as_windows_and_macos_would_find_it(tmp_path):
    (image := tmp_path / "Crops" / "Cafe\u0301.PNG").parent.mkdir()
    image.touch()
    (tmp_path / "labels.tsv").write_text("crops\\café.png\tExit\n", "utf-8")
    assert read_labels(tmp_path)[0].image.samefile(image)


@given(st.text("a1=+-@'\",;", max_size=6))
def test_written_labels_stay_text_and_read_back(tmp_path_factory, text):
    folder = tmp_path_factory.mktemp("labels")
    write_labels(folder, [("0.png", text), ("1.png", "other")])
    assert read_labels(folder)[0].text == text
    row, _ = csv.reader((folder / "labels.tsv").read_text().splitlines(), delimiter="\t")
    assert not row[1].startswith(("=", "+", "@"))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('"Room 12",,\n\nexit ;\n', [("Room 12", 1), ("exit", 1)]),
        ("word;count\nexit;7\nRoom 12;3\n", [("exit", 7), ("Room 12", 3)]),
        ("Name;Colour\nexit;green\nRoom 12;\n", [("exit", 1), ("Room 12", 1)]),
        ("Tea, or milk\nSoup\tof the day", [("Tea, or milk", 1), ("Soup of the day", 1)]),
        ("3,50\n4,20\n", [("3,50", 1), ("4,20", 1)]),
        ("€3,50\n€4,20\n", [("€3,50", 1), ("€4,20", 1)]),
    ],
)
def test_a_word_list_may_have_counts(tmp_path, content, expected):
    (tmp_path / "words.csv").write_text(content, "utf-8")
    assert [(e.text, e.count) for e in read_entries(tmp_path / "words.csv")] == expected


@pytest.mark.parametrize(
    "table",
    [
        'word,count\ncafé,"1,200"\nmain,5',
        "# exported\n# 2024-01-02\nword;count\ncafé;1.200\nmain;5",
        "café\t1 200\nmain\t5.0",
        "1.2e+03,café,checked\n5,main,checked",
    ],
)
def test_counts_are_read_as_spreadsheets_save_them(tmp_path, table):
    (tmp_path / "words.csv").write_text(table, "utf-8")
    assert count_tokens(read_entries(tmp_path / "words.csv")) == {"café": 1200, "main": 5}


def test_a_bad_count_is_named_and_a_price_is_no_count(tmp_path):
    (path := tmp_path / "words.csv").write_text("word,count\nbread,n/a\ntea,3\nmilk,4")
    with pytest.raises(InputError, match="line 2: expected a count, not 'n/a'"):
        read_entries(path)
    path.write_text("tea 3,50\nmilk 4,20")
    assert [entry.text for entry in read_entries(path)] == ["tea 3,50", "milk 4,20"]


def test_a_quoted_tab_stays_in_its_cell_and_an_empty_column_is_refused(tmp_path):
    (tmp_path / "labels.tsv").write_text('0.png\t"Main\tStreet"\n1.png\t\n')
    assert [label.text for label in read_labels(tmp_path)] == ["Main Street", ""]
    (tmp_path / "labels.tsv").write_text("0.png\t\n1.png\t\n")
    with pytest.raises(InputError, match="no text in column 2"):
        read_labels(tmp_path)
