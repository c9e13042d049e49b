import pytest

from edgeocr import InputError
from edgeocr_export.data.labels import read_words

CLEAN = '0.png\tCafé noir\n1.png\t"Hi"\n'


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        '0.png\tCafe\u0301\u00a0noir\n\n1.png\t"""Hi"""'.encode("utf-8-sig"),
        '"0.png"\t"Café noir"\n"1.png"\t"""Hi"""\n'.encode(),
    ],
)
def test_labels_read_as_people_save_them(tmp_path, content):
    (tmp_path / "labels.tsv").write_bytes(content)
    assert read_words(tmp_path) == [(tmp_path / "0.png", "Café noir"), (tmp_path / "1.png", '"Hi"')]


def test_a_row_with_no_tab_is_named(tmp_path):
    (tmp_path / "labels.tsv").write_text("0.png\tfine\n1.png,wrong\n")
    with pytest.raises(InputError, match="line 2"):
        read_words(tmp_path)
